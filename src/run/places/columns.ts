import { isAscii } from 'node:buffer';
import { isLineEnd } from '../../scan/ascii.js';
import { Byte } from '../../scan/byte.js';
import { hasMarkAt, isContinuation } from '../../scan/characters.js';
import type { Columns, Window } from '../../scan/window.js';

/** Under this length a loop beats a call into the runtime. */
const SHORT = 128;

function countCharacters(bytes: Uint8Array, start: number, end: number): number {
  if (end - start > SHORT && isAscii(bytes.subarray(start, end))) return end - start;
  let count = 0;
  for (let at = start; at < end; at++) if (!isContinuation(bytes[at])) count++;
  return count;
}

/** The start of the line that `end` is on, or -1 if that began before `start`. */
function lineStart(bytes: Uint8Array, start: number, end: number): number {
  const near = Math.max(start, end - SHORT);
  for (let at = end - 1; at >= near; at--) if (isLineEnd(bytes[at])) return at + 1;
  if (near === start) return -1;
  const far = Buffer.from(bytes.buffer, bytes.byteOffset + start, near - start);
  const afterFeed = far.lastIndexOf(Byte.LineFeed) + 1;
  const found = afterFeed + far.subarray(afterFeed).lastIndexOf(Byte.CarriageReturn) + 1;
  return found > 0 ? start + found : -1;
}

/** The column at `end`, given the one at `start`. */
export function columnAt(bytes: Uint8Array, start: number, end: number, column: number): number {
  const line = lineStart(bytes, start, end);
  const [from, first] = line < 0 ? [start, column] : [line, 1];
  const hasMark = first === 1 && end > from && hasMarkAt(bytes, from);
  return first + countCharacters(bytes, from, end) - Number(hasMark);
}

export class ColumnCounter implements Columns {
  /** Of the window's first byte. */
  #first = 1;
  /** The latest answer, from which the next is mostly a short way. */
  #latest = { at: 0, column: 1 };

  at({ bytes }: Window, at: number): number {
    const from = at >= this.#latest.at ? this.#latest : { at: 0, column: this.#first };
    this.#latest = { at, column: columnAt(bytes, from.at, at, from.column) };
    return this.#latest.column;
  }

  drop(window: Window): void {
    this.#first = this.at(window, window.at);
    this.#latest = { at: 0, column: this.#first };
  }
}
