// A missing key for which a function of the user is called may get a value or not, and keys keep the schema's order.
import { defineMember, type Members } from './values.js';

/**
 * Unless `fills` is false, the tape's reader sets the key to `undefined`, which keeps its place. Deleting that again is slow,
 * and so is making room later, so it is learned from the data which to do.
 */
export interface Gap {
  fills?: boolean;
}

/** Leaves the missing key out. */
export function leaveOpen(output: Members, key: string, gap: Gap): void {
  gap.fills ??= false;
  if (Object.hasOwn(output, key)) delete output[key];
}

/** Sets the missing key, at its place among `keys`. */
export function fillIn(output: Members, key: string, value: unknown, gap: Gap, keys: readonly string[]): void {
  gap.fills = true;
  if (Object.hasOwn(output, key)) {
    output[key] = value;
    return;
  }
  const earlier = keys.slice(0, keys.indexOf(key));
  const later = Object.entries(output).filter(([name]) => !earlier.includes(name));
  for (const [name] of later) delete output[name];
  for (const [name, member] of [[key, value] as const, ...later]) defineMember(output, name, member);
}
