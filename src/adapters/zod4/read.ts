import type { ScalarNode } from '../../schema/node.js';
import { sourceOf } from '../functions.js';
import type { SchemaReading } from '../library.js';
import { ANYTHING, byLibrary, indexTags, NOTHING, NULL, orDoubtArrays, scalar, taggedOf } from '../nodes.js';
import { caught, frozen, intersecting, lazily, leaf, members, tupleReading, unionOf } from '../readings.js';
import { hasOnlyKeys } from '../runnable.js';
import { isJson } from '../shortcut.js';
import { callsOf, FORMAT_KEYS, lengthsOf, readScalar, SCALAR_KEYS } from './checks.js';
import { type Definition, type Payload, tryOn, withDefinition, withParse, withRun, type Zod4 } from './definition.js';
import { arrayFinisher, catchFinisher, intersectionFinisher, taggedFinisher, unionFinisher } from './finishers.js';
import { readObject, readRecord } from './objects.js';
import { checksOf, isOwnCheck, isOwnSchema } from './own.js';
import { readPipe } from './pipes.js';
import { runsChecksInTurn, schemaAgrees } from './specimens.js';

type Zod4Reader = (schema: Zod4, definition: Definition) => SchemaReading<Zod4> | undefined;

const wrapper = (schema: Zod4, { innerType }: Definition): SchemaReading<Zod4> => ({
  parts: [innerType],
  node: ([{ node }]) => node,
  rebuild: ([rest]) => withDefinition(schema, { innerType: rest }),
});

// Whether the default comes from a function of the user cannot be seen.
const withDefault: Zod4Reader = (schema, definition) => ({ ...wrapper(schema, definition), missing: 'calls' });

/** Some versions, and an exact optional, hand a missing value on. */
const readOptional: Zod4Reader = (schema, definition) => {
  const handsOn = definition.innerType._zod.optin !== undefined || schema._zod.traits.has('$ZodExactOptional');
  return {
    ...wrapper(schema, definition),
    missing: handsOn ? (inner) => (inner === 'refused' ? 'quiet' : inner) : 'skipped',
  };
};

const readCatch: Zod4Reader = (schema, { innerType, catchValue }) => {
  const reading: SchemaReading<Zod4> = {
    ...caught(
      innerType,
      () => tryOn(innerType, undefined),
      (rests, [{ missing }]) => withParse(schema, catchFinisher(schema, rests, missing === 'refused')),
    ),
    restTakesMissing: true,
  };
  // Later versions mark the function that they make of a value.
  const fallback = '~constantCatch' in catchValue && !innerType._zod.optin ? catchValue() : undefined;
  if (!isJson(fallback, 0)) return reading;
  const node: typeof reading.node = (parts) =>
    parts[0].isPure ? { kind: 'catch', inner: parts[0].node, fallback } : reading.node(parts);
  return { ...reading, calls: undefined, missing: 'calls', node };
};

const readUnion: Zod4Reader = (schema, { options, discriminator, inclusive, unionFallback }) => {
  const tags =
    discriminator === undefined || unionFallback || discriminator in Object.prototype
      ? undefined
      : indexTags(options.map((option) => option._zod.propValues?.[discriminator]));
  if (tags) {
    return {
      parts: options,
      node: (parts) => taggedOf(discriminator as string, tags, parts),
      rebuild: (rests) => withParse(schema, taggedFinisher(discriminator as string, tags, rests)),
    };
  }
  return {
    parts: options,
    isOutline: discriminator !== undefined || inclusive === false,
    node: unionOf,
    rebuild: (rests) => withParse(schema, unionFinisher(schema, rests)),
  };
};

const readTuple: Zod4Reader = (schema, { items, rest }) =>
  tupleReading(
    items,
    rest,
    (items, rest) => withDefinition(schema, { items, rest }),
    (tuple, last) =>
      !last || (last.missing === 'refused' && !items[items.length - 1]._zod.optin)
        ? tuple
        : orDoubtArrays(tuple, 0, items.length - 1),
  );

const INSTANCE_TEST = /^\(?([\w$]+)\)?\s*=>\s*\1 instanceof [\w$]+$/;
const INSTANCE_CHECK = /^[^{]*\{\s*(if\s*\(!\()?[\w$]+\.value instanceof [\w$]+[\s)|{]*[\w$]+\.issues\.push\(/;

/** Whether it is a `z.instanceof` of a class of which JSON has no instances. Asking that calls no function of the user. */
function takesNoJson(schema: Zod4): boolean {
  const { def, bag } = schema._zod;
  const [check, ...others] = checksOf(schema);
  return (
    bag.Class?.[Symbol.hasInstance] === Function[Symbol.hasInstance] &&
    def.abort === true &&
    others.length === 0 &&
    INSTANCE_TEST.test(sourceOf(def.fn)) &&
    isOwnSchema(schema) &&
    (INSTANCE_CHECK.test(sourceOf(check._zod.check)) || isOwnCheck(check)) &&
    !check._zod.def.when &&
    [undefined, null, true, 0, '', [], {}].every((value) => !tryOn(schema, value))
  );
}

const scalarRow: [readonly string[], Zod4Reader] = [
  [...SCALAR_KEYS, ...FORMAT_KEYS],
  (schema, { type }) => readScalar(schema, type as ScalarNode['kind']),
];
// The key of a partial record has its set of values taken away, and still takes them.
const readMembers: Zod4Reader = ({ _zod }, { entries = {}, values = Object.values(entries) }) => {
  const takes = (value: unknown): boolean => (_zod.parse({ value, issues: [] }, {}) as Payload).issues.length === 0;
  return members(_zod.values ? [..._zod.values] : values.filter(takes));
};
const INNER = ['innerType'];

/** For each type, the properties that its definition may have. */
const TYPES: Record<string, [keys: readonly string[], Zod4Reader] | undefined> = {
  string: scalarRow,
  number: scalarRow,
  boolean: scalarRow,
  bigint: scalarRow,
  date: scalarRow,
  null: [[], () => leaf(NULL, 'refused')],
  any: [[], () => leaf(ANYTHING)],
  unknown: [[], () => leaf(ANYTHING)],
  never: [[], () => leaf(NOTHING)],
  undefined: [[], () => leaf(NOTHING)],
  literal: [['values'], readMembers],
  enum: [['entries'], readMembers],
  template_literal: [
    ['parts', 'format'],
    (schema) => leaf(byLibrary(scalar('string', []), (value) => tryOn(schema, value))),
  ],
  object: [['shape', 'catchall'], readObject],
  record: [['keyType', 'valueType', 'partial', 'mode'], readRecord],
  tuple: [['items', 'rest'], readTuple],
  union: [['options', 'discriminator', 'inclusive', 'unionFallback'], readUnion],
  array: [
    ['element'],
    (schema, { element }) => ({
      parts: [element],
      node: ([{ node }]) => ({ kind: 'array', element: node, checks: lengthChecksOf(schema) ?? [] }),
      missing: 'refused',
      rebuild: ([rest]) =>
        lengthChecksOf(schema) ? withRun(schema, arrayFinisher(rest)) : withDefinition(schema, { element: rest }),
    }),
  ],
  optional: [INNER, readOptional],
  nonoptional: [INNER, wrapper],
  default: [[...INNER, 'defaultValue'], withDefault],
  prefault: [[...INNER, 'defaultValue'], withDefault],
  catch: [[...INNER, 'catchValue'], readCatch],
  nullable: [
    INNER,
    (schema, definition) => ({
      ...wrapper(schema, definition),
      node: ([{ node }]) => ({ kind: 'nullable', inner: node }),
    }),
  ],
  readonly: [
    INNER,
    (schema, definition) => ({
      ...wrapper(schema, definition),
      node: frozen,
    }),
  ],
  lazy: [
    ['getter', '_cachedInner'],
    (schema, { getter }) => ({
      ...lazily(getter, schema._zod.innerType),
      rebuild: ([rest]) => withDefinition(schema, { getter: () => rest, _cachedInner: rest } as Partial<Definition>),
    }),
  ],
  pipe: [['in', 'out', 'transform', 'reverseTransform'], readPipe],
  intersection: [
    ['left', 'right'],
    (schema, { left, right }) =>
      intersecting([left, right], ([a, b], [{ node }]) =>
        withParse(schema, intersectionFinisher(withDefinition(schema, { left: a, right: b }), node)),
      ),
  ],
};

/** Gives nothing if the array has other checks too. */
export function lengthChecksOf(array: Zod4): NonNullable<ReturnType<typeof lengthsOf>>[] | undefined {
  const checks = checksOf(array);
  if (callsOf(checks) || (checks.length > 0 && !runsChecksInTurn(array))) return undefined;
  const lengths = checks.map(lengthsOf);
  return lengths.every((check) => check !== undefined) ? lengths : undefined;
}

export function read(schema: Zod4): SchemaReading<Zod4> | undefined {
  const { def, bag, run, parse } = schema._zod;
  if (def.type === 'custom') return takesNoJson(schema) ? leaf(NOTHING, 'refused') : undefined;
  const row = TYPES[def.type];
  const isKnown = row && hasOnlyKeys(def, ['type', 'checks', 'error'], row[0]) && isOwnSchema(schema);
  const reading = isKnown ? row[1](schema, def) : undefined;
  // What stays with Zod in any case needs no trial.
  if (!reading || (reading.isOutline !== true && !schemaAgrees(schema, row === scalarRow))) return undefined;
  if (row === scalarRow) return run === parse || runsChecksInTurn(schema) ? reading : undefined;
  const checks = def.type === 'array' && lengthChecksOf(schema) ? [] : checksOf(schema);
  // Even Zod's own checks are left to it here.
  const calls = checks.length === 0 || reading.calls === 'always' ? reading.calls : (callsOf(checks) ?? 'typed');
  // A compiled schema runs its functions twice if it fails, and a copy of it would not.
  const rebuild = bag.fallbackRun ? undefined : reading.rebuild;
  return { ...reading, calls, rebuild };
}
