// The common keywords of each type as descriptions. Only their verdicts count, so their issues are never seen.
import type { Check, Sized } from '../schema/checks/check.js';
import { boundCheck, type Comparison, finiteCheck } from '../schema/checks/number.js';
import { codePointCheck, sizeCheck } from '../schema/checks/size.js';
import { patternRule } from '../schema/checks/string.js';
import type { Field, Node } from '../schema/node.js';
import { formatCheck } from './formats.js';
import type { JsonSchema, SchemaObject } from './json.js';
import { multipleTest } from './multiple-of.js';

export type Lower = (schema: JsonSchema) => Node;

function rule<T>(name: string, passes: (value: T) => boolean): Check<T> {
  return { name, passes, issue: () => ({ code: 'custom' }) };
}

const COMPARISONS = Object.entries({ minimum: 'gte', exclusiveMinimum: 'gt', maximum: 'lte', exclusiveMaximum: 'lt' });

function lowerNumber(schema: SchemaObject, isInteger: boolean): Node {
  // Not `v`'s own int(), which refuses a rounded integer: to JSON Schema that is still an integer.
  const checks: Check<number>[] = [isInteger ? rule('integer', Number.isInteger) : finiteCheck()];
  for (const [keyword, comparison] of COMPARISONS) {
    if (keyword in schema) checks.push(boundCheck('number', comparison as Comparison, schema[keyword] as number));
  }
  const { multipleOf } = schema;
  if (typeof multipleOf === 'number') checks.push(rule('multipleOf', multipleTest(multipleOf)));
  return { kind: 'number', coerce: false, checks };
}

function lowerString({ minLength, maxLength, pattern, format }: SchemaObject): Node {
  const checks: Check<string>[] = [];
  if (typeof minLength === 'number') checks.push(codePointCheck('min', minLength));
  if (typeof maxLength === 'number') checks.push(codePointCheck('max', maxLength));
  if (pattern instanceof RegExp) checks.push({ ...rule('regex', patternRule(pattern).passes), pattern });
  const formatted = typeof format === 'string' && formatCheck(format);
  if (formatted) checks.push(formatted);
  return { kind: 'string', coerce: false, checks };
}

export function lengthChecks({ minItems, maxItems }: SchemaObject): Check<Sized>[] {
  return [
    ...(typeof minItems === 'number' ? [sizeCheck('array', 'min', minItems)] : []),
    ...(typeof maxItems === 'number' ? [sizeCheck('array', 'max', maxItems)] : []),
  ];
}

const MAX_SHORTER_TUPLES = 8;

function lowerArray(schema: SchemaObject, lower: Lower): Node {
  const prefix = (schema.prefixItems ?? []) as JsonSchema[];
  const others = (schema.items ?? true) as JsonSchema;
  const checks = lengthChecks(schema);
  if (prefix.length === 0) return { kind: 'array', element: lower(others), checks };

  // Our tuples need all their items, so each shorter length that is allowed is a tuple of its own.
  const { minItems = 0, maxItems = Number.POSITIVE_INFINITY } = schema as { minItems?: number; maxItems?: number };
  const items = prefix.slice(0, maxItems).map(lower);
  const rest = others === false || maxItems <= prefix.length ? undefined : lower(others);
  const options: Node[] = [{ kind: 'tuple', items, rest }];
  for (let length = items.length - 1; length >= minItems && options.length <= MAX_SHORTER_TUPLES; length--) {
    options.push({ kind: 'tuple', items: items.slice(0, length) });
  }
  const tuples: Node = options.length === 1 ? options[0] : { kind: 'union', options };
  const isBounded = minItems > items.length || (rest && Number.isFinite(maxItems));
  return isBounded ? { kind: 'pipe', from: tuples, to: { kind: 'array', element: lower(true), checks } } : tuples;
}

function lowerObject(schema: SchemaObject, lower: Lower): Node {
  const properties = (schema.properties ?? {}) as Record<string, JsonSchema>;
  const required = new Set((schema.required ?? []) as string[]);
  // Beside `patternProperties`, the interpreter decides which members are additional.
  const additional = ('patternProperties' in schema ? true : (schema.additionalProperties ?? true)) as JsonSchema;
  const fields = [...new Set([...Object.keys(properties), ...required])].map((key): Field => {
    const inner = lower(Object.hasOwn(properties, key) ? properties[key] : additional);
    return [key, required.has(key) ? inner : { kind: 'optional', inner }];
  });
  return { kind: 'object', fields, extras: additional === false ? 'strict' : lower(additional), verbatim: true };
}

const NUMERIC = ['multipleOf', ...COMPARISONS.map(([keyword]) => keyword)];

export const TYPES: Record<string, { keywords: string[]; lower: (schema: SchemaObject, lower: Lower) => Node }> = {
  null: { keywords: [], lower: () => ({ kind: 'type', name: 'null' }) },
  boolean: { keywords: [], lower: () => ({ kind: 'boolean', coerce: false, checks: [] }) },
  number: { keywords: NUMERIC, lower: (schema) => lowerNumber(schema, false) },
  integer: { keywords: NUMERIC, lower: (schema) => lowerNumber(schema, true) },
  string: { keywords: ['minLength', 'maxLength', 'pattern', 'format'], lower: lowerString },
  array: { keywords: ['items', 'prefixItems', 'minItems', 'maxItems'], lower: lowerArray },
  object: { keywords: ['properties', 'required', 'additionalProperties'], lower: lowerObject },
};
