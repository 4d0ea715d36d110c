// For `unique`, `primaryKey`, and `uniqueItems` on an array that is never held whole. Two different values could share a
// digest, and the second would then be refused. A repeat is never missed.
import { Byte } from '../../scan/byte.js';
import type { Members } from '../../schema/values.js';

const scratch = /* @__PURE__ */ new Uint8Array(4096);
const double = /* @__PURE__ */ new Float64Array(1);
const halves = /* @__PURE__ */ (() => new Int32Array(double.buffer))();

const enum Mark {
  Null = 1,
  False,
  True,
  Number,
  Digits,
  String,
  Array,
  Object,
}

const enum Digits {
  /** A double holds any integer of so many. A larger number is taken by its digits. */
  InDouble = 15,
  /** From so many zeros on, a large number is spelled with an exponent. */
  Zeros = 32,
}

function scramble(word: number, factor: number): number {
  const product = Math.imul(word ^ (word >>> 16), factor);
  return Math.imul(product ^ (product >>> 15), 0x735a2d97);
}

/** One spelling for all of a number's: `1.50e3` is `1500`. */
function usualSpelling(number: string): string {
  const [mantissa, exponent = 0] = number.split(/e/i);
  const [whole, fraction = ''] = mantissa.split('.');
  const all = (whole + fraction).replace(/^(-?)0+/, '$1');
  let end = all.length;
  // A pattern for the last zeros would take quadratic time.
  while (all[end - 1] === '0') end--;
  const zeros = Number(exponent) - fraction.length + all.length - end;
  return all.slice(0, end) + (zeros >= 0 && zeros < Digits.Zeros ? '0'.repeat(zeros) : `e${zeros}`);
}

/** Three words that each depend on all of a JSON value. */
export class Digest {
  #a = 0;
  #b = 0;
  #c = 0;
  /** Whether the latest value has a number whose double may have lost digits. */
  isRounded = false;
  /** Where in `earlier` the digest stands that the next value's goes on from. Three zeros are that of no values. */
  after = 0;

  constructor(private readonly earlier = new Int32Array(3)) {}

  /** Puts the three words of the latest value into `digests`. */
  write(digests: Int32Array, at: number): void {
    digests[at] = this.#a;
    digests[at + 1] = this.#b;
    digests[at + 2] = this.#c;
  }

  /** With `spellings`, each number in the value is an index into those. */
  ofValue(root: unknown, spellings?: readonly string[]): this {
    this.#begin();
    this.isRounded = false;
    // Not by recursion: how deep that can go differs from thread to thread.
    for (const pending = [root]; pending.length > 0; ) {
      const value = pending.pop();
      if (typeof value === 'string') this.#addText(value, Mark.String);
      else if (typeof value === 'number') {
        const number = spellings ? Number(spellings[value]) : value;
        const isLarge = Math.abs(number) >= 10 ** Digits.InDouble;
        if (isLarge && spellings) this.#addText(usualSpelling(spellings[value]), Mark.Digits);
        else this.#addNumber(number);
        this.isRounded ||= isLarge && !spellings;
      } else if (Array.isArray(value)) {
        for (const element of value) pending.push(element);
        this.#addHead(Mark.Array, value.length);
      } else if (typeof value === 'object' && value !== null) {
        const keys = Object.keys(value).sort();
        for (const key of keys) pending.push((value as Members)[key], key);
        this.#addHead(Mark.Object, keys.length);
      } else this.#add(value === null ? Mark.Null : value ? Mark.True : Mark.False);
    }
    return this;
  }

  /** The same for the text of an integer, or of a string without escapes. Gives nothing for any other value. */
  ofPlain(bytes: Uint8Array, start: number, end: number): this | undefined {
    this.#begin();
    if (bytes[start] === Byte.Quote) return this.#addBytes(bytes, start + 1, end - 1, Mark.String);
    const first = bytes[start] === Byte.Minus ? start + 1 : start;
    let number = 0;
    for (let at = first; at < end; at++) {
      const digit = bytes[at] - Byte.Zero;
      if (digit >>> 0 > 9 || at - first === Digits.Zeros) return undefined;
      number = 10 * number + digit;
    }
    if (end - first > Digits.InDouble) return this.#addBytes(bytes, start, end, Mark.Digits);
    this.#addNumber(first === start ? number : -number);
    return this;
  }

  /** Gives nothing if they hold an escape or a character of four bytes, which `addText` would not write. */
  #addBytes(bytes: Uint8Array, start: number, end: number, mark: Mark): this | undefined {
    let unusual = 0;
    this.#addHead(mark, end - start);
    for (let at = start; at < end; at += 4) {
      let word = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
      if (end - at < 4) word &= (1 << (8 * (end - at))) - 1;
      // A backslash becomes a zero byte, and only that gains its high bit when one is taken away.
      const others = word ^ 0x5c5c5c5c;
      unusual |= ((others - 0x01010101) & ~others) | (word & (word << 1) & (word << 2) & (word << 3));
      this.#add(word);
    }
    return unusual & 0x80808080 ? undefined : this;
  }

  /** As UTF-8, but each half of a surrogate pair by itself: an encoder would make all lone ones alike. */
  #addText(text: string, mark: Mark): void {
    const bytes = 3 * text.length < scratch.length ? scratch : new Uint8Array(3 * text.length + 3);
    let end = 0;
    for (let at = 0; at < text.length; at++) {
      const unit = text.charCodeAt(at);
      if (unit >= 0x800) bytes[end++] = 0xe0 | (unit >> 12);
      if (unit >= 0x80) bytes[end++] = unit < 0x800 ? 0xc0 | (unit >> 6) : 0x80 | ((unit >> 6) & 63);
      bytes[end++] = unit < 0x80 ? unit : 0x80 | (unit & 63);
    }
    this.#addBytes(bytes, 0, end, mark);
  }

  #addNumber(number: number): void {
    // Adding zero makes 0 of -0.
    double[0] = number + 0;
    this.#add(Mark.Number);
    this.#add(halves[0]);
    this.#add(halves[1]);
  }

  #addHead(mark: Mark, length: number): void {
    this.#add((length << 4) | mark);
  }

  /** The word enters once. Entering twice, it could undo a difference in two of the three at a stroke. */
  #add(word: number): void {
    const a = this.#a;
    this.#a = scramble(this.#b ^ word, 0x21f0aaad);
    this.#b = scramble(this.#c, 0x7feb352d) ^ this.#a;
    this.#c = (scramble(a, 0x2c1b3c6d) + this.#b) | 0;
  }

  #begin(): void {
    const { earlier, after } = this;
    this.#a = earlier[after] ^ 0x243f6a88;
    this.#b = earlier[after + 1] ^ 0x13198a2e;
    this.#c = earlier[after + 2] ^ 0x299f31d0;
  }
}
