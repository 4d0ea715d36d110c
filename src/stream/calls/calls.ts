import { isJsonSchemaLike, refuseAsSchema } from '../../schema/builders/marks.js';
import { type Node, streamedAs, UNKNOWN } from '../../schema/node.js';
import type { Surrounding } from '../documents/envelope.js';
import type { Engine } from '../engine.js';
import { emptyStats } from '../pump/stats.js';
import { resultOf, type StreamResult } from '../result/result.js';
import { sourceOf } from '../source/input.js';
import type { CollectionCall, ItemCall, ItemFormat } from './call-types.js';
import type { Format } from './formats.js';
import {
  assertFitting,
  type DocumentOptions,
  readOptions,
  type StreamOptions,
  type StreamSettings,
} from './options.js';
import { readPath, type Segment } from './path.js';
import { type Plan, planCollection } from './plan.js';

function splitArguments(
  engine: Engine,
  parameters: unknown[],
): [schema: Node | undefined, input: unknown, options: unknown] {
  const [first, second, third] = parameters;
  const schema = engine.nodeOf(first);
  if (schema && parameters.length === 1) {
    throw new TypeError(
      'The input must be given too. In place of body.pipeThrough(v.stream(schema)), write v.stream(schema, body).toReadableStream()',
    );
  }
  if (schema) return [schema, second, third];
  if (engine.nodeOf(second)) throw new TypeError('The schema comes first, then the input');
  // A function is a constructor that was not called, and three arguments leave no doubt either.
  if (typeof first === 'function' || third !== undefined || (second !== undefined && isJsonSchemaLike(first)))
    refuseAsSchema(first, 'The first argument');
  return [undefined, first, second];
}

function collectionOf(node: Node, hasPath: boolean): Node<'array' | 'record'> {
  const collection = streamedAs(node);
  if (typeof collection === 'object') return collection;
  const isOtherKind = collection
    ? collection.startsWith('v.stream takes')
    : !('effect' in node || node.kind === 'pipe');
  if (hasPath && isOtherKind) {
    throw new TypeError(
      'With path, v.stream takes a plain array or record, or a plain object that has one there. Otherwise give the collection and the rest a schema each: v.stream(v.array(Item), input, { path, envelope: Rest })',
    );
  }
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

function open(
  engine: Engine,
  format: Format,
  plan: (settings: StreamSettings) => Plan,
  input: unknown,
  options: unknown,
): AnyResult {
  const settings = readOptions(options);
  assertFitting(format, settings);
  // Before the source, which for a promise cannot be taken back.
  const planned = plan(settings);
  // A spread followed by further members is slow in V8.
  const job = { engine, settings, source: sourceOf(input, settings), stats: emptyStats(), ...planned };
  return resultOf(job, (options as StreamOptions | undefined)?.onError !== undefined);
}

/** Gives nothing unless `schema` is that of an object, and so of a whole document. */
export type DocumentSplitter = (
  schema: Node,
  path: readonly Segment[],
  nodeOf: Engine['nodeOf'],
) => { readonly collection: Node; readonly envelope: Pick<Surrounding, 'schema' | 'trim'> } | undefined;

export function collectionCall(engine: Engine, splitDocument: DocumentSplitter): CollectionCall {
  const call = (...parameters: unknown[]): AnyResult => {
    const [schema = { kind: 'array', element: UNKNOWN, checks: [] }, input, options] = splitArguments(
      engine,
      parameters,
    );
    const path = (options as DocumentOptions | undefined)?.path;
    const document = path === undefined ? undefined : splitDocument(schema, readPath('path', path), engine.nodeOf);
    const collection = collectionOf(document?.collection ?? schema, path !== undefined);
    const plan = (settings: StreamSettings): Plan => planCollection(collection, settings, engine, document?.envelope);
    return open(engine, collection.kind, plan, input, options);
  };
  return call as CollectionCall;
}

/** `plan` is passed in, so that a bundle holds only the formats that it uses. */
export function itemCall<F extends ItemFormat>(
  engine: Engine,
  format: F,
  plan: (item: Node, settings: StreamSettings) => Plan,
): ItemCall<F> {
  const call = (...parameters: unknown[]): AnyResult => {
    const [item = UNKNOWN, input, options] = splitArguments(engine, parameters);
    return open(engine, format, (settings) => plan(item, settings), input, options);
  };
  return call as ItemCall<F>;
}
