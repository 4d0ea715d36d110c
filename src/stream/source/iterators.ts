import { type Source, type Step, usedUp } from './source.js';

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

/** Uses a reader, because Safari's streams are not async iterable. */
export function fromWebStream(stream: ReadableStream<unknown>): Source {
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
