import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import * as z from 'zod';
import { v } from '../../src/index.js';
import { Digest } from '../../src/stream/unique/digest.js';
import { KEY, keyedItems, keyVerdictsOf } from '../support/repeats.js';
import { allCalls, consume, cut, documents, IS_MINI, inBothModes, range, utf8 } from '../support/streams.js';

const FUZZ = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: 30 * Number(process.env.FUZZ_RUNS ?? 1) };
const Plain = v.object({ ok: v.literal(true) });
const SCHEMAS = {
  plain: Plain,
  'an async one': v.object({ ok: v.boolean() }).refine(async ({ ok }) => ok),
  "Zod's, with a default for a part of the key": z.object({ ok: z.literal(true), id: z.unknown().default(1) }),
};
const LAYOUTS = { lines: documents.lines, stream: (texts) => `[${texts.join(',\n')}]` };
const cases = fc.record({
  items: keyedItems({ maxLength: 150 }),
  call: fc.constantFrom(...Object.keys(LAYOUTS)),
  drains: fc.boolean(),
  chunk: fc.constantFrom(37, 700, 65_536),
});

async function issuesIn(texts, primaryKey) {
  const result = v.streamLines(documents.lines(texts), { primaryKey, onError: 'collect' });
  await result.drain();
  return result.errors.map(({ line, error }) => [line, ...error.issues]);
}

inBothModes(() => {
  test.each(Object.keys(SCHEMAS))('the verdicts are those of the oracle, under %s', async (name) => {
    const kinds = new Set();
    const check = async ({ items, call, drains, chunk }) => {
      const input = cut(utf8(LAYOUTS[call](items.map(({ text }) => text))), chunk);
      const result = allCalls[call](SCHEMAS[name], input, { primaryKey: KEY, onError: 'collect' });
      await (drains ? result.drain() : result.toArray());
      const found = items.map(() => 'valid');
      for (const { index, error } of result.errors) {
        const [{ code, path, firstLine }] = error.issues;
        found[index] = { duplicate: firstLine, missing_key: `lacks ${path.join('.')}` }[code] ?? 'invalid';
        kinds.add(code);
      }
      expect(found).toEqual(keyVerdictsOf(items));
    };
    await fc.assert(fc.asyncProperty(cases, check), FUZZ);
    expect([...kinds]).toEqual(expect.arrayContaining(['duplicate', 'missing_key']));
  });

  test('values do not run into each other, and their order counts', async () => {
    const pairs = [
      '"ab","c"',
      '"a","bc"',
      '"abc",""',
      '1,2',
      '2,1',
      '"1",2',
      '12,""',
      '[1],[2]',
      '[1,2],[]',
      '1,1',
      '2,2',
    ];
    expect(
      await issuesIn(
        pairs.map((pair) => `[${pair}]`),
        ['0', '1'],
      ),
    ).toEqual([]);
  });

  test('the issues name the key, or the part that is lacking', async () => {
    const texts = [
      '{"a":1,"b":[2]}',
      '{"b":[2.0],"a":1}',
      '{"a":null,"b":[2]}',
      '{"a":0,"b":[]}',
      '{"a":"","b":[false]}',
    ];
    expect(await issuesIn(texts, ['a', ['b', 0]])).toEqual([
      [2, { code: 'duplicate', path: [], message: 'Duplicate of the key (a, b.0) on line 1', firstLine: 1 }],
      [3, { code: 'missing_key', path: ['a'], message: 'The primary key needs a value here, but it is null' }],
      [4, { code: 'missing_key', path: ['b', 0], message: 'The primary key needs a value here, but it is missing' }],
    ]);
    expect((await issuesIn(texts, ['a']))[0][1]).toMatchObject({ code: 'duplicate', path: ['a'] });
  });
});

test.skipIf(IS_MINI)('plain values are read by the scanner, with the verdicts of the oracle', async () => {
  const parse = vi.spyOn(Digest.prototype, 'ofValue');
  onTestFinished(() => parse.mockRestore());
  const pairs = fc.array(fc.tuple(fc.nat(12), fc.nat(12)), { minLength: 200, maxLength: 400 });
  const check = async (all) => {
    parse.mockClear();
    const text = documents.lines(all.map(([a, b]) => `{"b":{"c":"x${b}"},"a":${a}}`));
    const { items } = await consume(v.streamLines(text, { primaryKey: ['a', 'b.c'], onError: 'skip' }));
    expect(items.map(({ a, b }) => `${a},${b.c.slice(1)}`)).toEqual([...new Set(all.map(String))]);
    expect(parse.mock.calls.length).toBeLessThan(5);
  };
  await fc.assert(fc.asyncProperty(pairs, check), { ...FUZZ, numRuns: 10 });
});

test.skipIf(IS_MINI).each([{ unique: 'a' }, { primaryKey: ['a', 'b'] }])(
  '%j keeps up with long runs',
  async (options) => {
    const parse = vi.spyOn(Digest.prototype, 'ofValue');
    onTestFinished(() => parse.mockRestore());
    const text = documents.lines(range(20_000).map((n) => `{"a":${n},"b":1}`));
    const { valid } = await v.streamLines(v.object({ a: v.number() }), text, options).drain();
    expect([valid, parse.mock.calls.length < 100]).toEqual([20_000, true]);
  },
);

test.each([
  ...['id', [], [''], [[]], true].map((primaryKey) => [{ primaryKey }, "such as ['id'] or ['shop', 'order.id']"]),
  [{ primaryKey: ['a', 'rows.*.id'] }, 'Each path of primaryKey names one value, so it takes no *'],
  [{ primaryKey: range(2) }, 'Each path of primaryKey must be a string'],
  [{ primaryKey: ['a'], unique: 'b' }, 'primaryKey cannot go with unique'],
])('%j is refused', (options, message) => {
  expect(() => v.streamLines('', options)).toThrow(message);
});
