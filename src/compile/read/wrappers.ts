import { Kind, Want } from '../../scan/layout.js';
import { parserOf } from '../../schema/interpret/interpreter.js';
import { descriptionOf, type Node } from '../../schema/node.js';
import { interpretPart } from '../fallback.js';
import { contains } from '../plan/graph.js';
import type { Place } from '../plan/places.js';
import { jsonTypesOf, needsDigits, readsSpelling } from '../plan/traits.js';
import { digitsAt } from './digits.js';
import { type Read, type Readers, type TapeReading, valueReader } from './reading.js';
import { applierOf, followedBy } from './values.js';

/** Whether a function of the user gets every value that `node` passes. */
export const handsOn = (node: Node): boolean =>
  (node.calls !== undefined && node.calls !== 'refused') ||
  ('inner' in node && unwrapped(node) !== node && handsOn(node.inner));

/** The node that reads a value which is present. JSON has no `undefined`, so an optional or a default adds nothing. */
export function unwrapped(node: Node): Node {
  if (node.kind === 'optional' || node.kind === 'default') return unwrapped(node.inner);
  const inner = node.kind === 'foreign' ? descriptionOf(node) : node.kind === 'keywords' ? node.shortcut : undefined;
  return inner ? unwrapped(inner) : node;
}

export function interpretedReader(reading: TapeReading, node: Node, place: Place): Read {
  if (contains(node, readsSpelling)) place.want(Want.Spelling);
  const [read, parser] = [valueReader(reading, place), parserOf(node)];
  return (slot) => interpretPart(parser, read(slot), 0, digitsAt(reading.tape, slot));
}

const freeze = (value: unknown): unknown => (ArrayBuffer.isView(value) ? value : Object.freeze(value));

export const wrapperReaders: Readers<'nullable' | 'readonly' | 'lazy' | 'step' | 'pipe'> = {
  nullable: (reading, { inner }, place, builds) => {
    const { words } = reading.tape;
    const read = reading.of(inner, place, builds);
    return (slot) => (words[slot] === Kind.Null ? null : read(slot));
  },

  readonly: (reading, { inner }, place, builds) => followedBy(reading.of(inner, place, builds), freeze),

  lazy: (reading, node, place, builds) => {
    const later = reading.later(node.resolve(), place, builds);
    return (slot) => later.read(slot);
  },

  step: (reading, node, place) => followedBy(valueReader(reading, place), applierOf(node)),

  pipe: (reading, node, place) =>
    // A value that has been made no longer shows how a number was written.
    needsDigits(node.to) && jsonTypesOf(node.from).some((type) => type !== 'string')
      ? interpretedReader(reading, node, place)
      : followedBy(reading.of(node.from, place, true), applierOf(node.to)),
};
