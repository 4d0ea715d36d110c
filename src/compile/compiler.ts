import { acceleration, type Shortcut, type ValueShortcut } from '../schema/acceleration.js';
import { parserOf } from '../schema/interpret/interpreter.js';
import { type Node, streamedAs, UNKNOWN } from '../schema/node.js';
import type { Cursor } from './bytes/cursor.js';
import { loadSimd } from './bytes/skip.js';
import { generateShortMakers } from './bytes/text.js';
import type { Code } from './emit/code.js';
import { Program } from './emit/program.js';
import { readerEntry } from './emit/reader.js';
import { validatorEntry } from './emit/validator.js';
import { EndlessSchema } from './plan/graph.js';
import { splitSchema } from './plan/split.js';

/** Gives the item at a position and sets `cursor.end`, or gives GIVE_BACK. */
export type ItemReader = Shortcut<(cursor: Cursor, at: number) => unknown>;

// Once refused, code generation stays so: a CSP does not change, and a Worker's start-up does not come back.
let refused = false;

function mayGenerate(): boolean {
  if (refused) return false;
  try {
    generateShortMakers();
    new Function('');
    loadSimd();
    return true;
  } catch {
    refused = true;
    return false;
  }
}

function generator<Read>(entry: (program: Program, pure: Node, hasRest: boolean) => Code) {
  const made = new WeakMap<Node, Shortcut<Read> | undefined>();
  const generate = (node: Node): Shortcut<Read> | undefined => {
    try {
      const { pure, rest } = splitSchema(node);
      if (rest === node && node !== UNKNOWN) return undefined;
      const program = new Program();
      const read = program.link<Read>(entry(program, pure, rest !== UNKNOWN));
      return { read, rest: rest === UNKNOWN ? undefined : parserOf(rest) };
    } catch (error) {
      // A schema without end, or too deep or large for the engine, can still be interpreted. So can one whose
      // `v.lazy` names a constant that is not yet set.
      if ([EndlessSchema, RangeError, ReferenceError].some((Class) => error instanceof Class)) return undefined;
      throw error;
    }
  };
  return (node: Node, mayMake = true): Shortcut<Read> | undefined => {
    if (!acceleration.enabled) return undefined;
    if (mayMake && !made.has(node) && mayGenerate()) made.set(node, generate(node));
    return made.get(node);
  };
}

/** Each gives nothing where the schema has to be interpreted. */
export const readerFor: (node: Node) => ItemReader | undefined = generator((program, pure) =>
  readerEntry(program, pure, true),
);

/** Like the reader, but it builds only what the user's functions need to see. */
export const checkerFor: (node: Node) => ItemReader | undefined = generator(readerEntry);

export const validatorFor: (node: Node, mayMake?: boolean) => ValueShortcut | undefined = generator(validatorEntry);

/** Generates all that `node` may need later: as a value, as an item, and as a streamed collection. */
export function compileAll(node: Node): void {
  validatorFor(node);
  const collection = streamedAs(node);
  const item = collection?.kind === 'array' ? collection.element : (collection?.value ?? node);
  for (const each of [node, item]) {
    readerFor(each);
    checkerFor(each);
  }
}
