// Reads a union of which some options call the user's functions. An option that fails calls them too, so one is passed
// over only if none of them could have been reached.

import { Kind, Want } from '../../scan/layout.js';
import type { Gap } from '../../schema/gaps.js';
import type { Node } from '../../schema/node.js';
import { Chosen, GIVE_BACK, type Turn } from '../../schema/signals.js';
import type { Place } from '../plan/places.js';
import { isCertain } from '../plan/traits.js';
import { asTagged } from '../plan/unions.js';
import { tagChooser } from './choices.js';
import { reachOfOption } from './reach.js';
import type { Read, TapeReading } from './reading.js';

const NO_TURNS: Turn[] = [];
const NO_GAPS: Gap[] = [];

function joined(turns: Turn[], turn: Turn): Turn[] {
  if (turns === NO_TURNS) return [turn];
  turns.push(turn);
  return turns;
}

export function attemptReader(reading: TapeReading, node: Node<'union'>, place: Place): Read {
  const { tape } = reading;
  const { words } = tape;
  const options = node.options.map((option, index) => ({
    index,
    reader: reading.later(option, place, true),
    isCertain: isCertain(option),
    // The function of a `catch` gets the input too.
    isLast: index === node.options.length - 1 && node.defers === 'options',
    ...reachOfOption(reading, option, place),
  }));
  const tagged = node.defers === 'options' ? asTagged(node.options) : undefined;
  const indexes = new Map([...(tagged?.options ?? [])].map(([tag, option]) => [tag, node.options.indexOf(option)]));
  const choose = tagged && tagChooser(reading, tagged.key, indexes, place);
  // With a tag, only one option can pass, and the others matter only for what they call.
  const unfinished = options.filter(({ reaches }) => reaches);
  const candidatesByTag = choose ? options.map((only) => options.filter((each) => each === only || each.reaches)) : [];
  const habit = { readsOn: false };
  place.want(Want.Text | Want.Number);

  // The tape will be gone when the input is needed, and its text is much cheaper to keep than its value.
  const withInput = (turns: readonly Turn[], gaps: readonly Gap[], slot: number): unknown => {
    if ((words[slot] | 1) !== Kind.Array) return new Chosen(turns, gaps, habit, tape.value(slot), undefined);
    return reading.mayRepeat(slot) ? new Chosen(turns, gaps, habit, undefined, tape.source(slot)) : reading.doubt();
  };

  const open = (turns: readonly Turn[], slot: number): unknown => {
    reading.leavesWork = true;
    return withInput(turns, NO_GAPS, slot);
  };

  /** Nothing can refuse the last turn, so nobody will ask for the issues of the others, and only their calls matter. */
  const decided = (earlier: Turn[], last: Turn, slot: number): unknown => {
    reading.leavesCalls = true;
    // A scalar may be a tag, which is looked up by its input.
    if (habit.readsOn && (words[slot] | 1) === Kind.Array && earlier.every(({ value }) => value !== GIVE_BACK))
      return new Chosen(joined(earlier, last), NO_GAPS, habit, null, undefined);
    const { leavesWork } = reading;
    const gaps: Gap[] = [];
    if (!earlier.every(({ option, value }) => value === GIVE_BACK && options[option].rehearse?.(slot, gaps)))
      return open(joined(earlier, last), slot);
    reading.leavesWork = leavesWork;
    return withInput([last], gaps, slot);
  };

  return (slot) => {
    const only = choose?.(slot);
    const { leavesWork, leavesCalls } = reading;
    let turns = NO_TURNS;
    const candidates = choose ? (only === undefined ? unfinished : candidatesByTag[only]) : options;
    for (let at = 0; at < candidates.length; at++) {
      const { index, reader, isCertain, isLast, reaches, lends } = candidates[at];
      // Later options are to see what a function has changed in the input. After the tag's own, none can pass, and
      // one that the tag rules out runs on the input itself, where the finisher sees a change.
      if (lends && !choose && !isLast && (words[slot] | 1) === Kind.Array && lends(slot))
        return open(joined(turns, { option: index, value: GIVE_BACK }), slot);
      if (!choose || index === only) {
        reading.leavesWork = reading.leavesCalls = false;
        const value = reader.read(slot);
        const mayFail: boolean = reading.leavesWork;
        const calls: boolean = reading.leavesCalls;
        reading.leavesWork = leavesWork;
        reading.leavesCalls = leavesCalls;
        if (value !== GIVE_BACK) {
          if (!mayFail) return calls || turns !== NO_TURNS ? decided(turns, { option: index, value }, slot) : value;
          turns = joined(turns, { option: index, value });
          if (choose || !habit.readsOn) break;
        }
        if ((value === GIVE_BACK && !isCertain) || !reading.mayRepeat(slot)) return reading.doubt();
        if (value !== GIVE_BACK) continue;
      }
      if (reaches?.(slot)) turns = joined(turns, { option: index, value: GIVE_BACK });
    }
    return turns !== NO_TURNS || node.defers === 'refusal' ? open(turns, slot) : GIVE_BACK;
  };
}
