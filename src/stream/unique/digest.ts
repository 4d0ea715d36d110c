// For `unique`, and `uniqueItems` on an array that is never held whole. Two different values could share a digest, and
// the second would then be refused. A repeat is never missed.
import { Byte } from '../../scan/byte.js';
import type { Members } from '../../schema/values.js';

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

  /** Puts the three words of the latest value into `digests`. */
  write(digests: Int32Array, at: number): void {
    digests[at] = this.#a;
    digests[at + 1] = this.#b;
    digests[at + 2] = this.#c;
  }

  /** With `spellings`, each number in the value is an index into those. */
  ofValue(root: unknown, spellings?: readonly string[]): this {
    this.#begin();
    // Not by recursion: how deep that can go differs from thread to thread.
    for (const pending = [root]; pending.length > 0; ) {
      const value = pending.pop();
      if (typeof value === 'string') this.#addText(value, Mark.String);
      else if (typeof value === 'number') {
        const number = spellings ? Number(spellings[value]) : value;
        if (!spellings || Math.abs(number) < 10 ** Digits.InDouble) this.#addNumber(number);
        else this.#addText(usualSpelling(spellings[value]), Mark.Digits);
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

  /** The same for the text of an integer, or of a string of plain ASCII. Gives nothing for any other value. */
  ofPlain(bytes: Uint8Array, start: number, end: number): this | undefined {
    this.#begin();
    if (bytes[start] === Byte.Quote) return this.#ofAscii(bytes, start + 1, end - 1, Mark.String);
    const first = bytes[start] === Byte.Minus ? start + 1 : start;
    let number = 0;
    for (let at = first; at < end; at++) {
      const digit = bytes[at] - Byte.Zero;
      if (digit >>> 0 > 9 || at - first === Digits.Zeros) return undefined;
      number = 10 * number + digit;
    }
    if (end - first > Digits.InDouble) return this.#ofAscii(bytes, start, end, Mark.Digits);
    this.#addNumber(first === start ? number : -number);
    return this;
  }

  #ofAscii(bytes: Uint8Array, start: number, end: number, mark: Mark): this | undefined {
    this.#addHead(mark, end - start);
    for (let at = start; at < end; at += 2) {
      const first = bytes[at];
      const second = at + 1 < end ? bytes[at + 1] : 0;
      if ((first | second) >= Byte.FirstNonAscii || first === Byte.Backslash || second === Byte.Backslash)
        return undefined;
      this.#add(first | (second << 16));
    }
    return this;
  }

  #addText(text: string, mark: Mark): void {
    this.#addHead(mark, text.length);
    for (let at = 0; at < text.length; at += 2)
      this.#add(text.charCodeAt(at) | (at + 1 < text.length ? text.charCodeAt(at + 1) << 16 : 0));
  }

  #addNumber(number: number): void {
    // Adding zero makes 0 of -0.
    double[0] = number + 0;
    this.#addHead(Mark.Number, halves[0]);
    this.#add(halves[1]);
  }

  #addHead(mark: Mark, word: number): void {
    this.#add(mark);
    this.#add(word);
  }

  /** The word enters once. Entering twice, it could undo a difference in two of the three at a stroke. */
  #add(word: number): void {
    const a = this.#a;
    this.#a = scramble(this.#b ^ word, 0x21f0aaad);
    this.#b = scramble(this.#c, 0x7feb352d) ^ this.#a;
    this.#c = (scramble(a, 0x2c1b3c6d) + this.#b) | 0;
  }

  #begin(): void {
    this.#a = 0x243f6a88;
    this.#b = 0x13198a2e;
    this.#c = 0x299f31d0;
  }
}
