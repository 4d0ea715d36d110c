import { isSchema, nodeOf } from '../schema/builders/params.js';
import type { AnySchema, Output } from '../schema/builders/types.js';
import { type Node, UNKNOWN } from '../schema/node.js';
import { DocumentFramer } from './framing/document.js';
import { LineFramer } from './framing/lines.js';
import { readOptions, type StreamOptions } from './options.js';
import type { Job } from './pump.js';
import { StreamResult } from './result.js';
import { type StreamInput, sourceOf } from './source/input.js';

type ItemOf<Collection> = Collection extends readonly (infer Element)[] ? Element : never;

function splitArguments(parameters: unknown[]): [schema: Node | undefined, input: unknown, options: unknown] {
  const [first, second, third] = parameters;
  if (isSchema(first)) return [nodeOf(first), second, third];
  if (isSchema(second)) throw new TypeError('The schema comes first, then the input');
  // A function is a constructor that was not called, and three arguments leave no doubt either.
  if (typeof first === 'function' || third !== undefined) nodeOf(first as AnySchema, 'The first argument');
  return [undefined, first, second];
}

function collectionOf(node: Node): Node<'array'> {
  if (node.kind === 'array') return node;
  if (node.kind === 'lazy') return collectionOf(node.resolve());
  if (node.kind === 'readonly') return collectionOf(node.inner);
  if ('effect' in node || node.kind === 'pipe') {
    throw new TypeError(
      'v.stream never holds the whole array, so it cannot refine or transform it. Move that to the item: v.array(Item.refine(…))',
    );
  }
  throw new TypeError(
    "v.stream takes v.array(Item), with jsonweir's own v.array around an item of any library. For NDJSON, use v.streamLines(Item, input)",
  );
}

function open(item: Node, input: unknown, options: unknown, makeFramer: Job['makeFramer']): StreamResult<unknown> {
  const settings = readOptions(options);
  const stats = { items: 0, valid: 0, invalid: 0, bytes: 0, compiled: 0, stoppedBy: undefined };
  return new StreamResult({ item, settings, source: sourceOf(input), makeFramer, stats, errors: [] });
}

/** Streams the elements of a JSON array. */
export function stream<S extends AnySchema>(
  schema: S,
  input: StreamInput,
  options?: StreamOptions,
): StreamResult<ItemOf<Output<S>>>;
export function stream(input: StreamInput, options?: StreamOptions): StreamResult<unknown>;
export function stream(...parameters: unknown[]): StreamResult<unknown> {
  const [schema, input, options] = splitArguments(parameters);
  const { element, checks } = collectionOf(schema ?? { kind: 'array', element: UNKNOWN, checks: [] });
  return open(element, input, options, (setup) => new DocumentFramer(setup, checks));
}

/** Streams NDJSON. The schema describes one line. */
export function streamLines<S extends AnySchema>(
  schema: S,
  input: StreamInput,
  options?: StreamOptions,
): StreamResult<Output<S>>;
export function streamLines(input: StreamInput, options?: StreamOptions): StreamResult<unknown>;
export function streamLines(...parameters: unknown[]): StreamResult<unknown> {
  const [schema = UNKNOWN, input, options] = splitArguments(parameters);
  return open(schema, input, options, (setup) => new LineFramer(setup));
}
