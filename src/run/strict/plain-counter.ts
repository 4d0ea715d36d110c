import { isLineEnd } from '../../scan/ascii.js';
import { Byte } from '../../scan/byte.js';
import { BYTE_ORDER_MARK } from '../../scan/characters.js';
import type { Hear, KeyCounter } from './counter.js';
import { Boundary, Room, Stop } from './layout.js';
import { keyIn } from './repeated-keys.js';

/** Counts a byte at a time, where there is no WebAssembly. It takes every line end for an odd one. */
export class PlainCounter implements KeyCounter {
  readonly #boundary: Boundary;
  readonly #hear: Hear;
  readonly #objects: Set<string>[] = [];
  /** The start of the latest string. */
  readonly #string = new Uint8Array(Room.WrittenKey);
  #length = 0;
  #stringOffset = 0;
  #isInString = false;
  #isEscaping = false;

  constructor(boundary: Boundary, hear: Hear) {
    this.#boundary = boundary;
    this.#hear = hear;
  }

  count(piece: Uint8Array, offset: number): void {
    const isLines = this.#boundary !== Boundary.RecordMark;
    for (let at = 0; at < piece.length; at++) {
      const byte = piece[at];
      const isQuote = byte === Byte.Quote && !this.#isEscaping;
      this.#isEscaping = byte === Byte.Backslash && !this.#isEscaping;
      if (isQuote && !this.#isInString) [this.#length, this.#stringOffset] = [0, offset + at];
      if (isLines ? isLineEnd(byte) : byte === Byte.RecordSeparator) this.#endValue(offset + at);
      else if (isQuote || this.#isInString) {
        if (this.#length < Room.WrittenKey) this.#string[this.#length++] = byte;
        if (isQuote) this.#isInString = !this.#isInString;
      } else if (byte === Byte.Colon) this.#countKey(offset + at);
      else if (byte === Byte.OpenBrace) this.#objects.push(new Set());
      else if (byte === Byte.CloseBrace) this.#objects.pop();
      else if (byte === BYTE_ORDER_MARK[0]) this.#hear(Stop.Mark, offset + at, this.#string);
    }
  }

  #countKey(offset: number): void {
    const keys = this.#objects.at(-1);
    if (!keys) return;
    const written = this.#string.subarray(0, this.#length);
    const { size } = keys;
    if (keys.add(keyIn(written)).size === size) this.#hear(Stop.Repeat, offset, written);
  }

  #endValue(offset: number): void {
    if (this.#boundary === Boundary.NdjsonLine) this.#hear(Stop.LineEnd, offset, this.#string);
    if (this.#isInString) this.#hear(Stop.OpenString, this.#stringOffset, this.#string);
    this.#objects.length = 0;
    this.#isInString = false;
  }
}
