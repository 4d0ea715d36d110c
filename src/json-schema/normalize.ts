// Rewrites the keywords of other dialects as those of 2020-12, so that all else knows one dialect.
import type { Dialect } from './dialects.js';
import type { SchemaObject } from './json.js';

/** Marks a `contains` of 2019-09, whose matches `unevaluatedItems` does not see. */
export const CONTAINS_UNSEEN = 'containsUnseen';

const BOUNDS = [
  ['exclusiveMinimum', 'minimum'],
  ['exclusiveMaximum', 'maximum'],
];

export function normalized(keywords: SchemaObject, dialect: Dialect): SchemaObject {
  const { definitions: _, $defs: __, discriminator: ___, additionalItems, nullable, ...schema } = keywords;
  if (Array.isArray(schema.items)) {
    schema.prefixItems = schema.items;
    if (additionalItems === undefined) delete schema.items;
    else schema.items = additionalItems;
  }
  for (const [exclusive, bound] of BOUNDS) {
    if (schema[exclusive] === true && bound in schema) {
      schema[exclusive] = schema[bound];
      delete schema[bound];
    } else if (typeof schema[exclusive] === 'boolean') delete schema[exclusive];
  }
  if (nullable === true && schema.type !== undefined) schema.type = [...new Set([schema.type, 'null'].flat())];
  if (dialect.name === '2019-09' && 'contains' in schema) schema[CONTAINS_UNSEEN] = true;
  return schema;
}
