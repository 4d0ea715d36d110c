import { Tokenizer, TokenType } from '@streamparser/json';
import { Kind } from '../scan/layout.js';
import type { Tape } from '../scan/tape.js';
import { decodeUtf8 } from '../scan/text.js';
import { type Digits, type Place, pathOf } from '../schema/interpret/run.js';
import { MAX_BIGINT_DIGITS } from '../schema/interpret/scalars.js';
import type { Members } from '../schema/values.js';

/** The document with each number replaced by its index in `numbers`. */
interface Numbered {
  tree: unknown;
  numbers: string[];
}

class SpellingTokenizer extends Tokenizer {
  spelling = '';

  protected override parseNumber(spelling: string): number {
    this.spelling = spelling;
    return 0;
  }
}

/** `JSON.parse` builds the tree, so that repeated keys and odd strings come out as they do in the item itself. */
function numberEach(text: string): Numbered {
  const bytes = new TextEncoder().encode(`[${text}]`);
  const numbers: string[] = [];
  let numbered = '';
  let copied = 0;
  const tokenizer = new SpellingTokenizer();
  tokenizer.onToken = ({ token, offset }) => {
    if (token !== TokenType.NUMBER) return;
    numbered += decodeUtf8(bytes, copied, offset) + numbers.length;
    numbers.push(tokenizer.spelling);
    copied = offset + tokenizer.spelling.length;
  };
  tokenizer.write(bytes);
  return { tree: JSON.parse(numbered + decodeUtf8(bytes, copied, bytes.length))[0], numbers };
}

/** Finds how the numbers of a valid JSON text were written. It does nothing until it is asked. */
export class WrittenDigits implements Digits {
  #text: string | (() => string);
  #numbered: Numbered | undefined;

  constructor(text: string | (() => string)) {
    this.#text = text;
  }

  written(place: Place, value: number): string | undefined {
    if (typeof this.#text !== 'string') this.#text = this.#text();
    this.#numbered ??= numberEach(this.#text);
    let found = this.#numbered.tree;
    for (const key of pathOf(place)) found = (found as Members | null | undefined)?.[key];
    const spelling = typeof found === 'number' ? this.#numbered.numbers[found] : undefined;
    // After a transform or a default, the value at this place need not be the one in the text.
    return Object.is(Number(spelling), value) ? spelling : undefined;
  }
}

export function digitsAt(tape: Tape, slot: number): Digits {
  return new WrittenDigits(() => tape.source(slot));
}

/** The number in the slot, exactly, if it is written without fraction or exponent. */
export function exactInteger(tape: Tape, slot: number): bigint | undefined {
  const written = tape.words[slot] === Kind.Spelled ? tape.spelling(slot) : '';
  return written.length <= MAX_BIGINT_DIGITS && /^-?\d+$/.test(written) ? BigInt(written) : undefined;
}
