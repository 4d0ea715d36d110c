import type { Check, Sized } from '../../schema/checks/check.js';
import { finiteCheck } from '../../schema/checks/number.js';
import { conversionOf } from '../../schema/interpret/scalars.js';
import type { Node, ScalarNode } from '../../schema/node.js';
import { isPlainPattern, sourceOf } from '../functions.js';
import type { SchemaReading } from '../library.js';
import { byLibrary, NOTHING, type ScalarStep, scalar } from '../nodes.js';
import { arrayRuleFor, asking, type RuleName, type Subject, stepFor } from '../rules.js';
import { hasOnlyKeys } from '../runnable.js';
import { tryOn, type Zod4, type ZodCheck } from './definition.js';
import { checksOf, isOwnCheck } from './own.js';
import { attemptOfCheck, checkAgrees } from './specimens.js';

const COMMON = ['check', 'error', 'abort'];
export const SCALAR_KEYS = ['type', 'checks', 'coerce', 'format'];
export const FORMAT_KEYS = [
  ...COMMON,
  ...['pattern', 'version', 'precision', 'offset', 'local', 'length', 'delimiter', 'alg', 'hostname', 'protocol'],
  ...['normalize', 'includes', 'position', 'prefix', 'suffix'],
];
const KEYS: Record<string, readonly string[] | undefined> = {
  min_length: ['minimum', 'when'],
  max_length: ['maximum', 'when'],
  length_equals: ['length', 'when'],
  greater_than: ['value', 'inclusive'],
  less_than: ['value', 'inclusive'],
  multiple_of: ['value'],
  number_format: SCALAR_KEYS,
  bigint_format: SCALAR_KEYS,
  string_format: [...SCALAR_KEYS, ...FORMAT_KEYS],
  overwrite: ['tx'],
};

// Zod makes these from functions that only their text tells from a user's. One whose whole text this is does the same.
const REWRITE = /^\(?([\w$]+)\)?\s*=>\s*\1\.(trim|toLowerCase|toUpperCase)\(\)$/;

const FINITE = /* @__PURE__ */ finiteCheck();

/** Whether the check is one of Zod's own, and so calls no function of the user. */
function isBuiltIn(check: ZodCheck): boolean {
  const { def } = check._zod;
  const keys = KEYS[def.check];
  if (!keys || !hasOnlyKeys(def, COMMON, keys) || !isOwnCheck(check)) return false;
  if (def.check === 'overwrite') return REWRITE.test(sourceOf(def.tx));
  return def.check !== 'string_format' || ['pattern', 'hostname', 'protocol'].every((key) => isPlainAt(def, key));
}

function isPlainAt(definition: object, key: string): boolean {
  const { get, value } = Object.getOwnPropertyDescriptor(definition, key) ?? {};
  return !get && (!value || isPlainPattern(value));
}

/** When the schema's checks call a function of the user. One with a condition of its own runs even on the wrong type. */
export function callsOf(checks: readonly ZodCheck[]): Node['calls'] {
  const others = checks.filter((check) => !isBuiltIn(check));
  return others.length === 0 ? undefined : others.some(({ _zod }) => _zod.def.when) ? 'always' : 'typed';
}

const LENGTH_RULES: Record<string, [RuleName, 'minimum' | 'maximum' | 'length'] | undefined> = {
  min_length: ['min', 'minimum'],
  max_length: ['max', 'maximum'],
  length_equals: ['length', 'length'],
};

/** For one of Zod's own checks on an array. Gives nothing unless it is of a length. */
export function lengthsOf(check: ZodCheck): Check<Sized> | undefined {
  const { def } = check._zod;
  const [name, key] = LENGTH_RULES[def.check] ?? [];
  if (!name || !key || !checkAgrees(check, name, 'array')) return undefined;
  return arrayRuleFor(name, def[key], () => attemptOfCheck(check));
}

/** Gives nothing for a check that may change the value in a way of its own, or that does not do what ours does. */
function stepOf(check: ZodCheck, kind: ScalarNode['kind']): ScalarStep | undefined {
  const { def } = check._zod;
  const { check: type, format, pattern, value, inclusive, tx } = def;
  const byZod = (): Check<unknown> => asking(attemptOfCheck(check));
  const tried = (name: RuleName, subject: Subject, argument?: unknown): ScalarStep | undefined =>
    checkAgrees(check, name, subject) ? (stepFor(name, argument) ?? byZod()) : undefined;
  const sized = LENGTH_RULES[type];
  if (sized) {
    const step = kind === 'string' ? (tried(sized[0], 'ascii', def[sized[1]]) as Check<Sized>) : undefined;
    // Some versions count code points, so Zod is asked unless the string is ASCII.
    if (!step?.lengths) return step;
    const { name, passes, issue } = byZod();
    return { name, passes, issue, lengths: step.lengths, inCodePoints: true } as Check<Sized>;
  }
  if (type === 'overwrite') return tried(REWRITE.exec(sourceOf(tx))?.[2] as RuleName, 'string');
  if (type === 'string_format') return pattern && tried('regex', 'string', pattern);
  if (type === 'number_format' && format === 'safeint') return tried(format, 'number');
  if (!type.endsWith('_than') || kind !== 'number') return byZod();
  return tried(`${type === 'less_than' ? 'lt' : 'gt'}${inclusive ? 'e' : ''}`, kind, value);
}

export function readScalar(schema: Zod4, kind: ScalarNode['kind']): SchemaReading<Zod4> {
  const { coerce } = schema._zod.def;
  const checks = checksOf(schema);
  const calls = callsOf(checks);
  const missing = coerce ? 'quiet' : 'refused';
  // JSON has none of these, though `v.bigint()` would take a number.
  if (!coerce && (kind === 'bigint' || kind === 'date')) return { calls, missing, node: () => NOTHING };
  const convert = coerce ? conversionOf({ kind, coerce, checks: [] }) : undefined;
  const node = (): Node => {
    if (calls) return scalar(kind, [], convert);
    const steps = checks.map((check) => stepOf(check, kind));
    if (steps.every((step) => step !== undefined))
      return scalar(kind, kind === 'number' ? [FINITE, ...steps] : steps, convert);
    return byLibrary(scalar(kind, [], convert), (value) => tryOn(schema, value));
  };
  return { calls, missing, makesBigInt: kind === 'bigint', node, rebuild: coerce ? undefined : () => schema };
}
