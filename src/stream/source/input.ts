import { ignore, isThenable, typeName } from '../../schema/values.js';
import { StreamFailure } from '../errors.js';
import { fromIterator, fromWebStream } from './iterators.js';
import { fromNodeStream, type NodeReadable } from './node-stream.js';
import type { Source } from './source.js';
import { NO_LIMITS, type SourceLimits } from './start.js';
import { underStatus } from './status.js';

type Chunk = ArrayBufferView | ArrayBufferLike | string;

// Described by their members, so that the types of any runtime fit, with or without the DOM library.
interface WebStream {
  readonly locked: boolean;
  getReader(): unknown;
}

interface Body {
  readonly body: unknown;
  readonly bodyUsed: boolean;
}

interface BlobLike {
  readonly size: number;
  stream(): unknown;
}

type ReadyInput = Body | BlobLike | WebStream | AsyncIterable<Chunk> | Iterable<Chunk> | Chunk;

/** A `Response`, `Request`, `Blob`, web or Node stream, iterable of chunks, bytes, JSON text, or a promise of one. */
export type StreamInput = ReadyInput | PromiseLike<ReadyInput>;

/** The type of `response.body` has `null`, which is refused when the call runs. */
export type InputArgument = StreamInput | PromiseLike<ReadyInput | null> | null;

const BORROW = Symbol('borrow');

/** Opens an input for a stream, which is done with a chunk by the next read. */
type Lender = (limits: SourceLimits) => AsyncIterator<Uint8Array>;
export type Traits = Pick<Source, 'isMidFile' | 'pieceBytes' | 'masked' | 'unzstd'>;

/** An input of our own, which may reuse its buffers. */
export function lent(open: Lender, traits: Traits): AsyncIterable<Uint8Array> {
  const input = { [BORROW]: { open, traits }, [Symbol.asyncIterator]: () => open(NO_LIMITS) };
  return input;
}

function hasMethod(value: unknown, name: PropertyKey): boolean {
  return typeof Reflect.get(Object(value), name) === 'function';
}

export function isBuffer(value: unknown): value is ArrayBufferLike {
  // Not `instanceof`, which fails for a buffer from another realm.
  return 'byteLength' in Object(value) && Object.prototype.toString.call(value).endsWith('ArrayBuffer]');
}

export const SEVERAL_INPUTS = 'The input is a list of inputs. Make one stream for each input, in a loop';

/** Whether it is an input that no parsed value could be. */
export function isInput(value: unknown): boolean {
  const methods = ['then', 'getReader', 'arrayBuffer', Symbol.asyncIterator];
  return methods.some((name) => hasMethod(value, name));
}

function fromBody(message: Body & Partial<Response>, limits: SourceLimits): Source {
  if (message.bodyUsed) throw new TypeError('The body has already been read; pass a clone(), or fetch it again');
  return underStatus(message, sourceOf(message.body ?? ''), limits);
}

function fromPromise(promise: PromiseLike<unknown>, limits: SourceLimits): Source {
  let source: Source | undefined;
  let cancelled = false;
  const opening = Promise.resolve(promise).then((input) => {
    source = sourceOf(input, limits);
    if (cancelled) Promise.resolve(source.cancel(false)).catch(ignore);
    return source;
  });
  // Until the first read, nobody is there to hear of a rejection.
  opening.catch(ignore);
  return {
    read: () => source?.read() ?? opening.then((opened) => (cancelled ? { done: true } : opened.read())),
    cancel: (stalled) => {
      cancelled = true;
      return source?.cancel(stalled);
    },
    release: () => source?.release?.(),
  };
}

/** Where Hono and Fastify, Koa, undici and axios keep the stream. */
const WRAPPED_UNDER = ['raw', 'req', 'body', 'data'];

function adviceFor(input: unknown): string {
  if (input === undefined || input === null) return `${input}. Pass the request or response itself, not its body`;
  if (input instanceof URL) return 'a URL; pass fetch(url)';
  const inner = WRAPPED_UNDER.find((key) => {
    const member = Object(Reflect.get(Object(input), key));
    return 'bodyUsed' in member || hasMethod(member, Symbol.asyncIterator);
  });
  return inner ? `an object around one; pass its .${inner}` : `${typeName(input)}. For a parsed value, use safeParse`;
}

// A URL; a path from a root; a name with an extension; one with spaces, if that is JSON's. None can be JSON.
const ADDRESS =
  /^(\w+:\/\/.*|(\.{0,2}|~|[a-z]:|\\)[/\\][\w.][^\s"{]*|[^\s"{[:]+\.[a-z]{2}[\w.]*(\?\S*)?|[^\r\n"{]+\.\w*json[\w.]*)$/i;
const LONGEST_ADDRESS = 4096;

const isAddress = (text: unknown): boolean =>
  typeof text === 'string' && text.length <= LONGEST_ADDRESS && ADDRESS.test(text);

/** The text is not quoted, since a URL may hold a secret. */
function refuseAddress(): never {
  throw new StreamFailure(
    'format',
    "The input is a path or a URL, not JSON. Pass openFile(path), from 'jsonweir/node', or fetch(url)",
  );
}

/** Reads nothing yet. Throws a `TypeError` for what is no input. */
export function sourceOf(input: unknown, limits = NO_LIMITS): Source {
  if (Array.isArray(input) ? input.length > 0 && input.every(isAddress) : isAddress(input)) {
    return { read: refuseAddress, cancel: ignore };
  }
  if (typeof input === 'string' || ArrayBuffer.isView(input) || isBuffer(input)) {
    return fromIterator(() => [input].values());
  }
  if (typeof input === 'object' && input !== null) {
    if (isThenable(input)) return fromPromise(input, limits);
    if (hasMethod(input, 'getReader')) return fromWebStream(input as ReadableStream);
    if ('body' in input && 'bodyUsed' in input) return fromBody(input as Response, limits);
    if (BORROW in input) {
      const { open, traits } = input[BORROW] as { open: Lender; traits: Traits };
      return { ...fromIterator(() => open(limits)), ...traits };
    }
    if (hasMethod(input, 'question') && 'input' in input) {
      throw new TypeError('A readline interface drops the line ends. Pass the stream that it reads');
    }
    if (hasMethod(input, 'getAll') && hasMethod(input, 'append')) {
      throw new TypeError("A form is no JSON. Pass the file in it, as in form.get('file')");
    }
    if (hasMethod(input, Symbol.asyncIterator)) {
      if (hasMethod(input, 'destroy') && hasMethod(input, 'off')) return fromNodeStream(input as NodeReadable);
      return fromIterator(() => (input as AsyncIterable<unknown>)[Symbol.asyncIterator]());
    }
    if (hasMethod(input, 'stream') && 'size' in input) return sourceOf((input as Blob).stream());
    if (hasMethod(input, Symbol.iterator)) return fromIterator(() => (input as Iterable<unknown>)[Symbol.iterator]());
  }
  throw new TypeError(
    `The input must be a Response, Request, Blob, stream, iterable of chunks, bytes or JSON text, not ${adviceFor(input)}`,
  );
}
