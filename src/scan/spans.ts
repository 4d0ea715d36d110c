// Finds values in a text that is known to be JSON, or the start of JSON.
import { closes, isSpace, opens } from './ascii.js';
import { Byte } from './byte.js';
import { lossyText } from './text.js';

type Key = string | number;

export interface Span {
  readonly start: number;
  readonly end: number;
}

function skipSpace(bytes: Uint8Array, from: number): number {
  let at = from;
  while (isSpace(bytes[at])) at++;
  return at;
}

function stringEnd(bytes: Uint8Array, start: number): number {
  let at = start + 1;
  while (at < bytes.length && bytes[at] !== Byte.Quote) at += bytes[at] === Byte.Backslash ? 2 : 1;
  return Math.min(at + 1, bytes.length);
}

function valueEnd(bytes: Uint8Array, start: number): number {
  let at = start;
  if (bytes[at] === Byte.Quote) return stringEnd(bytes, at);
  if (!opens(bytes[at])) {
    while (at < bytes.length && bytes[at] !== Byte.Comma && !closes(bytes[at]) && !isSpace(bytes[at])) at++;
    return at;
  }
  for (let depth = 0; at < bytes.length; ) {
    const byte = bytes[at];
    at = byte === Byte.Quote ? stringEnd(bytes, at) : at + 1;
    if (opens(byte)) depth++;
    else if (closes(byte) && --depth === 0) break;
  }
  return at;
}

export function keyAt(bytes: Uint8Array, { start, end }: Span): string {
  const text = lossyText(bytes, start, end);
  return text.includes('\\') ? JSON.parse(text) : text.slice(1, -1);
}

function isKey(bytes: Uint8Array, span: Span, key: string): boolean {
  const length = span.end - span.start - 2;
  for (let at = 0; at < length; at++) {
    const byte = bytes[span.start + 1 + at];
    if (byte === Byte.Backslash || byte >= Byte.FirstNonAscii) return keyAt(bytes, span) === key;
    if (byte !== key.charCodeAt(at)) return false;
  }
  return length === key.length;
}

/** Calls `visit` with the key or index of each entry, and its start. That gives its end, if it has found it. Gives the end. */
export function eachEntry(
  bytes: Uint8Array,
  start: number,
  visit: (step: Span | number, start: number) => number | undefined,
): number {
  const isObject = bytes[start] === Byte.OpenBrace;
  let at = skipSpace(bytes, start + 1);
  for (let index = 0; at < bytes.length && !closes(bytes[at]); index++) {
    const key = isObject && { start: at, end: stringEnd(bytes, at) };
    if (key) at = skipSpace(bytes, skipSpace(bytes, key.end) + 1);
    if (at >= bytes.length) break;
    at = skipSpace(bytes, visit(key || index, at) ?? valueEnd(bytes, at));
    if (bytes[at] !== Byte.Comma) break;
    at = skipSpace(bytes, at + 1);
  }
  return Math.min(at + 1, bytes.length);
}

export const spanAt = (bytes: Uint8Array, start: number): Span => ({ start, end: valueEnd(bytes, start) });

/** For each path its value, or the last one on its way, in one pass. Of a repeated key the last counts, as in `JSON.parse`. */
export function spansOf(bytes: Uint8Array, paths: readonly (readonly Key[])[]): Span[] {
  const spans: Span[] = [];
  const visit = (start: number, wanted: readonly number[], depth: number): number => {
    const span = { start, end: start };
    for (const path of wanted) spans[path] = span;
    const deeper = wanted.filter((path) => paths[path].length > depth);
    const enter = (step: Span | number, at: number): number | undefined => {
      let inner: number[] | undefined;
      for (const path of deeper) {
        const own = paths[path][depth];
        if (typeof step === 'number' ? step !== own : !isKey(bytes, step, String(own))) continue;
        inner ??= [];
        inner.push(path);
      }
      return inner && visit(at, inner, depth + 1);
    };
    span.end = deeper.length > 0 && opens(bytes[start]) ? eachEntry(bytes, start, enter) : valueEnd(bytes, start);
    return span.end;
  };
  visit(skipSpace(bytes, 0), [...paths.keys()], 0);
  return spans;
}
