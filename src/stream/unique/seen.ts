// The digests that have been seen, outside the heap. Each has an entry of 12 bytes in a log, and a slot of 8 in a table
// that is between three eighths and three quarters full. So a value takes 23 to 33 bytes, and 44 while the table doubles.
import type { Position } from '../../scan/window.js';
import { StreamFailure } from '../errors.js';

/** So many still fit a table of 4 GB. */
const MOST_VALUES = 400_000_000;
const LAST_LINE = 4_000_000_000;

const enum Log {
  /** A page has two to the power of this many entries. */
  PageBits = 14,
  InPage = (1 << PageBits) - 1,
}

/** What `add` gives if it is no entry's number. */
export const enum Added {
  New = -1,
  NoRoom = -2,
  /** The item lacks a part of its `primaryKey`, so no memory was asked. */
  NoKey = -3,
}

/** Where a value first stood. */
export interface Occurrence {
  readonly firstLine: number;
  /** Set if that was in another input. */
  readonly firstFile?: string;
}

/** Decides whether values are new. A digest is three words of `digests`, from `at` on. */
export interface ValueMemory {
  /** Hears of a digest that is about to be added, in a row with others. */
  expect(digests: Int32Array, at: number): void;
  /** Gives `Added`, or the number of the same value's entry. The other arguments say where the item is. */
  add(digests: Int32Array, at: number, line: number, index: number, offset: number, length: number): number;
  /** Takes what `add` gave for the item at `position`. It throws if that was `NoRoom`. */
  firstOf(entry: number, position?: Position): Occurrence;
}

const randomOdd = (): number => (Math.random() * 2 ** 32) | 1;
// Unknown to whoever writes the input, who could otherwise crowd one part of the table.
const FACTORS = /* @__PURE__ */ Int32Array.from({ length: 3 }, randomOdd);

/** Stands in for the digest's first word, which follows from it and the other two. Its high bits choose the slot. */
function tagOf(digests: Int32Array, at: number): number {
  const sum = Math.imul(digests[at], FACTORS[0]) + Math.imul(digests[at + 1], FACTORS[1]);
  return (sum + Math.imul(digests[at + 2], FACTORS[2])) | 0;
}

export class SeenValues implements ValueMemory {
  /** How many entries count. Lowering it forgets the later ones. */
  size = 0;
  /** The last two words of each digest, and its line. */
  readonly #pages: Int32Array[] = [];
  /** A tag and an entry's number, from 1. */
  #slots = new Int32Array(2 << 6);
  #shift = 32 - 6;
  #used = 0;
  /** Keeps the reads of `expect` from being optimised away. */
  touched = 0;

  constructor(private readonly most = MOST_VALUES) {}

  /** Slots that are read side by side come from memory in the time of one. */
  expect(digests: Int32Array, at: number): void {
    this.touched ^= this.#slots[2 * (tagOf(digests, at) >>> this.#shift)];
  }

  add(digests: Int32Array, at: number, line: number): number {
    const slots = this.#slots;
    const tag = tagOf(digests, at);
    let slot = 2 * (tag >>> this.#shift);
    // A value that was forgotten and comes again in its turn has its slot already.
    let hasSlot = false;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & (slots.length - 1)) {
      if (slots[slot] !== tag) continue;
      const entry = slots[slot + 1] - 1;
      hasSlot ||= entry === this.size;
      if (entry >= this.size) continue;
      const page = this.#pages[entry >> Log.PageBits];
      const place = 3 * (entry & Log.InPage);
      if (page[place] === digests[at + 1] && page[place + 1] === digests[at + 2]) return entry;
    }
    const entry = this.size;
    if (entry >= this.most || line > LAST_LINE) return Added.NoRoom;
    if (8 * this.#used >= 3 * slots.length || entry >> Log.PageBits === this.#pages.length)
      return this.#grow() ? this.add(digests, at, line) : Added.NoRoom;
    const page = this.#pages[entry >> Log.PageBits];
    const place = 3 * (entry & Log.InPage);
    page[place] = digests[at + 1];
    page[place + 1] = digests[at + 2];
    page[place + 2] = line;
    this.size++;
    if (hasSlot) return Added.New;
    slots[slot] = tag;
    slots[slot + 1] = this.size;
    this.#used++;
    return Added.New;
  }

  firstOf(entry: number, { line, offset }: Partial<Position> = {}): Occurrence {
    if (entry >= 0) return { firstLine: this.#pages[entry >> Log.PageBits][3 * (entry & Log.InPage) + 2] >>> 0 };
    const reason = `There is no room to remember more than ${this.size} unique values. The limits are ${this.most} values, ${LAST_LINE} lines, and the memory`;
    throw new StreamFailure('max_bytes', reason, { line, offset });
  }

  /** Adds a page or doubles the table, and gives whether the memory was to be had. */
  #grow(): boolean {
    const old = this.#slots;
    try {
      if (8 * this.#used < 3 * old.length) return this.#pages.push(new Int32Array(3 << Log.PageBits)) > 0;
      // A fresh page that is read before it is written faults twice.
      this.#slots = new Int32Array(2 * old.length).fill(0);
    } catch {
      return false;
    }
    const slots = this.#slots;
    const shift = --this.#shift;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = 2 * (old[from] >>> shift);
      while (slots[slot + 1] !== 0) slot = (slot + 2) & (slots.length - 1);
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    return true;
  }
}
