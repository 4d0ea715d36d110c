import { Get as formatNamed } from 'typebox/format';
import { FORMATS } from '../../schema/checks/formats.js';

export interface StringFormat {
  /** Its name in JSON Schema, and the method of `v.string()`. */
  readonly name: string;
  readonly method: string;
  readonly accepts: (text: string) => boolean;
}

const LONGEST_FORMATTED = 2048;

/** A format is claimed only if both notations accept the text, since they differ at the edges. */
function format(name: string, method: string, passes: (text: string) => boolean): StringFormat {
  const standard = formatNamed(name) as (text: string) => boolean;
  return { name, method, accepts: (text) => text.length <= LONGEST_FORMATTED && passes(text) && standard(text) };
}

const isUrl = FORMATS.url().passes;

const STRING_FORMATS = [
  format('date-time', 'datetime({ offset: true })', FORMATS.datetime({ offset: true }).passes),
  format('date', 'date()', FORMATS.date().passes),
  format('uuid', 'uuid()', FORMATS.uuid().passes),
  format('email', 'email()', FORMATS.email().passes),
  format('ipv4', "ip({ version: 'v4' })", FORMATS.ip({ version: 'v4' }).passes),
  format('ipv6', "ip({ version: 'v6' })", FORMATS.ip({ version: 'v6' }).passes),
  // Without the slashes, `note: call back` would be a URL.
  format('uri', 'url()', (text) => /^[a-z]+:\/\//.test(text) && isUrl(text)),
];

const MOST_MEMBERS = 12;
const LONGEST_MEMBER = 40;
/** A few distinct values prove nothing until they have been seen this often each, on average. */
const REPEATS_FOR_ENUM = 4;
const FEWEST_FOR_ENUM = 10;

/** What the strings at one place have in common. */
export class Strings {
  #count = 0;
  #formats = STRING_FORMATS;
  #members: Set<string> | undefined = new Set();

  add(text: string): void {
    this.#count++;
    if (this.#members?.has(text)) return;
    if (!this.#formats.every(({ accepts }) => accepts(text)))
      this.#formats = this.#formats.filter(({ accepts }) => accepts(text));
    if (text.length > LONGEST_MEMBER || (this.#members?.add(text).size ?? 0) > MOST_MEMBERS) this.#members = undefined;
  }

  merge(other: Strings): void {
    this.#count += other.#count;
    this.#formats = this.#formats.filter((each) => other.#formats.includes(each));
    const members = this.#members && other.#members && new Set([...this.#members, ...other.#members]);
    this.#members = members && members.size <= MOST_MEMBERS ? members : undefined;
  }

  get format(): StringFormat | undefined {
    return this.#formats[0];
  }

  get members(): string[] | undefined {
    const members = this.#members;
    const isEnum = members && !this.format && this.#count >= Math.max(FEWEST_FOR_ENUM, REPEATS_FOR_ENUM * members.size);
    return isEnum ? [...members].sort() : undefined;
  }
}
