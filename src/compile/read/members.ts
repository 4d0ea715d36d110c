// The members of an object that are not its fields, which the scanner lists in the order of the text.
import { Body, Kind, Slot } from '../../scan/layout.js';
import type { Node } from '../../schema/node.js';
import { GIVE_BACK } from '../../schema/signals.js';
import { type Members, setMember } from '../../schema/values.js';
import type { Place } from '../plan/places.js';
import type { TapeReading } from './reading.js';
import { applierOf } from './values.js';

/** Adds one listed member of `object` to `output`, if there is one. False if the member is refused. */
export type AddMember = (object: number, member: number, output: Members | undefined) => boolean;

export const firstMember = (words: Int32Array, object: number): number =>
  words[(words[object + Slot.Start] >> 2) + Body.Members] >> 2;

/** It passes over the `own` keys. Without a `key`, any will do. */
export function memberAdder(
  reading: TapeReading,
  { own, key, value }: { own: readonly string[]; key?: Node | undefined; value: Node },
  place: Place,
  builds: boolean,
): AddMember {
  const { tape } = reading;
  const { words } = tape;
  const needsKey = builds || key !== undefined;
  const read = reading.of(value, place.extras(needsKey), builds);
  const checkKey = key && applierOf(key);
  // What is a field to another option of a union has a slot of its own.
  const names = [...place.keys.keys()];
  const fields = names.map((name) => (own.includes(name) ? undefined : reading.of(value, place.field(name), builds)));
  return (object, member, output) => {
    const field = words[member] === Kind.Field ? words[member + Slot.Start] : -1;
    if (field >= 0 && fields[field] === undefined) return true;
    const name = field >= 0 ? names[field] : needsKey ? tape.string(member) : '';
    if (checkKey && checkKey(name) === GIVE_BACK) return false;
    const element =
      field >= 0
        ? fields[field]?.((words[object + Slot.Start] >> 2) + Body.Size + Slot.Size * field)
        : read(member + Slot.Size);
    if (element !== GIVE_BACK) {
      if (output) setMember(output, name, element);
      return true;
    }
    // A later member of the same key would replace a refused one.
    if (tape.repeatsKey(object)) reading.doubt();
    return false;
  };
}

export function addEach(words: Int32Array, object: number, add: AddMember, output: Members | undefined): unknown {
  for (let member = firstMember(words, object); member !== 0; member = words[member + Slot.Next] >> 2) {
    if (!add(object, member, output)) return GIVE_BACK;
  }
  return output;
}
