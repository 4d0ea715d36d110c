// The keys of a streamed record. They are no part of an item, so the item's builder does not see them.
import type { Tape } from '../../scan/tape.js';
import type { Node } from '../../schema/node.js';
import { GIVE_BACK } from '../../schema/signals.js';
import { Places } from '../plan/places.js';
import { stringReader } from './strings.js';
import { applierOf } from './values.js';
import { unwrapped } from './wrappers.js';

/** Both functions give GIVE_BACK for a key that they leave to the interpreter. */
export interface KeyReader {
  read(key: string): unknown;
  /** Checks the key in a slot, where it can without making a string. */
  checkerOn(tape: Tape): (slot: number) => unknown;
}

function guarded<Input>(read: (input: Input) => unknown): (input: Input) => unknown {
  return (input) => {
    try {
      return read(input);
    } catch {
      // The stack is full, or another library's description is in doubt.
      return GIVE_BACK;
    }
  };
}

/** For a schema that calls none of the user's functions. */
export function keyReaderOf(schema: Node): KeyReader {
  const node = unwrapped(schema);
  const read = guarded(applierOf(node));
  return {
    read,
    // The scanner decodes every key, so what the reader wants of its place is there already.
    checkerOn: (tape) =>
      node.kind === 'string' && !node.coerce
        ? guarded(stringReader({ tape }, node, new Places().of([]), false))
        : (slot) => read(tape.string(slot)),
  };
}
