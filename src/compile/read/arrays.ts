import { Kind, Slot } from '../../scan/layout.js';
import type { Node } from '../../schema/node.js';
import { GIVE_BACK } from '../../schema/signals.js';
import type { Place } from '../plan/places.js';
import { firstIn, type Read, type Readers, type TapeReading } from './reading.js';

/** An array as a tuple: the elements that have a schema each, that of the others, and how many there may be. */
export function planArray(node: Node<'array' | 'tuple'>): {
  items: readonly Node[];
  rest?: Node | undefined;
  min: number;
  max: number;
} {
  if (node.kind === 'tuple') {
    const { items, rest } = node;
    return { items, rest, min: items.length, max: rest ? Number.POSITIVE_INFINITY : items.length };
  }
  const lengths = node.checks.flatMap(({ lengths }) => (lengths ? [lengths] : []));
  const min = Math.max(0, ...lengths.map(([min]) => min));
  return { items: [], rest: node.element, min, max: Math.min(...lengths.map(([, max]) => max)) };
}

function arrayReader(reading: TapeReading, node: Node<'array' | 'tuple'>, place: Place, builds: boolean): Read {
  const { words } = reading.tape;
  const { items, rest, min, max } = planArray(node);
  const element = place.element();
  const reads = items.map((item) => reading.of(item, element, builds));
  const readRest = (rest && reading.of(rest, element, builds)) as Read;
  return (slot) => {
    const count = words[slot + Slot.Length];
    if (words[slot] !== Kind.Array || count < min || count > max) return GIVE_BACK;
    const output: unknown[] | undefined = builds ? new Array(count) : undefined;
    for (let index = 0, at = firstIn(words, slot); index < count; index++, at = words[at + Slot.Next] >> 2) {
      const value = index < reads.length ? reads[index](at) : readRest(at);
      if (value === GIVE_BACK) return value;
      if (output) output[index] = value;
    }
    return output;
  };
}

export const arrayReaders: Readers<'array' | 'tuple'> = { array: arrayReader, tuple: arrayReader };
