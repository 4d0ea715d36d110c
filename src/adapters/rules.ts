// The rules that are lowered to checks of ours, with the arguments and the values on which each is tried.
import type { Check, CheckOrRewrite, Sized } from '../schema/checks/check.js';
import { boundCheck, type Comparison } from '../schema/checks/number.js';
import { LOWER_CASE, TRIM, UPPER_CASE } from '../schema/checks/string.js';
import { REFUSED } from '../schema/node.js';
import { matching, rule, type ScalarStep, wholeRule } from './nodes.js';
import { lengthRule } from './runnable.js';
import { type Attempt, agrees, passes } from './trials.js';

/** `ascii` is for a library that is itself asked about every other string. */
export type Subject = 'string' | 'ascii' | 'number' | 'array';

/** Long, and with every ASCII character. */
export const LONG_TEXT = /* @__PURE__ */ String.fromCharCode(...Array(128).keys()).repeat(3);

const ASCII = ['', '1', 'B', 'ab', 'abc', ' a ', '\r\n', LONG_TEXT];
const VALUES: Record<Subject, () => readonly unknown[]> = {
  ascii: () => ASCII,
  string: () => [...ASCII, '😀', '😀😀', 'e\u0301', '\ufeffİßΣ\ud83d\xa0'],
  number: () => [
    ...[0, -0, 5e-324, -5e-324, 1, -1, -1.5, -1.5000000000000002, -1.4999999999999998],
    ...[1.5, 1.5000000000000002, 1.4999999999999998],
    ...[2 ** 53 - 1, 2 ** 53, -(2 ** 53), 1 / 0, -1 / 0, Number.NaN],
  ],
  array: () => [[], [null], [1, 0], [0, 0], [0, 0, 0]],
};

type Row = [make: (argument: never) => ScalarStep, trialArguments?: readonly unknown[]];

const LENGTHS = [0, 2];
const bound = (comparison: Comparison): Row => [
  (limit) => boundCheck('number', comparison, limit),
  [0, comparison[0] === 'g' ? -1.5 : 1.5],
];

const RULES = {
  min: [(limit) => lengthRule(limit), LENGTHS],
  max: [(limit) => lengthRule(0, limit), LENGTHS],
  length: [(limit) => lengthRule(limit, limit), LENGTHS],
  nonEmpty: [() => lengthRule(1)],
  regex: [matching, [/^[ab]/, /(?:)/]],
  trim: [() => TRIM],
  toLowerCase: [() => LOWER_CASE],
  toUpperCase: [() => UPPER_CASE],
  gt: bound('gt'),
  gte: bound('gte'),
  lt: bound('lt'),
  lte: bound('lte'),
  int: [() => wholeRule(Number.isInteger)],
  safeint: [() => wholeRule(Number.isSafeInteger)],
  finite: [() => wholeRule(Number.isFinite)],
} satisfies Record<string, Row>;

export type RuleName = keyof typeof RULES;

const meaningOf = (step: CheckOrRewrite<never>) => (value: never) =>
  'rewrite' in step ? step.rewrite(value) : step.passes(value) ? value : REFUSED;

/** Whether the library's rule, which `attemptWith` makes for an argument, does what our check does. */
export function ruleAgrees(
  code: object,
  name: RuleName,
  subject: Subject,
  attemptWith: (argument: unknown) => Attempt,
): boolean {
  // Only a length has two subjects. Joining two strings for every rule would show in the time that a plan takes.
  return passes(code, subject === 'array' ? `${name}[]` : name, () => {
    const [make, all = [undefined]] = RULES[name] as Row;
    return all.every((each) => agrees(VALUES[subject], meaningOf(make(each as never) as never), attemptWith(each)));
  });
}

const isCount = (limit: unknown): boolean => Number.isSafeInteger(limit) && (limit as number) >= 0;

/** Gives nothing for a bound unlike those of the trial, such as `NaN`, on which the libraries differ. */
export function stepFor(name: RuleName, argument?: unknown): ScalarStep | undefined {
  const [make, all] = RULES[name] as Row;
  const isUsual = all === LENGTHS ? isCount(argument) : typeof all?.[0] !== 'number' || Number.isFinite(argument);
  return isUsual ? make(argument as never) : undefined;
}

/** A check that the library itself runs. */
export const asking = (attempt: Attempt): Check<unknown> =>
  rule((value) => {
    const result = attempt(value);
    // The tape's reader catches this, and leaves the item to the library.
    if (result && !Object.is(result.value, value)) throw new Error('The check has changed its value');
    return result !== undefined;
  });

const LONGEST_TRIED = 1000;

/**
 * A streamed array is never whole, so the library cannot be asked about it. With an unusual bound the rule takes the
 * lengths on its side of the bound, or all, or none, and `attempt` shows which.
 */
export function arrayRuleFor(name: RuleName, limit: unknown, attempt: () => Attempt): Check<Sized> | undefined {
  const usual = stepFor(name, limit) as Check<Sized> | undefined;
  if (usual || Object(limit) === limit || typeof limit === 'symbol') return usual;
  const number = Number(limit);
  const near = number > 1 && number < LONGEST_TRIED ? Math.floor(number) : 1;
  const arrays = () => [0, near - 1, near, near + 1].map((length) => Array(length).fill(0));
  const onItsSide = lengthRule(
    name === 'max' ? 0 : Math.max(0, Math.ceil(number)),
    name === 'min' ? undefined : Math.floor(number),
  );
  const all = [...(Number.isFinite(number) ? [onItsSide] : []), lengthRule(0), lengthRule(0, -1)];
  // Nothing is remembered, as the outcome is this bound's.
  return all.find((check) => passes(check, '', () => agrees(arrays, meaningOf(check), attempt())));
}
