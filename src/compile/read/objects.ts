import { Kind, Slot, Want } from '../../scan/layout.js';
import { parserOf } from '../../schema/interpret/interpreter.js';
import { memo } from '../../schema/memo.js';
import type { Node } from '../../schema/node.js';
import { GIVE_BACK } from '../../schema/signals.js';
import { defineMember, isInheritedName, type Members } from '../../schema/values.js';
import { interpretPart } from '../fallback.js';
import type { Place } from '../plan/places.js';
import { keepsInput, UNDECIDED, whenMissing } from '../plan/traits.js';
import { type AddMember, addEach, firstMember, memberAdder } from './members.js';
import { firstIn, type Readers, type TapeReading } from './reading.js';
import { interpretedReader } from './wrappers.js';

export interface FieldPlan {
  readonly key: string;
  readonly node: Node;
  readonly place: Place;
  /** Of its slot, from the first. */
  readonly offset: number;
  readonly isRequired: boolean;
  /** Gives the output for a missing key, or GIVE_BACK. Without it the key is left out, or is a `Gap`. */
  readonly ifMissing: (() => unknown) | undefined;
}

/** What the closure and generated code both go by. */
export interface ObjectPlan {
  readonly fields: readonly FieldPlan[];
  /** The offsets of the fields of a union's other options. */
  readonly strangers: readonly number[];
  /** Set if the other members need more than counting. */
  readonly addOther: AddMember | undefined;
  readonly keepsOrder: boolean;
}

function substituteFor(reading: TapeReading, node: Node, substitute: unknown, builds: boolean): FieldPlan['ifMissing'] {
  if (substitute === UNDECIDED) return () => reading.doubt();
  if (substitute !== GIVE_BACK && (!builds || (substitute === undefined && !node.ifMissing?.fills))) return undefined;
  if (Object(substitute) !== substitute) return () => substitute;
  // Each item gets an object of its own.
  return () => interpretPart(parserOf(node), undefined, 0);
}

export function planObject(reading: TapeReading, node: Node<'object'>, place: Place, builds: boolean): ObjectPlan {
  const { extras } = node;
  place.want(Want.Fields);
  const fields = node.fields.map(([key, field]): FieldPlan => {
    const substitute = whenMissing(field);
    const ifMissing = substituteFor(reading, field, substitute, builds);
    return {
      key,
      node: field,
      place: place.field(key),
      offset: place.offsetOf(key),
      isRequired: substitute === GIVE_BACK,
      ifMissing,
    };
  });
  const own = fields.map(({ key }) => key);
  const others = place.isMerged ? [...place.keys.keys()].filter((key) => !own.includes(key)) : [];
  const keepsOrder = builds && node.verbatim === true;
  const value: Node = typeof extras === 'string' ? { kind: 'type', name: 'never' } : extras;
  const hasOthers = typeof extras !== 'string' && (builds || extras.kind !== 'unknown');
  const addOther = keepsOrder || hasOthers ? memberAdder(reading, { own, value }, place, builds) : undefined;
  return { fields, strangers: others.map((key) => place.offsetOf(key)), addOther, keepsOrder };
}

// V8 makes a wide object a hash table if its keys are assigned one by one, unless an object of that layout is alive.
const MOST_ASSIGNED_KEYS = 16;
const keepLayout = /* @__PURE__ */ memo(({ fields }: Node<'object'>) =>
  Object.fromEntries(fields.map(([key]) => [key, null])),
);

export const objectReaders: Readers<'object' | 'record'> = {
  object: (reading, node, place, builds) => {
    const { words } = reading.tape;
    const plan = planObject(reading, node, place, builds);
    const { strangers, addOther, keepsOrder } = plan;
    const fields = plan.fields.map(({ key, node, place, offset, ifMissing }) => {
      return { key, offset, ifMissing, gap: node.ifMissing, read: reading.of(node, place, builds) };
    });
    // What is cheap comes first, so that a wrong option of a union has built nothing.
    const required =
      place.isMerged || keepsOrder
        ? plan.fields.filter(({ isRequired }) => isRequired).map(({ offset }) => offset)
        : [];
    const isStrict = node.extras === 'strict';
    const inherits = fields.some(({ key }) => isInheritedName(key));
    const byNumber = new Array<(typeof fields)[number] | undefined>(keepsOrder ? place.keys.size : 0).fill(undefined);
    if (keepsOrder) for (const field of fields) byNumber[field.offset / Slot.Size] = field;
    if (fields.length > MOST_ASSIGNED_KEYS) keepLayout(node);

    const hasOthers = (slot: number, first: number): boolean => {
      for (let index = 0; index < strangers.length; index++)
        if (words[first + strangers[index]] !== Kind.Missing) return true;
      return words[slot + Slot.Length] !== 0;
    };

    // Going by the members also spares a wide object the fields that it lacks.
    const inOrderOfText = (slot: number, first: number, add: AddMember): unknown => {
      const output: Members = {};
      for (let member = firstMember(words, slot); member !== 0; member = words[member + Slot.Next] >> 2) {
        const field = words[member] === Kind.Field ? byNumber[words[member + Slot.Start]] : undefined;
        if (field === undefined) {
          if (!add(slot, member, output)) return GIVE_BACK;
          continue;
        }
        const value = field.read(first + field.offset);
        if (value === GIVE_BACK) return value;
        if (inherits) defineMember(output, field.key, value);
        else output[field.key] = value;
      }
      return output;
    };

    return (slot) => {
      if (words[slot] !== Kind.Object) return GIVE_BACK;
      const first = firstIn(words, slot);
      for (let index = 0; index < required.length; index++)
        if (words[first + required[index]] === Kind.Missing) return GIVE_BACK;
      if (isStrict && hasOthers(slot, first)) return GIVE_BACK;
      if (keepsOrder) return inOrderOfText(slot, first, addOther as AddMember);
      const output: Members | undefined = builds ? {} : undefined;
      for (let index = 0; index < fields.length; index++) {
        const { key, offset, read, ifMissing, gap } = fields[index];
        const isPresent = words[first + offset] !== Kind.Missing;
        if (!isPresent && gap) reading.leavesWork = true;
        if (!isPresent && !ifMissing && (!gap || gap.fills === false)) continue;
        const value = isPresent ? read(first + offset) : ifMissing?.();
        if (value === GIVE_BACK) return value;
        if (!output) continue;
        if (inherits) defineMember(output, key, value);
        else output[key] = value;
      }
      return addOther && hasOthers(slot, first) ? addEach(words, slot, addOther, output) : output;
    };
  },

  record: (reading, node, place, builds) => {
    // Keys that are changed can collide, and then the order of `JSON.parse` decides, which is not that of the text.
    if (!keepsInput(node.key)) return interpretedReader(reading, node, place);
    const { words } = reading.tape;
    const takesAnyKey = node.key.kind === 'string' && node.key.checks.length === 0;
    place.want(Want.Fields);
    const add = memberAdder(
      reading,
      { own: [], key: takesAnyKey ? undefined : node.key, value: node.value },
      place,
      builds,
    );
    return (slot) => (words[slot] === Kind.Object ? addEach(words, slot, add, builds ? {} : undefined) : GIVE_BACK);
  },
};
