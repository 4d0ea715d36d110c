import { Byte } from '../../scan/byte.js';
import { BYTE_ORDER_MARK, hasMarkAt } from '../../scan/characters.js';
import type { Spot, Window } from '../../scan/window.js';
import { StreamFailure } from '../../stream/reader.js';
import type { Hear, KeyCounter } from './counter.js';
import { fastCounter } from './fast-counter.js';
import { type Boundary, Stop } from './layout.js';
import { PlainCounter } from './plain-counter.js';
import { keyIn, MOST_REPEATS } from './repeated-keys.js';

/** A byte-order mark, or a key that may be repeated. */
export interface Doubt {
  readonly offset: number;
  /** Unset for a mark. */
  readonly key?: string;
  spot?: Spot;
}

/** What waits when more input comes belongs to one unfinished item, but for the few KB that a framer may look ahead. */
const MOST_WAITING = 20_000;

function lineEndsIn(bytes: Uint8Array, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++)
    if (bytes[at] === Byte.LineFeed ? bytes[at - 1] !== Byte.CarriageReturn : bytes[at] === Byte.CarriageReturn)
      count++;
  return count;
}

/** Has all that comes into a window counted before it is framed, and keeps the places that are due a closer look. */
export class Doubts {
  /** The offset of the last such place, odd line ends included. */
  last = -1;
  readonly #window: Window;
  #counter: KeyCounter | undefined;
  #countedTo = 0;
  #waiting: Doubt[] = [];
  #taken = 0;

  constructor(window: Window, boundary: Boundary) {
    const hear: Hear = (reason, offset, key) => {
      if (reason === Stop.Full)
        throw new StreamFailure('format', 'An object has more keys than there is memory to compare', window.position());
      this.last = Math.max(this.last, offset);
      if (reason === Stop.Repeat || reason === Stop.OpenString) this.#waiting.push({ offset, key: keyIn(key) });
      else if (reason === Stop.Mark && hasMarkAt(window.bytes, offset - window.base)) this.#waiting.push({ offset });
    };
    this.#window = window;
    this.#counter = fastCounter(boundary, hear) ?? new PlainCounter(boundary, hear);
  }

  catchUp(): void {
    const { bytes, base, end, ended } = this.#window;
    if (this.#countedTo === base + end) return;
    const start = Math.max(0, this.#countedTo - base);
    // A mark that is cut waits for its rest.
    const cut = ended ? undefined : [end - 2, end - 1].find((at) => at >= start && this.#beginsMark(at));
    this.#waiting = this.#waiting.slice(this.#taken, this.#taken + MOST_WAITING);
    this.#taken = 0;
    this.#counter?.count(bytes.subarray(start, cut ?? end), base + start);
    this.#countedTo = base + (cut ?? end);
  }

  hasBefore(offset: number): boolean {
    return this.#taken < this.#waiting.length && this.#waiting[this.#taken].offset < offset;
  }

  /** Gives those before an offset, and forgets them. */
  takeBefore(offset: number): Doubt[] {
    const first = this.#taken;
    while (this.hasBefore(offset)) this.#taken++;
    return this.#waiting.slice(first, this.#taken);
  }

  /** Before more is read, which drops all that the window has passed. */
  placePassed(): void {
    const { offset } = this.#window.position();
    this.place(this.#waiting.slice(this.#taken, this.#taken + MOST_REPEATS).filter((doubt) => doubt.offset < offset));
  }

  /** Gives a `spot` to doubts that the window has passed, which must be in order. */
  place(doubts: readonly Doubt[]): void {
    const window = this.#window;
    let { at, line } = window;
    for (const doubt of doubts) {
      const to = doubt.offset - window.base;
      if (doubt.spot || to < 0) continue;
      line += to < at ? -lineEndsIn(window.bytes, to, at) : lineEndsIn(window.bytes, at, to);
      at = to;
      doubt.spot = window.spot(at, line);
    }
  }

  release(): void {
    this.#counter?.release?.();
    this.#counter = undefined;
  }

  #beginsMark(at: number): boolean {
    const { bytes, end } = this.#window;
    return bytes[at] === BYTE_ORDER_MARK[0] && (at + 1 === end || bytes[at + 1] === BYTE_ORDER_MARK[1]);
  }
}
