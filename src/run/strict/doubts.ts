import { Byte } from '../../scan/byte.js';
import { BYTE_ORDER_MARK, hasMarkAt } from '../../scan/characters.js';
import type { Spot, Window } from '../../scan/window.js';
import { StreamFailure } from '../../stream/errors.js';
import type { Blame, Hear, KeyCounter } from './counter.js';
import { fastCounter } from './fast-counter.js';
import { type Fault, MARK } from './faults.js';
import { keyIn, MOST_ISSUES } from './held-text.js';
import { Boundary, Stop } from './layout.js';
import { PlainCounter } from './plain-counter.js';
import { WholeTokens } from './whole-tokens.js';

/** A key that may be repeated, or another fault. */
export interface Doubt {
  readonly offset: number;
  readonly key?: string;
  readonly fault?: Fault;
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
  /** Whether a CR stands before the input's first LF, in NDJSON and once that has come. */
  isCrlf: boolean | undefined;
  readonly #window: Window;
  readonly #mindsLines: boolean;
  #counter: KeyCounter | undefined;
  #tokens: WholeTokens | undefined;
  #lastByte = 0;
  #countedTo = 0;
  #waiting: Doubt[] = [];
  #taken = 0;

  constructor(window: Window, boundary: Boundary, isCrlf: boolean | undefined) {
    const blame: Blame = (fault, offset) => {
      this.last = Math.max(this.last, offset);
      this.#waiting.push({ offset, fault });
    };
    const hear: Hear = (reason, offset, key) => {
      if (reason === Stop.Full)
        throw new StreamFailure('format', 'An object has more keys than there is memory to compare', window.position());
      this.last = Math.max(this.last, offset);
      if (reason === Stop.Repeat || reason === Stop.OpenString) this.#waiting.push({ offset, key: keyIn(key) });
      else if (reason === Stop.Mark && hasMarkAt(window.bytes, offset - window.base)) blame(MARK, offset);
    };
    this.#window = window;
    this.#mindsLines = boundary === Boundary.NdjsonLine;
    this.#counter = fastCounter(boundary, hear, blame) ?? new PlainCounter(boundary, hear, blame);
    this.#tokens = new WholeTokens(this.#counter);
    if (isCrlf !== undefined) this.#expectCrlf(isCrlf);
  }

  catchUp(): void {
    const { base, end, ended } = this.#window;
    if (this.#countedTo < base + end) this.#countFresh();
    if (ended) this.#tokens?.end();
  }

  #countFresh(): void {
    const { bytes, base, end, ended } = this.#window;
    const start = Math.max(0, this.#countedTo - base);
    // A mark that is cut waits for its rest.
    const cut = ended ? undefined : [end - 2, end - 1].find((at) => at >= start && this.#beginsMark(at));
    this.#waiting = this.#waiting.slice(this.#taken, this.#taken + MOST_WAITING);
    this.#taken = 0;
    const fresh = bytes.subarray(start, cut ?? end);
    if (this.#mindsLines && this.isCrlf === undefined) this.#seekLineFeed(fresh);
    this.#tokens?.add(fresh);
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
    this.place(this.#waiting.slice(this.#taken, this.#taken + MOST_ISSUES).filter((doubt) => doubt.offset < offset));
  }

  /** Gives a `spot` to doubts that the window has passed, which must be in order. */
  place(doubts: readonly Doubt[]): void {
    const window = this.#window;
    let { at, line } = window;
    for (const doubt of doubts) {
      const to = doubt.offset - window.base;
      if (doubt.spot || (to < 0 && !doubt.fault)) continue;
      const held = Math.max(to, 0);
      line += held < at ? -lineEndsIn(window.bytes, held, at) : lineEndsIn(window.bytes, at, held);
      at = held;
      // The start of a number or an escape may be gone by the time it is whole. It was ASCII, and on this line.
      const { column } = window.spot(at, line);
      doubt.spot = { line, offset: doubt.offset, column: column && column + to - held };
    }
  }

  release(): void {
    this.#counter?.release?.();
    this.#counter = undefined;
    this.#tokens = undefined;
  }

  #seekLineFeed(fresh: Uint8Array): void {
    const at = Buffer.from(fresh.buffer, fresh.byteOffset, fresh.length).indexOf(Byte.LineFeed);
    if (at >= 0) this.#expectCrlf((fresh[at - 1] ?? this.#lastByte) === Byte.CarriageReturn);
    this.#lastByte = fresh.at(-1) ?? this.#lastByte;
  }

  #expectCrlf(isCrlf: boolean): void {
    this.isCrlf = isCrlf;
    this.#counter?.expectCrlf?.(isCrlf);
  }

  #beginsMark(at: number): boolean {
    const { bytes, end } = this.#window;
    return bytes[at] === BYTE_ORDER_MARK[0] && (at + 1 === end || bytes[at + 1] === BYTE_ORDER_MARK[1]);
  }
}
