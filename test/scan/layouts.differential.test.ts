// Streams that are first even, so that guesses and rules are in use, and then depart from their layout.
import fc from 'fast-check';
import * as b from 'valibot';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { v } from '../../src/index.js';
import { fromJSONSchema } from '../../src/json-schema/index.js';
import { casesOfDepth, mixedValues, runs, withData } from '../support/cases.js';
import { readAll, withCodegen } from '../support/outcomes.js';
import { watchingScans } from '../support/scans.js';
import { cut, range, utf8 } from '../support/streams.js';
import { chunkings, corrupt, corruptions, inChunks, styles, writeJson } from '../support/writing.js';

const EVEN = 8;
const row = (n) => ({
  id: n,
  kind: ['a', 'é'][n % 2],
  day: '2024-02-29',
  name: 'Zoë',
  at: { x: 1.5, tags: ['p', 'q'] },
  pairs: [{ k: n }, { k: null }],
});
const shapeOf = (s) => ({
  id: s.number().int().min(0).max(1000),
  kind: s.enum(['a', 'é']),
  day: s.string().date(),
  name: s.string().min(2).max(4),
  at: s.object({ x: s.number().gt(0).lt(2), tags: s.array(s.string()).min(1).max(3) }),
  pairs: s.array(s.object({ k: s.number().nullable() })).optional(),
});
const SCHEMAS = {
  v: v.object(shapeOf(v)),
  'v, strict': v.object(shapeOf(v)).strict(),
  'Zod, loose': z.looseObject(shapeOf(z)),
  'JSON Schema': fromJSONSchema(z.toJSONSchema(z.object(shapeOf(z)), { io: 'input' })),
  'Valibot, of two members': b.object({ id: b.pipe(b.number(), b.maxValue(1000)), at: b.record(b.string(), b.any()) }),
  'a tagged union': z.discriminatedUnion('kind', [
    z.object({ ...shapeOf(z), kind: z.literal('a') }),
    z.looseObject({ id: z.int(), kind: z.literal('é') }),
  ]),
  'no schema': v.unknown(),
};

const pretty = (item) => JSON.stringify(item, null, 2);
const LAYOUTS = {
  lines: [JSON.stringify, (texts) => `${texts.join('\n')}\n`],
  'spaced lines': [(item) => pretty(item).replace(/,\n */g, ', ').replace(/\n */g, ''), (texts) => texts.join('\r\n')],
  array: [JSON.stringify, (texts) => `[${texts}]`],
  'indented array': [(item) => pretty(item).replaceAll('\n', '\r\n'), (texts) => `[\n${texts.join(',\n')}\n]`],
};

const change = (from, to) => (text) => text.replace(from, to);
const withValue = (key, ...spellings) => spellings.map((to) => change(new RegExp(`("${key}": ?)[^,\\r}]+`), `$1${to}`));
const DEPARTURES = [
  ...['"iD"', '"i"', '"idd"', '"\\u0069d"', '"id "', '"id" ', '"7"'].map((key) => change('"id"', key)),
  ...['"id":-1,', '"id":7,', '"kind":"a",', '"kind":"é",', '"more":1,', '"more":1,"more":2,', '"__proto__":1,'].flatMap(
    (member) => [change('"day"', `${member}"day"`), change('"id"', `${member}"id"`)],
  ),
  ...[/"id": ?\d+,/, /"name": ?"Zoë",/, /,\s*"pairs".*\]/s, /"k": ?null/, ',', ':', '}', '"x"'].map((part) =>
    change(part, ''),
  ),
  ...['{', ',,', '\n,', '}'].map((stray) => change(',', stray)),
  change('{', ','),
  change(/\s*\}$/, ',}'),
  change(/\}$/, ',"more":{"a":[1e400,9007199254740993]}}'),
  ...withValue(
    'id',
    '0',
    '-0',
    '-1',
    '1000',
    '1001',
    '1.0',
    '1.5',
    '1e3',
    '1e400',
    '01',
    '"1"',
    'null',
    '[1]',
    '{}',
    ' 1',
  ),
  ...withValue('x', '0', '5e-324', '1.9999999999999998', '2', '1.50', '0.0000001', '0.000001', '1E0', 'true'),
  ...withValue('kind', '"b"', '"\\u00e9"', '"\\u0061"', '""', '1'),
  ...withValue('day', '"2023-02-29"', '"2024-02-2"', '"2024-02-299"', '"2024\\u002d02-29"', '"2000-12-31"'),
  ...withValue(
    'name',
    '"é"',
    '"😀"',
    '"😀😀"',
    '"😀😀😀"',
    '"abcd"',
    '"abcde"',
    '"a\\/"',
    '"a\\n"',
    '"\\\\u"',
    '"a\tb"',
  ),
  ...['[]', '["p"]', '["p","p","p","p"]', '["p",1]', '[ "p"]', '["p",]'].map((tags) =>
    change(/\[\s*"p"[^\]]*\]/, tags),
  ),
];

async function outputOf(result) {
  const pieces = [];
  const failure = await result
    .toJSONStream()
    .pipeTo(new WritableStream({ write: (piece) => void pieces.push(piece) }))
    .catch((error) => error.message);
  return [Buffer.concat(pieces).toString(), failure, result.resumeAt];
}

/** All that each way of consuming shows. */
async function observeAll(schema, isArray, input, given = {}) {
  const open = (options) =>
    isArray
      ? v.stream(v.array(schema), input, { ...options, ...given })
      : v.streamLines(schema, input, { ...options, ...given });
  const unheard = open({ onError: 'skip' });
  await unheard.drain().catch(() => {});
  return [
    (await readAll(open)).result,
    (await readAll(open, { drain: true })).result,
    [unheard.stats.valid, unheard.stats.invalid, unheard.position],
    await outputOf(open({ onError: 'skip' })),
  ];
}

async function compare(schema, isArray, chunks, options) {
  const expected = await withCodegen(false, () => observeAll(schema, isArray, chunks, options));
  const { result, ...seen } = await watchingScans(() =>
    withCodegen('wasm', () => observeAll(schema, isArray, chunks, options)),
  );
  expect(result).toEqual(expected);
  return seen;
}

describe.each(Object.entries(LAYOUTS))('%s', (layout, [write, join]) => {
  const isArray = layout.endsWith('array');
  const even = range(EVEN).map((n) => write(row(n)));
  const around = (text) => utf8(join([...even, text, ...even]));

  test.each(Object.entries(SCHEMAS))(
    '%s: an even stream is guessed, and stays in the scanner',
    async (name, schema) => {
      const input = [utf8(join(range(200).map((n) => write(row(n)))))];
      await compare(schema, isArray, input);
      const { misses, checked, copied } = await compare(schema, isArray, input);
      expect(checked).toBe(400);
      // The objects of an unknown value share one place, and so their guesses.
      if (/^(v|JSON)/.test(name)) expect(misses).toBeLessThan(10);
      if (!/^(Valibot|a tagged)/.test(name)) expect(copied).toBe(write === JSON.stringify ? 200 : 0);
    },
  );

  test.each(Object.entries(SCHEMAS))('%s: no departure changes a result', async (_name, schema) => {
    // A line cannot harm the next, so one stream does for all departures.
    const texts = DEPARTURES.map((depart, n) => depart(write(row(n % 2))));
    const apart = isArray ? texts.filter((text) => !parses(text)) : [];
    const together = texts.filter((text) => !apart.includes(text)).flatMap((text) => [...even.slice(4), text]);
    const { checked } = await compare(schema, isArray, [utf8(join(together))]);
    expect(checked).toBeGreaterThan(together.length);
    for (const text of apart) await compare(schema, isArray, [around(text)]);
  });

  test('nor does a cut at any byte, of the input or of a chunk', async () => {
    const bytes = utf8(join(even.slice(0, 3)));
    for (const at of range(bytes.length).slice(Math.floor(0.6 * bytes.length))) {
      await compare(SCHEMAS.v, isArray, [bytes.subarray(0, at)]);
      await compare(SCHEMAS.v, isArray, [bytes.subarray(0, at), bytes.subarray(at)]);
    }
  });

  test('nor damaged bytes, under any limits', async () => {
    const limit = fc.integer({ min: 1, max: 3 * EVEN });
    const options = fc.record(
      {
        maxItemBytes: fc.nat(2).map((more) => utf8(even[0]).length + more - 1),
        maxDepth: fc.integer({ min: 1, max: 4 }),
        maxItems: limit,
        skipItems: limit,
        unique: fc.constantFrom('id', 'at'),
      },
      { requiredKeys: [] },
    );
    const schemas = fc.constantFrom(...Object.values(SCHEMAS));
    const property = fc.asyncProperty(
      schemas,
      corruptions,
      options,
      fc.nat(400),
      async (schema, damage, given, size) => {
        await compare(schema, isArray, cut(corrupt(around(even[0]), damage), 50 + size), given);
      },
    );
    await fc.assert(property, runs(60));
  });
});

function parses(text) {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

test('the rules of any schema pass only what is valid, and copy only what would be written so', async () => {
  const totals = { checked: 0, copied: 0 };
  const documents = (schema) =>
    fc.tuple(fc.array(fc.tuple(mixedValues(schema), styles, fc.boolean()), { minLength: 4, maxLength: 8 }), chunkings);
  const property = fc.asyncProperty(withData(casesOfDepth(2), documents), async ({ schema, data: [items, sizes] }) => {
    const texts = items.map(([value, style, isPlain]) =>
      writeJson(value, isPlain ? [0] : style, { repeatKeys: !isPlain }),
    );
    const bytes = utf8(texts.flatMap((text) => [text, text]).join('\n'));
    const { checked, copied } = await compare(schema.make(v, []), false, [...inChunks(bytes, [...sizes, 900])]);
    totals.checked += checked;
    totals.copied += copied;
  });
  await fc.assert(property, runs(300));
  expect(Math.min(totals.checked, totals.copied)).toBeGreaterThan(150);
});

describe('what is learned', () => {
  const lines = (items) => items.map((item) => JSON.stringify(item)).join('\n');
  const drain = (schema, text) => watchingScans(() => v.streamLines(schema, text, { onError: 'skip' }).drain());

  test('from keys that never repeat slows the next stream only for a while', async () => {
    const schema = v.object({ id: v.number() });
    await drain(schema, lines(range(20_000).map((id) => ({ id, [`k${id}`]: { [id]: 1 } }))));
    const even = lines(range(20_000).map((id) => ({ id, k: { j: 1 } })));
    await drain(schema, even);
    const { checked, misses } = await drain(schema, even);
    // One for each item that the end of a chunk cuts.
    expect([checked, misses < 20]).toEqual([20_000, true]);
  });

  test('of one schema is not taken for true of the next that gets its place', async () => {
    const wide = range(300).map((n) => [`field${n}`, v.number().optional()]);
    for (const n of range(60)) {
      const schema = v.object({ ...Object.fromEntries(wide), [n % 2 ? 'a' : 'b']: v.number() });
      expect(await v.streamLines(schema, '{"a":1,"b":2}\n'.repeat(3)).toArray()).toEqual(
        Array(3).fill(n % 2 ? { a: 1 } : { b: 2 }),
      );
    }
  });

  test('of an indented array does not let a line of NDJSON go on', async () => {
    const schema = v.object({ a: v.number(), b: v.number() });
    await v.stream(v.array(schema), `[${Array(200).fill('{"a":1,\n"b":2}')}]`).drain();
    const { result } = await drain(schema, '{"a":1,"b":2}\n{"a":1,\n"b":2}\n');
    expect(result).toMatchObject({ valid: 1, invalid: 2 });
  });

  test('of objects that were passed over does not hide the fields of others at their place', async () => {
    const schema = v.object({ a: v.number().optional() });
    const { result } = await drain(v.union([schema, v.number()]).refine(Boolean), '[{"a":"x"}]\n{"a":"x"}\n'.repeat(3));
    expect(result).toMatchObject({ valid: 0, invalid: 6 });
  });

  test('rules that keep refusing are left out, and come back', async () => {
    const schema = v.object({ id: v.number().min(0) });
    const { checked, noted } = await drain(schema, lines(range(30_000).map((n) => ({ id: n < 10_000 ? -1 : n }))));
    expect(noted).toBeLessThan(15_000);
    expect(checked).toBe(30_000 - noted);
  });
});
