import type { Parser } from './interpret/run.js';
import type { Adaptation, Node } from './node.js';

export interface ValueShortcut {
  /** Does all that needs none of the user's functions, or gives the value back. */
  readonly read: (input: unknown) => unknown;
  /** The rest, to be interpreted on what `read` gave. */
  readonly rest: Parser | undefined;
}

/** Schemas do not import the compiler or the adapters; the tape engine lends them here, once it is used. */
export const acceleration: {
  /** See `v.configure`. */
  codegen: boolean | 'wasm';
  /** Of one schema, over all its streams. New code starts out slow, while the closures are warm from other schemas. */
  itemsBeforeGenerating: number;
  /** Likewise, before the scanner gets the schema's rules. */
  itemsBeforeRules: number;
  /** The shortcut that exists for `node`, made now if `generate` is set and the runtime allows. */
  shortcutFor?: (node: Node, generate: boolean) => ValueShortcut | undefined;
  adapt?: (schema: unknown) => Adaptation | undefined;
} = { codegen: true, itemsBeforeGenerating: 1000, itemsBeforeRules: 100 };
