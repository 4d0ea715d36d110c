// What a linked schema certainly demands, whatever else it may.

import type { Primitive } from '../schema/issues.js';
import { childAt } from '../schema/values.js';
import { isSchemaObject, type JsonSchema, type SchemaObject } from './json.js';

/** `schema` and the schemas that it includes through `allOf` or a reference. */
export function conjuncts(schema: JsonSchema | undefined, without?: SchemaObject): SchemaObject[] {
  if (!isSchemaObject(schema)) return [];
  if (!schema.allOf) return [schema];
  const found = new Set([schema]);
  for (const each of found)
    for (const part of (each.allOf as JsonSchema[]) ?? [])
      if (isSchemaObject(part) && part !== without) found.add(part);
  return [...found];
}

/** The schema behind any number of plain references. */
export function behindReferences(schema: JsonSchema): JsonSchema {
  const only = isSchemaObject(schema) && Object.keys(schema).length === 1 && (schema.allOf as JsonSchema[] | undefined);
  return only && only.length === 1 ? behindReferences(only[0]) : schema;
}

export function typesOf(schema: JsonSchema | undefined): string[] | undefined {
  const type = conjuncts(schema).find((part) => part.type !== undefined)?.type;
  return type === undefined ? undefined : ([type].flat() as string[]);
}

/** As `typesOf`, and of a choice those of its options. Choices may share theirs, so it goes down only a few levels. */
export function typesAmong(schema: JsonSchema, levels = 3): string[] | undefined {
  const own = typesOf(schema);
  if (own || levels === 0) return own;
  const [options] = conjuncts(schema).flatMap(({ anyOf, oneOf }) => ((anyOf ?? oneOf) ? [anyOf ?? oneOf] : []));
  const types = (options as JsonSchema[] | undefined)?.map((option) => typesAmong(option, levels - 1));
  return types?.every((names) => names !== undefined) ? types.flat() : undefined;
}

/** `type` is a name that `typeName` gives. */
export function isAmong(types: readonly string[] | undefined, type: string): boolean {
  return types?.some((name) => name.replace('integer', 'number') === type) ?? true;
}

export const admits = (schema: JsonSchema, type: string): boolean => isAmong(typesOf(schema), type);

const IN_PLACE = ['allOf', 'anyOf', 'oneOf', 'not', 'if', 'then', 'else'];
const DEPENDENT = ['dependentSchemas', 'dependencies'];

/** The schemas that apply to the same value as `schema`. */
export function inPlace(schema: SchemaObject): SchemaObject[] {
  let parts: unknown[] = [];
  for (const keyword of IN_PLACE) if (keyword in schema) parts = parts.concat(schema[keyword]);
  for (const keyword of DEPENDENT) if (keyword in schema) parts = parts.concat(Object.values(schema[keyword] ?? {}));
  return parts.filter(isSchemaObject);
}

export const isScalar = (value: unknown): value is Primitive => value === null || typeof value !== 'object';

export function membersOf(schema: SchemaObject): unknown[] | undefined {
  return 'const' in schema ? [schema.const] : (schema.enum as unknown[] | undefined);
}

export function tagsOf(option: JsonSchema, key: string): Primitive[] | undefined {
  const fields = conjuncts(option).flatMap((part) =>
    conjuncts(childAt(part.properties, key) as JsonSchema | undefined),
  );
  const [first, ...others] = fields.map(membersOf).filter((members) => members !== undefined);
  // A base may list all tags, of which the option picks its own.
  return first?.every(isScalar) ? first.filter((tag) => others.every((members) => members.includes(tag))) : undefined;
}

export function requires(schema: JsonSchema, key: string): boolean {
  return conjuncts(schema).some((part) => (part.required as string[] | undefined)?.includes(key));
}

export interface Tag {
  readonly key: string;
  /** The index of the option for each value. */
  readonly options: ReadonlyMap<Primitive, number>;
  /** The indexes of the options that any value of this key may fit. */
  readonly untagged: readonly number[];
}

/** A key whose values at least `fewest` options list, and no two of them the same. */
export function findTag(options: readonly JsonSchema[], fewest: number = options.length): Tag | undefined {
  const parts = options.map((option) => conjuncts(option));
  // So many options have the key that it is in one of these.
  const firsts = parts.slice(0, Math.floor(options.length - fewest) + 1).flat();
  for (const key of new Set(firsts.flatMap((part) => Object.keys(part.properties ?? {})))) {
    const holders = parts.filter((own) => own.some((part) => childAt(part.properties, key) !== undefined));
    if (holders.length < fewest) continue;
    // Where some may go without, so does one that lists several values, which may be those of the others.
    const tags = options
      .map((option) => tagsOf(option, key))
      .map((values) => (fewest === options.length || values?.length === 1 ? values : undefined));
    const untagged = [...tags.keys()].filter((index) => !tags[index]);
    const pairs = tags.flatMap((values = [], index) => values.map((value) => [value, index] as const));
    const byValue = new Map(pairs);
    if (options.length - untagged.length >= fewest && byValue.size === pairs.length)
      return { key, options: byValue, untagged };
  }
  return undefined;
}
