// Most members of a large document say only "a string" or "a list of that", in words of their own. Such a leaf is well
// formed in every dialect and names no place, so it needs no meta-schema and no index, and equal ones are linked once.
import { isSchemaObject, type SchemaObject } from './json.js';

const TYPE_NAMES = new Set<unknown>(['null', 'boolean', 'integer', 'number', 'string', 'array', 'object']);
const TEXTS = new Set(['$ref', 'description', 'title', 'format', 'pattern']);
const MOST_COMPARED = 8;

export function isLeaf(schema: unknown, mayHaveItems = true): schema is SchemaObject {
  if (!isSchemaObject(schema)) return false;
  for (const keyword in schema) {
    const value = schema[keyword];
    if (keyword === 'items') {
      if (!mayHaveItems || !isLeaf(value, false)) return false;
    } else if (keyword === 'type' ? !TYPE_NAMES.has(value) : typeof value !== 'string' || !TEXTS.has(keyword))
      return false;
  }
  return true;
}

function meansSame(a: SchemaObject | undefined, b: SchemaObject | undefined): boolean {
  if (!a || !b) return a === b;
  const isSame = a.$ref === b.$ref && a.type === b.type && a.pattern === b.pattern && a.format === b.format;
  return isSame && meansSame(a.items as SchemaObject, b.items as SchemaObject);
}

/** The leaves of one resource, in which a reference means the same everywhere. */
export class Leaves {
  readonly #known = new Map<unknown, SchemaObject[]>();

  /** An earlier one that means the same, or else `leaf`. */
  firstLike(leaf: SchemaObject): SchemaObject {
    const { $ref, pattern, format, type } = (leaf.items as SchemaObject | undefined) ?? leaf;
    const key = $ref ?? pattern ?? format ?? type;
    const alike = this.#known.get(key) ?? [];
    for (let index = 0; index < alike.length; index++) if (meansSame(alike[index], leaf)) return alike[index];
    if (alike.length < MOST_COMPARED) this.#known.set(key, [...alike, leaf]);
    return leaf;
  }
}
