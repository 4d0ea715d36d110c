// For `uniqueItems` on an array that is never held whole. Two different values could share a digest, and the second would
// then be refused. A repeat is never missed.
import type { Members } from '../../schema/values.js';

const LANES = 3;
const FIRST_SLOTS = 1024;
const double = /* @__PURE__ */ new Float64Array(1);
const halves = /* @__PURE__ */ (() => new Int32Array(double.buffer))();

const enum Mark {
  Null = 1,
  False,
  True,
  Number,
  String,
  Array,
  Object,
}

function scramble(word: number, factor: number): number {
  const product = Math.imul(word ^ (word >>> 16), factor);
  return Math.imul(product ^ (product >>> 15), 0x735a2d97);
}

/** Three words that each depend on everything added. */
class Digest {
  a = 0x243f6a88;
  b = 0x13198a2e;
  c = 0x299f31d0;

  add(word: number): void {
    const { a, b, c } = this;
    this.a = scramble(b ^ word, 0x21f0aaad);
    this.b = scramble((c + word) | 0, 0x7feb352d) ^ this.a;
    this.c = (scramble(a, 0x2c1b3c6d) + this.b) | 0;
  }

  addValue(value: unknown): this {
    if (typeof value === 'string') {
      this.add(Mark.String);
      this.add(value.length);
      for (let at = 0; at < value.length; at += 2)
        this.add(value.charCodeAt(at) | (at + 1 < value.length ? value.charCodeAt(at + 1) << 16 : 0));
    } else if (typeof value === 'number') {
      // Adding zero makes 0 of -0.
      double[0] = value + 0;
      this.add(Mark.Number);
      this.add(halves[0]);
      this.add(halves[1]);
    } else if (Array.isArray(value)) {
      this.add(Mark.Array);
      this.add(value.length);
      for (const element of value) this.addValue(element);
    } else if (typeof value === 'object' && value !== null) this.#addMembers(value as Members);
    else this.add(value === null ? Mark.Null : value ? Mark.True : Mark.False);
    return this;
  }

  /** As a sum, since their order means nothing. */
  #addMembers(members: Members): void {
    let [a, b, c] = [0, 0, 0];
    for (const key of Object.keys(members)) {
      const member = digestOf(key).addValue(members[key]).finish();
      a = (a + member.a) | 0;
      b = (b + member.b) | 0;
      c = (c + member.c) | 0;
    }
    this.add(Mark.Object);
    this.add(a);
    this.add(b);
    this.add(c);
  }

  finish(): this {
    for (let round = 0; round < LANES; round++) this.add(round);
    return this;
  }
}

// Outside the class, because `tsc` gives a class that names itself an alias, which no bundler can drop.
const digestOf = (value: unknown): Digest => new Digest().addValue(value);

/** A set of JSON values that keeps 12 bytes of each, outside the heap, in a table that is at most three quarters full. */
export class Digests {
  #table = new Int32Array(LANES * FIRST_SLOTS);
  #size = 0;

  /** Gives whether the value is new. */
  add(value: unknown): boolean {
    const { a, b, c } = digestOf(value).finish();
    if (4 * LANES * this.#size >= 3 * this.#table.length) this.#grow();
    // A zero marks an empty slot.
    const isNew = this.#insert(a, b, c || 1);
    if (isNew) this.#size++;
    return isNew;
  }

  #insert(a: number, b: number, c: number): boolean {
    const table = this.#table;
    const mask = table.length / LANES - 1;
    for (let slot = a & mask; ; slot = (slot + 1) & mask) {
      const at = LANES * slot;
      if (table[at] === a && table[at + 1] === b && table[at + 2] === c) return false;
      if (table[at + 2] !== 0) continue;
      table[at] = a;
      table[at + 1] = b;
      table[at + 2] = c;
      return true;
    }
  }

  #grow(): void {
    const old = this.#table;
    this.#table = new Int32Array(2 * old.length);
    for (let at = 0; at < old.length; at += LANES)
      if (old[at + 2] !== 0) this.#insert(old[at], old[at + 1], old[at + 2]);
  }
}
