import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { v } from '../../src/index.js';
import { openFile } from '../../src/run/index.js';
import { allCalls, consume, spy } from '../support/streams.js';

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
  ['nothing', undefined, 'not undefined. Pass the request'],
  ['null', null, 'not null. Pass the request or response'],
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

test.each([
  ['responses', () => new Response('[1]')],
  ['promises', async () => new Response('[1]')],
  ['blobs', () => new Blob(['[1]'])],
  ['files', () => openFile('package.json')],
])('a list of %s is told to make a stream for each', async (_name, open) => {
  await expect(v.stream(list, [open(), open()]).toArray()).rejects.toThrow(/one stream for each input/);
});

test('a bad batch size or destination does not use the stream up', async () => {
  const result = v.stream('[1]');
  for (const size of [0, 1.5]) expectRefusal(() => result.batches(size), RangeError, 'at least 1');
  expectRefusal(() => result.batches(), TypeError, 'at least 1');
  await expect(result.pipeTo(new PassThrough())).rejects.toThrow(/pipeline/);
  expect(await result.toArray()).toEqual([1]);
});

test('only a call without an input is taken for pipeThrough', () => {
  expectRefusal(() => v.stream(list), TypeError, 'pipeThrough');
  expectRefusal(() => v.streamLines(list, undefined, {}), TypeError, 'not undefined. Pass the request');
  expectRefusal(() => v.streamLines(undefined), TypeError, 'not undefined. Pass the request');
});

test.each([
  'data/rows.ndjson',
  'rows.jsonl.gz',
  '2025-01-01.log.1',
  '/dev/stdin',
  '../rows',
  '~/My Files/all rows.json',
  'C:\\data\\rows',
  'C:\\My Files\\rows.ndjson',
  '/api/rows?page=2',
  'example.com/rows.json?page=2',
  'https://example.com/rows?key=secret&filter={"a":1}',
  'file:///rows',
])('the string %s fails format in every call', async (address) => {
  for (const call of Object.values(allCalls)) {
    for (const input of [address, Promise.resolve(address), [address, address]]) {
      const result = call(v.unknown(), input, { onError: 'skip' });
      const { thrown } = await consume(result);
      expect([thrown?.code, result.stats.items]).toEqual(['format', 0]);
      expect(thrown.message).toMatch(/openFile.*fetch/);
      expect(thrown.message).not.toContain('secret');
    }
  }
});

test.each([
  ['"https://example.com/rows.json"', 1, 0],
  ['["rows.json"]', 1, 0],
  ['1.5e3', 1, 0],
  ['N/A', 0, 1],
  ['rows.json\n1', 1, 1],
  ['/api/rows 200', 1, 0, { prefix: /^\S+ / }],
])('the string %j is data', async (input, valid, invalid, options = {}) => {
  expect(await v.streamLines(input, { ...options, onError: 'skip' }).drain()).toMatchObject({ valid, invalid });
});

test("pipeTo's advice for a Node stream works when it is followed", async () => {
  const [bytes, objects] = [new PassThrough(), new PassThrough({ objectMode: true })];
  const [first, second] = [v.stream('[{"a":1}]'), v.stream('[{"a":1}]')];
  await expect(first.pipeTo(bytes)).rejects.toThrow('pipeline(result.toJSONStream(), writable)');
  await expect(second.pipeTo(objects)).rejects.toThrow('pipeline(result, writable)');
  const read = Promise.all([text(bytes), objects.toArray()]);
  await Promise.all([pipeline(first.toJSONStream(), bytes), pipeline(second, objects)]);
  expect(await read).toEqual(['{"a":1}\n', [{ a: 1 }]]);
});

test.each([
  [{ maxErrors: 10 }, true],
  [{ onInvalid() {} }, true],
  [{ maxErrors: 10, onError: undefined }, true],
  [{ maxErrors: 10, onError: 'throw' }, false],
  [{ maxErrors: 0 }, false],
  [{}, false],
])('under %o the first invalid item throws, and names the missing onError: %s', async (options, isNamed) => {
  const { thrown } = await consume(v.stream(list, '["a"]', options));
  expect([thrown.name, thrown.message.includes('onError is missing')]).toEqual(['ItemError', isNamed]);
});
