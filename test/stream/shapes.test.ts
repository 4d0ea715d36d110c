import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { v } from '../../src/index.js';
import { anyJson, runs } from '../support/cases.js';
import { consume, cut, inBothModes, utf8 } from '../support/streams.js';
import { chunkings, inChunks, styles, writeJson } from '../support/writing.js';
import { each, table } from './table.js';

const A = v.object({ a: v.number() });
const PAGE = '{"total":2,"rows":[1,2],"next":"c2"}';
const at = (path, more = {}) => ({ call: 'stream', options: { path, ...more } });

describe('path', () =>
  table([
    { ...at('rows'), input: PAGE, items: [1, 2] },
    { ...at('rows'), input: '{"rows":[]}' },
    {
      ...at('rows'),
      input: '{"x":{"rows":[0]},"r\\u006fws"\r\n:\n[1,\n"x"]}',
      schema: v.number(),
      items: [1],
      invalid: [{ index: 1, line: 4, offset: 37 }],
    },
    { ...at('a.1.b'), input: '{"a":[{"b":[0]},{"b":[1]}]}', items: [1] },
    { ...at('a.1'), input: '{"a":{"0":[0],"1":[1]}}', items: [1] },
    { ...at(['a.b', 0]), input: '{"a":{"b":[[0]]},"a.b":[[1],[2]]}', items: [1] },
    { ...at('pages.*.rows'), input: '{"pages":[{"rows":[1]},{},7,{"rows":null},{"rows":[2,3]}]}', items: [1, 2, 3] },
    { ...at('*'), input: '{"count":2,"a":[1],"b":[2]}', items: [1, 2] },
    { ...at('pages.*.rows'), input: '{"pages":[]}' },
    { ...at('pages.*.rows'), input: '{"pages":[{}]}', fails: 'path_not_found' },
    { ...at(''), input: '[1]', items: [1] },
    { ...at('rows', { maxItemBytes: 1 }), input: PAGE, items: [1, 2] },
    { ...at('rows', { maxDepth: 0 }), input: '{"deep":[[[]]],"rows":[1]}', items: [1] },
    { ...at('items'), input: PAGE, fails: { code: 'path_not_found', says: ['"items"', '"total", "rows", "next"'] } },
    {
      ...at('data.items'),
      input: '{"data":{"rows":[]},"z":1}',
      fails: { code: 'path_not_found', says: '"data" is an object with the keys "rows"' },
    },
    { ...at('rows'), input: '{"rows":null}', fails: { code: 'path_not_found', says: 'is null' } },
    { ...at('rows'), input: '[1]', fails: { code: 'path_not_found', says: 'is an array' } },
    {
      ...at('*.rows'),
      input: '[{"rows":[1]},{"rows":{"a":2}}]',
      items: [1],
      fails: { code: 'path_not_found', says: 'v.record' },
    },
    { ...at('rows'), input: '{"rows":[1],"rows":[2]}', items: [1], fails: { code: 'format', says: 'twice' } },
    {
      ...at('rows'),
      input: '{"rows":[1]}\n{"rows":[2]}',
      items: [1],
      fails: { code: 'format', says: 'v.streamLines' },
    },
    ...each(['{"rows":[1]', '{"rows":[1],"ne', '{"rows":[1],"next":"c', '{"rows":[1],"n":1'], {
      ...at('rows'),
      items: [1],
      fails: 'truncated',
    }),
    ...each(
      [
        '{"rows":[1],}',
        '{"rows":[1],"x":[1,]}',
        '{"rows":[1]]',
        '{"rows":[1],"x" 1}',
        '{"rows":[1],"x":}',
        '{"rows":[1],x:1}',
        '{"rows":[1],"x":NaN}',
      ],
      { ...at('rows'), items: [1], fails: 'syntax' },
    ),
    ...each(['{"x":"\xE9","rows":[1]}', '{"\xE9":0,"rows":[1]}'], {
      ...at('rows'),
      fails: { code: 'encoding', says: 'encoding option' },
    }),
  ]));

describe('records', () =>
  table([
    {
      call: 'record',
      options: { path: 'data' },
      input: '{"data":{"u1":{"a":1},"u2":{"a":2}}}',
      schema: A,
      items: [
        ['u1', { a: 1 }],
        ['u2', { a: 2 }],
      ],
    },
    { call: 'record', input: '{}' },
    {
      call: 'record',
      input: '{"__proto__":1,"\\ufeff\xC3\xA9":2,"":3,"":4}',
      items: [
        ['__proto__', 1],
        ['\ufeffé', 2],
        ['', 3],
        ['', 4],
      ],
    },
    {
      call: 'record',
      input: '{"x":\n{"a":""},"y":{"a":1}}',
      schema: A,
      items: [['y', { a: 1 }]],
      invalid: [{ key: 'x', line: 2, offset: 6, text: '{"a":""}' }],
    },
    {
      call: 'record',
      input: '{"\xE9":1,"b":2}',
      items: [['b', 2]],
      invalid: [{ code: 'invalid_encoding', says: 'key' }],
    },
    {
      call: 'record',
      input: '{"a":"long","b":2}',
      options: { maxItemBytes: 2 },
      items: [['b', 2]],
      invalid: [{ key: 'a', code: 'item_too_large' }],
    },
    { call: 'record', input: '{"a":1,"b":23', items: [['a', 1]], fails: 'truncated' },
    { call: 'record', input: '[1]', fails: { code: 'format', says: 'v.array' } },
  ]));

describe('values', () =>
  table([
    { call: 'values', input: '{"s":"}{"}{"s":"b"}', items: [{ s: '}{' }, { s: 'b' }] },
    {
      call: 'values',
      input: '{\n "a": 1\n}\n{\n "a": null\n}\n',
      schema: A,
      items: [{ a: 1 }],
      invalid: [{ line: 4, offset: 12 }],
    },
    { call: 'values', input: '\x1E{"a":1}\n\x1E\x1E2\n', items: [{ a: 1 }, 2] },
    { call: 'values', input: '1 "a""b"[2]null true 34', items: [1, 'a', 'b', [2], null, true, 34] },
    { call: 'values', input: '\xEF\xBB\xBF{}\xEF\xBB\xBF{}', items: [{}, {}] },
    { call: 'values', input: ' \n' },
    { call: 'values', input: '{"x":NaN}{}', items: [{}], invalid: [{ says: 'allow_nan=False' }] },
    ...each(['{}{"a":', '{} tru', '{} 1.', '\x1E{}\n\x1E12'], { call: 'values', items: [{}], fails: 'truncated' }),
    ...each(['{},{}', '{}}', '{} x', '{}{"a" 1}{}'], { call: 'values', items: [{}], fails: 'syntax' }),
  ]));

inBothModes((codegen) => {
  const Page = v.object({ total: v.number(), next: v.string().transform(async (text) => text.toUpperCase()) }).strict();

  test('the envelope is the rest of the document, once the stream has ended', async () => {
    const result = v.stream(v.array(v.number()), cut(utf8(PAGE), 1), { path: 'rows', envelope: Page });
    for await (const _ of result) expect(result.envelope).toBeUndefined();
    expect(result.envelope).toEqual({ total: 2, next: 'C2' });
    expect(result.stats).toMatchObject({ stoppedBy: 'end', compiled: codegen ? 2 : 0 });
  });

  test('an invalid envelope fails after the items', async () => {
    const result = v.stream('{"rows":[1],"total":"1","next":""}', { path: 'rows', envelope: Page, onError: 'skip' });
    expect(await consume(result)).toMatchObject({
      items: [1],
      thrown: { code: 'envelope', cause: { name: 'ValError', issues: [{ path: ['total'] }] } },
    });
    expect([result.envelope, result.stats.stoppedBy]).toEqual([undefined, 'error']);
  });

  test('the envelope is bounded, but what its schema drops does not count', async () => {
    const input = `{"debug":"${'x'.repeat(500)}","id":9007199254740993,"rows":[1]}`;
    const options = { path: 'rows', maxItemBytes: 100 };
    const lean = v.stream(input, { ...options, envelope: v.object({ id: v.bigint() }) });
    await lean.drain();
    expect(lean.envelope).toEqual({ id: 9007199254740993n });
    await expect(v.stream(input, { ...options, envelope: v.unknown() }).drain()).rejects.toMatchObject({
      code: 'envelope',
      cause: { issues: [{ code: 'item_too_large' }] },
    });
  });

  test('a stream that stops early has no envelope', async () => {
    const result = v.stream(PAGE, { path: 'rows', envelope: Page, maxItems: 1 });
    expect([await result.toArray(), result.envelope]).toEqual([[1], undefined]);
  });

  test("a record's keys are checked, and its pairs are compiled", async () => {
    const result = v.stream(v.record(v.string().min(2).toUpperCase(), A), '{"ab":{"a":1},"c":{"a":2}}');
    expect(await consume(result)).toMatchObject({
      items: [['AB', { a: 1 }]],
      thrown: { name: 'ItemError', key: 'c', message: expect.stringContaining('"c"') },
    });
    expect(result.stats.compiled).toBe(codegen ? 2 : 0);
  });

  test('items and envelope together are the document, however it is written and cut', async () => {
    const pages = fc.array(fc.record({ before: anyJson, rows: fc.array(anyJson, { maxLength: 3 }), after: anyJson }), {
      minLength: 1,
      maxLength: 3,
    });
    const property = fc.asyncProperty(
      fc.record({ head: anyJson, pages }),
      styles,
      chunkings,
      async (document, style, sizes) => {
        const text = writeJson(document, style, { multiline: true });
        const result = v.stream(inChunks(utf8(text), sizes), { path: 'pages.*.rows', envelope: v.unknown() });
        const expected = JSON.parse(text);
        expect(await result.toArray()).toEqual(expected.pages.flatMap(({ rows }) => rows));
        expect(result.envelope).toEqual({ ...expected, pages: expected.pages.map(({ rows: _, ...page }) => page) });
        expect(result.stats.compiled).toBe(codegen ? result.stats.items : 0);
      },
    );
    await fc.assert(property, runs(150));
  });

  test('a collection inside an array leaves its place empty', async () => {
    const result = v.stream('[{"page":1},[7,8],"end"]', { path: [1], envelope: v.unknown() });
    expect([await result.toArray(), result.envelope]).toEqual([
      [7, 8],
      [{ page: 1 }, [], 'end'],
    ]);
  });
});

test.each([
  [() => v.stream('', { envelope: A }), /needs the path/],
  [() => v.stream('', { path: 'rows', envelope: {} }), /envelope must be/],
  [() => v.stream('', { path: 'a..b' }), /between dots/],
  [() => v.stream('', { path: 'rows[0]' }), /between dots/],
  [() => v.stream('', { path: [-1] }), /array of keys/],
  [() => v.streamLines('', { path: 'rows' }), /options of v\.stream/],
  [() => v.streamValues('', { encoding: 'klingon' }), /TextDecoder/],
])('misuse: %s', (call, message) => expect(call).toThrow(message));
