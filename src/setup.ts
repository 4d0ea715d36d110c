import { compileAll } from './compile/compiler.js';
import { type SlowPlace, slowPlacesOf } from './compile/explain/slow-places.js';
import { accelerate } from './engines/tape/engine.js';
import { acceleration } from './schema/acceleration.js';
import { nodeOf } from './schema/builders/params.js';
import type { ItemSchema } from './schema/builders/types.js';
import { isMembers } from './schema/values.js';

/** Generates all of a schema's code now, for runtimes that allow that only during start-up. Gives the schema back. */
export function compile<S extends ItemSchema>(schema: S): S {
  accelerate();
  compileAll(nodeOf(schema));
  return schema;
}

/** The places in an item of this schema that are not read on the fast path, each with the reason. It calls no refinement. */
export function explain(schema: ItemSchema): SlowPlace[] {
  accelerate();
  return slowPlacesOf(nodeOf(schema));
}

/**
 * With `codegen: 'wasm'`, `new Function` is never tried, and with `false` WebAssembly is not either: even a caught attempt
 * files a CSP report.
 */
export function configure(options: { codegen?: boolean | 'wasm' | undefined }): void {
  const { codegen = acceleration.codegen, ...others } = isMembers(options) ? options : { codegen: null };
  if ((typeof codegen !== 'boolean' && codegen !== 'wasm') || Object.keys(others).length > 0) {
    throw new TypeError("v.configure takes { codegen } with true, 'wasm' or false");
  }
  acceleration.codegen = codegen;
}

/** Nothing needs loading. This exists for code written against libraries that do. */
export function init(): Promise<void> {
  return Promise.resolve();
}

export function isInitialized(): boolean {
  return true;
}
