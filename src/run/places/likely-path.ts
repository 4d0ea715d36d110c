import { opens } from '../../scan/ascii.js';
import { Byte } from '../../scan/byte.js';
import { eachEntry, keyAt, type Span, spanAt } from '../../scan/spans.js';
import { opensRows } from '../detect/sniffer.js';
import type { Semblance } from '../types.js';

const MOST_LEVELS = 4;
const FEWEST_CONTAINERS = 2;
const FEWEST_SCALARS = 10;

/** For a JSON object, or the start of one that `isCut`: the keys that lead to a list which makes up most of it. */
export function likelyPathIn(bytes: Uint8Array, isCut = false): string[] | undefined {
  // Most records are cleared by this, which is much quicker than going through their members.
  if (!isCut && 2 * (bytes.lastIndexOf(Byte.CloseBracket) + 1 - bytes.indexOf(Byte.OpenBracket)) < bytes.length)
    return undefined;
  const path: string[] = [];
  let start = 0;
  while (bytes[start] === Byte.OpenBrace && path.length < MOST_LEVELS) {
    let largest = { key: '', start: 0, size: 0 };
    eachEntry(bytes, start, (key, at) => {
      const { end } = spanAt(bytes, at);
      const isContainer = opens(bytes[at]);
      if (isContainer && end - at > largest.size)
        largest = { key: keyAt(bytes, key as Span), start: at, size: end - at };
      return end;
    });
    // Of a start, much may be what precedes the list.
    if ((isCut ? 3 : 2) * largest.size < bytes.length) return undefined;
    path.push(largest.key);
    start = largest.start;
  }
  if (path.length === 0 || bytes[start] !== Byte.OpenBracket) return undefined;
  let weight = 0;
  eachEntry(bytes, start, (_index, at) => {
    weight += opens(bytes[at]) ? FEWEST_SCALARS / FEWEST_CONTAINERS : 1;
    return weight >= FEWEST_SCALARS ? bytes.length : undefined;
  });
  return weight >= FEWEST_SCALARS ? path : undefined;
}

/** Whether a value is a list, or an object with nothing but one in it, however short. */
export function isOnlyList(bytes: Uint8Array): boolean {
  if (bytes[0] !== Byte.OpenBrace) return bytes[0] === Byte.OpenBracket;
  const openers: number[] = [];
  eachEntry(bytes, 0, (_key, at) =>
    openers.push(bytes[at]) > 1 || bytes[at] !== Byte.OpenBracket ? bytes.length : undefined,
  );
  return openers.length === 1 && openers[0] === Byte.OpenBracket;
}

/** Of an input's first item. Where nothing needs the items, as when only so much is `held`, it does not matter which they are. */
export function semblanceOf(bytes: Uint8Array, held: number | undefined, isCut = false): Semblance {
  const likelyPath = held ? undefined : likelyPathIn(bytes, isCut);
  return { likelyPath, isList: isOnlyList(bytes), isRows: bytes[0] === Byte.OpenBracket && opensRows(bytes, 0) };
}

/** The advice for an input that is one item, in which `path` leads to a list. */
export function pathAdvice(file: string, path: readonly string[]): string {
  const isPlain = path.every((key) => /^[\p{L}\p{N}_][\p{L}\p{N}_-]*$/u.test(key));
  const argument = isPlain ? path.join('.') : `'${JSON.stringify(path).replaceAll("'", "'\\''")}'`;
  return `${file === '-' ? 'The input' : file} was read as one item. If its items are in the list inside it, add --path ${argument}`;
}
