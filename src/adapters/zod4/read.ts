import type { ScalarNode } from '../../schema/node.js';
import { hasOnlyKeys, lazily, leaf, type Reading } from '../library.js';
import { ANYTHING, byLibrary, indexTags, NOTHING, NULL, oneOf, orDoubtArrays, scalar, taggedOf } from '../nodes.js';
import { checksOf, FORMAT_KEYS, lengthsOf, readScalar, SCALAR_KEYS } from './checks.js';
import { type Definition, type Payload, tryOn, withDefinition, type Zod4 } from './definition.js';
import { readObject, readRecord } from './objects.js';
import { isOwnSchema } from './own.js';
import { readPipe } from './pipes.js';

type Reader = (schema: Zod4, definition: Definition) => Reading<Zod4> | undefined;

const wrapper: Reader = (schema, { innerType }) => ({
  parts: [innerType],
  node: ([{ node }]) => node,
  rebuild: ([rest]) => withDefinition(schema, { innerType: rest }),
});

// Whether the default comes from a function of the user cannot be seen.
const withDefault: Reader = (schema, definition) => ({
  ...(wrapper(schema, definition) as Reading<Zod4>),
  callsUser: true,
});

const readUnion: Reader = (schema, { options, discriminator, inclusive, unionFallback }) => {
  const tags =
    discriminator === undefined || unionFallback || discriminator in Object.prototype
      ? undefined
      : indexTags(options.map((option) => option._zod.propValues?.[discriminator]));
  if (tags) {
    return {
      parts: options,
      node: (parts) => taggedOf(discriminator as string, tags, parts),
      rebuild: (rests) => withDefinition(schema, { options: rests }),
    };
  }
  return {
    parts: options,
    // An option that fails has called its functions too.
    mustBePure: options,
    isOutline: discriminator !== undefined || inclusive === false,
    node: (parts) => ({ kind: 'union', options: parts.map(({ node }) => node) }),
    rebuild: ([passing]) => withDefinition(schema, { options: [passing] }),
  };
};

const readTuple: Reader = (schema, { items, rest }) => ({
  parts: rest ? [...items, rest] : items,
  node: (parts) => {
    const nodes = parts.map(({ node }) => node);
    const tuple = { kind: 'tuple', items: nodes.slice(0, items.length), rest: nodes[items.length] } as const;
    const last = items.length - 1;
    const needsAll = last < 0 || (parts[last].isPure && !tryOn(items[last], undefined) && !items[last]._zod.optin);
    return needsAll ? tuple : orDoubtArrays(tuple, 0, last);
  },
  rebuild: (rests) => withDefinition(schema, { items: rests.slice(0, items.length), rest: rests[items.length] }),
});

const scalarRow: [readonly string[], Reader] = [
  [...SCALAR_KEYS, ...FORMAT_KEYS],
  (schema, { type }) => readScalar(schema, type as ScalarNode['kind']),
];
// The key of a partial record has its set of values taken away, and still takes them.
const members: Reader = ({ _zod }, { entries = {}, values = Object.values(entries) }) => {
  const takes = (value: unknown): boolean => (_zod.parse({ value, issues: [] }, {}) as Payload).issues.length === 0;
  return leaf(oneOf(_zod.values ? [..._zod.values] : values.filter(takes)));
};
const INNER = ['innerType'];

/** For each type, the properties that its definition may have. */
const TYPES: Record<string, [keys: readonly string[], Reader] | undefined> = {
  string: scalarRow,
  number: scalarRow,
  boolean: scalarRow,
  bigint: scalarRow,
  date: scalarRow,
  null: [[], () => leaf(NULL)],
  any: [[], () => leaf(ANYTHING)],
  unknown: [[], () => leaf(ANYTHING)],
  never: [[], () => leaf(NOTHING)],
  undefined: [[], () => leaf(NOTHING)],
  literal: [['values'], members],
  enum: [['entries'], members],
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
      rebuild: ([rest]) => withDefinition(schema, { element: rest }),
    }),
  ],
  optional: [INNER, wrapper],
  nonoptional: [INNER, wrapper],
  default: [[...INNER, 'defaultValue'], withDefault],
  prefault: [[...INNER, 'defaultValue'], withDefault],
  catch: [
    [...INNER, 'catchValue'],
    (_, { innerType }) => ({ parts: [innerType], callsUser: true, node: ([{ node }]) => node }),
  ],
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
      node: ([{ node, isPure }]) => (isPure ? { kind: 'readonly', inner: node } : node),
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
  // Zod merges the two sides by rules of its own.
  intersection: [
    ['left', 'right'],
    (_, { left, right }) => ({
      parts: [left, right],
      isOutline: true,
      node: ([a, b]) => ({ kind: 'intersection', left: a.node, right: b.node }),
    }),
  ],
};

/** Gives nothing if the array has other checks too. */
export function lengthChecksOf(array: Zod4): NonNullable<ReturnType<typeof lengthsOf>>[] | undefined {
  const checks = checksOf(array).map(lengthsOf);
  return checks.every((check) => check !== undefined) ? checks : undefined;
}

export function read(schema: Zod4): Reading<Zod4> | undefined {
  const { def, bag } = schema._zod;
  const row = TYPES[def.type];
  const isKnown = row && hasOnlyKeys(def, ['type', 'checks', 'error'], row[0]) && isOwnSchema(schema);
  const reading = isKnown ? row[1](schema, def) : undefined;
  if (!reading || row === scalarRow) return reading;
  const hasOwnRules = def.type === 'array' ? !lengthChecksOf(schema) : checksOf(schema).length > 0;
  // A compiled schema runs its functions twice if it fails, and a copy of it would not.
  const rebuild = bag.fallbackRun ? undefined : reading.rebuild;
  return { ...reading, callsUser: reading.callsUser || hasOwnRules, rebuild };
}
