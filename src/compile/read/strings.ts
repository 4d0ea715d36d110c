import { Kind, Slot, Want } from '../../scan/layout.js';
import type { Tape } from '../../scan/tape.js';
import type { Check } from '../../schema/checks/check.js';
import { memo } from '../../schema/memo.js';
import type { Node } from '../../schema/node.js';
import { GIVE_BACK } from '../../schema/signals.js';
import { Automaton } from '../patterns/automaton.js';
import type { Place } from '../plan/places.js';
import type { Read, TapeReading } from './reading.js';
import { applierOf } from './values.js';

/** `text` is given if it has been made. */
export type StringTest = (slot: number, text: string | undefined) => boolean;

/** One for all readers, so that what it has learned is kept. */
export const automatonOf = /* @__PURE__ */ memo((check: Check<string>) => new Automaton(check.pattern as RegExp));

/** Whether a slot's length settles the check, whatever the characters are. */
export function goesByLength({ lengths, inCodePoints }: Check<string>): boolean {
  return lengths !== undefined && (!inCodePoints || asksOnlyForSome(lengths));
}

const asksOnlyForSome = ([min, max]: readonly number[]): boolean => min <= 1 && max === Number.POSITIVE_INFINITY;

/** Goes by the slot where it can, so that a string which is not kept is seldom made. */
function testOf(tape: Tape, check: Check<string>, place: Place): StringTest {
  const { words, bytes } = tape;
  const { passes, pattern, lengths } = check;
  const isPlain = (slot: number): boolean => (words[slot] & (Kind.Undecoded | Kind.Units)) === Kind.Ascii;
  const byText: StringTest = (slot, text) => passes(text ?? tape.string(slot));
  if (!lengths || !asksOnlyForSome(lengths)) place.want(goesByLength(check) ? Want.Text : Want.Text | Want.Repeats);
  if (pattern) {
    const automaton = automatonOf(check);
    return (slot, text) =>
      (isPlain(slot) && automaton.vouchesFor(bytes, words[slot + Slot.Start], words[slot + Slot.Length])) ||
      byText(slot, text);
  }
  if (!lengths) return byText;
  const [min, max] = lengths;
  const byLength = (slot: number): boolean => words[slot + Slot.Length] >= min && words[slot + Slot.Length] <= max;
  return goesByLength(check) ? byLength : (slot, text) => (isPlain(slot) ? byLength(slot) : byText(slot, text));
}

export function stringReader(
  { tape }: Pick<TapeReading, 'tape'>,
  node: Node<'string'>,
  place: Place,
  builds: boolean,
): Read {
  const { words } = tape;
  const checks = node.checks.filter((step) => 'passes' in step);
  const rewrites = checks.length < node.checks.length;
  if (builds || rewrites) place.want(Want.Text | Want.Repeats);
  if (rewrites) {
    const apply = applierOf(node);
    return (slot) => (words[slot] < Kind.Ascii ? GIVE_BACK : apply(tape.string(slot)));
  }
  if (builds && checks.length === 0) return (slot) => (words[slot] < Kind.Ascii ? GIVE_BACK : tape.string(slot));
  const tests = checks.map((check) => testOf(tape, check, place));
  return (slot) => {
    if (words[slot] < Kind.Ascii) return GIVE_BACK;
    const text = builds ? tape.string(slot) : undefined;
    for (let index = 0; index < tests.length; index++) if (!tests[index](slot, text)) return GIVE_BACK;
    return text;
  };
}
