import { isMembers, type Members } from '../../schema/values.js';
import { valueAt } from '../shared.js';
import type { Operand, Operation, Test } from './parse-test.js';

function equals(value: unknown, { text, quoted }: Operand): boolean {
  if (typeof value === 'string' || quoted) return value === text;
  if (typeof value === 'number') return value === Number(text);
  return value instanceof Date
    ? value.getTime() === Date.parse(text)
    : Object(value) !== value && String(value) === text;
}

/** Negative, zero or positive; NaN if the two have no order. Text that is no number compares as text, as ISO dates can. */
function order(value: unknown, { text, quoted }: Operand): number {
  if (value instanceof Date) return value.getTime() - Date.parse(text);
  if (typeof value === 'number' || typeof value === 'bigint') return Number(value) - Number(text);
  if (typeof value !== 'string') return Number.NaN;
  if (!quoted && !Number.isNaN(Number(text))) return value.trim() === '' ? Number.NaN : Number(value) - Number(text);
  return value < text ? -1 : Number(value > text);
}

function isEmpty(value: unknown): boolean {
  if (isMembers(value)) return Object.keys(value).length === 0;
  return value === undefined || value === null || value === '' || (Array.isArray(value) && value.length === 0);
}

const OPERATIONS: Record<Operation, (value: unknown, operands: readonly Operand[]) => boolean> = {
  '=': (value, [operand]) => equals(value, operand),
  '==': (value, [operand]) => equals(value, operand),
  '!=': (value, [operand]) => !equals(value, operand),
  '>': (value, [operand]) => order(value, operand) > 0,
  '>=': (value, [operand]) => order(value, operand) >= 0,
  '<': (value, [operand]) => order(value, operand) < 0,
  '<=': (value, [operand]) => order(value, operand) <= 0,
  exists: () => true,
  empty: isEmpty,
  null: (value) => value === null,
  in: (value, operands) => operands.some((operand) => equals(value, operand)),
  between: (value, [low, high]) => order(value, low) >= 0 && order(value, high) <= 0,
  contains: (value, [part]) =>
    Array.isArray(value)
      ? value.some((element) => equals(element, part))
      : typeof value === 'string' && value.includes(part.text),
  startsWith: (value, [part]) => typeof value === 'string' && value.startsWith(part.text),
  endsWith: (value, [part]) => typeof value === 'string' && value.endsWith(part.text),
};

/** A path begins in the nearest of the `enclosing` objects that has its first key. */
export function holds(test: Test, enclosing: readonly Members[]): boolean {
  if (test.kind === 'not') return !holds(test.test, enclosing);
  if ('parts' in test) return test.parts[test.kind === 'any' ? 'some' : 'every']((part) => holds(part, enclosing));
  const value = valueAt(
    enclosing.find((object) => Object.hasOwn(object, test.path[0])),
    test.path,
  );
  if (test.kind === 'operation')
    return value === undefined ? test.name === 'empty' : OPERATIONS[test.name](value, test.operands);
  if (typeof value !== 'string' && typeof value !== 'number') return false;
  // Unlike `test`, `search` keeps no position between calls.
  return String(value).search(test.pattern) >= 0 === test.wanted;
}
