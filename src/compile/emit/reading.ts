import type { Kind, Node } from '../../schema/node.js';
import type { Code } from './code.js';
import type { Program } from './program.js';

/** How the code for one kind asks for the code of its parts. */
export interface Reading {
  readonly program: Program;
  /** Statements that read the value at `at` and move past it. Without a `target` the value is only checked. */
  read(node: Node, target: Code | undefined): Code;
  /** An expression that reads the value at `at` and sets `cursor.end`, or is GIVE_BACK. */
  call(node: Node, builds: boolean): Code;
  /** The same, by the interpreter. */
  interpret(node: Node): Code;
}

/** Kinds that are read in place. */
export type InlineReaders<Kinds extends Kind> = {
  [K in Kinds]: (reading: Reading, node: Node<K>, target: Code | undefined) => Code;
};

/** Kinds with a function of their own; each gives its body. */
export type FunctionReaders<Kinds extends Kind> = {
  [K in Kinds]: (reading: Reading, node: Node<K>, builds: boolean) => Code;
};
