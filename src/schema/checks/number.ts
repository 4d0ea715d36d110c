import type { IssueData } from '../issues.js';
import { assertNumber, type Check, type Keywords, type Message, textOf } from './check.js';

export type Comparison = 'gt' | 'gte' | 'lt' | 'lte';
type Ordered = number | bigint | Date;

// One function for each operator keeps each of them small enough to be inlined into generated code.
const COMPARISONS: Record<Comparison, [keyword: string, (limit: Ordered) => (value: Ordered) => boolean]> = {
  gt: ['exclusiveMinimum', (limit) => (value) => value > limit],
  gte: ['minimum', (limit) => (value) => value >= limit],
  lt: ['exclusiveMaximum', (limit) => (value) => value < limit],
  lte: ['maximum', (limit) => (value) => value <= limit],
};

export function boundCheck(
  type: 'number' | 'bigint' | 'date',
  comparison: Comparison,
  limit: number | bigint,
  message?: Message,
): Check<Ordered> {
  assertNumber(comparison, limit);
  const [keyword, compareWith] = COMPARISONS[comparison];
  const passes = compareWith(limit);
  const lower = comparison.startsWith('g');
  const shared = {
    type,
    inclusive: comparison.endsWith('e'),
    ...(type !== 'bigint' && { exact: false }),
    message: textOf(message),
  };
  // JSON cannot write an infinite limit, which lets every JSON number pass, or none.
  const unbounded: Keywords = passes(0) ? {} : { not: {} };
  return {
    name: lower ? 'min' : 'max',
    limit,
    passes,
    keywords: Number.isFinite(Number(limit)) ? { [keyword]: Number(limit) } : unbounded,
    issue: (): IssueData =>
      lower ? { code: 'too_small', minimum: limit, ...shared } : { code: 'too_big', maximum: limit, ...shared },
  };
}

export function integerCheck(message?: Message): Check<number> {
  return {
    name: 'int',
    passes: Number.isInteger,
    keywords: { type: 'integer' },
    issue: () => ({ code: 'invalid_type', expected: 'integer', received: 'float', message: textOf(message) }),
  };
}

export function finiteCheck(message?: Message): Check<number> {
  return {
    name: 'finite',
    passes: Number.isFinite,
    keywords: {},
    issue: () => ({ code: 'not_finite', message: textOf(message) }),
  };
}

/** A finite number's shortest decimal form, as digits times a power of ten. */
function decimalOf(value: number): [digits: bigint, exponent: number] {
  const [whole, fraction, exponent] = value.toExponential().split(/\.(\d+)e|e/);
  return [BigInt(whole + (fraction ?? '')), Number(exponent) - (fraction?.length ?? 0)];
}

/** Compares the numbers as they are written in decimal, so that 0.3 is a multiple of 0.1. */
export function decimalMultiple(step: number): (value: number) => boolean {
  if (!step || !Number.isFinite(step)) return () => false;
  const [stepDigits, stepExponent] = decimalOf(step);
  const places = Math.max(0, -stepExponent);
  const scale = Number(`1e${places}`);
  const scaledStep = Math.round(step * scale);
  return (value) => {
    const scaled = Math.round(value * scale);
    // A double holds 15 digits and the powers of ten up to 1e22 exactly.
    if (places < 23 && Math.abs(scaled) < 1e15) return scaled / scale === value && scaled % scaledStep === 0;
    if (!Number.isFinite(value)) return false;
    // The shortest form of an integer such as 2^60 lacks its last digits.
    if (value % step === 0) return true;
    const [digits, exponent] = decimalOf(value);
    return exponent >= stepExponent && (digits * 10n ** BigInt(exponent - stepExponent)) % stepDigits === 0n;
  };
}

export function multipleCheck<T extends number | bigint>(step: T, message?: Message): Check<T> {
  assertNumber('multipleOf', step);
  const passes =
    typeof step === 'bigint' ? (value: bigint) => step !== 0n && value % step === 0n : decimalMultiple(step as number);
  return {
    name: 'multipleOf',
    passes: passes as (value: T) => boolean,
    keywords:
      Number(step) === 0 || !Number.isFinite(Number(step)) ? { not: {} } : { multipleOf: Math.abs(Number(step)) },
    issue: () => ({ code: 'not_multiple_of', multipleOf: step, message: textOf(message) }),
  };
}
