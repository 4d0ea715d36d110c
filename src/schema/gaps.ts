// Finishes an object in place. A missing key for which a function of the user is called may get a value or not, and keys
// keep the schema's order.
import { defineMember, type Members, setMember } from './values.js';

/**
 * Unless `fills` is false, the tape's reader sets the key to `undefined`, which keeps its place. Deleting that again is slow,
 * and so is making room later, so it is learned from the data which to do.
 */
export interface Gap {
  fills?: boolean;
  /** Makes the calls and drops their outcome, given the library's context. It is for an option that is known to fail. */
  readonly call?: ((context: never) => void) | undefined;
}

/** A field that has something left to do. */
export interface OpenField {
  readonly key: string;
  readonly ifPresent: boolean;
  readonly ifMissing: Gap | undefined;
  /** Set if the key counts only as an own one. */
  readonly isInherited?: boolean;
}

/** In the place of a field's output: its key is to be absent. */
export const LEFT_OUT = Symbol('left out');

/** Likewise: the key is to stay as it is for now. */
export const UNSETTLED = Symbol('unsettled');

/** Gives a field its output. `value` is what it had, and `keys` are those of the whole schema. */
export function settleField(
  object: Members,
  { key, ifMissing }: OpenField,
  value: unknown,
  output: unknown,
  keys: readonly string[],
): void {
  if (output === LEFT_OUT) {
    if (ifMissing && value === undefined) ifMissing.fills ??= false;
    if (Object.hasOwn(object, key)) delete object[key];
  } else if (ifMissing && value === undefined) {
    ifMissing.fills = true;
    if (Object.hasOwn(object, key)) object[key] = output;
    else insert(object, key, output, keys);
  } else if (!Object.is(output, value)) setMember(object, key, output);
}

function insert(object: Members, key: string, value: unknown, keys: readonly string[]): void {
  const earlier = keys.slice(0, keys.indexOf(key));
  const later = Object.entries(object).filter(([name]) => !earlier.includes(name));
  for (const [name] of later) delete object[name];
  for (const [name, member] of [[key, value] as const, ...later]) defineMember(object, name, member);
}

/** `finish` is all in which the libraries differ. It gives a field's output, and keeps its issues in `state`. */
export function objectFinisher<Field extends OpenField, State, Context>(
  keys: readonly string[],
  fields: readonly Field[],
  finish: (field: Field, value: unknown, state: State, context: Context) => unknown,
): (object: Members, state: State, context: Context) => void {
  return (object, state, context) => {
    for (let index = 0; index < fields.length; index++) {
      const field = fields[index];
      const value = field.isInherited && !Object.hasOwn(object, field.key) ? undefined : object[field.key];
      if (value === undefined ? !field.ifMissing : !field.ifPresent) continue;
      const output = finish(field, value, state, context);
      if (output !== UNSETTLED) settleField(object, field, value, output, keys);
    }
  };
}
