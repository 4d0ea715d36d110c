import { printable } from '../../schema/text.js';
import { ignore, isThenable, typeName } from '../../schema/values.js';
import { StreamFailure } from '../errors.js';
import { fromNodeStream, type NodeReadable } from './node-stream.js';
import { type Source, type Step, usedUp } from './source.js';
import { NO_LIMITS, type SourceLimits, startOf } from './start.js';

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

const BORROW = Symbol('borrow');

/** Opens an input for a stream, which is done with a chunk by the next read. */
type Lender = (limits: SourceLimits) => AsyncIterator<Uint8Array>;
type Traits = Pick<Source, 'isMidFile' | 'unzstd'>;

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
  return /ArrayBuffer]$/.test(Object.prototype.toString.call(value));
}

/** The iterators and web streams that have been read here. Neither kind says so itself. */
const touched = new WeakSet<object>();

/** Something that has been read before may have more to give. If it has not, that is no empty input. */
function firstStep(from: object, step: Step | PromiseLike<Step>, wasRead: boolean): Step | PromiseLike<Step> {
  const mustGive = wasRead || touched.has(from);
  touched.add(from);
  if (!mustGive) return step;
  return Promise.resolve(step).then((first) => {
    if (first.done) throw usedUp('The input');
    return first;
  });
}

function fromIterator(open: () => Iterator<unknown> | AsyncIterator<unknown>): Source {
  let iterator: ReturnType<typeof open> | undefined;
  return {
    read: () => {
      if (iterator) return iterator.next();
      iterator = open();
      return firstStep(iterator, iterator.next(), false);
    },
    cancel: () => {
      iterator ??= open();
      touched.add(iterator);
      return iterator.return?.();
    },
  };
}

/** Uses a reader, because Safari's streams are not async iterable. */
function fromWebStream(stream: ReadableStream<unknown>): Source {
  if (stream.locked) throw new TypeError('The stream is locked: something else is reading it');
  let reader: ReadableStreamDefaultReader<unknown> | undefined;
  return {
    read: () => {
      if (reader) return reader.read();
      const wasRead = Reflect.get(stream, Symbol.for('nodejs.stream.disturbed')) === true;
      reader = stream.getReader();
      return firstStep(stream, reader.read(), wasRead);
    },
    cancel: () => {
      touched.add(stream);
      return (reader ?? stream).cancel();
    },
    release: () => reader?.releaseLock(),
  };
}

function fromBody(message: Body & Partial<Response>, limits: SourceLimits): Source {
  if (message.bodyUsed) throw new TypeError('The body has already been read; pass a clone(), or fetch it again');
  const body = sourceOf(message.body ?? '');
  const { status, statusText } = message;
  const failure = (text: string, detail = ''): StreamFailure => {
    const answer = `${status} ${printable(statusText ?? '', 100)}`.trim();
    return new StreamFailure('http_status', `The server answered ${answer}${detail}`, { status, body: text });
  };
  if (status === 202) return refusingEmpty(body, () => failure('', ', and has no result yet'));
  if (message.ok !== false) return body;
  let isCancelled = false;
  const cancel = (stalled: boolean): unknown => {
    const wasCancelled = isCancelled;
    isCancelled = true;
    return wasCancelled ? undefined : body.cancel(stalled);
  };
  const next = async (): Promise<Uint8Array | undefined> => {
    const { done, value } = await body.read();
    return done ? undefined : typeof value === 'string' ? new TextEncoder().encode(value) : (value as Uint8Array);
  };
  return {
    ...body,
    cancel,
    read: async () => {
      const text = await startOf(next, limits);
      // A source whose read has failed is not asked to cancel, so it lets go of the body itself.
      Promise.resolve(cancel(true)).catch(ignore);
      throw failure(text);
    },
  };
}

function refusingEmpty(source: Source, failure: () => Error): Source {
  let isEmpty = true;
  return {
    ...source,
    read: async () => {
      const step = await source.read();
      if (step.done && isEmpty) throw failure();
      isEmpty &&= (step.value as { length?: number }).length === 0;
      return step;
    },
  };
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
  if (input instanceof URL) return 'a URL; pass fetch(url)';
  const inner = WRAPPED_UNDER.find((key) => {
    const member = Object(Reflect.get(Object(input), key));
    return 'bodyUsed' in member || hasMethod(member, Symbol.asyncIterator);
  });
  return inner ? `an object around one; pass its .${inner}` : `${typeName(input)}. For a parsed value, use safeParse`;
}

/** Reads nothing yet. Throws a `TypeError` for what is no input. */
export function sourceOf(input: unknown, limits = NO_LIMITS): Source {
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
