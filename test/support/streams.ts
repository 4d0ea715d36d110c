import { afterEach, beforeEach, describe } from 'vitest';
import { v } from '../../src/index.js';

const BOUNDARY = '¦';

export const utf8 = (text) => new TextEncoder().encode(text);
export const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
export const never = () => new Promise(() => {});
export const range = (length) => Array.from({ length }, (_, index) => index);

/** `¦` ends a chunk. A character up to `\xFF` is that one byte, so broken UTF-8 can be written; a higher one is UTF-8. */
export function chunksOf(notation) {
  const bytesOf = (character) => (character <= '\xFF' ? [character.charCodeAt(0)] : [...utf8(character)]);
  return notation.split(BOUNDARY).map((chunk) => Uint8Array.from([...chunk].flatMap(bytesOf)));
}

export const join = (chunks) => new Uint8Array(Buffer.concat(chunks));

export function cut(bytes, size) {
  return range(Math.ceil(bytes.length / size)).map((index) => bytes.subarray(index * size, (index + 1) * size));
}

/** Whether this is the run in which `v` has the calls of `jsonweir/mini`. */
export const IS_MINI = process.env.ENTRY === 'mini';

/** Declares the tests in `body` twice, with and without code generation. `jsonweir/mini` never has it. */
export function inBothModes(body) {
  describe.each(IS_MINI ? [false] : [true, false])('codegen: %s', (codegen) => {
    beforeEach(() => v.configure({ codegen }));
    afterEach(() => v.configure({ codegen: true }));
    body(codegen);
  });
}

/** Each call by the schema of one item, so that a test can treat them alike. */
export const calls = {
  stream: (item, input, options) => v.stream(v.array(item), input, options),
  lines: (item, input, options) => v.streamLines(item, input, options),
};

/** The same, with the calls that give pairs or take no line ends. */
export const allCalls = {
  ...calls,
  record: (item, input, options) => v.stream(v.record(item), input, options),
  values: (item, input, options) => v.streamValues(item, input, options),
  events: (item, input, options) => v.streamEvents(item, input, options),
};

/** The input that each call reads as these items, given as JSON texts. */
export const documents = {
  stream: (texts) => `[${texts.join(',')}]`,
  lines: (texts) => texts.map((text) => `${text}\n`).join(''),
};

/** What a consumer sees: the items, and then what was thrown, if anything. */
export async function consume(iterable) {
  const items = [];
  try {
    for await (const item of iterable) items.push(item);
    return { items, thrown: undefined };
  } catch (thrown) {
    return { items, thrown };
  }
}

/** All that a run shows, as plain data, but for the counts that follow the chunks or the mode. */
export async function observe(result, consumed = consume(result)) {
  const { items, thrown } = await consumed;
  const { bytes: _bytes, sourceBytes: _sourceBytes, compiled: _compiled, ...stats } = result.stats;
  return {
    items,
    stats,
    invalid: result.errors.map(({ error, ...item }) => ({
      ...item,
      code: error.issues[0].code,
      message: error.message,
      issues: error.issues,
    })),
    failure: thrown && { ...thrown, name: thrown.name, message: thrown.message },
  };
}

/** A source that counts its reads and cancellations. After its chunks it ends, or stays open and silent. */
export function spy(chunks, { staysOpen = false } = {}) {
  const iterator = chunks[Symbol.iterator]();
  const source = {
    reads: 0,
    cancels: 0,
    [Symbol.asyncIterator]: () => ({
      next: async () => {
        source.reads++;
        const step = iterator.next();
        return step.done && staysOpen ? never() : step;
      },
      return: async () => {
        source.cancels++;
        return { done: true };
      },
    }),
  };
  return source;
}

/** The same as a web stream, which is `source.stream`. */
export function webSpy(chunks, options) {
  const source = spy(chunks, options);
  const iterator = source[Symbol.asyncIterator]();
  const pull = async (controller) => {
    const { done, value } = await iterator.next();
    if (done) controller.close();
    else controller.enqueue(utf8(value));
  };
  const stream = new ReadableStream({ pull, cancel: () => iterator.return() }, { highWaterMark: 0 });
  return Object.assign(source, { stream });
}

export function* repeat(chunk, times = Number.POSITIVE_INFINITY) {
  for (let count = 0; count < times; count++) yield chunk;
}
