import { type Pulled, type Source, usedUp } from './source.js';

/** The iterators and web streams that have been read here. Neither kind says so itself. */
const touched = new WeakSet<object>();

/** Something that has been read before may have more to give. If it has not, that is no empty input. */
function firstStep(from: object, step: Pulled | PromiseLike<Pulled>, wasRead: boolean): Pulled | PromiseLike<Pulled> {
  const mustGive = wasRead || touched.has(from);
  touched.add(from);
  if (!mustGive) return step;
  return Promise.resolve(step).then((first) => {
    if (first.done) throw usedUp('The input');
    return first;
  });
}

export function fromIterator(open: () => Iterator<unknown> | AsyncIterator<unknown>): Source {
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

const BUFFER_BYTES = 256 * 1024;
/** The buffer of a stream that has come to its end. */
let spare: ArrayBuffer | undefined;

interface WebReader {
  read(): Promise<Pulled>;
  cancel(): Promise<void>;
  releaseLock(): void;
}

/**
 * workerd's default reader gives 4 KB at a time, and one that brings a buffer gets all that has arrived. Elsewhere chunks
 * are large as they are, and such a read would never end on a stream that closes without answering it.
 */
function readerWithBuffer(stream: ReadableStream<unknown>): WebReader | undefined {
  if (!('readAtLeast' in (globalThis.ReadableStreamBYOBReader?.prototype ?? {}))) return undefined;
  let reader: ReadableStreamBYOBReader;
  try {
    reader = stream.getReader({ mode: 'byob' });
  } catch {
    // It is no stream of bytes.
    return undefined;
  }
  let buffer = spare ?? new ArrayBuffer(BUFFER_BYTES);
  spare = undefined;
  return {
    read: async () => {
      const step = await reader.read(new Uint8Array(buffer));
      if (!step.done) buffer = step.value.buffer;
      else if (step.value?.buffer.byteLength === BUFFER_BYTES) spare = step.value.buffer;
      return step;
    },
    cancel: () => reader.cancel(),
    releaseLock: () => reader.releaseLock(),
  };
}

/** Uses a reader, because Safari's streams are not async iterable. */
export function fromWebStream(stream: ReadableStream<unknown>): Source {
  if (stream.locked) throw new TypeError('The stream is locked: something else is reading it');
  let reader: WebReader | undefined;
  return {
    read: () => {
      if (reader) return reader.read();
      const wasRead = Reflect.get(stream, Symbol.for('nodejs.stream.disturbed')) === true;
      reader = readerWithBuffer(stream) ?? stream.getReader();
      return firstStep(stream, reader.read(), wasRead);
    },
    cancel: () => {
      touched.add(stream);
      return (reader ?? stream).cancel();
    },
    release: () => reader?.releaseLock(),
  };
}
