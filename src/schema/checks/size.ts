import type { IssueData } from '../issues.js';
import { assertNumber, type Check, type Keywords, type Message, type Sized, textOf } from './check.js';

export type SizeRule = 'min' | 'max' | 'length';

export function sizeCheck(
  type: 'string' | 'array' | 'set',
  name: SizeRule,
  bound: number,
  message?: Message,
): Check<Sized> {
  assertNumber(name, bound);
  const limit = Number(bound);
  const min = name === 'max' ? 0 : limit;
  const max = name === 'min' ? Number.POSITIVE_INFINITY : limit;
  const unit = type === 'string' ? 'Length' : 'Items';
  const keywords: Keywords = {};
  if (name !== 'max') keywords[`min${unit}`] = Math.max(0, Math.ceil(min));
  if (Number.isFinite(max)) keywords[`max${unit}`] = Math.floor(max);
  const shared = { type, inclusive: true, exact: name === 'length', message: textOf(message) };
  return {
    name,
    limit,
    lengths: [min, max],
    keywords: max < 0 || min === Number.POSITIVE_INFINITY ? { not: {} } : keywords,
    passes: ({ length }) => length >= min && length <= max,
    issue: ({ length }): IssueData =>
      length < min ? { code: 'too_small', minimum: limit, ...shared } : { code: 'too_big', maximum: limit, ...shared },
  };
}

function countCodePoints(text: string): number {
  let count = 0;
  for (let at = 0; at < text.length; at += (text.codePointAt(at) as number) > 0xffff ? 2 : 1) count++;
  return count;
}

/** A string's length as JSON Schema counts it. A code point is one or two units, so mostly none need counting. */
export function codePointCheck(name: 'min' | 'max', limit: number): Check<string> {
  const passes: (text: string) => boolean =
    name === 'min'
      ? (text) => text.length >= 2 * limit || countCodePoints(text) >= limit
      : (text) => text.length <= limit || countCodePoints(text) <= limit;
  return { ...sizeCheck('string', name, limit), inCodePoints: true, passes };
}

const REPORTED_ORDER = ['length', 'min', 'max'];

/** On a collection a later rule replaces an earlier one of its name, and the order of issues is fixed, as in Zod 3. */
export function withSizeCheck(checks: readonly Check<Sized>[], added: Check<Sized>): Check<Sized>[] {
  return [...checks.filter(({ name }) => name !== added.name), added].sort(
    (a, b) => REPORTED_ORDER.indexOf(a.name) - REPORTED_ORDER.indexOf(b.name),
  );
}
