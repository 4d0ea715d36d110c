import { Kind, Slot, Want } from '../../scan/layout.js';
import { CONFLICT, merge } from '../../schema/interpret/intersection.js';
import type { Primitive } from '../../schema/issues.js';
import type { Node } from '../../schema/node.js';
import { joinObjects } from '../../schema/plain.js';
import { GIVE_BACK } from '../../schema/signals.js';
import { childAt } from '../../schema/values.js';
import type { LargeChoice, Option } from '../plan/choice.js';
import { backtracksTooMuch } from '../plan/passes.js';
import type { Place } from '../plan/places.js';
import { isCertain, JSON_TYPES } from '../plan/traits.js';
import { candidatesFor } from '../plan/unions.js';
import { firstIn, type Read, type Readers, type TapeReading } from './reading.js';
import { chooser } from './scalars.js';
import { interpretedReader } from './wrappers.js';

const refuse = (): unknown => GIVE_BACK;

/** Gives what `choices` has for the tag of the object in a slot. */
export function tagChooser<T>(
  reading: TapeReading,
  key: string,
  choices: ReadonlyMap<Primitive, T>,
  place: Place,
): (slot: number) => T | undefined {
  const { words } = reading.tape;
  place.want(Want.Fields);
  const [choose, offset] = [chooser(reading, choices, place.field(key)), place.offsetOf(key)];
  return (slot) => (words[slot] === Kind.Object ? choose(firstIn(words, slot) + offset) : undefined);
}

function optionReader(reading: TapeReading, { node, only, place }: Option<Place>, builds: boolean): Read {
  const [choose, read] = [tagChooser(reading, only.key, only.options, place), reading.of(node, place, builds)];
  return (slot) => (choose(slot) ? read(slot) : reading.doubt());
}

function largeChoiceReader(
  reading: TapeReading,
  node: Node<'tagged'>,
  choice: LargeChoice<Place>,
  builds: boolean,
): Read {
  const { tape } = reading;
  const { words } = tape;
  const reads: Read[] = [];
  choice.addReader(builds);
  // The scanner's look ahead can miss a tag, as when it is repeated or spelled `1.0`.
  const isCertainlyUntagged = (slot: number): boolean =>
    reading.mayRepeat(slot) && !node.options.has(childAt(tape.value(slot), node.key) as Primitive);
  return (slot) => {
    if (words[slot] !== Kind.Object) return GIVE_BACK;
    const number = words[slot + Slot.Length] - 1;
    if (number < 0) return isCertainlyUntagged(slot) ? GIVE_BACK : reading.doubt();
    const object = firstIn(words, slot);
    if (words[object] === Kind.Missing) {
      choice.miss(number);
      return reading.doubt();
    }
    reads[number] ??= optionReader(reading, choice.options[number], builds);
    return reads[number](object);
  };
}

function either(first: Read, second: Read): Read {
  return (slot) => {
    const output = first(slot);
    return output === GIVE_BACK ? second(slot) : output;
  };
}

/** `read`, for a value that `node` has been over already. */
function again(reading: TapeReading, node: Node, read: Read): Read {
  return backtracksTooMuch(node) ? (slot) => (reading.mayRepeat(slot) ? read(slot) : reading.doubt()) : read;
}

/** A reader whose refusal is certain, as it must be before another option may win. */
function settled(reading: TapeReading, node: Node, place: Place, builds: boolean): Read {
  const read = reading.of(node, place, builds);
  return isCertain(node) ? read : either(read, interpretedReader(reading, node, place));
}

export const choiceReaders: Readers<'union' | 'tagged' | 'intersection' | 'catch'> = {
  tagged: (reading, node, place, builds) => {
    if (place.choice) return largeChoiceReader(reading, node, place.choice, builds);
    const { key, options } = node;
    const readers = new Map([...options].map(([tag, option]) => [tag, reading.later(option, place, builds)]));
    const choose = tagChooser(reading, key, readers, place);
    return (slot) => {
      const option = choose(slot);
      return option ? option.read(slot) : GIVE_BACK;
    };
  },

  union: (reading, node, place, builds) => {
    const { words } = reading.tape;
    const [string, number, boolean, none, array, object] = JSON_TYPES.map((type) => {
      const reads = candidatesFor(node, type).map((option) => settled(reading, option, place, builds));
      return reads.length === 0
        ? refuse
        : reads.reduceRight((later, read) => either(read, again(reading, node, later)));
    });
    return (slot) => {
      const kind = words[slot];
      if (kind >= Kind.Integer) return kind >= Kind.Ascii ? string(slot) : number(slot);
      if (kind >= Kind.Object) return kind === Kind.Object ? object(slot) : array(slot);
      return kind === Kind.Null ? none(slot) : boolean(slot);
    };
  },

  intersection: (reading, node, place, builds) => {
    const joined = joinObjects(node.left, node.right);
    if (joined) return reading.of(joined, place, builds);
    const readLeft = reading.of(node.left, place, true);
    const readRight = again(reading, node, reading.of(node.right, place, true));
    return (slot) => {
      const left = readLeft(slot);
      const right = left === GIVE_BACK ? left : readRight(slot);
      const merged = right === GIVE_BACK ? right : merge(left, right, 0);
      return merged === CONFLICT ? GIVE_BACK : merged;
    };
  },

  catch: (reading, node, place, builds) =>
    either(
      settled(reading, node.inner, place, builds),
      again(reading, node, () => node.fallback),
    ),
};
