// Reads a union of which some options call the user's functions. An option that fails calls them too, so one is passed
// over only if none of them could have been reached.
import { Kind, Slot, Want } from '../../scan/layout.js';
import { childrenOf, type Field, type Node, UNKNOWN } from '../../schema/node.js';
import { refusesMissing } from '../../schema/plain.js';
import { Chosen, GIVE_BACK, type Turn } from '../../schema/signals.js';
import type { Place } from '../plan/places.js';
import { isCertain } from '../plan/traits.js';
import { asTagged } from '../plan/unions.js';
import { tagChooser } from './choices.js';
import { firstIn, type Read, type Reading } from './reading.js';

type Test = (slot: number) => boolean;

/** Which calls are looked for: those that a node makes itself, those at or below it, and those for a missing key. */
interface Calls {
  at(node: Node): Node['calls'];
  within(node: Node): boolean;
  readonly ifMissing: boolean;
}

const always: Test = () => true;
const NO_TURNS: Turn[] = [];
const MAX_LEVELS = 5;

function joined(turns: Turn[], turn: Turn): Turn[] {
  if (turns === NO_TURNS) return [turn];
  turns.push(turn);
  return turns;
}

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

function fieldsReach(reading: Reading, calls: Calls, node: Node<'object'>, place: Place, levels: number): Test {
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
function reachOf(reading: Reading, calls: Calls, node: Node, place: Place, levels: number): Test {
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

export function attemptReader(reading: Reading, node: Node<'union'>, place: Place): Read {
  const { tape } = reading;
  const { words } = tape;
  const any: Calls = { at: ({ calls }) => calls, within: (part) => reading.isUnfinished(part), ifMissing: true };
  const onInput: Calls = {
    at: (part) => (reading.holdsInput(part) ? part.calls : undefined),
    within: (part) => reading.lendsInput(part),
    ifMissing: false,
  };
  const reach = (calls: Calls, option: Node): Test | undefined =>
    calls.within(option) ? reachOf(reading, calls, option, place, MAX_LEVELS) : undefined;
  const options = node.options.map((option, index) => ({
    index,
    reader: reading.later(option, place, true),
    isCertain: isCertain(option),
    reaches: reach(any, option),
    // The function of a `catch` gets the input too.
    lends: index < node.options.length - 1 || node.defers === 'refusal' ? reach(onInput, option) : undefined,
  }));
  const tagged = node.defers === 'options' ? asTagged(node.options) : undefined;
  const indexes = new Map([...(tagged?.options ?? [])].map(([tag, option]) => [tag, node.options.indexOf(option)]));
  const choose = tagged && tagChooser(reading, tagged.key, indexes, place);
  // With a tag, only one option can pass, and the others matter only for what they call.
  const unfinished = options.filter(({ reaches }) => reaches);
  const candidatesByTag = choose ? options.map((only) => options.filter((each) => each === only || each.reaches)) : [];
  place.want(Want.Text | Want.Number);

  const habit = { readsOn: false };

  // The tape will be gone when the input is needed, and its text is much cheaper to keep than its value.
  const chosen = (turns: readonly Turn[], slot: number): unknown => {
    reading.leavesWork = true;
    if ((words[slot] | 1) !== Kind.Array) return new Chosen(turns, habit, tape.value(slot), undefined);
    return reading.mayRepeat(slot) ? new Chosen(turns, habit, undefined, tape.source(slot)) : reading.doubt();
  };

  return (slot) => {
    const only = choose?.(slot);
    const leftWork = reading.leavesWork;
    let turns = NO_TURNS;
    const candidates = choose ? (only === undefined ? unfinished : candidatesByTag[only]) : options;
    for (let at = 0; at < candidates.length; at++) {
      const { index, reader, isCertain, reaches, lends } = candidates[at];
      // Later options are to see what a function has changed in the input. After the tag's own, none can pass, and
      // one that the tag rules out runs on the input itself, where the finisher sees a change.
      if (lends && !choose && (words[slot] | 1) === Kind.Array && lends(slot))
        return chosen(joined(turns, { option: index, value: GIVE_BACK }), slot);
      if (!choose || index === only) {
        reading.leavesWork = false;
        const value = reader.read(slot);
        const hasWork = reading.leavesWork as boolean;
        reading.leavesWork = leftWork;
        if (value !== GIVE_BACK) {
          if (!hasWork && turns === NO_TURNS) return value;
          turns = joined(turns, { option: index, value });
          if (!hasWork || choose || !habit.readsOn) break;
        }
        if ((value === GIVE_BACK && !isCertain) || !reading.mayRepeat(slot)) return reading.doubt();
        if (value !== GIVE_BACK) continue;
      }
      if (reaches?.(slot)) turns = joined(turns, { option: index, value: GIVE_BACK });
    }
    return turns !== NO_TURNS || node.defers === 'refusal' ? chosen(turns, slot) : GIVE_BACK;
  };
}
