import { type Field, type Node, tagValues } from '../../schema/node.js';
import { takesNoInput } from '../functions.js';
import { hasOnlyKeys, lazily, leaf, type Part, type Reading } from '../library.js';
import {
  ANYTHING,
  hasInheritedKey,
  indexTags,
  NOTHING,
  NULL,
  objectOf,
  oddKeysOf,
  oneOf,
  optional,
  orDoubtArrays,
  recordOf,
  SUSPECT_KEYS,
  scalar,
  taggedOf,
} from '../nodes.js';
import { type Dataset, tryOn, type Valibot } from './definition.js';
import { isOwnSchema } from './own.js';
import { converts, readPipe } from './pipes.js';

type Reader = (schema: Valibot) => Reading<Valibot> | undefined;

const mayBeMissing = ({ type }: Valibot): boolean => /^((exact_)?optional|nullish)$/.test(type);

/** Valibot takes an array for an object, unless that lacks a key which is required. */
const mayTakeArrays = ({ entries }: Valibot): boolean =>
  Object.entries(entries).every(
    ([key, entry]) => mayBeMissing(entry) || 'fallback' in entry || key in [] || /^\d+$/.test(key),
  );

function fieldOf(key: string, entry: Valibot, { node, isPure }: Part): Field {
  if (isPure && !mayBeMissing(entry)) return [key, node];
  return [
    key,
    isPure && entry.default !== undefined ? { kind: 'default', inner: node, fallback: entry.default } : optional(node),
  ];
}

const PASSING = { '~run': (dataset: Dataset) => ({ ...dataset, typed: true }) } as unknown as Valibot;

function oddKeysIn(object: Valibot, isStrict: boolean): readonly string[] {
  const bare: Valibot = { ...object, entries: {}, rest: PASSING };
  // An async object could not be tried without waiting.
  return object.async ? SUSPECT_KEYS : oddKeysOf(object.reference, isStrict, (input) => tryOn(bare, input)?.value);
}

function objectRow(extras: Node<'object'>['extras']): [string[], Reader] {
  const read: Reader = (schema) => {
    const { entries, rest } = schema;
    if (hasInheritedKey(entries)) return undefined;
    const keys = Object.keys(entries);
    return {
      parts: [...Object.values(entries), ...(rest ? [rest] : [])],
      signature: String(keys),
      node: (parts) => {
        const object = objectOf(
          keys.map((key, index) => fieldOf(key, entries[key], parts[index])),
          parts[keys.length]?.node ?? extras,
          extras === 'strip' ? [] : oddKeysIn(schema, extras === 'strict'),
        );
        return mayTakeArrays(schema) ? orDoubtArrays(object) : object;
      },
      rebuild: (rests) => ({
        ...schema,
        entries: Object.fromEntries(keys.map((key, index) => [key, rests[index]])),
        rest: rests[keys.length],
      }),
    };
  };
  return [['entries', 'rest'], read];
}

const readTuple: Reader = (schema) => {
  const { type, items, rest } = schema;
  return {
    parts: rest ? [...items, rest] : items,
    node: (parts) => {
      const others = parts[items.length]?.node ?? (type === 'loose_tuple' ? ANYTHING : undefined);
      const tuple: Node = { kind: 'tuple', items: items.map((_, index) => parts[index].node), rest: others };
      const needsLast =
        /^(string|number|boolean|literal|picklist|.*object|array|.*tuple)$/.test(items.at(-1)?.type ?? '') &&
        parts[items.length - 1].isPure;
      const atLeast =
        needsLast && !('literal' in (items.at(-1) as Valibot)) ? tuple : orDoubtArrays(tuple, 0, items.length - 1);
      // The plain tuple drops further elements.
      return type === 'tuple' ? orDoubtArrays(atLeast, items.length + 1) : atLeast;
    },
    rebuild: (rests) => ({ ...schema, items: rests.slice(0, items.length), rest: rests[items.length] }),
  };
};

const readVariant: Reader = (schema) => {
  const { key, options } = schema;
  const tags = indexTags(options.map(({ entries }) => tagsOf(entries?.[key])));
  if (key in [] || /^\d+$/.test(key)) return undefined;
  // Options that share a tag, or are variants themselves, are tried in turn, but one that only broke a rule ends that.
  if (!tags) return { parts: options, isOutline: true, node: unionOf };
  return {
    parts: options,
    // The rest would look for the tag in what such an option has made of the object.
    mustBePure: options.some(converts) ? options : [],
    node: (parts) => taggedOf(key, tags, parts),
    rebuild: (rests) => ({ ...schema, options: rests }),
  };
};

function tagsOf(tag: Valibot | undefined): readonly unknown[] | undefined {
  const reading = tag && /^(literal|picklist|enum)$/.test(tag.type) && !tag.pipe ? read(tag) : undefined;
  const values = reading ? tagValues(reading.node([])) : [];
  return values.length > 0 ? values : undefined;
}

const unionOf = (parts: readonly Part[]): Node => ({ kind: 'union', options: parts.map(({ node }) => node) });

function isJson(value: unknown): boolean {
  if (Object(value) !== value) return value === null || ['string', 'number', 'boolean'].includes(typeof value);
  return (
    (Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype) &&
    Object.values(value as object).every(isJson)
  );
}

const readWrapper: Reader = (schema) => {
  const { type, wrapped, default: fallback } = schema;
  const takesNull = type.startsWith('null');
  if (fallback !== undefined && (takesNull ? fallback !== null : !isJson(fallback))) return undefined;
  return {
    parts: [wrapped],
    node: ([{ node }]) => (takesNull ? { kind: 'nullable', inner: node } : node),
    // An object hands a default to its field, which could not tell it from a value that is half done.
    rebuild: fallback === undefined ? ([rest]) => ({ ...schema, wrapped: rest }) : undefined,
  };
};

const members: [string[], Reader] = [['options', 'enum'], ({ options }) => leaf(oneOf(options))];
const tuples: [string[], Reader] = [['items', 'rest'], readTuple];
const wrappers: [string[], Reader] = [['wrapped', 'default'], readWrapper];

/** For each type, the properties that its schema may have. */
const TYPES: Record<string, [keys: readonly string[], Reader] | undefined> = {
  string: [[], () => leaf(scalar('string', []))],
  number: [[], () => leaf(scalar('number', []))],
  boolean: [[], () => leaf(scalar('boolean', []))],
  null: [[], () => leaf(NULL)],
  any: [[], () => leaf(ANYTHING)],
  unknown: [[], () => leaf(ANYTHING)],
  never: [[], () => leaf(NOTHING)],
  undefined: [[], () => leaf(NOTHING)],
  literal: [['literal'], ({ literal }) => leaf(oneOf([literal]))],
  picklist: members,
  enum: members,
  object: objectRow('strip'),
  strict_object: objectRow('strict'),
  loose_object: objectRow(ANYTHING),
  object_with_rest: objectRow(ANYTHING),
  tuple: tuples,
  strict_tuple: tuples,
  loose_tuple: tuples,
  tuple_with_rest: tuples,
  optional: wrappers,
  exact_optional: wrappers,
  nullable: wrappers,
  nullish: wrappers,
  variant: [['key', 'options'], readVariant],
  union: [['options'], ({ options }) => ({ parts: options, node: unionOf })],
  array: [
    ['item'],
    (schema) => ({
      parts: [schema.item],
      node: ([{ node }]) => ({ kind: 'array', element: node, checks: [] }),
      rebuild: ([item]) => ({ ...schema, item }),
    }),
  ],
  record: [
    ['key', 'value'],
    (schema) => ({
      parts: [schema.key, schema.value],
      key: schema.key,
      node: ([key, value]) => orDoubtArrays(recordOf(key.node, value.node)),
      rebuild: ([key, value]) => ({ ...schema, key: key as Valibot['key'], value }),
    }),
  ],
  // A getter that takes the input is a function of the user like any other.
  lazy: [['getter'], (schema) => (takesNoInput(schema.getter) && !schema.async ? lazily(schema.getter) : undefined)],
};

const COMMON = ['kind', 'type', 'reference', 'expects', 'async', 'message', '~standard', '~run'];

export function read(schema: Valibot): Reading<Valibot> | undefined {
  const row = TYPES[schema.type];
  const isExpected = row && hasOnlyKeys(schema, COMMON, row[0]) && isOwnSchema(schema);
  const reading = schema.pipe ? readPipe(schema, schema.pipe) : isExpected ? row[1](schema) : undefined;
  // An async schema gives a promise whatever its parts are.
  return reading && schema.async ? { ...reading, callsUser: true } : reading;
}
