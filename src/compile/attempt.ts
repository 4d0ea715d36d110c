import { parserOf } from '../schema/interpret/interpreter.js';
import type { Parser } from '../schema/interpret/run.js';
import { UNKNOWN } from '../schema/node.js';
import { EndlessSchema } from './plan/graph.js';
import type { Split } from './plan/split.js';

/** Gives nothing for a schema that can only be interpreted. */
export function attempt<T>(make: () => T): T | undefined {
  try {
    return make();
  } catch (error) {
    // It has no end, is too deep or large for the engine, or has a `v.lazy` that names a constant which is not yet set.
    if ([EndlessSchema, RangeError, ReferenceError].some((Class) => error instanceof Class)) return undefined;
    throw error;
  }
}

/** What is left to the interpreter, if anything. */
export const restOf = ({ rest }: Split): Parser | undefined => (rest === UNKNOWN ? undefined : parserOf(rest));
