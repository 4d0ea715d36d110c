const NOT_PLAIN = Symbol('not plain');
/** What is deeper may be a cycle, which `JSON.stringify` explains. */
const DEEPEST = 200;
/** An object without a prototype is a hash table, for which the engine need not make a layout at each new key. */
const MOST_KEYS_IN_LAYOUT = 5;

/** It shares the strings, of which a large document mostly consists. */
function plainCopy(value: unknown, depth: number): unknown {
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return value;
  // Adding 0 turns -0 into 0.
  if (typeof value !== 'object') return Number.isFinite(value) ? (value as number) + 0 : NOT_PLAIN;
  if (depth > DEEPEST || 'toJSON' in value) return NOT_PLAIN;
  if (Array.isArray(value)) {
    const copy: unknown[] = [];
    for (let index = 0; index < value.length; index++) {
      copy.push(plainCopy(value[index], depth + 1));
      if (copy[index] === NOT_PLAIN) return NOT_PLAIN;
    }
    return copy;
  }
  if (Object.getPrototypeOf(value) !== Object.prototype) return NOT_PLAIN;
  const keys = Object.keys(value);
  const isTable = keys.length > MOST_KEYS_IN_LAYOUT;
  const copy: Record<string, unknown> = isTable ? Object.create(null) : {};
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index];
    const member = plainCopy((value as typeof copy)[key], depth + 1);
    if (member === NOT_PLAIN || key in copy) return NOT_PLAIN;
    copy[key] = member;
  }
  return isTable ? Object.setPrototypeOf(copy, Object.prototype) : copy;
}

/** A copy as JSON has it, so that later changes to the document, and members that are not JSON, have no effect. */
export function copyOf(document: unknown): unknown {
  if (typeof document !== 'object') return document;
  const copy = plainCopy(document, 0);
  return copy === NOT_PLAIN ? JSON.parse(JSON.stringify(document)) : copy;
}
