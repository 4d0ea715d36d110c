import type { Numbered } from '../../schema/digits.js';
import { childAt } from '../../schema/values.js';

/** What is known of a stream's items without a look at them. */
export interface ItemTraits {
  readonly givesOnlyJson: boolean;
  readonly mayWriteLater: boolean;
  readonly lastNumbers: Numbered | undefined;
}

const MOST_WAITING = 256;
/** Stands between items in a list. It is rare in data, needs no escape, and keeps a text at one byte a character. */
const MARK = '\x7f';

const significantDigits = (spelling: string): string => spelling.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '');

/** Whether `value` was read from `spelling`, and `JSON.stringify` would write another integer, or none. */
function hasLostDigits(value: number, spelling: string | undefined): boolean {
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER || spelling === undefined || Number(spelling) !== value) return false;
  return !/e/i.test(spelling) || significantDigits(spelling) !== significantDigits(String(value));
}

/** For each large number of an item, how it was written. Nothing if it was in two ways, as neighbouring ids are. */
function spellingsByValue({ numbers }: Numbered): Map<number, string | undefined> {
  const spellings = new Map<number, string | undefined>();
  for (const spelling of numbers) {
    const value = Number(spelling);
    if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) continue;
    spellings.set(value, spellings.has(value) && spellings.get(value) !== spelling ? undefined : spelling);
  }
  return spellings;
}

/**
 * `JSON.stringify`, which also writes what a schema may give: a bigint as its digits, a Map or a Set as an array. A
 * large number gets back the digits that were `written`: by its place, or by its value if a function may have moved it.
 */
function stringify(value: unknown, isOnlyJson: boolean, written?: Numbered): string {
  // A replacer takes the engine off its fast path. The schema has to tell, since a look at the value would run its getters.
  if (isOnlyJson && !written) return JSON.stringify(value) ?? 'null';
  let marker: string | undefined;
  /** For each container of the value, what stood in its place in the text. */
  const trees = written && isOnlyJson ? new Map<unknown, unknown>() : undefined;
  const byValue = written && !isOnlyJson ? spellingsByValue(written) : undefined;
  const text = JSON.stringify(value, function (this: unknown, key, given: unknown) {
    const part = given instanceof Map || given instanceof Set ? [...given] : given;
    const tree = trees && (trees.size === 0 ? written?.tree : childAt(trees.get(this), key));
    if (typeof part === 'object') trees?.set(part, tree);
    const spelling = typeof tree === 'number' ? written?.numbers[tree] : byValue?.get(part as number);
    const digits = typeof part === 'number' && hasLostDigits(part, spelling) ? spelling : undefined;
    if (digits === undefined && typeof part !== 'bigint') return part;
    // Not `randomUUID`, which a page without TLS lacks.
    marker ??= `${crypto.getRandomValues(new Uint32Array(4)).join('_')}_`;
    return `${marker}${digits ?? part}`;
  });
  return marker ? text.replace(new RegExp(`"${marker}([^"]+)"`, 'g'), '$1') : (text ?? 'null');
}

/** Gathers items as JSON, each followed by a separator. Many are written in one call, which saves up to a quarter. */
export class JsonTexts {
  readonly #separator: '\n' | ',';
  readonly #waiting: unknown[] = [];
  #text = '';
  #canSplit = true;

  constructor(separator: '\n' | ',') {
    this.#separator = separator;
  }

  /** Of the text so far, to which waiting items will add. It is 0 only if there are no items. */
  get length(): number {
    return this.#text.length;
  }

  /**
   * Throws if the item cannot be written. One that might fail never waits: a deep one, or the first since `take`, which
   * is where an item stands that is larger than a chunk.
   */
  add(item: unknown, { givesOnlyJson, mayWriteLater, lastNumbers }: ItemTraits): void {
    if (this.#text !== '' && this.#canSplit && mayWriteLater && !lastNumbers) {
      if (this.#waiting.push(item) === MOST_WAITING) this.#writeWaiting();
      return;
    }
    this.#writeWaiting();
    this.#text += stringify(item, givesOnlyJson, lastNumbers) + this.#separator;
  }

  take(): string {
    this.#writeWaiting();
    const text = this.#text;
    this.#text = '';
    return text;
  }

  #writeWaiting(): void {
    const items = this.#waiting;
    if (items.length === 0) return;
    this.#text +=
      (this.#separator === ',' ? JSON.stringify(items).slice(1, -1) : this.#asLines(items)) + this.#separator;
    items.length = 0;
  }

  #asLines(items: readonly unknown[]): string {
    const marked = [items[0]];
    for (let index = 1; index < items.length; index++) marked.push(MARK, items[index]);
    const lines = JSON.stringify(marked).slice(1, -1).split(`,"${MARK}",`);
    // An item that has the mark in a list of its own is cut in two, which the count shows.
    this.#canSplit = lines.length === items.length;
    return (this.#canSplit ? lines : items.map((item) => stringify(item, true))).join('\n');
  }
}
