import { Byte } from './byte.js';
import type { Window } from './window.js';

/** From here on a line is long enough for Node's own search to be worth its calls. */
const LONG_LINE = 512;
const nativeIndexOf: Uint8Array['indexOf'] | undefined = Reflect.get(globalThis, 'Buffer')?.prototype.indexOf;

/** How many bytes precede the first CR or LF. It is fast only where there is a `Buffer`. */
export function lineLengthIn(bytes: Uint8Array): number {
  const indexOf = nativeIndexOf ?? bytes.indexOf;
  const feed = indexOf.call(bytes, Byte.LineFeed);
  const line = feed < 0 ? bytes : bytes.subarray(0, feed);
  const carriageReturn = indexOf.call(line, Byte.CarriageReturn);
  return carriageReturn < 0 ? line.length : carriageReturn;
}

/** The position of the first CR or LF from `start` on, or the end of the window. */
export function findLineEnd({ bytes, view, end }: Window, start: number): number {
  const long = start + LONG_LINE;
  for (let at = start; ; at++) {
    // Flags a word that holds a byte under 0x0e: subtracting sets its top bit, and `~word` rules out non-ASCII bytes.
    for (let word = view.getInt32(at, true); ((word - 0x0e0e0e0e) & ~word & 0x80808080) === 0; ) {
      at += 4;
      if (at > long && at < end && nativeIndexOf) return at + lineLengthIn(bytes.subarray(at, end));
      word = view.getInt32(at, true);
    }
    while (bytes[at] > Byte.CarriageReturn) at++;
    if (at >= end || bytes[at] === Byte.LineFeed || bytes[at] === Byte.CarriageReturn) return at;
  }
}

export function trimmedEnd(bytes: Uint8Array, lineEnd: number): number {
  let end = lineEnd;
  while (bytes[end - 1] === Byte.Space || bytes[end - 1] === Byte.Tab) end--;
  return end;
}
