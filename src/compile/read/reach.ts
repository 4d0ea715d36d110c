// Which of the user's functions an option of a union would call on the value in a slot, even if it then fails.

import { Kind, Slot } from '../../scan/layout.js';
import type { Gap } from '../../schema/gaps.js';
import { childrenOf, type Field, type Node, UNKNOWN } from '../../schema/node.js';
import { refusesMissing } from '../../schema/plain.js';
import { GIVE_BACK } from '../../schema/signals.js';
import { contains } from '../plan/graph.js';
import type { Place } from '../plan/places.js';
import { firstIn, type TapeReading } from './reading.js';

export type Test = (slot: number) => boolean;

/** Which calls are looked for: those that a node makes itself, those at or below it, and those for a missing key. */
interface Calls {
  at(node: Node): Node['calls'];
  within(node: Node): boolean;
  readonly ifMissing: boolean;
}

const always: Test = () => true;
const MAX_LEVELS = 5;

/** Takes at least what `node` takes, and refuses only what has the wrong type. No function runs on such a value. */
function typesOf(node: Node, levels: number): Node {
  if ('coerce' in node) return node.coerce ? UNKNOWN : ({ kind: node.kind, coerce: false, checks: [] } as Node);
  if (node.kind === 'literal' || node.kind === 'enum' || node.kind === 'type') return { ...node, calls: undefined };
  if (node.kind === 'array') return { kind: 'array', element: UNKNOWN, checks: [] };
  if (node.kind === 'optional' || node.kind === 'nullable')
    return { kind: node.kind, inner: typesOf(node.inner, levels) };
  if (node.kind !== 'object' || levels === 0) return UNKNOWN;
  const fields = node.fields.map(([key, field]): Field => {
    const inner = typesOf(field, levels - 1);
    return [key, refusesMissing(field) && inner !== UNKNOWN ? inner : { kind: 'optional', inner }];
  });
  return { kind: 'object', fields, extras: 'strip' };
}

function fieldsReach(reading: TapeReading, calls: Calls, node: Node<'object'>, place: Place, levels: number): Test {
  const { words } = reading.tape;
  const hasUnfinishedExtras = typeof node.extras !== 'string' && calls.within(node.extras);
  const fields = node.fields
    .filter(([, field]) => calls.within(field))
    .map(([key, field]) => ({
      offset: place.offsetOf(key),
      ifMissing: calls.ifMissing && field.ifMissing !== undefined,
      test: reachOf(reading, calls, field, place.field(key), levels - 1),
    }));
  return (slot) => {
    if (words[slot] !== Kind.Object) return false;
    const first = firstIn(words, slot);
    for (let index = 0; index < fields.length; index++) {
      const { offset, ifMissing, test } = fields[index];
      if (words[first + offset] === Kind.Missing ? ifMissing : test(first + offset)) return true;
    }
    return hasUnfinishedExtras;
  };
}

/** Whether the schema might call a function on the value in a slot. It errs towards yes. */
function reachOf(reading: TapeReading, calls: Calls, node: Node, place: Place, levels: number): Test {
  const own = calls.at(node);
  if (own === 'always' || levels === 0) return always;
  // The options of a large choice have no slots here.
  if (node.kind === 'object' && place.choice) return always;
  const { words } = reading.tape;
  const parts = childrenOf(node).filter(calls.within);
  const tests: Test[] = [];
  if (own === 'refused') {
    const check = reading.of(childrenOf(node)[0], place, false);
    tests.push((slot) => !reading.mayRepeat(slot) || check(slot) === GIVE_BACK);
  } else if (own) {
    const hasTypes = reading.of(typesOf(node, 2), place, false);
    tests.push((slot) => hasTypes(slot) !== GIVE_BACK);
  }
  if (node.kind === 'object') tests.push(fieldsReach(reading, calls, node, place, levels));
  else if (node.kind === 'record') tests.push((slot) => parts.length > 0 && words[slot] === Kind.Object);
  else if (node.kind === 'array' || node.kind === 'tuple') {
    // A tuple runs its schemas on the elements that are missing too.
    const fewest = node.kind === 'array' ? 1 : 0;
    tests.push((slot) => parts.length > 0 && words[slot] === Kind.Array && words[slot + Slot.Length] >= fewest);
  } else
    tests.push(...parts.map((part) => reachOf(reading, calls, part, place, levels - (node.kind === 'lazy' ? 1 : 0))));
  return tests.length === 1 ? tests[0] : (slot) => tests.some((test) => test(slot));
}

const anyCalls = (reading: TapeReading): Calls => ({
  at: ({ calls }) => calls,
  within: (part) => reading.isUnfinished(part),
  ifMissing: true,
});

/** Lists the missing keys for which a schema calls a function, in order. False if it may call one for anything else. */
export type Rehearse = (slot: number, gaps: Gap[]) => boolean;

function rehearseObject(reading: TapeReading, node: Node<'object'>, place: Place, levels: number): Rehearse {
  const { words } = reading.tape;
  const fields = node.fields
    .filter(([, field]) => reading.isUnfinished(field))
    .map(([key, field]) => ({
      offset: place.offsetOf(key),
      gap: field.ifMissing,
      rehearse: rehearsalOf(reading, field, place.field(key), levels - 1),
    }));
  return (slot, gaps) =>
    words[slot] !== Kind.Object ||
    fields.every(({ offset, gap, rehearse }) => {
      const at = firstIn(words, slot) + offset;
      if (words[at] !== Kind.Missing) return rehearse(at, gaps);
      if (gap) gaps.push(gap);
      return !gap || gap.call !== undefined;
    });
}

function rehearseUnion(reading: TapeReading, { options }: Node<'union'>, place: Place, levels: number): Rehearse {
  const all = options.map((option, index) => ({
    rehearse: rehearsalOf(reading, option, place, levels),
    reader: index < options.length - 1 && reading.later(option, place, true),
  }));
  return (slot, gaps) => {
    for (const { rehearse, reader } of all) {
      const before = gaps.length;
      if (!rehearse(slot, gaps) || !reading.mayRepeat(slot)) return false;
      // After a call, whether later options run may depend on what it gives.
      if (reader && reader.read(slot) !== GIVE_BACK) return gaps.length === before;
    }
    return true;
  };
}

function rehearsalOf(reading: TapeReading, node: Node, place: Place, levels: number): Rehearse {
  const { words } = reading.tape;
  if (!reading.isUnfinished(node)) return () => true;
  if (!node.calls && levels > 0 && !place.choice) {
    if (node.kind === 'optional' || node.kind === 'nullable') return rehearsalOf(reading, node.inner, place, levels);
    if (node.kind === 'union') return rehearseUnion(reading, node, place, levels);
    if (node.kind === 'object' && (typeof node.extras === 'string' || !reading.isUnfinished(node.extras)))
      return rehearseObject(reading, node, place, levels);
    // Zod passes over the elements of an array that is too long.
    if (node.kind === 'array' && node.checks.length === 0) {
      const rehearse = rehearsalOf(reading, node.element, place.element(), levels);
      return (slot, gaps) => {
        let left = words[slot] === Kind.Array ? words[slot + Slot.Length] : 0;
        for (let at = firstIn(words, slot); left > 0 && rehearse(at, gaps); at = words[at + Slot.Next] >> 2) left--;
        return left === 0;
      };
    }
  }
  const reaches = reachOf(reading, anyCalls(reading), node, place, levels);
  return (slot) => !reaches(slot);
}

/** Each is absent if it could never say yes. */
export interface Reach {
  readonly reaches: Test | undefined;
  /** Whether a function may get an object or array of the input itself, and so change it. */
  readonly lends: Test | undefined;
  readonly rehearse: Rehearse | undefined;
}

export function reachOfOption(reading: TapeReading, option: Node, place: Place): Reach {
  const onInput: Calls = {
    at: (part) => (reading.holdsInput(part) ? part.calls : undefined),
    within: (part) => reading.lendsInput(part),
    ifMissing: false,
  };
  const [reaches, lends] = [anyCalls(reading), onInput].map((calls) =>
    calls.within(option) ? reachOf(reading, calls, option, place, MAX_LEVELS) : undefined,
  );
  const mayRehearse = reaches && contains(option, ({ ifMissing }) => ifMissing?.call !== undefined);
  return { reaches, lends, rehearse: mayRehearse ? rehearsalOf(reading, option, place, MAX_LEVELS) : undefined };
}
