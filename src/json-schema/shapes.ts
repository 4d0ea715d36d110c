// What a linked schema certainly demands, whatever else it may.

import type { Primitive } from '../schema/issues.js';
import { childAt } from '../schema/values.js';
import { isSchemaObject, type JsonSchema, type SchemaObject } from './dialects.js';

/** `schema` and the schemas that it includes through `allOf` or a reference. */
function conjuncts(schema: JsonSchema | undefined): SchemaObject[] {
  const found = new Set(isSchemaObject(schema) ? [schema] : []);
  for (const each of found)
    for (const part of (each.allOf as JsonSchema[]) ?? []) if (isSchemaObject(part)) found.add(part);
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

export const isScalar = (value: unknown): value is Primitive => value === null || typeof value !== 'object';

export function membersOf(schema: SchemaObject): unknown[] | undefined {
  return 'const' in schema ? [schema.const] : (schema.enum as unknown[] | undefined);
}

function tagsOf(option: JsonSchema, key: string): Primitive[] | undefined {
  const fields = conjuncts(option).flatMap((part) =>
    conjuncts(childAt(part.properties, key) as JsonSchema | undefined),
  );
  const members = fields.map(membersOf).find(Boolean);
  return members?.every(isScalar) ? members : undefined;
}

export function requires(schema: JsonSchema, key: string): boolean {
  return conjuncts(schema).some((part) => (part.required as string[] | undefined)?.includes(key));
}

/** A key whose value, where it is present, fits at most one of the options. */
export function findTag(
  options: readonly JsonSchema[],
): { key: string; options: Map<Primitive, JsonSchema> } | undefined {
  for (const key of conjuncts(options[0]).flatMap((part) => Object.keys(part.properties ?? {}))) {
    const tags = options.map((option) => tagsOf(option, key));
    if (tags.includes(undefined)) continue;
    const pairs = tags.flatMap((values = [], index) =>
      values.map((value): [Primitive, JsonSchema] => [value, options[index]]),
    );
    if (new Map(pairs).size === pairs.length) return { key, options: new Map(pairs) };
  }
  return undefined;
}
