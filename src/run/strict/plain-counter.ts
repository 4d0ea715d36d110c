import { isLineEnd } from '../../scan/ascii.js';
import { Byte } from '../../scan/byte.js';
import { BYTE_ORDER_MARK } from '../../scan/characters.js';
import type { Blame, Hear, KeyCounter } from './counter.js';
import { TOO_DEEP } from './faults.js';
import { keyIn } from './held-text.js';
import { Boundary, Room, Stop } from './layout.js';
import { faultOfEscape, faultOfNumber, isInNumber, isPairAt, UNICODE_ESCAPE_BYTES } from './scalars.js';

/** Counts a byte at a time, where there is no WebAssembly. It takes every line end for an odd one. */
export class PlainCounter implements KeyCounter {
  readonly #boundary: Boundary;
  readonly #hear: Hear;
  readonly #blame: Blame;
  readonly #objects: Set<string>[] = [];
  /** Of all open objects. Those beyond `Room.Depth` have no set. */
  #depth = 0;
  /** The start of the latest string. */
  readonly #string = new Uint8Array(Room.WrittenKey);
  #length = 0;
  #stringOffset = 0;
  #isInString = false;
  #isEscaping = false;
  /** The input's offsets at which the latest pair of escapes, and the latest number, end. */
  #pairEnd = 0;
  #numberEnd = -1;

  constructor(boundary: Boundary, hear: Hear, blame: Blame) {
    this.#boundary = boundary;
    this.#hear = hear;
    this.#blame = blame;
  }

  count(piece: Uint8Array, offset: number): void {
    const isLines = this.#boundary !== Boundary.RecordMark;
    for (let at = 0; at < piece.length; at++) {
      const byte = piece[at];
      const isQuote = byte === Byte.Quote && !this.#isEscaping;
      this.#isEscaping = byte === Byte.Backslash && !this.#isEscaping;
      if (this.#isEscaping && offset + at >= this.#pairEnd) this.#judgeEscape(piece, at, offset);
      if (isQuote && !this.#isInString) [this.#length, this.#stringOffset] = [0, offset + at];
      if (isLines ? isLineEnd(byte) : byte === Byte.RecordSeparator) this.#endValue(offset + at);
      else if (isQuote || this.#isInString) {
        if (this.#length < Room.WrittenKey) this.#string[this.#length++] = byte;
        if (isQuote) this.#isInString = !this.#isInString;
      } else if (byte === Byte.Colon) this.#countKey(offset + at);
      else if (byte === Byte.OpenBrace) this.#open(offset + at);
      else if (byte === Byte.CloseBrace) this.#close();
      else if (isInNumber(byte)) at = this.#judgeNumber(piece, at, offset) - 1;
      else if (byte === BYTE_ORDER_MARK[0]) this.#hear(Stop.Mark, offset + at, this.#string);
    }
  }

  #judgeEscape(piece: Uint8Array, at: number, offset: number): void {
    const fault = faultOfEscape(piece, at);
    if (isPairAt(piece, at)) this.#pairEnd = offset + at + 2 * UNICODE_ESCAPE_BYTES;
    else if (fault) this.#blame(fault, offset + at);
  }

  /** Gives its end. */
  #judgeNumber(piece: Uint8Array, start: number, offset: number): number {
    let end = start;
    while (isInNumber(piece[end])) end++;
    // One that began in an earlier piece was refused there, for its length.
    const fault = offset + start !== this.#numberEnd && faultOfNumber(piece, start, end);
    if (fault) this.#blame(fault, offset + start);
    this.#numberEnd = offset + end;
    return end;
  }

  #open(offset: number): void {
    if (++this.#depth <= Room.Depth) this.#objects.push(new Set());
    else if (this.#depth === Room.Depth + 1) this.#blame(TOO_DEEP, offset);
  }

  #close(): void {
    if (this.#depth > 0 && this.#depth-- <= Room.Depth) this.#objects.pop();
  }

  #countKey(offset: number): void {
    const keys = this.#objects[this.#depth - 1];
    if (!keys) return;
    const written = this.#string.subarray(0, this.#length);
    const { size } = keys;
    if (keys.add(keyIn(written)).size === size) this.#hear(Stop.Repeat, offset, written);
  }

  #endValue(offset: number): void {
    if (this.#boundary === Boundary.NdjsonLine) this.#hear(Stop.LineEnd, offset, this.#string);
    if (this.#isInString) this.#hear(Stop.OpenString, this.#stringOffset, this.#string);
    this.#objects.length = 0;
    this.#depth = 0;
    this.#isInString = false;
  }
}
