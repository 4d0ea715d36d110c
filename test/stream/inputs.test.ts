import { Readable } from 'node:stream';
import { runInNewContext } from 'node:vm';
import { describe, expect, test, vi } from 'vitest';
import { StreamFailure, v } from '../../src/index.js';
import { calls, consume, cut, documents, inBothModes, never, sleep, spy, utf8, webSpy } from '../support/streams.js';

const padded = (text) => utf8(`xx${text}xx`);
const webStream = (text) => new Blob([text]).stream();

const INPUTS = {
  string: (text) => text,
  Uint8Array: utf8,
  'Uint8Array inside a larger buffer': (text) => padded(text).subarray(2, -2),
  DataView: (text) => new DataView(padded(text).buffer, 2, utf8(text).length),
  Buffer: (text) => Buffer.from(text),
  ArrayBuffer: (text) => utf8(text).buffer,
  'ArrayBuffer of another realm': (text) => runInNewContext('new Uint8Array(bytes).buffer', { bytes: utf8(text) }),
  Response: (text) => new Response(text),
  Request: (text) => new Request('http://localhost/', { method: 'POST', body: text }),
  Blob: (text) => new Blob([text]),
  ReadableStream: webStream,
  'ReadableStream of strings': (text) => webStream(text).pipeThrough(new TextDecoderStream()),
  'ReadableStream that is not async iterable': (text) =>
    Object.defineProperty(webStream(text), Symbol.asyncIterator, { value: undefined }),
  'Node Readable': (text) => Readable.from(cut(utf8(text), 3), { objectMode: false }),
  'Node Readable of strings': (text) => Readable.from(cut(utf8(text), 3), { objectMode: false }).setEncoding('utf8'),
  'array of bytes': (text) => cut(utf8(text), 2),
  'strings cut inside a surrogate pair': (text) => text.split(''),
  'mixed and empty chunks': (text) => ['', text[0], new Uint8Array(0), utf8(text.slice(1)).buffer, ''],
  generator: function* (text) {
    yield* text;
  },
  'async generator': async function* (text) {
    yield* cut(utf8(text), 5);
  },
};

inBothModes(() => {
  describe.each(Object.keys(calls))('%s', (call) => {
    const text = documents[call](['"é😀"', '"b"']);

    test.each(Object.keys(INPUTS))('reads: %s, and a promise of it', async (name) => {
      for (const input of [INPUTS[name](text), Promise.resolve(INPUTS[name](text))]) {
        const result = calls[call](v.string(), input);
        expect(await result.toArray()).toEqual(['é😀', 'b']);
        expect(result.stats.bytes).toBe(utf8(text).length);
      }
    });
  });

  test('without a schema, any value is an item', async () => {
    expect(await v.stream('[1,{"a":[null]}]').toArray()).toEqual([1, { a: [null] }]);
    expect(await v.streamLines('1\nx\n"a"', { onError: 'skip' }).toArray()).toEqual([1, 'a']);
  });

  test('a long string keeps its surrogate pairs wherever it is cut into pieces', async () => {
    const item = '😀'.repeat(100_000);
    expect(await v.streamLines(v.string(), `"${item}"\n "${item}"`).toArray()).toEqual([item, item]);
  });

  test('half a surrogate pair in a string input is reported, not replaced', async () => {
    const result = v.streamLines('"\ud83d"\n1\n\ud83d', { onError: 'collect' });
    expect(await result.toArray()).toEqual([1]);
    expect(result.errors.map(({ error }) => error.issues[0].code)).toEqual(['invalid_encoding', 'invalid_encoding']);
  });
});

test('a string is never a path', async () => {
  await expect(v.stream('package.json').toArray()).rejects.toMatchObject({ code: 'format' });
});

test('a Response without a body is an empty input', async () => {
  expect(await v.streamLines(new Response(null, { status: 204 })).toArray()).toEqual([]);
  await expect(v.stream(new Response(null, { status: 204 })).toArray()).rejects.toMatchObject({ code: 'truncated' });
});

describe.each([
  ['a Response', (response) => response],
  ['a promise of a Response', (response) => Promise.resolve(response)],
])('%s that is not ok', (_, wrap) => {
  test.each(Object.keys(calls))(
    'fails %s with http_status, with the start of its body, and cancels the rest',
    async (call) => {
      const body = webSpy(['x'.repeat(3000), 'y']);
      const response = new Response(body.stream, { status: 502, statusText: 'Bad Gateway' });
      const { items, thrown } = await consume(calls[call](v.unknown(), wrap(response), { onError: 'skip' }));
      expect(items).toEqual([]);
      expect(thrown).toBeInstanceOf(StreamFailure);
      expect(thrown).toMatchObject({
        code: 'http_status',
        status: 502,
        message: 'The server answered 502 Bad Gateway',
        body: 'x'.repeat(2048),
      });
      expect(body).toMatchObject({ reads: 1, cancels: 1 });
    },
  );
});

describe('an error of the source', () => {
  const error = new Error('disk');
  function* failing() {
    yield '1\n2';
    throw error;
  }

  test.each([
    ['a generator', failing],
    ['an async iterable', () => spy(failing())],
    ['a web stream', () => webSpy(failing()).stream],
    ['a Node stream', () => Readable.from(failing(), { highWaterMark: 0 })],
  ])('passes through from %s, and the unfinished line is no item', async (_, open) => {
    const result = v.streamLines(open(), { onError: 'skip' });
    const { items, thrown } = await consume(result);
    expect(items).toEqual([1]);
    expect(thrown).toBe(error);
    expect(result.stats.stoppedBy).toBe('error');
  });

  test.each([
    ['a rejected promise', () => Promise.reject(error)],
    ['a destroyed Node stream', () => new Readable().destroy(error)],
  ])('from %s waits for the first pull', async (_, open) => {
    const result = v.streamLines(open());
    await sleep(5);
    await expect(result.toArray()).rejects.toBe(error);
  });

  test.each([
    ['throws', Symbol.iterator, () => failing().throw(error)],
    ['rejects', Symbol.asyncIterator, () => Promise.reject(error)],
  ])('ends an iterator that %s, which is then not cancelled', async (_, symbol, next) => {
    const cancel = vi.fn();
    await expect(v.streamLines({ [symbol]: () => ({ next, return: cancel }) }).toArray()).rejects.toBe(error);
    expect(cancel).toHaveBeenCalledTimes(0);
  });
});

test('a Node stream that is destroyed early does not pass for a whole one', async () => {
  const readable = new Readable({ read() {} });
  readable.push('1\n2');
  const items = v.streamLines(readable)[Symbol.asyncIterator]();
  expect((await items.next()).value).toBe(1);
  readable.destroy();
  await expect(items.next()).rejects.toMatchObject({ code: 'ERR_STREAM_PREMATURE_CLOSE' });
});

test('the time limits cover the wait for a promised input, which is cancelled when it comes', async () => {
  await expect(v.stream(never(), { idleTimeout: 10 }).toArray()).rejects.toMatchObject({ code: 'idle_timeout' });
  const source = spy(['[]']);
  let arrive = (_) => {};
  const promise = new Promise((resolve) => (arrive = resolve));
  await expect(v.stream(promise, { timeout: 10 }).toArray()).rejects.toMatchObject({ code: 'timeout' });
  arrive(source);
  await sleep(0);
  expect(source).toMatchObject({ reads: 0, cancels: 1 });
});
