import type { Check } from '../../schema/checks/check.js';
import { boundCheck, integerCheck } from '../../schema/checks/number.js';
import { sizeCheck } from '../../schema/checks/size.js';
import { patternRule, stringCheck } from '../../schema/checks/string.js';
import type { Primitive } from '../../schema/issues.js';
import type { Node } from '../../schema/node.js';
import { castToBoolean } from '../shared.js';
import { enumKind, guardOf, literalKind, lower, objectKind } from './guard.js';
import type { Eny, Guard, Parse } from './types.js';

interface Lengths {
  minLength: number;
  maxLength: number;
}

const present = <T>(...checks: (T | false | undefined)[]): T[] =>
  checks.filter((check) => check !== false && check !== undefined) as T[];

function lengthChecks(type: 'string' | 'array', { minLength, maxLength }: Partial<Lengths>) {
  return present(
    minLength !== undefined && sizeCheck(type, 'min', minLength),
    maxLength !== undefined && sizeCheck(type, 'max', maxLength),
  );
}

function rangeChecks(type: 'number' | 'date', min: number | undefined, max: number | undefined) {
  return present(min !== undefined && boundCheck(type, 'gte', min), max !== undefined && boundCheck(type, 'lte', max));
}

function optionCheck<T>(option: string, message: string, passes: (value: T) => boolean): Check<T> {
  return { name: option, passes, issue: () => ({ code: 'custom', message, params: { option } }) };
}

const SAFE: Check<number> = {
  ...optionCheck<number>(
    'unsafe',
    'Number must be within the range of safe integers',
    (value) => Math.abs(value) <= Number.MAX_SAFE_INTEGER,
  ),
  keywords: { minimum: Number.MIN_SAFE_INTEGER, maximum: Number.MAX_SAFE_INTEGER },
};
const PAST = optionCheck<Date>('past', 'Date must be in the past', (date) => date.getTime() < Date.now());
const FUTURE = optionCheck<Date>('future', 'Date must be in the future', (date) => date.getTime() > Date.now());

function castByParseFloat(input: unknown): unknown {
  const number = typeof input === 'string' ? Number.parseFloat(input) : Number.NaN;
  return Number.isNaN(number) ? input : number;
}

const string: Guard<string, Lengths & { match: RegExp }> = guardOf({
  name: 'string',
  options: ['minLength', 'maxLength', 'match'],
  build: (options, strict) => ({
    kind: 'string',
    coerce: !strict,
    cast: (input) => (typeof input === 'number' ? String(input) : input),
    checks: [
      ...lengthChecks('string', options),
      ...present(options.match && stringCheck('regex', patternRule(options.match))),
    ],
  }),
});

const number: Guard<number, { min: number; max: number; integer: boolean; unsafe: boolean }> = guardOf({
  name: 'number',
  options: ['min', 'max', 'integer', 'unsafe'],
  build: ({ min, max, integer, unsafe }, strict) => ({
    kind: 'number',
    coerce: !strict,
    cast: castByParseFloat,
    checks: [...rangeChecks('number', min, max), ...present(integer && integerCheck(), !unsafe && SAFE)],
  }),
});

const boolean: Guard<boolean> = guardOf({
  name: 'boolean',
  options: [],
  build: (_options, strict) => ({ kind: 'boolean', coerce: !strict, cast: castToBoolean, checks: [] }),
});

const date: Guard<Date, { min: Date; max: Date; past: boolean; future: boolean }> = guardOf({
  name: 'date',
  options: ['min', 'max', 'past', 'future'],
  build: ({ min, max, past, future }, strict) => ({
    kind: 'date',
    coerce: !strict,
    cast: (input) => (typeof input === 'string' || typeof input === 'number' ? new Date(input) : input),
    checks: [...rangeChecks('date', min?.getTime(), max?.getTime()), ...present(past && PAST, future && FUTURE)],
  }),
});

const any: Guard<unknown> = guardOf({ name: 'any', options: [], build: () => ({ kind: 'unknown', defined: true }) });

/** A valit with no options of its own, built from the descriptions of its parts. */
function valit<T>(name: string, enys: readonly Eny[], build: (parts: Node[]) => Node): Guard<T> {
  return guardOf({ name, options: [], build: (_options, strict) => build(enys.map((eny) => lower(eny, strict))) });
}

type Each<T extends readonly unknown[]> = { -readonly [Index in keyof T]: Parse<T[Index]> };
type All<T extends readonly unknown[]> = T extends readonly [infer First, ...infer Rest]
  ? Parse<First> & All<Rest>
  : unknown;
type Dictionary<Key, Value> = string extends Key ? Record<string, Value> : Partial<Record<Key & PropertyKey, Value>>;

export const vality = {
  string,
  number,
  boolean,
  date,
  any,
  literal: <const T extends Primitive>(value: T): Guard<T, unknown, boolean> => guardOf(literalKind(value)),

  array: <const E extends Eny>(element: E): Guard<Parse<E>[], Lengths> =>
    guardOf({
      name: 'array',
      options: ['minLength', 'maxLength'],
      build: (options, strict) => ({
        kind: 'array',
        element: lower(element, strict),
        checks: lengthChecks('array', options),
      }),
    }),
  object: <const Model extends Readonly<Record<string, Eny>>>(model: Model): Guard<Parse<Model>> =>
    guardOf(objectKind(model)),
  enum: <const T extends readonly Eny[]>(...options: T): Guard<Parse<T[number]>> => guardOf(enumKind(options)),
  tuple: <const T extends readonly Eny[]>(...items: T): Guard<Each<T>> =>
    valit('tuple', items, (parts) => ({ kind: 'tuple', items: parts })),
  dict: <const Key extends Eny, const Value extends Eny>(
    key: Key,
    value: Value,
  ): Guard<Dictionary<Parse<Key>, Parse<Value>>> =>
    valit('dict', [key, value], (parts) => ({ kind: 'record', key: parts[0], value: parts[1] })),
  and: <const T extends readonly [Eny, ...Eny[]]>(...all: T): Guard<All<T>> =>
    valit('and', all, (parts) => parts.reduce((left, right) => ({ kind: 'intersection', left, right }))),
  optional: <const E extends Eny>(eny: E): Guard<Parse<E> | undefined> =>
    valit('optional', [eny], ([inner]) => (inner.kind === 'default' ? inner : { kind: 'optional', inner })),
};
