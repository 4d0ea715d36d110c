import { STRING_FORMATS, type StringFormat } from './formats.js';
import { LOOKS_LIKE_ID } from './ids.js';

const MOST_MEMBERS = 12;
/** A word or two, as programs name their cases. Names of people and places, paths and times are not. */
const MEMBER = /^(\p{L}[\p{L}\p{N}_./+-]{0,39}|\p{L}\p{Ll}{0,19} \p{Ll}{1,20})?$/u;
const FEWEST_FOR_ENUM = 20;
/** A value that has been seen less often is the sign of others that have not been seen at all. */
const FEWEST_OF_EACH = 4;
const LEAST_SHARE = 0.02;
/** Values come in runs if they change less than this share of as often as they would in a shuffled sample. */
const LEAST_MIXING = 0.6;

/** What the strings at one place have in common. */
export class Strings {
  /** Set by `settle`, for an enum. */
  members: string[] | undefined;
  #count = 0;
  #formats = STRING_FORMATS;
  #counts: Map<string, number> | undefined = new Map();
  #last: string | undefined;
  #changes = 0;
  /** How many strings had come when the latest new one did. */
  #countAtLatest = 0;

  add(text: string): void {
    this.#count++;
    if (text !== this.#last) this.#changes++;
    this.#last = text;
    const seen = this.#counts?.get(text) ?? 0;
    this.#counts?.set(text, seen + 1);
    if (seen > 0) return;
    this.#countAtLatest = this.#count;
    if (!this.#formats.every(({ accepts }) => accepts(text)))
      this.#formats = this.#formats.filter(({ accepts }) => accepts(text));
    if (this.#counts && (this.#counts.size > MOST_MEMBERS || !MEMBER.test(text) || LOOKS_LIKE_ID.test(text)))
      this.#counts = undefined;
  }

  merge(other: Strings): void {
    this.#count += other.#count;
    this.#changes += other.#changes;
    this.#countAtLatest += other.#countAtLatest;
    this.#formats = this.#formats.filter((each) => other.#formats.includes(each));
    for (const [text, count] of other.#counts ?? []) this.#counts?.set(text, count + (this.#counts.get(text) ?? 0));
    if (!other.#counts || (this.#counts?.size ?? 0) > MOST_MEMBERS) this.#counts = undefined;
  }

  get format(): StringFormat | undefined {
    return this.#formats[0];
  }

  /** Makes an enum of them if they show a closed set: each value common, all there early, and well mixed. */
  settle(): void {
    const counts = [...(this.#counts?.values() ?? [])];
    const members = [...(this.#counts?.keys() ?? [])];
    const total = this.#count;
    const changesByChance = total - counts.reduce((sum, count) => sum + count * count, 0) / total;
    const isClosed =
      counts.length > 1 &&
      total >= FEWEST_FOR_ENUM &&
      Math.min(...counts) >= Math.max(FEWEST_OF_EACH, LEAST_SHARE * total) &&
      // Two letters are the code of a country, a state or a language, from a list longer than any sample shows.
      members.filter(({ length }) => length === 2).length < 2 &&
      2 * this.#countAtLatest <= total &&
      this.#changes - 1 >= LEAST_MIXING * changesByChance;
    if (isClosed && !this.format) this.members = members.sort();
  }
}
