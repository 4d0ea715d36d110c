// The rules for strings and numbers, from what each `Check` says of itself. One that says nothing leaves no rule.
import { Passes } from '../../scan/layout.js';
import type { Bounds, Rule } from '../../scan/rule.js';
import type { Check, CheckOrRewrite } from '../../schema/checks/check.js';
import type { Automaton } from '../patterns/automaton.js';
import { automatonOf } from '../read/strings.js';

export const ANY_LENGTH: Bounds = [0, Number.POSITIVE_INFINITY];
const ANY_SIZE: Bounds = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];

/** NaN in either is a bound that nothing is within. */
export function narrowed([least, most]: Bounds, other: Bounds): Bounds {
  const both: Bounds = [Math.max(least, other[0]), Math.min(most, other[1])];
  return both[0] <= both[1] ? both : [1, 0];
}

export function stringRule(steps: readonly CheckOrRewrite<string>[], automata: Set<Automaton>): Rule | undefined {
  if (steps.length === 0) return { passes: Passes.AnyString };
  const rule = {
    passes: Passes.SomeStrings,
    lengths: ANY_LENGTH,
    shortestInUnits: 0,
    patterns: [] as Automaton[],
  };
  for (const check of steps as readonly Check<string>[]) {
    if (check.pattern) {
      rule.patterns.push(automatonOf(check));
      automata.add(automatonOf(check));
    } else if (check.lengths) {
      rule.lengths = narrowed(rule.lengths, check.lengths);
      // A code point is one unit or two.
      const fewest = Math.ceil(check.lengths[0]);
      rule.shortestInUnits = Math.max(rule.shortestInUnits, check.inCodePoints ? 2 * fewest - 1 : fewest);
    } else return undefined;
  }
  return rule;
}

/** The limit, or if that itself fails, a double just inside it. */
function innermost({ passes }: Check<number>, limit: number, inwards: 1 | -1): number {
  return passes(limit) ? limit : limit + inwards * Math.max(Number.MIN_VALUE, Math.abs(limit) * Number.EPSILON);
}

/** The scanner passes no number of 2^53 or more, so all of its integers are safe. */
export function numberRule(steps: readonly CheckOrRewrite<number>[], isCopied: boolean): Rule | undefined {
  let numbers = ANY_SIZE;
  let isInteger = false;
  for (const check of steps as readonly Check<number>[]) {
    const { name, limit } = check;
    if (/^(int|integer|whole|finite)$/.test(name)) isInteger ||= !check.passes(0.5);
    else if (typeof limit !== 'number' || !/^(min|max)$/.test(name)) return undefined;
    else if (name === 'min') numbers = narrowed(numbers, [innermost(check, limit, 1), ANY_SIZE[1]]);
    else numbers = narrowed(numbers, [ANY_SIZE[0], innermost(check, limit, -1)]);
  }
  if (isInteger) return { passes: Passes.SomeIntegers, numbers };
  return { passes: numbers === ANY_SIZE && !isCopied ? Passes.AnyNumber : Passes.SomeNumbers, numbers };
}
