import type { Kind, Node } from '../node.js';
import type { Parser } from './run.js';

export type ParserOf = (node: Node) => Parser;

/** The rows of the interpreter's table for some kinds. */
export type Parsers<Kinds extends Kind> = { [K in Kinds]: (node: Node<K>, parserOf: ParserOf) => Parser };
