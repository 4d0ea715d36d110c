import type { Check, Sized } from '../../schema/checks/check.js';
import { boundCheck, finiteCheck } from '../../schema/checks/number.js';
import { LOWER_CASE, TRIM, UPPER_CASE } from '../../schema/checks/string.js';
import { CONVERSIONS } from '../../schema/interpret/scalars.js';
import type { Field, ScalarNode } from '../../schema/node.js';
import { isPlainPattern } from '../functions.js';
import { hasOnlyKeys, lazily, leaf, type Reading, transparent, worded } from '../library.js';
import {
  ANYTHING,
  byLibrary,
  fieldByTrial,
  hasInheritedKey,
  lengthRule,
  matching,
  NOTHING,
  NULL,
  objectOf,
  oddKeysOf,
  oneOf,
  optional,
  recordOf,
  rule,
  type ScalarStep,
  scalar,
  taggedOf,
} from '../nodes.js';
import { type Definition, tryOn, withDefinition, type Zod3, type ZodCheck } from './definition.js';
import { isOwn } from './own.js';

type Reader = (schema: Zod3, definition: Definition) => Reading<Zod3> | undefined;

/** Gives nothing for a check that only Zod has, such as a format, whose pattern is not in the schema. */
function stepOf(check: ZodCheck, kind: ScalarNode['kind']): ScalarStep | undefined {
  const { kind: name, value, inclusive, regex } = check;
  if (!hasOnlyKeys(check, ['kind', 'message', 'value', 'inclusive', 'regex']) || Number.isNaN(value)) return undefined;
  if (kind === 'string') {
    if (name === 'min' || name === 'max') return name === 'min' ? lengthRule(value) : lengthRule(0, value);
    if (name === 'length') return lengthRule(value, value);
    return name === 'regex' ? matching(regex) : [TRIM, LOWER_CASE, UPPER_CASE].find((rewrite) => rewrite.name === name);
  }
  if (kind !== 'number') return undefined;
  if (name === 'min' || name === 'max')
    return boundCheck(kind, `${name === 'max' ? 'lt' : 'gt'}${inclusive ? 'e' : ''}`, value);
  return name === 'int' ? rule(Number.isInteger) : name === 'finite' ? finiteCheck() : undefined;
}

function scalarRow(kind: ScalarNode['kind']): [string[], Reader] {
  const read: Reader = (schema, { checks = [], coerce }) => {
    if (!checks.every((check) => check.kind !== 'regex' || isPlainPattern(check.regex))) return undefined;
    if (!coerce && (kind === 'bigint' || kind === 'date')) return leaf(NOTHING);
    // Where the conversion throws, so may Zod.
    const convert = coerce ? CONVERSIONS[kind] : undefined;
    const steps = checks.map((check) => stepOf(check, kind));
    if (steps.every((step) => step !== undefined)) return leaf(scalar(kind, steps, convert));
    return leaf(byLibrary(scalar(kind, [], convert), (value) => tryOn(schema, value)));
  };
  return [['checks', 'coerce'], read];
}

export function lengthChecksOf({ minLength: min, maxLength: max, exactLength: exact }: Definition): Check<Sized>[] {
  return [
    exact && worded(lengthRule(exact.value, exact.value), exact.message),
    min && worded(lengthRule(min.value), min.message),
    max && worded(lengthRule(0, max.value), max.message),
  ].filter((check) => check !== null);
}

const PASSING = { _def: {}, _parse: ({ data }) => ({ status: 'valid', value: data }) } as Zod3;

const readObject: Reader = (schema, definition) => {
  const { catchall, unknownKeys } = definition;
  const shape = definition.shape();
  if (hasInheritedKey(shape)) return undefined;
  const keys = Object.keys(shape);
  const hasCatchall = catchall._def.typeName !== 'ZodNever';
  const withFields = (fields: [string, Zod3][], others = catchall): Zod3 =>
    withDefinition(schema, { shape: () => Object.fromEntries(fields), catchall: others });
  return {
    parts: [...Object.values(shape), ...(hasCatchall ? [catchall] : [])],
    signature: String(keys),
    node: (parts) => {
      const fields = keys.map((key, index): Field => {
        const { node, isPure } = parts[index];
        return isPure
          ? fieldByTrial(key, node, () => tryOn(withFields([[key, shape[key]]]), {})?.value)
          : [key, optional(node)];
      });
      const mode = unknownKeys === 'strict' || unknownKeys === 'strip' ? unknownKeys : ANYTHING;
      const extras = hasCatchall ? parts[keys.length].node : mode;
      const tryExtra = (input: object): unknown => {
        const changes = { shape: () => ({}), catchall: hasCatchall ? PASSING : catchall };
        return tryOn(withDefinition(schema, changes), input)?.value;
      };
      return objectOf(
        fields,
        extras,
        extras === 'strip' ? [] : oddKeysOf(schema.constructor, extras === 'strict', tryExtra),
      );
    },
    rebuild: (rests) =>
      withFields(
        keys.map((key, index) => [key, rests[index]]),
        rests[keys.length],
      ),
  };
};

const readTagged: Reader = (schema, { options, optionsMap, discriminator }) => {
  const tags = new Map([...optionsMap].map(([tag, option]) => [tag as string, options.indexOf(option)]));
  return discriminator in Object.prototype
    ? undefined
    : {
        parts: options,
        node: (parts) => taggedOf(discriminator, tags, parts),
        rebuild: (rests) =>
          withDefinition(schema, { optionsMap: new Map([...tags].map(([tag, index]) => [tag, rests[index]])) }),
      };
};

/** A schema that runs the one under `name`, and then does `more`. */
function around(name: 'innerType' | 'schema' | 'in', more: Partial<Reading<Zod3>>): Reader {
  return (schema, definition) => ({
    ...transparent(definition[name]),
    rebuild: ([rest]) => withDefinition(schema, { [name]: rest }),
    ...more,
  });
}

const INNER = ['innerType'];

/** For each type, the properties that its definition may have. */
const TYPES: Record<string, [keys: readonly string[], Reader] | undefined> = {
  ZodString: scalarRow('string'),
  ZodNumber: scalarRow('number'),
  ZodBoolean: scalarRow('boolean'),
  ZodBigInt: scalarRow('bigint'),
  ZodDate: scalarRow('date'),
  ZodNull: [[], () => leaf(NULL)],
  ZodAny: [[], () => leaf(ANYTHING)],
  ZodUnknown: [[], () => leaf(ANYTHING)],
  ZodNever: [[], () => leaf(NOTHING)],
  ZodUndefined: [[], () => leaf(NOTHING)],
  ZodLiteral: [['value'], (_, { value }) => leaf(oneOf([value]))],
  ZodEnum: [['values'], (_, { values }) => leaf(oneOf(Object.values(values)))],
  // TypeScript's enums also map their numbers back to names, which are no members.
  ZodNativeEnum: [
    ['values'],
    (schema, { values }) => leaf(oneOf(Object.values(values).filter((value) => tryOn(schema, value)))),
  ],
  ZodObject: [['shape', 'catchall', 'unknownKeys'], readObject],
  ZodDiscriminatedUnion: [['options', 'optionsMap', 'discriminator'], readTagged],
  ZodUnion: [
    ['options'],
    (_, { options }) => ({
      parts: options,
      node: (parts) => ({ kind: 'union', options: parts.map(({ node }) => node) }),
    }),
  ],
  ZodArray: [
    ['type', 'minLength', 'maxLength', 'exactLength'],
    (schema, definition) => ({
      parts: [definition.type],
      node: ([{ node }]) => ({ kind: 'array', element: node, checks: lengthChecksOf(definition) }),
      rebuild: ([type]) => withDefinition(schema, { type }),
    }),
  ],
  ZodTuple: [
    ['items', 'rest'],
    (schema, { items, rest }) => ({
      parts: rest ? [...items, rest] : items,
      node: (parts) => ({
        kind: 'tuple',
        items: items.map((_, index) => parts[index].node),
        rest: parts[items.length]?.node,
      }),
      rebuild: (rests) =>
        withDefinition(schema, { items: rests.slice(0, items.length), rest: rests[items.length] ?? null }),
    }),
  ],
  ZodRecord: [
    ['keyType', 'valueType'],
    (schema, { keyType, valueType }) => ({
      parts: [keyType, valueType],
      key: keyType,
      node: ([key, value]) => recordOf(key.node, value.node),
      rebuild: ([key, value]) => withDefinition(schema, { keyType: key, valueType: value }),
    }),
  ],
  ZodOptional: [INNER, (_, { innerType }) => transparent(innerType)],
  ZodBranded: [['type'], (_, { type }) => transparent(type)],
  ZodLazy: [['getter'], (_, definition) => lazily(definition.getter, definition.getter())],
  // Whether the default comes from a function of the user cannot be seen.
  ZodDefault: [[...INNER, 'defaultValue'], (_, { innerType }) => ({ ...transparent(innerType), callsUser: true })],
  ZodCatch: [[...INNER, 'catchValue'], around('innerType', { callsUser: true, rebuild: undefined })],
  ZodNullable: [INNER, around('innerType', { node: ([{ node }]) => ({ kind: 'nullable', inner: node }) })],
  ZodReadonly: [
    INNER,
    around('innerType', { node: ([{ node, isPure }]) => (isPure ? { kind: 'readonly', inner: node } : node) }),
  ],
  ZodPipeline: [['in', 'out'], around('in', { callsUser: true })],
  ZodEffects: [
    ['schema', 'effect'],
    (schema, definition) =>
      definition.effect.type === 'preprocess' ? undefined : around('schema', { callsUser: true })(schema, definition),
  ],
  ZodIntersection: [
    ['left', 'right'],
    (_, { left, right }) => ({
      parts: [left, right],
      isOutline: true,
      node: ([a, b]) => ({ kind: 'intersection', left: a.node, right: b.node }),
    }),
  ],
};

export function read(schema: Zod3): Reading<Zod3> | undefined {
  const definition = schema._def;
  const row = TYPES[definition.typeName];
  const isExpected = row && hasOnlyKeys(definition, ['typeName', 'errorMap', 'description'], row[0]);
  return isExpected && isOwn(schema) ? row[1](schema, definition) : undefined;
}
