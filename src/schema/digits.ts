import { type Digits, type Place, pathOf } from './interpret/run.js';
import type { Members } from './values.js';

/** Matches every text that holds an integer beyond 2^53. */
export const MAY_BE_ROUNDED = /\d{16}|\d[eE]\+?\d+\s*(?:[,\]}]|$)/;

/** The document with each number replaced by its index in `numbers`. */
export interface Numbered {
  tree: unknown;
  numbers: string[];
}

/** `JSON.parse` builds the tree, so that repeated keys and odd strings come out as they do in the item itself. */
export function numberEach(text: string): Numbered {
  const numbers: string[] = [];
  let isInString = false;
  // A pattern for whole strings would exhaust the engine's stack on a large one.
  const numbered = text.replace(/\\.|"|-?\d[\d.e+-]*/gi, (token) => {
    if (token === '"') isInString = !isInString;
    return isInString || token === '"' ? token : String(numbers.push(token) - 1);
  });
  return { tree: JSON.parse(numbered), numbers };
}

/** Finds how the numbers of a valid JSON text were written. It does nothing until it is asked. */
export class WrittenDigits implements Digits {
  #text: string | (() => string);
  #numbered: Numbered | undefined;

  constructor(text: string | (() => string)) {
    this.#text = text;
  }

  get hasText(): boolean {
    return typeof this.#text === 'string';
  }

  keepText(): string {
    if (typeof this.#text !== 'string') this.#text = this.#text();
    return this.#text;
  }

  written(place: Place, value: number): string | undefined {
    this.#numbered ??= numberEach(this.keepText());
    let found = this.#numbered.tree;
    for (const key of pathOf(place)) found = (found as Members | null | undefined)?.[key];
    const spelling = typeof found === 'number' ? this.#numbered.numbers[found] : undefined;
    // After a transform or a default, the value at this place need not be the one in the text.
    if (!Object.is(Number(spelling), value)) return undefined;
    // A copy, since the match is a slice that would keep the whole text alive.
    return JSON.parse(`"${spelling}"`);
  }
}
