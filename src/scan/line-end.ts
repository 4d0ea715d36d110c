import { Byte } from './byte.js';
import type { Window } from './window.js';

/** The position of the first CR or LF from `start` on, or the end of the window. */
export function findLineEnd({ bytes, view, end }: Window, start: number): number {
  for (let at = start; ; at++) {
    // Flags a word that holds a byte under 0x0e: subtracting sets its top bit, and `~word` rules out non-ASCII bytes.
    for (let word = view.getInt32(at, true); ((word - 0x0e0e0e0e) & ~word & 0x80808080) === 0; ) {
      at += 4;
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
