import type { Parser } from './interpret/run.js';
import type { Adaptation, Node } from './node.js';

/** What generated code returns when it leaves a value to the interpreter. */
export const GIVE_BACK = Symbol('give back');

/** What the builder returns for an item that it knows to be invalid. Only the interpreter can say why. */
export const INVALID = Symbol('invalid');

export interface ValueShortcut {
  /** Does all that needs none of the user's functions, or gives the value back. */
  readonly read: (input: unknown) => unknown;
  /** The rest, to be interpreted on what `read` gave. */
  readonly rest: Parser | undefined;
}

/** Schemas do not import the compiler or the adapters; the package's entry point plugs them in here. */
export const acceleration: {
  enabled: boolean;
  /** The shortcut that exists for `node`, made now if `generate` is set and the runtime allows. */
  shortcutFor?: (node: Node, generate: boolean) => ValueShortcut | undefined;
  adapt?: (schema: unknown) => Adaptation | undefined;
} = { enabled: true };
