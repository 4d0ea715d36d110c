import { Byte, isDigit } from '../../compile/bytes/ascii.js';
import { StreamFailure } from '../errors.js';
import { canExplain, explain, isProse, lossyText, PREVIEW_BYTES, preview } from './explain.js';
import { findLineEnd } from './line-end.js';
import { Expect } from './scanner.js';
import type { Window } from './window.js';

/** What a value is, by its first byte. */
export function describeValue(byte: number): string | undefined {
  if (byte === Byte.OpenBracket) return 'an array';
  if (byte === Byte.OpenBrace) return 'an object';
  if (byte === Byte.Quote) return 'a string';
  if (byte === Byte.Minus || isDigit(byte)) return 'a number';
  return { n: 'null', t: 'a boolean', f: 'a boolean' }[String.fromCharCode(byte)];
}

/** The failure for the byte at the window's position, or nothing while too little has come to name it. */
export function unexpected(window: Window, state: Expect): StreamFailure | undefined {
  if (!canExplain(window, window.at)) return undefined;
  const reason = `Invalid JSON: ${explain(window.cursor.bytes, window.at, state)}`;
  return new StreamFailure('syntax', reason, window.position());
}

/** The failure for an input that begins with text. Gives false if it does not, and nothing while that is open. */
export function proseFailure(window: Window): StreamFailure | false | undefined {
  const { at, cursor } = window;
  if (/^(true|false|null|NaN|Infinity)/.test(lossyText(cursor.bytes, at, Math.min(at + 8, window.end)))) return false;
  if (!canExplain(window, at)) return undefined;
  if (!isProse(cursor.bytes, at)) return false;
  const lineEnd = findLineEnd(window, at);
  if (lineEnd === window.end && !window.ended && lineEnd - at < PREVIEW_BYTES) return undefined;
  const text = preview(cursor.bytes, at, lineEnd);
  const reason = `The input begins with text that is not JSON, such as a title or an error message: ${text}`;
  return new StreamFailure('format', reason, window.position());
}

/** The failure for a document that does not begin with the `wanted` collection, or nothing while that is unclear. */
export function wrongOpening(window: Window, wanted: string): StreamFailure | undefined {
  const prose = proseFailure(window);
  if (prose !== false) return prose;
  const byte = window.cursor.bytes[window.at];
  const failure = (reason: string): StreamFailure => new StreamFailure('format', reason, window.position());
  if (byte === Byte.RecordSeparator) return failure('The input is an RFC 7464 sequence; read it with v.streamValues');
  const found = describeValue(byte);
  if (!found) return unexpected(window, Expect.Value);
  const advice =
    byte === Byte.OpenBracket
      ? 'Read its elements with v.array'
      : `Read NDJSON with v.streamLines${byte === Byte.OpenBrace ? ', or name the array inside the object with the path option' : ''}`;
  return failure(`The input begins with ${found}, not ${wanted}. ${advice}`);
}

/** The failure for what follows a complete document. */
export function afterDocument(window: Window): StreamFailure | undefined {
  const byte = window.cursor.bytes[window.at];
  if (byte !== Byte.OpenBrace && byte !== Byte.OpenBracket) return unexpected(window, Expect.Nothing);
  const reason =
    'A second document follows the first. Read NDJSON with v.streamLines, and other sequences with v.streamValues';
  return new StreamFailure('format', reason, window.position());
}
