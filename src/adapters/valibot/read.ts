import { type Node, tagValues } from '../../schema/node.js';
import { takesNoInput } from '../functions.js';
import type { Part, SchemaReading } from '../library.js';
import { ANYTHING, indexTags, NOTHING, NULL, optional, orDoubtArrays, recordOf, scalar, taggedOf } from '../nodes.js';
import { objectReading } from '../objects.js';
import { intersecting, lazily, leaf, members, tupleReading, unionOf } from '../readings.js';
import { hasOnlyKeys } from '../runnable.js';
import { isJson } from '../shortcut.js';
import { type Dataset, tryOn, type Valibot } from './definition.js';
import { finishObject, unionFinisher, variantFinisher } from './finishers.js';
import { behavesAsRead, isOwnSchema } from './own.js';
import { converts, readPipe } from './pipes.js';

type ValibotReader = (schema: Valibot) => SchemaReading<Valibot> | undefined;

const mayBeMissing = ({ type }: Valibot): boolean => /^((exact_)?optional|nullish)$/.test(type);

/** Whether the object has more to do for a missing key than to look up a value. It goes by the entry's properties alone. */
const fills = (entry: Valibot, { isPure }: Part): boolean =>
  entry.fallback !== undefined ||
  (mayBeMissing(entry) && entry.default !== undefined && !(isPure && isJson(entry.default)));

const isOfArrays = (key: string): boolean => key in [] || /^\d+$/.test(key);

/** Valibot takes an array for an object, unless that lacks a key which is required, and even then runs some entries. */
function seesArrays({ entries }: Valibot, parts: readonly Part[]): boolean {
  const all = Object.entries(entries);
  return (
    all.every(([key, entry]) => mayBeMissing(entry) || 'fallback' in entry || isOfArrays(key)) ||
    all.some(([key, entry], index) => fills(entry, parts[index]) || (isOfArrays(key) && !parts[index].isPure))
  );
}

function fieldOf(entry: Valibot, { node }: Part): Node {
  if (!mayBeMissing(entry)) return node;
  return entry.default === undefined ? optional(node) : { kind: 'default', inner: node, fallback: entry.default };
}

const PASSING = { '~run': (dataset: Dataset) => ({ ...dataset, typed: true }) } as unknown as Valibot;

function objectRow(extras: Node<'object'>['extras']): [string[], ValibotReader] {
  const read: ValibotReader = (schema) =>
    objectReading({
      shape: schema.entries,
      others: schema.rest,
      extras,
      maker: schema.reference,
      tryExtra: (input) => tryOn({ ...schema, entries: {}, rest: PASSING } as Valibot, input)?.value,
      isGap: (key, part) => fills(schema.entries[key], part),
      field: (key, part) => fieldOf(schema.entries[key], part),
      amend: (object, parts) => (seesArrays(schema, parts) ? orDoubtArrays(object) : object),
      finisher: (keys, fields) => ({ ...schema, '~run': finishObject(schema, keys, fields) }),
    });
  return [['entries', 'rest'], read];
}

const readTuple: ValibotReader = (schema) => {
  const { type, items } = schema;
  const amend = (strict: Node<'tuple'>, last: Part | undefined): Node => {
    const tuple = type === 'loose_tuple' ? { ...strict, rest: ANYTHING } : strict;
    const atLeast = last?.missing === 'refused' ? tuple : orDoubtArrays(tuple, 0, items.length - 1);
    // The plain tuple drops further elements.
    return type === 'tuple' ? orDoubtArrays(atLeast, items.length + 1) : atLeast;
  };
  return tupleReading(items, schema.rest, (items, rest) => ({ ...schema, items, rest }) as Valibot, amend);
};

const readVariant: ValibotReader = (schema) => {
  const { key, options } = schema;
  const tags = indexTags(options.map(({ entries }) => tagsOf(entries?.[key])));
  if (isOfArrays(key)) return undefined;
  // Options that share a tag, or are variants themselves, are tried in turn, but one that only broke a rule ends that.
  if (!tags) return { parts: options, isOutline: true, node: unionOf };
  return {
    parts: options,
    // The rest would look for the tag in what such an option has made of the object.
    mustBePure: options.some(converts) ? options : [],
    node: (parts) => taggedOf(key, tags, parts),
    rebuild: (rests) => ({ ...schema, '~run': variantFinisher(key, tags, rests) }),
  };
};

function tagsOf(tag: Valibot | undefined): readonly unknown[] | undefined {
  const reading = tag && /^(literal|picklist|enum)$/.test(tag.type) && !tag.pipe ? read(tag) : undefined;
  const values = reading ? tagValues(reading.node([])) : [];
  return values.length > 0 ? values : undefined;
}

const readWrapper: ValibotReader = (schema) => {
  const { type, wrapped, default: fallback } = schema;
  const takesNull = type.startsWith('null');
  if (takesNull && fallback !== undefined && fallback !== null) return undefined;
  return {
    parts: [wrapped],
    missing:
      fallback !== undefined && !isJson(fallback)
        ? 'calls'
        : (inner) => (type === 'nullable' || inner !== 'refused' ? inner : 'quiet'),
    node: ([{ node }]) => (takesNull ? { kind: 'nullable', inner: node } : node),
    rebuild: ([rest]) => ({ ...schema, wrapped: rest }),
  };
};

const choices: [string[], ValibotReader] = [['options', 'enum'], ({ options }) => members(options)];
const tuples: [string[], ValibotReader] = [['items', 'rest'], readTuple];
const wrappers: [string[], ValibotReader] = [['wrapped', 'default'], readWrapper];

/** For each type, the properties that its schema may have. */
const TYPES: Record<string, [keys: readonly string[], ValibotReader] | undefined> = {
  string: [[], () => leaf(scalar('string', []), 'refused')],
  number: [[], () => leaf(scalar('number', []), 'refused')],
  boolean: [[], () => leaf(scalar('boolean', []), 'refused')],
  null: [[], () => leaf(NULL, 'refused')],
  any: [[], () => leaf(ANYTHING)],
  unknown: [[], () => leaf(ANYTHING)],
  never: [[], () => leaf(NOTHING)],
  undefined: [[], () => leaf(NOTHING)],
  literal: [['literal'], ({ literal }) => members([literal])],
  picklist: choices,
  enum: choices,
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
  union: [
    ['options'],
    (schema) => ({
      parts: schema.options,
      node: unionOf,
      rebuild: (rests) => ({ ...schema, '~run': unionFinisher(schema, rests) }),
    }),
  ],
  intersect: [['options'], (schema) => intersecting(schema.options, (rests) => ({ ...schema, options: rests }))],
  array: [
    ['item'],
    (schema) => ({
      parts: [schema.item],
      missing: 'refused',
      node: ([{ node }]) => ({ kind: 'array', element: node, checks: [] }),
      rebuild: ([item]) => ({ ...schema, item }),
    }),
  ],
  record: [
    ['key', 'value'],
    (schema) => ({
      parts: [schema.key, schema.value],
      key: schema.key,
      missing: 'refused',
      node: ([key, value]) => orDoubtArrays(recordOf(key.node, value.node)),
      rebuild: ([key, value]) => ({ ...schema, key: key as Valibot['key'], value }),
    }),
  ],
  // A getter that takes the input is a function of the user like any other.
  lazy: [['getter'], (schema) => (takesNoInput(schema.getter) && !schema.async ? lazily(schema.getter) : undefined)],
};

const COMMON = ['kind', 'type', 'reference', 'expects', 'async', 'message', '~standard', '~run'];

export function read(schema: Valibot): SchemaReading<Valibot> | undefined {
  const row = TYPES[schema.type];
  const isExpected = row && hasOnlyKeys(schema, COMMON, row[0]) && isOwnSchema(schema);
  const reading = schema.pipe ? readPipe(schema, schema.pipe) : isExpected ? row[1](schema) : undefined;
  if (!reading) return undefined;
  if (!schema.async) return schema.pipe || reading.isOutline === true || behavesAsRead(schema) ? reading : undefined;
  // An async schema gives a promise whatever its parts are, so it cannot be tried. Only a pipe is taken apart.
  const isPipe = schema.pipe && !('entries' in schema || 'options' in schema);
  return { ...reading, calls: 'always', rebuild: isPipe ? reading.rebuild : undefined };
}
