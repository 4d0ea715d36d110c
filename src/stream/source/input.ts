import { printable } from '../../schema/text.js';
import { isThenable, typeName } from '../../schema/values.js';
import { StreamFailure } from '../errors.js';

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

interface Step {
  done?: boolean | undefined;
  value?: unknown;
}

/** Any input, as chunks. */
export interface Source {
  read(): Step | PromiseLike<Step>;
  /** For a source that has neither ended nor failed. `stalled` says that a read is under way. */
  cancel(stalled: boolean): unknown;
  /** Gives back what reading took. It is called last, however the source ended. */
  release?(): void;
  /** Set if the first line is not the file's, and so says nothing about its kind or its encoding. */
  readonly isMidFile?: boolean;
}

interface NodeReadable extends AsyncIterable<unknown> {
  /** Set on a request that an HTTP server received. */
  readonly method?: unknown;
  readonly httpVersionMajor?: number;
  socket?: unknown;
  destroy(): void;
  on(event: 'error', listener: () => void): void;
  off(event: 'error', listener: () => void): void;
}

/** An iterable's second way to be read, in which it may reuse its buffers: a stream is done with a chunk by the next read. */
export const BORROW = Symbol('borrow');

/** True on such an iterable if it begins at a later line of a file. */
export const MID_FILE = Symbol('mid-file');

export const ignore = (): void => {};

function hasMethod(value: unknown, name: PropertyKey): boolean {
  return typeof Reflect.get(Object(value), name) === 'function';
}

export function isBuffer(value: unknown): value is ArrayBufferLike {
  // Not `instanceof`, which fails for a buffer from another realm.
  return /ArrayBuffer]$/.test(Object.prototype.toString.call(value));
}

function fromIterator(open: () => Iterator<unknown> | AsyncIterator<unknown>): Source {
  let iterator: ReturnType<typeof open> | undefined;
  const opened = (): ReturnType<typeof open> => {
    iterator ??= open();
    return iterator;
  };
  return { read: () => opened().next(), cancel: () => opened().return?.() };
}

/** Uses a reader, because Safari's streams are not async iterable. */
function fromWebStream(stream: ReadableStream<unknown>): Source {
  if (stream.locked) throw new TypeError('The stream is locked: something else is reading it');
  let reader: ReadableStreamDefaultReader<unknown> | undefined;
  return {
    read: () => {
      reader ??= stream.getReader();
      return reader.read();
    },
    cancel: () => (reader ?? stream).cancel(),
    release: () => reader?.releaseLock(),
  };
}

/** A request gives up its socket first, as it does under Node's own iterator, so that the server can still answer. */
function destroy(stream: NodeReadable): void {
  if (stream.httpVersionMajor === 1 && stream.method) stream.socket = null;
  stream.destroy();
}

function fromNodeStream(stream: NodeReadable): Source {
  // An error before the first read would end the process. The iterator finds it later.
  stream.on('error', ignore);
  let iterator: AsyncIterator<unknown> | undefined;
  return {
    read: () => {
      iterator ??= stream[Symbol.asyncIterator]();
      return iterator.next();
    },
    // The iterator's way also tidies its listeners, but would wait for a stalled read.
    cancel: (stalled) => (iterator && !stalled ? iterator.return?.() : destroy(stream)),
    release: () => iterator && stream.off('error', ignore),
  };
}

function fromBody(message: Body & Partial<Response>): Source {
  if (message.bodyUsed) throw new TypeError('The body has already been read; pass a clone(), or fetch it again');
  const body = sourceOf(message.body ?? '');
  if (message.ok !== false) return body;
  const { status, statusText } = message;
  return {
    ...body,
    read: () => {
      // A source whose read has failed is not asked to cancel, so it lets go of the body itself.
      Promise.resolve(body.cancel(false)).catch(ignore);
      const answer = `${status} ${printable(statusText ?? '', 100)}`.trim();
      throw new StreamFailure('http_status', `The server answered ${answer}`, { status });
    },
  };
}

function fromPromise(promise: PromiseLike<unknown>): Source {
  let source: Source | undefined;
  let cancelled = false;
  const opening = Promise.resolve(promise).then((input) => {
    source = sourceOf(input);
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

/** Reads nothing yet. Throws a `TypeError` for what is no input. */
export function sourceOf(input: unknown): Source {
  if (typeof input === 'string' || ArrayBuffer.isView(input) || isBuffer(input)) {
    return fromIterator(() => [input].values());
  }
  if (typeof input === 'object' && input !== null) {
    if (isThenable(input)) return fromPromise(input);
    if (hasMethod(input, 'getReader')) return fromWebStream(input as ReadableStream);
    if ('body' in input && 'bodyUsed' in input) return fromBody(input as Response);
    if (BORROW in input) {
      return {
        ...fromIterator(input[BORROW] as () => AsyncIterator<unknown>),
        isMidFile: Reflect.get(input, MID_FILE),
      };
    }
    if (hasMethod(input, Symbol.asyncIterator)) {
      if (hasMethod(input, 'destroy') && hasMethod(input, 'off')) return fromNodeStream(input as NodeReadable);
      return fromIterator(() => (input as AsyncIterable<unknown>)[Symbol.asyncIterator]());
    }
    if (hasMethod(input, 'stream') && 'size' in input) return sourceOf((input as Blob).stream());
    if (hasMethod(input, Symbol.iterator)) return fromIterator(() => (input as Iterable<unknown>)[Symbol.iterator]());
  }
  throw new TypeError(
    'The input must be a Response, Request, Blob, stream, iterable of chunks, bytes or JSON text, ' +
      `not ${input instanceof URL ? 'a URL; pass fetch(url)' : `${typeName(input)}. For a parsed value, use safeParse`}`,
  );
}
