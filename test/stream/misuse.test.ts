import { PassThrough } from 'node:stream';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { v } from '../../src/index.js';
import { spy } from '../support/streams.js';

const list = v.array(v.number());

function expectRefusal(call, Class, words) {
  expect(call).toThrow(Class);
  expect(call).toThrow(words);
}

test.each([
  [{ maxbytes: 1 }, TypeError, /"maxbytes".*maxBytes/],
  [{ onError: 'ignore' }, TypeError, "'throw', 'skip' or 'collect'"],
  [{ onInvalid: 'log' }, TypeError, 'a function'],
  [{ signal: new AbortController() }, TypeError, '.signal'],
  [{ maxBytes: 'lots' }, RangeError, /maxBytes.*'100MB'/],
  [{ maxBytes: null }, TypeError, 'maxBytes'],
  [{ maxItemBytes: -1 }, RangeError, 'maxItemBytes'],
  [{ timeout: '1m30s' }, RangeError, /timeout.*'90s'/],
  [{ idleTimeout: Number.NaN }, RangeError, 'idleTimeout'],
  [{ maxItems: '5' }, TypeError, 'maxItems'],
  [{ maxErrors: -1 }, RangeError, 'maxErrors'],
  [{ maxDepth: 1.5 }, RangeError, 'maxDepth'],
  [{ maxCollected: Number.NaN }, RangeError, 'maxCollected'],
  [{ highWaterMark: -1 }, RangeError, 'highWaterMark'],
  ['collect', TypeError, 'must be an object'],
  [null, TypeError, 'must be an object'],
])('the options %j are refused at the call, and the input is left alone', (options, Class, words) => {
  const source = spy(['[]']);
  expectRefusal(() => v.stream(list, source, options), Class, words);
  expectRefusal(() => v.streamLines(source, options), Class, words);
  expect(source).toMatchObject({ reads: 0, cancels: 0 });
});

test('an option that is undefined is absent', async () => {
  expect(await v.stream('[1]', { timeout: undefined, onError: undefined, signal: undefined }).toArray()).toEqual([1]);
});

test.each([
  ["an item's schema", v.object({}), /v\.array\(Item\).*v\.streamLines/],
  ["another library's object", z.object({}), 'z.array'],
  ['a refined array', list.refine(() => true), 'Move that to the item'],
  ['a transformed array', list.transform((all) => all.length), 'Move that to the item'],
  ['a constructor that was not called', v.array, 'schema'],
])('v.stream refuses %s', (_, schema, words) => expectRefusal(() => v.stream(schema, '[]'), TypeError, words));

test('v.stream sees through lazy and readonly', async () => {
  expect(
    await v
      .stream(
        v.lazy(() => list.readonly()),
        '[1]',
      )
      .toArray(),
  ).toEqual([1]);
});

test('the schema must come first', () => expectRefusal(() => v.stream('[]', list), TypeError, 'schema comes first'));

test.each([
  ['nothing', undefined, 'The input must be'],
  ['null', null, 'The input must be'],
  ['a parsed value', { a: 1 }, 'safeParse'],
  ['a URL', new URL('http://localhost/'), 'fetch(url)'],
])('%s is no input', (_, input, words) => expectRefusal(() => v.stream(list, input), TypeError, words));

test('an input that is used or locked is refused', async () => {
  const response = new Response('[]');
  await response.text();
  expectRefusal(() => v.stream(response), TypeError, 'already been read');
  const stream = new ReadableStream();
  stream.getReader();
  expectRefusal(() => v.stream(stream), TypeError, 'locked');
});

test('what shows only on reading is refused then', async () => {
  const source = spy([{ a: 1 }]);
  await expect(v.stream(source).toArray()).rejects.toThrow(/chunk must be bytes or a string/);
  expect(source.cancels).toBe(1);
  await expect(v.stream(Promise.resolve(7)).toArray()).rejects.toThrow(/The input must be/);
});

test('a bad batch size or destination does not use the stream up', async () => {
  const result = v.stream('[1]');
  for (const size of [0, 1.5]) expectRefusal(() => result.batches(size), RangeError, 'at least 1');
  expectRefusal(() => result.batches(), TypeError, 'at least 1');
  await expect(result.pipeTo(new PassThrough())).rejects.toThrow(/pipeline/);
  expect(await result.toArray()).toEqual([1]);
});
