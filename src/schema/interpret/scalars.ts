import type { CheckOrRewrite } from '../checks/check.js';
import { listValues } from '../messages.js';
import type { Node, ScalarNode } from '../node.js';
import { typeName } from '../values.js';
import { abort, dirty } from './outcome.js';
import type { Parsers } from './parsers.js';
import { type Parser, type Place, type Run, report, wrongType } from './run.js';

export const CONVERSIONS: Record<ScalarNode['kind'], (input: never) => unknown> = {
  string: String,
  number: Number,
  bigint: BigInt,
  boolean: Boolean,
  date: (input) => new Date(input),
};

/** An input that cannot be converted, such as `{"toString":1}`, stays as it is and fails on its type. */
export function conversionOf({ kind, cast }: ScalarNode): (input: unknown) => unknown {
  const convert = CONVERSIONS[kind];
  return (
    cast ??
    ((input) => {
      try {
        return convert(input as never);
      } catch {
        return input;
      }
    })
  );
}

export function hasIntegerCheck(node: Node<'number'>): boolean {
  return node.checks.some(({ name }) => name === 'int');
}

function applyChecks(node: ScalarNode, input: unknown, run: Run, place: Place): unknown {
  let value = input;
  let broken = false;
  for (const step of node.checks as readonly CheckOrRewrite<unknown>[]) {
    if ('rewrite' in step) value = step.rewrite(value);
    else if (!step.passes(value)) {
      report(run, node, place, value, step.issue(value));
      broken = true;
    }
  }
  return broken ? dirty(value) : value;
}

function scalar(node: ScalarNode): Parser {
  const { kind } = node;
  const convert = node.coerce ? conversionOf(node) : undefined;
  const checked = node.checks.length > 0;
  return (input, run, place) => {
    const value = convert ? convert(input) : input;
    if (typeName(value) !== kind) return abort(run, node, place, value, wrongType(kind, value));
    return checked ? applyChecks(node, value, run, place) : value;
  };
}

/** Whether `value`, an integer beyond 2^53, is exactly the number that `written` spells. */
function isExact(written: string, value: number): boolean {
  const [mantissa] = written.split(/e/i);
  // Both have the same magnitude, so they are equal if their significant digits are.
  const significant = (digits: string): string => {
    let end = digits.length;
    while (digits[end - 1] === '0') end--;
    return digits.slice(0, end).replace(/^[-0]*/, '');
  };
  return significant(mantissa.replace('.', '')) === significant(BigInt(value).toString());
}

function number(node: Node<'number'>): Parser {
  const parse = scalar(node);
  if (!hasIntegerCheck(node)) return parse;
  return (input, run, place) => {
    if (typeof input === 'number' && Math.abs(input) > Number.MAX_SAFE_INTEGER && Number.isFinite(input)) {
      const received = run.session.settings.digits?.written(place, input);
      if (received !== undefined && !isExact(received, input)) {
        return abort(run, node, place, input, { code: 'unsafe_integer', received });
      }
    }
    return parse(input, run, place);
  };
}

/** `BigInt` takes more than linear time, so longer integers stay the number that `JSON.parse` makes of them. */
const MAX_BIGINT_DIGITS = 10_000;

/** The JSON number that is `written` so, if that has neither fraction nor exponent. */
export function exactBigInt(written: string | undefined): bigint | undefined {
  return written && written.length <= MAX_BIGINT_DIGITS && !/[.e]/i.test(written) ? BigInt(written) : undefined;
}

function bigint(node: Node<'bigint'>): Parser {
  const parse = scalar(node);
  return (input, run, place) => {
    const written = typeof input === 'number' ? run.session.settings.digits?.written(place, input) : undefined;
    return parse(exactBigInt(written) ?? input, run, place);
  };
}

export const scalarParsers: Parsers<ScalarNode['kind'] | 'numberText' | 'type' | 'unknown' | 'literal' | 'enum'> = {
  string: scalar,
  boolean: scalar,
  number,
  bigint,

  date: (node) => (input, run, place) => {
    const value = node.coerce ? conversionOf(node)(input) : input;
    if (!(value instanceof Date)) return abort(run, node, place, value, wrongType('date', value));
    if (Number.isNaN(value.getTime())) return abort(run, node, place, value, { code: 'invalid_date' });
    return applyChecks(node, new Date(value.getTime()), run, place);
  },

  numberText: (node) => (input, run, place) => {
    if (typeName(input) !== 'number') return abort(run, node, place, input, wrongType('number', input));
    return run.session.settings.digits?.written(place, input as number) ?? String(input);
  },

  type: (node) => {
    const accepted = node.name === 'void' ? 'undefined' : node.name;
    return (input, run, place) =>
      typeName(input) === accepted ? input : abort(run, node, place, input, wrongType(node.name, input));
  },

  unknown: (node) => (input, run, place) =>
    node.defined && input === undefined ? abort(run, node, place, input, wrongType('any', input)) : input,

  literal: (node) => (input, run, place) =>
    input === node.value
      ? input
      : abort(run, node, place, input, { code: 'invalid_literal', expected: node.value, received: input }),

  enum: (node) => {
    const members = new Set<unknown>(node.values);
    return (input, run, place) => {
      if (members.has(input)) return input;
      return typeof input === 'string' || (node.native && typeName(input) === 'number')
        ? abort(run, node, place, input, { code: 'invalid_enum_value', received: input, options: [...node.values] })
        : abort(run, node, place, input, wrongType(listValues(node.values), input));
    };
  },
};
