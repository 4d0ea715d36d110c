import { Kind, Slot, Tag, Want } from '../../scan/layout.js';
import type { Check } from '../../schema/checks/check.js';
import { hasIntegerCheck } from '../../schema/interpret/scalars.js';
import type { Primitive } from '../../schema/issues.js';
import type { Node, ScalarNode } from '../../schema/node.js';
import { GIVE_BACK } from '../../schema/signals.js';
import { ignore } from '../../schema/values.js';
import type { Place } from '../plan/places.js';
import { exactInteger } from './digits.js';
import { type Read, type Readers, type TapeReading, valueReader } from './reading.js';
import { stringReader } from './strings.js';
import { applierOf } from './values.js';

const isNumber = (kind: number): boolean => (kind & ~3) === Kind.Integer;
const isBoolean = (kind: number): boolean => (kind | 1) === Kind.True;

/** The checks that an integer of 32 bits can fail. */
export const checksOfIntegers = ({ checks }: Node<'number'>): Check<number>[] =>
  (checks as Check<number>[]).filter(({ name }) => !/^(int|whole|finite)$/.test(name));

function passesAll(checks: readonly Check<number>[], value: number): boolean {
  for (let index = 0; index < checks.length; index++) if (!checks[index].passes(value)) return false;
  return true;
}

function numberReader(reading: TapeReading, node: Node<'number'>, place: Place, builds: boolean): Read {
  const { tape } = reading;
  const { words, doubles } = tape;
  const checks = node.checks as Check<number>[];
  if (!builds && checks.length === 0) return (slot) => (isNumber(words[slot]) ? 0 : GIVE_BACK);
  place.want(Want.Number);
  const forIntegers = checksOfIntegers(node);
  const isExact = hasIntegerCheck(node);
  return (slot) => {
    const kind = words[slot];
    if (kind === Kind.Integer)
      return passesAll(forIntegers, words[slot + Slot.Start]) ? words[slot + Slot.Start] : GIVE_BACK;
    if (!isNumber(kind)) return GIVE_BACK;
    const value = kind === Kind.Double ? doubles[(slot + Slot.Start) >> 1] : Number(tape.spelling(slot));
    // An integer beyond 2^53 may have been rounded, which only the interpreter can tell.
    if (isExact && Number.isInteger(value) && !Number.isSafeInteger(value)) return reading.doubt();
    return passesAll(checks, value) ? value : GIVE_BACK;
  };
}

function booleanReader({ tape: { words } }: TapeReading): Read {
  return (slot) => (isBoolean(words[slot]) ? words[slot] === Kind.True : GIVE_BACK);
}

function convertedReader(reading: TapeReading, node: ScalarNode, place: Place): Read {
  const [read, apply] = [valueReader(reading, place), applierOf(node)];
  if (node.kind !== 'bigint') return (slot) => apply(read(slot));
  place.want(Want.Spelling);
  return (slot) => apply(exactInteger(reading.tape, slot) ?? read(slot));
}

/** A value that is to be coerced mostly has its type already, and is then as fast as any other. */
function coercing<K extends ScalarNode['kind']>(
  hasType: (kind: number) => boolean,
  plain: Readers<K>[K],
): Readers<K>[K] {
  return (reading, node, place, builds) => {
    const read = plain(reading, node, place, builds);
    if (!(node as ScalarNode).coerce) return read;
    const { words } = reading.tape;
    const convert = convertedReader(reading, node as ScalarNode, place);
    return (slot) => (hasType(words[slot]) ? read(slot) : convert(slot));
  };
}

/** What `choices` has for each string that the scanner knows by a number at this place. */
export function byWord<T>(choices: ReadonlyMap<Primitive, T>, place: Place): (T | undefined)[] {
  for (const key of choices.keys()) if (typeof key === 'string') place.addWord(key);
  return [undefined, ...[...place.shape.words.keys()].map((word) => choices.get(word))];
}

/** Gives what `choices` has for the value in a slot. A plain string is not made for that. */
export function chooser<T>(
  reading: TapeReading,
  choices: ReadonlyMap<Primitive, T>,
  place: Place,
): (slot: number) => T | undefined {
  const { words } = reading.tape;
  const table = byWord(choices, place);
  const read = valueReader(reading, place);
  return (slot) => {
    // Where no word has a number, those bits are a repeat's.
    const word = words[slot] & Kind.Repeated ? 0 : words[slot] >> Tag.NumberShift;
    return word > 0 && word < table.length ? table[word] : choices.get(read(slot) as Primitive);
  };
}

function oneOf(reading: TapeReading, members: readonly Primitive[], place: Place): Read {
  if (members.every((member) => typeof member === 'string')) {
    const choose = chooser(reading, new Map(members.map((member) => [member, member])), place);
    return (slot) => choose(slot) ?? GIVE_BACK;
  }
  const [read, set] = [valueReader(reading, place), new Set<unknown>(members)];
  return (slot) => {
    // Not the member itself, since -0 is the member 0 and must stay -0.
    const value = read(slot);
    return set.has(value) ? value : GIVE_BACK;
  };
}

export const scalarReaders: Readers<ScalarNode['kind'] | 'numberText' | 'type' | 'unknown' | 'literal' | 'enum'> = {
  string: coercing<'string'>((kind) => kind >= Kind.Ascii, stringReader),
  number: coercing<'number'>(isNumber, numberReader),
  boolean: coercing<'boolean'>(isBoolean, booleanReader),
  bigint: convertedReader,
  date: convertedReader,

  numberText: ({ tape }, _node, place, builds) => {
    if (builds) place.want(Want.Spelling);
    return (slot) => (isNumber(tape.words[slot]) ? builds && tape.spelling(slot) : GIVE_BACK);
  },

  type:
    ({ tape: { words } }, { name }) =>
    (slot) =>
      name === 'null' && words[slot] === Kind.Null ? null : GIVE_BACK,
  unknown: (reading, _node, place, builds) => (builds ? valueReader(reading, place) : ignore),
  literal: (reading, node, place) => oneOf(reading, [node.value], place),
  enum: (reading, node, place) => oneOf(reading, node.values, place),
};
