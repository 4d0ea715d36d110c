import { isJsonSchemaLike, isSchema, nodeOf } from '../schema/builders/params.js';
import type { AnySchema } from '../schema/builders/types.js';
import { type Node, streamedAs, UNKNOWN } from '../schema/node.js';
import type { CollectionCall, ItemCall, ItemFormat } from './call-types.js';
import type { Format } from './formats.js';
import { assertFitting, readOptions, type StreamOptions, type StreamSettings } from './options.js';
import { type Plan, planCollection, planEvents, planLines, planValues } from './plan.js';
import { StreamResult } from './result.js';
import { sourceOf } from './source/input.js';
import { emptyStats } from './stats.js';

function splitArguments(parameters: unknown[]): [schema: Node | undefined, input: unknown, options: unknown] {
  const [first, second, third] = parameters;
  if (isSchema(first) && parameters.length === 1) {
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

type AnyResult = StreamResult<unknown, unknown, unknown>;

function open(format: Format, plan: (settings: StreamSettings) => Plan, input: unknown, options: unknown): AnyResult {
  const settings = readOptions(options);
  assertFitting(format, settings);
  // A spread followed by further members is slow in V8.
  const job = { settings, source: sourceOf(input, settings), stats: emptyStats(), ...plan(settings) };
  return new StreamResult(job, (options as StreamOptions | undefined)?.onError !== undefined);
}

/** Streams the elements of a JSON array, or the members of an object as `[key, value]`. */
export const stream = ((...parameters: unknown[]): AnyResult => {
  const [schema, input, options] = splitArguments(parameters);
  const collection = collectionOf(schema ?? { kind: 'array', element: UNKNOWN, checks: [] });
  return open(collection.kind, (settings) => planCollection(collection, settings), input, options);
}) as CollectionCall;

/** `plan` is passed in, so that a bundle holds only the formats that it uses. */
function itemCall<Name extends ItemFormat>(
  format: Name,
  plan: (item: Node, settings: StreamSettings) => Plan,
): ItemCall<Name> {
  const call = (...parameters: unknown[]): AnyResult => {
    const [item = UNKNOWN, input, options] = splitArguments(parameters);
    return open(format, (settings) => plan(item, settings), input, options);
  };
  return call as ItemCall<Name>;
}

/** Streams NDJSON. The schema describes one line. */
export const streamLines = /* @__PURE__ */ itemCall('lines', planLines);

/** Streams values that follow one another: glued, pretty-printed, or as in RFC 7464. The schema describes one. */
export const streamValues = /* @__PURE__ */ itemCall('values', planValues);

/** Streams server-sent events. The schema describes the data of one. */
export const streamEvents = /* @__PURE__ */ itemCall('events', planEvents);
