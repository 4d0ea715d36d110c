// For the schema after a transform or a `preprocess`, which gets a value that was never on the tape.
import { acceleration } from '../schema/acceleration.js';
import type { Node } from '../schema/node.js';
import { GIVE_BACK } from '../schema/signals.js';
import { type Members, once } from '../schema/values.js';

/** Gives the schema's output, or GIVE_BACK if the library has to be asked. */
export type Shortcut = (value: unknown) => unknown;

const MAX_LEVELS = 32;

/** Whether `JSON.parse` could have made it. Only for such a value does a description speak for its library. */
export function isJson(value: unknown, levels = MAX_LEVELS): boolean {
  if (typeof value !== 'object')
    return typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
  if (value === null || levels === 0) return value === null;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++) if (!isJson(value[index], levels - 1)) return false;
    return prototype === Array.prototype;
  }
  for (const key in value) if (!isJson((value as Members)[key], levels - 1)) return false;
  return prototype === Object.prototype;
}

export function shortcutOf(description: Node): Shortcut {
  const generated = once(() => acceleration.shortcutFor?.(description, true)?.read);
  let waitsFor = acceleration.itemsBeforeGenerating;
  return (value) => {
    const read = waitsFor > 0 ? void waitsFor-- : generated();
    return read && isJson(value) ? read(value) : GIVE_BACK;
  };
}
