import { isJsonSchemaLike, isSchema, nodeOf } from '../schema/builders/params.js';
import type { AnySchema, ItemOutput, ItemSchema, Output } from '../schema/builders/types.js';
import { type Node, streamedAs, UNKNOWN } from '../schema/node.js';
import { LineFramer } from './framing/lines.js';
import { SequenceFramer } from './framing/sequence.js';
import { type DocumentOptions, readOptions, type StreamOptions, type StreamSettings } from './options.js';
import { type Plan, planDocument, planItems } from './plan.js';
import { emptyStats } from './pump.js';
import { StreamResult } from './result.js';
import { type StreamInput, sourceOf } from './source/input.js';

type ItemOf<Collection> = unknown extends Collection
  ? unknown
  : Collection extends readonly (infer Element)[]
    ? Element
    : Collection extends Partial<Record<infer Key, unknown>>
      ? [key: Key, value: Required<Collection>[Key]]
      : unknown;

function splitArguments(parameters: unknown[]): [schema: Node | undefined, input: unknown, options: unknown] {
  const [first, second, third] = parameters;
  if (isSchema(first) && second === undefined) {
    throw new TypeError(
      'The input must be given too. In place of body.pipeThrough(v.stream(schema)), write v.stream(schema, body).toReadableStream()',
    );
  }
  if (isSchema(first)) return [nodeOf(first), second, third];
  if (isSchema(second)) throw new TypeError('The schema comes first, then the input');
  // A function is a constructor that was not called, and three arguments leave no doubt either.
  if (typeof first === 'function' || third !== undefined || (second !== undefined && isJsonSchemaLike(first)))
    nodeOf(first as AnySchema, 'The first argument');
  return [undefined, first, second];
}

function collectionOf(node: Node): Node<'array' | 'record'> {
  const collection = streamedAs(node);
  if (typeof collection === 'object') return collection;
  if (collection) throw new TypeError(collection);
  if ('effect' in node || node.kind === 'pipe') {
    throw new TypeError(
      'v.stream never holds the whole array, so it cannot refine or transform it. Move that to the item: v.array(Item.refine(…))',
    );
  }
  throw new TypeError(
    'v.stream takes v.array(Item) or v.record(Item), around an item of any library. For a collection inside an ' +
      'object, add the path option. For NDJSON, use v.streamLines(Item, input)',
  );
}

function open(plan: Plan, settings: StreamSettings, input: unknown): StreamResult<unknown, unknown> {
  return new StreamResult({ ...plan, settings, source: sourceOf(input, settings.maxBytes), stats: emptyStats() });
}

/** Streams the elements of a JSON array, or the members of an object as `[key, value]`. */
export function stream<S extends ItemSchema, Envelope extends AnySchema = never>(
  schema: S,
  input: StreamInput,
  options?: DocumentOptions<Envelope>,
): StreamResult<ItemOf<ItemOutput<S>>, Output<Envelope>>;
export function stream<Envelope extends AnySchema = never>(
  input: StreamInput,
  options?: DocumentOptions<Envelope>,
): StreamResult<unknown, Output<Envelope>>;
export function stream(...parameters: unknown[]): StreamResult<unknown, unknown> {
  const [schema, input, options] = splitArguments(parameters);
  const collection = collectionOf(schema ?? { kind: 'array', element: UNKNOWN, checks: [] });
  const settings = readOptions(options);
  return open(planDocument(collection, settings), settings, input);
}

interface ItemCall {
  <S extends ItemSchema>(schema: S, input: StreamInput, options?: StreamOptions): StreamResult<ItemOutput<S>>;
  (input: StreamInput, options?: StreamOptions): StreamResult<unknown>;
}

function itemCall(Format: Parameters<typeof planItems>[0]): ItemCall {
  const call = (...parameters: unknown[]): StreamResult<unknown, unknown> => {
    const [item = UNKNOWN, input, options] = splitArguments(parameters);
    const settings = readOptions(options);
    return open(planItems(Format, item, settings), settings, input);
  };
  return call as ItemCall;
}

/** Streams NDJSON. The schema describes one line. */
export const streamLines = /* @__PURE__ */ itemCall(LineFramer);

/** Streams values that follow one another: glued, pretty-printed, or as in RFC 7464. The schema describes one. */
export const streamValues = /* @__PURE__ */ itemCall(SequenceFramer);
