import { once } from '../../schema/values.js';
import type { KeyCounter } from './counter.js';
import { Room } from './layout.js';
import { isInNumber, UNICODE_ESCAPE_BYTES } from './scalars.js';

/** The first half of a pair, the start of an escape, or both. */
const OPEN_ESCAPE = /(\\ud[89ab][\da-f]{2})?(\\(u[\da-f]{0,3})?)?$/i;
const NOTHING = new Uint8Array();
const scratch = once(() => new Uint8Array(Room.Input));

/** Where the number or escape begins that may go on after the piece. */
function wholeEnd(piece: Uint8Array): number {
  let end = piece.length;
  while (end > 0 && isInNumber(piece[end - 1])) {
    // Enough has come to refuse a number, and in a string digits may be cut anywhere.
    if (piece.length - --end > Room.Number) return piece.length;
  }
  const tail = String.fromCharCode(...piece.subarray(Math.max(0, end - 2 * UNICODE_ESCAPE_BYTES), end));
  return end - (OPEN_ESCAPE.exec(tail) as RegExpExecArray)[0].length;
}

/** Cuts the input anew, so that a counter never sees part of a number, an escape or a pair. No item ends in what waits. */
export class WholeTokens {
  readonly #counter: KeyCounter;
  #waiting: Uint8Array = NOTHING;
  #offset = 0;

  constructor(counter: KeyCounter) {
    this.#counter = counter;
  }

  add(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; ) {
      const fresh = bytes.subarray(at, at + Room.Input - this.#waiting.length);
      const piece = this.#afterWaiting(fresh);
      this.#count(piece, wholeEnd(piece));
      at += fresh.length;
    }
  }

  end(): void {
    this.#count(this.#waiting, this.#waiting.length);
  }

  #afterWaiting(fresh: Uint8Array): Uint8Array {
    const { length } = this.#waiting;
    if (length === 0) return fresh;
    scratch().set(this.#waiting);
    scratch().set(fresh, length);
    return scratch().subarray(0, length + fresh.length);
  }

  #count(piece: Uint8Array, end: number): void {
    if (end > 0) this.#counter.count(piece.subarray(0, end), this.#offset);
    this.#offset += end;
    this.#waiting = end < piece.length ? piece.slice(end) : NOTHING;
  }
}
