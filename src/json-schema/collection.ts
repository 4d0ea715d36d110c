import type { Node } from '../schema/node.js';
import { isSchemaObject, type JsonSchema } from './json.js';
import type { Lowering } from './lower.js';
import { lengthChecks } from './lower-types.js';
import { behindReferences } from './shapes.js';

const STREAMABLE = {
  array: ['type', 'items', 'minItems', 'maxItems'],
  object: ['type', 'additionalProperties', 'propertyNames'],
};

/** A document that describes a whole collection, as `v.stream` takes it, or the reason why it is none. */
export function collectionIn(root: JsonSchema, lowering: Lowering): Node<'array' | 'record'> | string {
  const schema = behindReferences(root);
  const type = isSchemaObject(schema) ? String(schema.type) : undefined;
  if (!isSchemaObject(schema) || (type !== 'array' && (type !== 'object' || 'properties' in schema))) {
    return 'v.stream takes a JSON Schema of type array. For the schema of one item, use v.array(schema)';
  }
  const whole = Object.keys(schema).find(
    (keyword) => !(keyword === 'uniqueItems' && !schema.uniqueItems) && !STREAMABLE[type].includes(keyword),
  );
  if (whole)
    return `v.stream never holds the whole ${type}, so it cannot check "${whole}". Remove that keyword, or use safeParse`;
  const part = (keyword: string): Node => lowering.nodeFor((schema[keyword] ?? true) as JsonSchema);
  return type === 'array'
    ? { kind: 'array', element: part('items'), checks: lengthChecks(schema) }
    : { kind: 'record', key: part('propertyNames'), value: part('additionalProperties') };
}
