import fc from 'fast-check';
import * as b from 'valibot';
import { afterEach, describe, expect, test, vi } from 'vitest';
import * as z from 'zod';
import { v } from '../../src/index.js';
import { fromJSONSchema } from '../../src/json-schema/index.js';
import { consume, IS_MINI, inBothModes } from '../support/streams.js';

afterEach(() => vi.restoreAllMocks());

/** The text, and whether a replacer was needed for it. */
async function written(result) {
  const stringify = vi.spyOn(JSON, 'stringify');
  const text = await new Response(result.toJSONStream()).text();
  return [text, stringify.mock.calls.some(([, replacer]) => typeof replacer === 'function')];
}

const tree = v.lazy(() => v.object({ kids: v.array(tree) }));
const endless = () => v.object({ next: v.lazy(endless).optional() });
const addSet = (object) => Object.assign(object, { set: new Set([1]) });

inBothModes(() => {
  test.each([
    ['no schema', v.unknown(), '{"toJSON":1,"a":[-0,"\\ud800"]}', '{"toJSON":1,"a":[0,"\\ud800"]}'],
    ['a recursive schema', tree, '{"kids":[{"kids":[],"x":1}]}', '{"kids":[{"kids":[]}]}'],
    [
      'a default and a date',
      v.object({ a: v.string().default('x'), b: v.coerce.date() }),
      '{"b":0}',
      '{"a":"x","b":"1970-01-01T00:00:00.000Z"}',
    ],
    ['a refined string', v.string().refine(Boolean), '"a"', '"a"'],
    ['Zod', z.object({ a: z.string().trim().optional() }), '{"a":" é"}', '{"a":"é"}'],
    ['Valibot', b.object({ a: b.number() }), '{"a":1.0}', '{"a":1}'],
  ])('%s needs no replacer', async (_, schema, input, output) => {
    expect(await written(v.streamLines(schema, input))).toEqual([`${output}\n`, IS_MINI]);
  });

  test.each([
    ['a bigint', v.object({ a: v.array(v.bigint()) }), '{"a":[18446744073709551615]}', '{"a":[18446744073709551615]}'],
    ['a transform', v.number().transform((n) => new Map([[n, new Set([2n])]])), '1', '[[1,[2]]]'],
    ['a default', v.object({ a: v.unknown().default(new Set([1])) }), '{}', '{"a":[1]}'],
    ['a default function', v.object({ a: v.unknown().default(() => 1n) }), '{}', '{"a":1}'],
    ['a catch', v.string().catch(1n), '2', '1'],
    ['a preprocess', v.preprocess(BigInt, v.unknown()), '2', '2'],
    ['a refinement that changes its object', v.object({}).refine(addSet), '{}', '{"set":[1]}'],
    ['an endless schema', endless(), '{"next":{}}', '{"next":{}}'],
    ["Zod's bigint", z.coerce.bigint(), '"7"', '7'],
    ["Zod's default", z.object({ a: z.any().default(1n) }), '{}', '{"a":1}'],
    ["Zod's refinement", z.object({}).refine(addSet), '{}', '{"set":[1]}'],
    ["Valibot's conversion", b.pipe(b.string(), b.toBigint()), '"7"', '7'],
    ["Valibot's default", b.object({ a: b.optional(b.any(), new Set([1])) }), '{}', '{"a":[1]}'],
  ])('%s is written in full', async (_, schema, input, output) => {
    expect(await written(v.streamLines(schema, input))).toEqual([`${output}\n`, true]);
  });

  describe('an integer keeps every digit', () => {
    const ids = '9007199254740993,-9007199254740993,100000000000000000000000,1e400,1.2345678901234567891e30';
    const line = (n) => (n % 100 === 99 ? `{"id":9007199254740993,"more":[${ids}]}\n` : `{"id":${n},"more":[]}\n`);
    const text = Array.from({ length: 1500 }, (_, n) => line(n)).join('');
    const Row = z.object({ id: z.number(), more: z.array(z.unknown()) });
    test.each([
      ['a JSON Schema', fromJSONSchema({ properties: { id: { type: 'integer' } } })],
      ['no schema', v.unknown()],
      ['Zod', Row],
      ['Valibot', b.looseObject({ id: b.number() })],
      ['a transform', Row.transform((row) => ({ ...row }))],
      ['an async refinement', Row.refine(async () => true)],
    ])('under %s', async (_name, schema) => {
      expect((await written(v.streamLines(schema, text)))[0]).toBe(text);
    });

    test('in a record, an event and a bare number', async () => {
      const results = [
        v.stream(v.record(v.unknown()), '{"a":1,"b":[9007199254740993]}'),
        v.streamEvents('data: [1,\ndata: 9007199254740993]\n\n'),
        v.stream('[1,9007199254740993]'),
      ];
      const texts = await Promise.all(results.map((result) => new Response(result.toJSONStream()).text()));
      expect(texts).toEqual(['["a",1]\n["b",[9007199254740993]]\n', '[1,9007199254740993]\n', '1\n9007199254740993\n']);
    });

    test('unless the schema has changed it, or it has lost none', async () => {
      const schema = v.object({ a: v.number().transform((a) => 2 * a), b: v.number(), c: v.number() });
      const [text] = await written(v.streamLines(schema, '{"a":9007199254740993,"b":1E21,"c":1.50}'));
      expect(text).toBe('{"a":18014398509481984,"b":1e+21,"c":1.5}\n');
    });
  });

  test("so is a record's key", async () => {
    const [text] = await written(v.stream(v.record(v.string().transform(BigInt), v.number()), '{"1":2}'));
    expect(text).toBe('[1,2]\n');
  });

  test('a getter and a toJSON run once', async () => {
    const [get, toJSON] = [vi.fn(() => ({ toJSON })), vi.fn(() => 1n)];
    const schema = v.number().transform(() => Object.defineProperty({}, 'a', { get, enumerable: true }));
    expect((await written(v.streamLines(schema, '0')))[0]).toBe('{"a":1}\n');
    expect([get.mock.calls.length, toJSON.mock.calls]).toEqual([1, [['a']]]);
  });
});

const MARK = '\x7f';
const SEPARATED = { lines: (texts) => texts.map((text) => `${text}\n`).join(''), array: (texts) => `[${texts}]` };

test.each(Object.keys(SEPARATED))('items that are written together come out as each alone, as %s', async (format) => {
  const plain = fc.record({ id: fc.nat(), name: fc.string({ unit: 'grapheme' }) });
  const awkward = fc.constantFrom(MARK, [MARK], [1, MARK], [1, MARK, 1], `,"${MARK}",`, { toJSON: 1 }, null);
  const items = fc.array(fc.oneof({ arbitrary: plain, weight: 3 }, { arbitrary: awkward, weight: 1 }), {
    maxLength: 20,
    size: 'max',
  });
  const property = fc.asyncProperty(items, async (values) => {
    const texts = values.map((value) => JSON.stringify(value));
    const body = v.streamValues(texts.join(' ')).toJSONStream({ format });
    expect(await new Response(body).text()).toBe(SEPARATED[format](texts));
  });
  await fc.assert(property, { seed: 23, numRuns: 200 });
});

test.skipIf(IS_MINI)('a thousand objects take a few calls of JSON.stringify', async () => {
  const input = '{"a":1}\n'.repeat(1000);
  expect((await written(v.streamLines(input)))[0]).toBe(input);
  expect(JSON.stringify.mock.calls.length).toBeLessThan(20);
});

test('an item that fills the stack fails after those before it, and is where to resume', async () => {
  const tooDeep = new RangeError('Maximum call stack size exceeded');
  const { stringify } = JSON;
  // Whether a real one does depends on the engine.
  vi.spyOn(JSON, 'stringify').mockImplementation((value) => {
    if (stringify(value).includes('deep')) throw tooDeep;
    return stringify(value);
  });
  const result = v.streamLines('{}\n{}\n{"deep": 1}\n{}\n', { maxDepth: 100_000 });
  const { items, thrown } = await consume(result.toJSONStream());
  expect([Buffer.concat(items).toString(), thrown, result.resumeAt]).toEqual(['{}\n{}\n', tooDeep, 2]);
});

test.each([
  ['"abc"', 'W/"abc"'],
  ['W/"abc"', 'W/"abc"'],
  ['abc', 'W/"abc"'],
])("toResponse drops what describes an upstream's bytes or connection, and weakens the ETag %s", async (etag, weak) => {
  const stale =
    `content-length content-encoding content-md5 content-range content-digest repr-digest digest accept-ranges
    x-amz-checksum-crc32 x-goog-hash keep-alive transfer-encoding trailer upgrade x-hop`.split(/\s+/);
  const kept = { 'cache-control': 'max-age=60', 'content-type': 'application/x-ndjson', 'x-request-id': '7' };
  const headers = {
    ...Object.fromEntries(stale.map((name) => [name, '1'])),
    ...kept,
    etag,
    connection: 'close, X-Hop',
  };
  const response = await v.stream('[1]').toResponse({ headers: new Headers(headers) });
  expect(Object.fromEntries(response.headers)).toEqual({ ...kept, etag: weak });
});
