import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import * as z from 'zod';
import { ItemError, v } from '../../src/index.js';
import { Digest } from '../../src/stream/unique/digest.js';
import { Added, SeenValues } from '../../src/stream/unique/seen.ts';
import { itemsAt, PATHS, VALUES, verdictsOf } from '../support/repeats.js';
import { allCalls, consume, cut, documents, IS_MINI, inBothModes, range, utf8 } from '../support/streams.js';

const FUZZ = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: 40 * Number(process.env.FUZZ_RUNS ?? 1) };
const Plain = v.object({ ok: v.literal(true) });
const SCHEMAS = {
  plain: Plain,
  'a transform that hides the value': Plain.transform(() => ({ ok: true, id: 1 })),
  'an async one': v.object({ ok: v.boolean() }).refine(async ({ ok }) => ok),
  "Zod's, with a default": z.object({ ok: z.literal(true), other: z.number().default(1) }),
};
/** Each gives the input, with item `n` on line `step * n + 1`. */
const LAYOUTS = {
  lines: [1, documents.lines],
  stream: [1, (texts) => `[${texts.join(',\n')}]`],
  record: [1, (texts) => `{${texts.map((text, index) => `"k${index}":${text}`).join(',\n')}}`],
  values: [2, (texts) => texts.map((text) => `{\n${text.slice(1)}`).join('\n')],
  events: [
    3,
    (texts) =>
      texts
        .map((text, index) => `data: {${index % 5 ? `${text.slice(1)}\n:` : `\ndata: ${text.slice(1)}`}\n\n`)
        .join(''),
  ],
};
const count = async (iterable) => (await consume(iterable)).items.length;
/** Each gives how many items it got. */
const CONSUMERS = {
  loop: count,
  drain: async (result) => (await result.drain()).valid,
  toArray: async (result) => (await result.toArray()).length,
  forEach: async (result, calls = []) => (await result.forEach((item) => calls.push(item))) && calls.length,
  batches: async (result) => (await consume(result.batches(3))).items.flat().length,
  toReadableStream: (result) => count(result.toReadableStream()),
  toResponse: async (result) => (await (await result.toResponse({ format: 'array' })).json()).length,
};
const oneOf = (table) => fc.constantFrom(...Object.keys(table));
const cases = oneOf(PATHS).chain((path) =>
  fc.record({
    path: fc.constant(path),
    items: itemsAt(path, { maxLength: 150 }),
    call: oneOf(LAYOUTS),
    consumer: oneOf(CONSUMERS),
    chunk: fc.constantFrom(37, 700, 65_536),
    skipItems: fc.constantFrom(0, 0, 5),
  }),
);

async function duplicatesIn(texts, unique, options) {
  const result = v.streamLines(documents.lines(texts), { unique, onError: 'collect', ...options });
  await result.drain();
  return result.errors.map(({ line, error }) => [line, error.issues[0].firstLine]);
}

inBothModes(() => {
  test.each(Object.keys(SCHEMAS))('the duplicates are those that the oracle finds, under %s', async (name) => {
    const check = async ({ path, items, call, consumer, chunk, skipItems: most }) => {
      const [step, write] = LAYOUTS[call];
      const skipItems = Math.min(most, items.length);
      const input = cut(utf8(write(items.map(({ text }) => text))), chunk);
      const result = allCalls[call](SCHEMAS[name], input, { unique: path, skipItems, onError: 'collect' });
      const delivered = await CONSUMERS[consumer](result);
      const placed = items.map((item, index) => ({ ...item, line: step * index + 1 })).slice(skipItems);
      const verdicts = verdictsOf(placed);
      const issuePath = PATHS[path].issuePath ?? path.split('.');
      expect(
        result.errors.map(({ line, error: { issues } }) =>
          issues[0].code === 'duplicate' ? [line, issues[0].firstLine, issues[0].path] : [line],
        ),
      ).toEqual(
        placed.flatMap(({ line }, index) => {
          const verdict = verdicts[index];
          return verdict === 'valid' ? [] : [verdict === 'invalid' ? [line] : [line, verdict.line, issuePath]];
        }),
      );
      expect(delivered).toBe(verdicts.filter((verdict) => verdict === 'valid').length);
    };
    await fc.assert(fc.asyncProperty(cases, check), FUZZ);
  });

  test('every spelling of a value repeats its first, and no other', async () => {
    let line = 1;
    const expected = VALUES.flatMap((spellings) => {
      const first = line;
      line += spellings.length;
      return range(spellings.length - 1).map((index) => [first + index + 1, first]);
    });
    const texts = VALUES.flat();
    expect(
      await duplicatesIn(
        texts.map((text) => `{"id":${text}}`),
        'id',
      ),
    ).toEqual(expected);
    expect(await duplicatesIn(texts, '')).toEqual(expected);
  });

  test('a duplicate throws after the items before it, and the position stays with them', async () => {
    const result = v.streamLines('{"id":1}\n{"id":2}\n\n{"id":1.0}\n{"id":3}\n', { unique: 'id' });
    const { items, thrown } = await consume(result);
    expect([items, result.position.line, result.resumeAt]).toEqual([[{ id: 1 }, { id: 2 }], 2, 3]);
    expect(thrown).toBeInstanceOf(ItemError);
    expect(thrown.issues).toEqual([
      { code: 'duplicate', path: ['id'], message: 'Duplicate of the value on line 1', firstLine: 1 },
    ]);
  });

  test('a path as an array tells keys from indexes, and may be of any length', async () => {
    const [object, array, long] = ['{"a.b":{"0":1}}', '{"a.b":[1]}', 'k'.repeat(5000)];
    expect(await duplicatesIn([object, array, object, array], ['a.b', 0])).toEqual([[4, 2]]);
    expect(await duplicatesIn([object, array, object, array], ['a.b', '0'])).toEqual([[3, 1]]);
    expect(await duplicatesIn([`{"${long}":1}`, `{"${long}k":1}`, `{"${long}":1}`], [long])).toEqual([[3, 1]]);
    expect(await duplicatesIn(['{"":1,"\\n":2}', '{"\\u000a":2,"":3}'], ['\n'])).toEqual([[2, 1]]);
    expect(await duplicatesIn(['{"":1,"a":2}', '{"a":2,"":3}', '{"":3}'], [''])).toEqual([[3, 2]]);
  });

  test('a value may be deeper than the stack', async () => {
    const deep = (leaf) => `{"id":${'['.repeat(50_000)}${leaf}${']'.repeat(50_000)}}`;
    expect(await duplicatesIn([deep(1), deep(2), deep('1.0')], 'id', { maxDepth: 60_000 })).toEqual([[3, 1]]);
  });
});

test.skipIf(IS_MINI)('plain values are read by the scanner, and streams that take turns keep their own', async () => {
  const parse = vi.spyOn(Digest.prototype, 'ofValue');
  onTestFinished(() => parse.mockRestore());
  const text = documents.lines(range(600).map((n) => `{"a":${n % 400},"b":"x${n % 250}"}`));
  const results = ['a', 'b'].map((unique) => v.streamLines(text, { unique, onError: 'skip' }));
  const found = await Promise.all(results.map(consume));
  expect(found.map(({ items }) => items.length)).toEqual([400, 250]);
  expect(parse.mock.calls.length).toBeLessThan(5);
});

test.each([
  ['rows.*.id', 'unique names one value, so it takes no *'],
  ['tags[0]', 'unique takes keys and indexes between dots'],
  [true, 'unique must be a string'],
])('unique: %j is refused', (unique, message) => {
  expect(() => v.streamLines('', { unique })).toThrow(message);
});

const wordsOf = (value, words = new Int32Array(3)) => {
  new Digest().ofValue(value).write(words, 0);
  return words;
};

test('the table keeps every value and its line as it grows, and can forget the latest', () => {
  const seen = new SeenValues();
  const add = (n) => seen.add(wordsOf(n), 0, 3_999_000_000 + n);
  expect(range(40_000).filter((n) => add(n) !== Added.New)).toEqual([]);
  expect(range(40_000).filter((n) => seen.firstOf(add(n)).firstLine !== 3_999_000_000 + n)).toEqual([]);
  seen.size = 39_997;
  expect([39_996, 39_997, 39_999, 39_998, 39_997, 39_998].map(add)).toEqual([39_996, -1, -1, -1, 39_997, 39_999]);
});

test('a full table still finds its values, and fails on a new one with the limit and the place', () => {
  const seen = new SeenValues(2);
  expect([1, 2, 3, 1].map((n) => seen.add(wordsOf(n), 0, n))).toEqual([Added.New, Added.New, Added.NoRoom, 0]);
  expect(() => seen.firstOf(Added.NoRoom, { line: 3, offset: 9 })).toThrow(/more than 2 unique .*\(line 3, offset 9\)/);
  expect(new SeenValues().add(wordsOf(1), 0, 2 ** 32)).toBe(Added.NoRoom);
});

test.each([(n) => n, (n) => `request-${n}`, (n) => [n >> 9, n & 511]])(
  'similar values share no two words: %s',
  (make) => {
    const pairs = range(3).map(() => new Set());
    for (const n of range(100_000)) {
      // The first element is taken last, and spreads what the value has left over all three words.
      const words = wordsOf([0, make(n)]);
      // 53 bits of each pair, of which 100,000 random ones would all differ but for a chance of one in two million.
      for (const [at, set] of pairs.entries()) set.add(words[at] * 2 ** 21 + (words[(at + 1) % 3] >>> 11));
    }
    expect(pairs.map(({ size }) => size)).toEqual([100_000, 100_000, 100_000]);
  },
);
