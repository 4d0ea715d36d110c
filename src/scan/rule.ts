// A rule tells the scanner which values it may pass as valid. It need not pass all that are, and by itself passes none.
import { Entry, Owner, RuleRecord } from './layout.js';
import { type Packed, Packer } from './packer.js';

/** The least and the most. */
export type Bounds = readonly [number, number];

export interface Rule {
  /** `Passes` flags. */
  passes: number;
  numbers?: Bounds;
  lengths?: Bounds;
  shortestInUnits?: number;
  words?: readonly string[];
  patterns?: readonly { readonly rows: Uint16Array }[];
  counts?: Bounds;
  /** The last is also for all further elements. */
  elements?: readonly Rule[];
  fields?: ReadonlyMap<string, Rule>;
  required?: readonly string[];
  /** How the fields may stand: each once, or also in their order and before all other members. Otherwise, anyhow. */
  order?: 'once' | 'declared' | undefined;
  extra?: Rule;
  choice?: { readonly key: string; readonly options: ReadonlyMap<string, Rule> };
}

/** Only so many fields can be required or have an order, since each then needs a bit. */
export const MOST_TRACKED_FIELDS = 63;

const LONGEST = 2 ** 31 - 1;
const NONE: Bounds = [1, 0];

function write(packer: Packer<Rule>, rule: Rule, place: number, tables: Map<object, number>): void {
  const { numbers = NONE, lengths = NONE, counts = NONE, words, patterns = [], elements = [], fields, choice } = rule;
  const view = (): DataView => new DataView(packer.words.buffer);
  const setBounds = (word: number, [least, most]: Bounds): void =>
    packer.words.set([Math.min(Math.ceil(least), LONGEST), Math.min(Math.floor(most), LONGEST)], place + word);
  const setBits = (word: number, bits: bigint): void => view().setBigUint64(4 * word, bits, true);
  packer.words[place + RuleRecord.Passes] = rule.passes;
  packer.words[place + RuleRecord.ShortestInUnits] = Math.min(rule.shortestInUnits ?? 0, LONGEST);
  view().setFloat64(4 * (place + RuleRecord.Least), numbers[0], true);
  view().setFloat64(4 * (place + RuleRecord.Most), numbers[1], true);
  setBounds(RuleRecord.Shortest, lengths[1] < 0 ? NONE : lengths);
  setBounds(RuleRecord.FewestElements, counts[1] < 0 ? NONE : counts);
  if (words) packer.table(place + RuleRecord.Words, words, 0);
  if (patterns.length > 0) {
    const list = packer.allocate(patterns.length + 1);
    packer.point(place + RuleRecord.Patterns, list);
    for (const [index, pattern] of patterns.entries()) {
      const rows = tables.get(pattern) ?? packer.allocate(pattern.rows.length / 2);
      tables.set(pattern, rows);
      new Uint16Array(packer.words.buffer).set(pattern.rows, 2 * rows);
      packer.point(list + index, rows);
    }
  }
  const list = packer.allocate(elements.length);
  packer.point(place + RuleRecord.FirstElement, list);
  packer.point(place + RuleRecord.LastElement, list + elements.length - 1);
  for (const [index, element] of elements.entries()) packer.pointTo(list + index, element);
  packer.pointTo(place + RuleRecord.Extra, rule.extra);
  if (choice) {
    packer.table(place + Owner.Fields, [choice.key], 0);
    packer.table(place + Owner.Options, choice.options.keys(), 0, choice.options);
  }
  if (!fields?.size) return;
  const keys = [...fields.keys()];
  let required = 0n;
  for (const [index, entry] of packer.table(place + Owner.Fields, keys, 0, fields).entries()) {
    const bit = index < MOST_TRACKED_FIELDS ? 1n << BigInt(index) : 0n;
    if (rule.required?.includes(keys[index])) required |= bit;
    setBits(entry + Entry.Bit, bit);
    if (rule.order) setBits(entry + Entry.NotAfter, rule.order === 'once' ? bit : -bit);
  }
  setBits(place + RuleRecord.Required, required);
}

export function packRules(root: Rule): Packed {
  const packer = new Packer<Rule>(RuleRecord.Size);
  const tables = new Map<object, number>();
  return packer.pack([root], (rule, place) => write(packer, rule, place, tables));
}
