// All streams share one scanner of fixed size.
import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { v } from '../../src/index.js';
import { SHARED_ROOM } from '../../src/scan/scanner.js';
import { SyntaxChecker } from '../../src/scan/syntax.js';
import { casesOfDepth, mixedValues, runs, withData } from '../support/cases.js';
import { freshV } from '../support/fresh.js';
import { exactly, readAll, withCodegen } from '../support/outcomes.js';
import { cut, range } from '../support/streams.js';
import { chunkings, inChunks, styles, writeJson } from '../support/writing.js';

afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

const FORMATS = {
  lines: (item, texts) => [v.streamLines, item, texts.join('\n')],
  array: (item, texts) => [v.stream, v.array(item), `[${texts.join(',\r\n')}]`],
  record: (item, texts) => [v.stream, v.record(item), `{${texts.map((text, index) => `"é${index}" :\n${text}`)}}`],
  values: (item, texts) => [v.streamValues, item, texts.join('\n')],
  separated: (item, texts) => [v.streamValues, item, texts.map((text) => `\x1e${text}\n`).join('')],
};

function opener(format, item, texts, sizes = [65_536]) {
  const [open, schema, text] = FORMATS[format](item, texts);
  return (options) => open(schema, inChunks(Buffer.from(text), sizes), options);
}

const jobs = withData(casesOfDepth(2), (schema) =>
  fc.record({
    items: fc.array(fc.tuple(mixedValues(schema), styles), { minLength: 3, maxLength: 12 }),
    format: fc.constantFrom(...Object.keys(FORMATS)),
    sizes: fc.oneof(chunkings, fc.constant([65_536])),
  }),
).map(({ schema, data: { items, format, sizes } }) => {
  const texts = items.map(([value, style]) => writeJson(value, style, { multiline: format !== 'lines' }));
  return opener(format, schema.make(v, []), texts, sizes);
});

test('streams that take turns give what the interpreter gives for each alone', async () => {
  let compiled = 0;
  const property = fc.asyncProperty(fc.array(jobs, { minLength: 2, maxLength: 3 }), async (openers) => {
    const alone = await withCodegen(false, () => Promise.all(openers.map((open) => readAll(open))));
    // Each waits for a promise after every item, so they alternate.
    const together = await Promise.all(openers.map((open) => readAll(open)));
    expect(together.map(({ result }) => result)).toEqual(alone.map(({ result }) => result));
    for (const each of together) compiled += each.compiled;
  });
  await fc.assert(property, runs(125));
  expect(compiled).toBeGreaterThan(1000);
});

describe.each(Object.keys(FORMATS))('%s', (format) => {
  const rows = range(300).map((id) => ({ id, name: `né${id % 3}`, rest: { list: range(id % 9) } }));
  const Row = v.object({ id: v.number(), name: v.string(), rest: v.unknown() });
  const valuesOf = (items) => (format === 'record' ? items.map(([, value]) => value) : items);

  test.each(['refinement', 'forEach'])('a stream that is read inside a %s harms neither', async (place) => {
    const others = range(1000).map((id) => JSON.stringify([id, 'other']));
    const inner = v.streamLines(v.tuple([v.number(), v.string()]), `${others.join('\n')}\n`)[Symbol.asyncIterator]();
    // From here on its input is in memory, so that each step scans and builds at once.
    const steps = [await inner.next()];
    const step = () => steps.push(inner.next());
    const outer = opener(
      format,
      place === 'refinement' ? Row.refine(step) : Row,
      rows.map((row) => JSON.stringify(row)),
    )();
    const items = [];
    await outer.forEach((item) => {
      items.push(item);
      if (place === 'forEach') step();
    });
    expect([valuesOf(items), outer.stats.compiled]).toEqual([rows, rows.length]);
    expect((await Promise.all(steps)).map(({ value }) => value)).toEqual(range(301).map((id) => [id, 'other']));
  });

  const around = (size) => [-70, -1, 0, 1, 70].map((offset) => size + offset);
  test.each([
    ['input', v.string(), around(SHARED_ROOM.input - 2).map((length) => 'x'.repeat(length))],
    ['tape, by slots', v.array(v.number()), around(SHARED_ROOM.tape / 16 - 4).map((length) => Array(length).fill(1))],
    ['tape, by text', v.string(), around(SHARED_ROOM.tape / 2 - 48).map((length) => `\n${'x'.repeat(length)}`)],
    ['tape, unknown', v.unknown(), around(SHARED_ROOM.tape / 16 - 4).map((length) => Array(length).fill(1))],
    ['own room', v.array(v.number()), [1e6, 5, 3e6, 5].map((length) => Array(length).fill(1))],
  ])('items at and beyond the size of the %s are compiled', async (_room, item, values) => {
    const stream = opener(
      format,
      item,
      values.map((value) => JSON.stringify(value)),
    )();
    expect(JSON.stringify(valuesOf(await stream.toArray())) === JSON.stringify(values)).toBe(true);
    expect(stream.stats.compiled).toBe(values.length);
  });
});

test('an item that would take far more tape than it has bytes is interpreted', async () => {
  const Sparse = v.array(v.object(Object.fromEntries(range(500).map((index) => [`k${index}`, v.null().optional()]))));
  const stream = v.streamLines(Sparse, `[${Array(2000).fill('{}')}]\n[{}]`);
  expect((await stream.toArray()).map(({ length }) => length)).toEqual([2000, 1]);
  expect(stream.stats.compiled).toBe(1);
});

test('a large item is parsed if no memory is to be had for it', async () => {
  const v = freshV();
  await v.streamLines('1').drain();
  const Memory = vi.spyOn(WebAssembly, 'Memory').mockImplementation(function refuse() {
    throw new RangeError('out of memory');
  });
  const long = 'x'.repeat(2 * SHARED_ROOM.input);
  expect((await v.streamLines(v.string(), `"${long}"\n"a"`).toArray()).map(({ length }) => length)).toEqual([
    long.length,
    1,
  ]);
  expect(Memory).toHaveBeenCalled();
});

test('an item of 45 MB of short numbers is compiled, after one scan', async () => {
  const v = freshV();
  await v.streamLines('1').drain();
  const Real = WebAssembly.Memory;
  const Memory = vi.spyOn(WebAssembly, 'Memory').mockImplementation(function make(limits) {
    return new Real(limits);
  });
  // Twelve times this is more than 512 MB.
  const bytes = Buffer.from(`[${'1234,'.repeat(9_000_000)}5]\n`);
  const stream = v.streamLines(v.array(v.number()), cut(bytes, 65_536));
  const [item] = await stream.toArray();
  expect([item.length, item[0], item.at(-1), stream.stats.compiled]).toEqual([9_000_001, 1234, 5, 1]);
  expect(Memory).toHaveBeenCalledTimes(1);
});

test('a valid first line that comes in pieces is gone over by the scanner alone', async () => {
  const check = vi.spyOn(SyntaxChecker.prototype, 'check');
  const lines = cut(Buffer.from('[1,2,3,4]\n[5]\n'), 3);
  expect(await v.streamLines(v.array(v.number()), lines).toArray()).toEqual([[1, 2, 3, 4], [5]]);
  expect(check).not.toHaveBeenCalled();
});

test('the memory for large items is made once, and goes back', () => {
  const printed = execFileSync(process.execPath, ['--expose-gc', 'test/scan/release-child.mjs'], { encoding: 'utf8' });
  expect(JSON.parse(printed)).toEqual({ compiled: 3, made: 2, left: 1 });
});

test('shapes do not pile up, a shape may be larger than their room, and one that was dropped comes back', async () => {
  const wide = (name, count) =>
    v.object(Object.fromEntries(range(count).map((index) => [name + index, v.null().optional()])));
  const texts = range(50).map((index) => `{"first${index}":null}`);
  const first = opener('lines', wide('first', 50), texts)();
  const items = first[Symbol.asyncIterator]();
  const Memory = vi.spyOn(WebAssembly, 'Memory');
  for (const index of range(50)) {
    expect((await items.next()).value).toEqual({ [`first${index}`]: null });
    expect((await v.streamLines(wide(`s${index}_`, 500), `{"s${index}_9":null}`).drain()).compiled).toBe(1);
  }
  expect([first.stats.compiled, Memory.mock.calls.length]).toEqual([50, 0]);
  Memory.mockRestore();
  expect((await v.streamLines(wide('k'.repeat(1000), 600), '{}').drain()).compiled).toBe(1);
});

test('strings that repeat are right while others take their numbers', async () => {
  const names = range(60_000).map((index) =>
    index % 10 ? `often ${index % 50}é`.slice(0, 7 + (index % 3)) : `once ${index}`,
  );
  expect(await v.streamLines(v.string(), names.map((name) => JSON.stringify(name)).join('\n')).toArray()).toEqual(
    names,
  );
});

test('without WebAssembly, JSON.parse and the generated validator give the same results', async () => {
  const make = (s) => s.object({ id: s.number().int(), name: s.string().trim().optional() });
  const text =
    '[{"id":1,"name":" é ","x":1},{"id":"1"},{"id":9007199254740993},{"id":1e3},{"id":90071992547409931e-1}]';
  const read = async (s) => {
    const stream = s.stream(s.array(make(s)), text, { onError: 'collect' });
    const items = exactly(await stream.toArray());
    const big = await s.streamLines(s.bigint(), '12345678901234567891\n1').toArray();
    return {
      items,
      big,
      issues: stream.errors.map(({ error }) => error.issues),
      isCompiled: stream.stats.compiled > 0,
    };
  };
  const expected = await read(v);
  vi.stubGlobal('WebAssembly', undefined);
  expect(await read(freshV())).toEqual({ ...expected, isCompiled: true });
});
