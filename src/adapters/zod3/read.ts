import type { Check, Sized } from '../../schema/checks/check.js';
import { CONVERSIONS } from '../../schema/interpret/scalars.js';
import type { ScalarNode } from '../../schema/node.js';
import { isPlainPattern } from '../functions.js';
import type { SchemaReading } from '../library.js';
import { ANYTHING, byLibrary, NOTHING, NULL, recordOf, type ScalarStep, scalar, taggedOf } from '../nodes.js';
import { fieldByTrial, objectReading } from '../objects.js';
import {
  caught,
  frozen,
  intersecting,
  lazily,
  leaf,
  members,
  transparent,
  tupleReading,
  unionOf,
} from '../readings.js';
import { arrayRuleFor, type RuleName, stepFor } from '../rules.js';
import { hasOnlyKeys, worded } from '../runnable.js';
import { type Definition, tryOn, withDefinition, type Zod3, type ZodCheck } from './definition.js';
import { finishCatch, finishObject, finishUnion, hurried } from './finishers.js';
import { formatCheckOf } from './formats.js';
import { isOwn } from './own.js';
import { watchedEffect } from './promises.js';
import { attemptOfRule, checkAgrees, runsChecksInTurn, schemaAgrees } from './specimens.js';

type Zod3Reader = (schema: Zod3, definition: Definition) => SchemaReading<Zod3> | undefined;

const STRING_RULES = ['min', 'max', 'length', 'regex', 'trim', 'toLowerCase', 'toUpperCase'];

function nameOf({ kind: name, inclusive }: ZodCheck, kind: 'string' | 'number'): string | undefined {
  if (kind === 'string') return STRING_RULES.includes(name) ? name : undefined;
  if (name === 'min' || name === 'max') return `${name === 'max' ? 'lt' : 'gt'}${inclusive ? 'e' : ''}`;
  return name === 'int' || name === 'finite' ? name : undefined;
}

/** Gives nothing if only Zod has one of the checks. */
function stepsOf(schema: Zod3, checks: readonly ZodCheck[], kind: ScalarNode['kind']): ScalarStep[] | undefined {
  if (kind !== 'string' && kind !== 'number') return checks.length === 0 ? [] : undefined;
  const steps: ScalarStep[] = [];
  for (const check of checks) {
    const name = nameOf(check, kind) as RuleName | undefined;
    const isExpected = name && hasOnlyKeys(check, ['kind', 'message', 'value', 'inclusive', 'regex']);
    const step = name
      ? isExpected && checkAgrees(schema, check, name, kind) && stepFor(name, check.regex ?? check.value)
      : kind === 'string' && formatCheckOf(schema, check);
    if (!step) return undefined;
    steps.push(step);
  }
  return steps.length < 2 || runsChecksInTurn(schema, kind) ? steps : undefined;
}

function scalarRow(kind: ScalarNode['kind']): [string[], Zod3Reader] {
  const read: Zod3Reader = (schema, { checks = [], coerce }) => {
    if (!checks.every((check) => check.kind !== 'regex' || isPlainPattern(check.regex))) return undefined;
    if (!coerce && (kind === 'bigint' || kind === 'date')) return leaf(NOTHING);
    // Where the conversion throws, so may Zod.
    const convert = coerce ? CONVERSIONS[kind] : undefined;
    const steps = stepsOf(schema, checks, kind);
    const node = steps
      ? scalar(kind, steps, convert)
      : byLibrary(scalar(kind, [], convert), (value) => tryOn(schema, value));
    return { ...leaf(node, coerce ? 'quiet' : 'refused'), makesBigInt: kind === 'bigint' };
  };
  return [['checks', 'coerce'], read];
}

const LENGTH_RULES = [
  ['length', 'exactLength'],
  ['min', 'minLength'],
  ['max', 'maxLength'],
] as const;

/** Gives nothing if one of the array's rules does not do what ours does. */
export function lengthChecksOf(array: Zod3): Check<Sized>[] | undefined {
  const checks: Check<Sized>[] = [];
  for (const [name, key] of LENGTH_RULES) {
    const bound = array._def[key];
    if (!bound) continue;
    const attempt = () => attemptOfRule(array, key, bound.value);
    const check = checkAgrees(array, key, name, 'array') && arrayRuleFor(name, bound.value, attempt);
    if (!check) return undefined;
    checks.push(worded(check, bound.message));
  }
  return checks;
}

const readArray: Zod3Reader = (schema, definition) => {
  const checks = lengthChecksOf(schema);
  return (
    checks && {
      parts: [definition.type],
      missing: 'refused',
      node: ([{ node }]) => ({ kind: 'array', element: node, checks }),
      rebuild: ([type]) => withDefinition(schema, { type }),
    }
  );
};

const PASSING = { _def: {}, _parse: ({ data }) => ({ status: 'valid', value: data }) } as Zod3;

const readObject: Zod3Reader = (schema, definition) => {
  const { catchall, unknownKeys } = definition;
  const shape = definition.shape();
  const others = catchall._def.typeName === 'ZodNever' ? undefined : catchall;
  const tryWith = (fields: typeof shape, input: object): unknown =>
    tryOn(withDefinition(schema, { shape: () => fields, catchall: others ? PASSING : catchall }), input)?.value;
  return objectReading({
    shape,
    others,
    extras: unknownKeys === 'strict' || unknownKeys === 'strip' ? unknownKeys : ANYTHING,
    maker: schema.constructor,
    tryExtra: (input) => tryWith({}, input),
    field: (key, part) => fieldByTrial(key, part, () => tryWith({ [key]: shape[key] }, {})),
    finisher: (keys, fields) => finishObject(schema, keys, fields),
  });
};

const readTagged: Zod3Reader = (schema, { options, optionsMap, discriminator }) => {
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

/** A schema that runs its inner type, and then does `more`. */
function around(more: Partial<SchemaReading<Zod3>>): Zod3Reader {
  return (schema, { innerType }) => ({
    ...transparent(innerType),
    rebuild: ([rest]) => withDefinition(schema, { innerType: rest }),
    ...more,
  });
}

const readPipeline: Zod3Reader = (schema, { in: first, out }) => ({
  ...transparent(first),
  calls: 'typed',
  rebuild: ([rest], _, sequelOf) => withDefinition(schema, { in: rest, out: hurried(out, sequelOf(out)) }),
});

const readPreprocess: Zod3Reader = (schema, { schema: out }) => ({
  node: () => ANYTHING,
  calls: 'always',
  rebuild: (_rests, _, sequelOf) =>
    withDefinition(schema, { schema: hurried(out, sequelOf(out)), effect: watchedEffect(schema._def) }),
});

const readEffect: Zod3Reader = (schema, definition) => ({
  ...transparent(definition.schema),
  calls: 'typed',
  rebuild: ([rest]) => withDefinition(schema, { schema: rest, effect: watchedEffect(definition) }),
});

const INNER = ['innerType'];

/** For each type, the properties that its definition may have. */
const TYPES: Record<string, [keys: readonly string[], Zod3Reader] | undefined> = {
  ZodString: scalarRow('string'),
  ZodNumber: scalarRow('number'),
  ZodBoolean: scalarRow('boolean'),
  ZodBigInt: scalarRow('bigint'),
  ZodDate: scalarRow('date'),
  ZodNull: [[], () => leaf(NULL, 'refused')],
  ZodAny: [[], () => leaf(ANYTHING)],
  ZodUnknown: [[], () => leaf(ANYTHING)],
  ZodNever: [[], () => leaf(NOTHING)],
  ZodUndefined: [[], () => leaf(NOTHING)],
  ZodLiteral: [['value'], (_, { value }) => members([value])],
  ZodEnum: [['values'], (_, { values }) => members(Object.values(values))],
  // TypeScript's enums also map their numbers back to names, which are no members.
  ZodNativeEnum: [
    ['values'],
    (schema, { values }) => members(Object.values(values).filter((value) => tryOn(schema, value))),
  ],
  ZodObject: [['shape', 'catchall', 'unknownKeys'], readObject],
  ZodDiscriminatedUnion: [['options', 'optionsMap', 'discriminator'], readTagged],
  ZodUnion: [
    ['options'],
    (schema, { options }) => ({ parts: options, node: unionOf, rebuild: (rests) => finishUnion(schema, rests) }),
  ],
  ZodArray: [['type', 'minLength', 'maxLength', 'exactLength'], readArray],
  ZodTuple: [
    ['items', 'rest'],
    (schema, { items, rest }) =>
      tupleReading(items, rest, (items, rest) => withDefinition(schema, { items, rest: rest ?? null })),
  ],
  ZodRecord: [
    ['keyType', 'valueType'],
    (schema, { keyType, valueType }) => ({
      parts: [keyType, valueType],
      key: keyType,
      missing: 'refused',
      node: ([key, value]) => recordOf(key.node, value.node),
      rebuild: ([key, value]) => withDefinition(schema, { keyType: key, valueType: value }),
    }),
  ],
  ZodOptional: [INNER, (_, { innerType }) => ({ ...transparent(innerType), missing: 'skipped' })],
  ZodBranded: [['type'], (_, { type }) => transparent(type)],
  ZodLazy: [['getter'], (_, definition) => lazily(definition.getter, definition.getter())],
  // Whether the default comes from a function of the user cannot be seen.
  ZodDefault: [[...INNER, 'defaultValue'], (_, { innerType }) => ({ ...transparent(innerType), missing: 'calls' })],
  ZodCatch: [
    [...INNER, 'catchValue'],
    (schema, { innerType }) =>
      caught(
        innerType,
        () => tryOn(innerType, undefined),
        (rests) => finishCatch(schema, rests),
      ),
  ],
  ZodNullable: [INNER, around({ node: ([{ node }]) => ({ kind: 'nullable', inner: node }) })],
  ZodReadonly: [INNER, around({ node: frozen })],
  ZodPipeline: [['in', 'out'], readPipeline],
  ZodEffects: [
    ['schema', 'effect'],
    (schema, definition) => (definition.effect.type === 'preprocess' ? readPreprocess : readEffect)(schema, definition),
  ],
  ZodIntersection: [
    ['left', 'right'],
    (schema, { left, right }) => intersecting([left, right], ([a, b]) => withDefinition(schema, { left: a, right: b })),
  ],
};

export function read(schema: Zod3): SchemaReading<Zod3> | undefined {
  const definition = schema._def;
  const row = TYPES[definition.typeName];
  const isExpected = row && hasOnlyKeys(definition, ['typeName', 'errorMap', 'description'], row[0]);
  return isExpected && isOwn(schema) && schemaAgrees(schema) ? row[1](schema, definition) : undefined;
}
