import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { validateFile } from '../../dist/run/index.js';
import { validateFile as validateSource } from '../../src/run/index.js';
import { SeenValues } from '../../src/stream/unique/seen.js';
import { project } from '../support/command.js';
import { folderWith } from '../support/files.js';
import { itemsAt, KEY, keyedItems, keyVerdictsOf, PATHS, SCHEMA, verdictsOf } from '../support/repeats.js';
import { documents, range } from '../support/streams.js';

const FUZZ = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: 30 * Number(process.env.FUZZ_RUNS ?? 1) };
/** In each, item `n` is on line `n + 1`. */
const FILES = {
  ndjson: documents.lines,
  jsonl: (texts) => `\ufeff${texts.map((text, index) => `${' '.repeat((index % 4) * 9)}${text} \r\n`).join('')}`,
  'ndjson.gz': (texts) => gzipSync(documents.lines(texts)),
  json: (texts) => `[${texts.join(',\n')}]`,
};
const cases = fc.constantFrom(...Object.keys(PATHS)).chain((unique) =>
  fc.record({
    inputs: fc.array(
      fc.tuple(fc.constantFrom(...Object.keys(FILES)), itemsAt(unique, { ids: 150, minLength: 2, maxLength: 120 })),
      { minLength: 1, maxLength: 4 },
    ),
    threading: fc.record({ threads: fc.constantFrom(2, 3), partSize: fc.constantFrom(150, 900, '1MB') }),
    options: fc.record({
      unique: fc.constant(unique),
      maxErrors: fc.constantFrom(undefined, undefined, 12),
      skipItems: fc.constantFrom(0, 0, 0, 2),
    }),
  }),
);

/** All that a run gives, also if an input fails. */
async function outcomeOf(path, names, options) {
  const rejects = [];
  const valid = path(`valid-${options.threads}`);
  const onInvalid = (reject) => rejects.push(JSON.stringify(reject));
  return validateFile(path('s.json'), names.map(path), { ...options, valid, onInvalid }).then(
    (report) => ({ report, rejects, valid: readFileSync(valid, 'utf8') }),
    (error) => ({ report: error.report ?? error, rejects }),
  );
}

test('any number of threads finds the duplicates that the oracle finds, and writes the same', async () => {
  const check = async ({ inputs, threading, options }) => {
    const names = inputs.map(([kind], index) => `${index}.${kind}`);
    const contents = inputs.map(([kind, items], index) => [names[index], FILES[kind](items.map(({ text }) => text))]);
    const path = folderWith({ 's.json': SCHEMA, ...Object.fromEntries(contents) });
    const [seen, valid, rejects] = [new Map(), [], []];
    for (const [input, [, items]] of inputs.entries()) {
      const file = path(names[input]);
      let errors = 0;
      for (let index = options.skipItems; index < items.length && !(errors > options.maxErrors); index++) {
        const [verdict] = verdictsOf([{ ...items[index], file, line: index + 1 }], seen);
        if (verdict === 'valid') valid.push(items[index].text);
        else errors += 1;
        if (verdict !== 'valid')
          rejects.push([file, index + 1, verdict.line, verdict.file === file ? undefined : verdict.file]);
      }
    }
    const one = await outcomeOf(path, names, { ...options, threads: 1 });
    const found = one.rejects.map((text) => JSON.parse(text));
    expect(found.map(({ file, line, issues: [first] }) => [file, line, first.firstLine, first.firstFile])).toEqual(
      rejects,
    );
    expect(one.report.valid).toBe(valid.length);
    if (options.maxErrors === undefined) expect(one.valid).toBe(documents.lines(valid));
    expect(await outcomeOf(path, names, { ...options, ...threading })).toEqual(one);
  };
  await fc.assert(fc.asyncProperty(cases, check), FUZZ);
});

const idLines = (ids) => documents.lines(ids.map((id) => `{"ok":${id % 97 !== 0},"id":${id}}`));

test.each([{}, { parsed: true }, { maxErrors: 2500 }, { prefix: 'timestamp' }])(
  'a part of many batches has its first duplicate late, and then thousands: %j',
  async (options) => {
    const text = idLines([...range(30_000), ...range(4000).map((n) => 28_000 + n)]);
    const other = gzipSync(idLines([...range(30_000).map((n) => 40_000 + n), 40_001, 31_999, 7]));
    const path = folderWith({ 's.json': SCHEMA, a: text, 'b.gz': other });
    const [one, two] = await Promise.all(
      [1, 2].map((threads) => outcomeOf(path, ['a', 'b.gz'], { ...options, unique: 'id', threads, partSize: '8MB' })),
    );
    expect(JSON.stringify(two) === JSON.stringify(one)).toBe(true);
    expect(one.report.problems[0]).toMatchObject({ code: 'duplicate', path: 'id', line: 30_001 });
  },
);

test('an input fails at the first value for which there is no room, with any number of threads', async () => {
  const { add } = SeenValues.prototype;
  const limited = vi.spyOn(SeenValues.prototype, 'add').mockImplementation(function (...args) {
    this.most = 150;
    return add.apply(this, args);
  });
  onTestFinished(() => limited.mockRestore());
  const path = folderWith({ 's.json': SCHEMA, a: idLines([1, ...range(200)]) });
  const failureOn = (threads) =>
    validateSource(path('s.json'), path('a'), { unique: 'id', threads, partSize: 1000 }).catch((error) => error);
  const one = await failureOn(1);
  expect(one).toMatchObject({ code: 'max_bytes', line: 154, report: { valid: 150, invalid: 3 } });
  expect(one.message).toContain('no room to remember more than 150 unique values');
  expect((await failureOn(2)).report).toEqual(one.report);
});

test('check holds a large item to compare it', async () => {
  const large = `{"text":"${'x'.repeat(5_000_000)}","id":1}`;
  const { run } = project({ 'a.jsonl': documents.lines([large, '{"id":2}', large]) });
  const { stdout } = await run('check a.jsonl --unique id --report json');
  expect(JSON.parse(stdout)).toMatchObject({ valid: 2, problems: [{ code: 'duplicate', line: 3 }] });
});

test('the command shows a duplicate alike with threads, and says when the path leads nowhere', async () => {
  const { run } = project({ 's.json': SCHEMA, a: idLines(range(90).map((n) => n + 1)), b: idLines([91, 5, 91]) });
  const [one, several, astray, twice] = await Promise.all(
    ['id', 'id --threads 2 --part-size 100', 'ID', 'id --unique ok'].map((more) =>
      run(`validate s.json a b --unique ${more}`),
    ),
  );
  expect(several).toEqual(one);
  expect(one.status).toBe(1);
  expect(one.stdout).toMatch(/^b:2: id: Duplicate of the value on line 5 of a\n.*column 17.*b:3: .*on line 1\n/s);
  expect([astray.status, astray.stderr]).toEqual([0, expect.stringContaining('No valid item has a value at "ID"')]);
  expect((await run('check a --unique $.id')).stderr).toContain('Did you mean --unique id?');
  expect([twice.status, twice.stderr]).toEqual([2, expect.stringContaining('only once')]);
});

test('a primary key holds across inputs, on any number of threads', async () => {
  const [items] = fc.sample(keyedItems({ minLength: 300, maxLength: 300 }), { seed: FUZZ.seed, numRuns: 1 });
  const texts = items.map(({ text }) => text);
  const files = { a: FILES.ndjson(texts.slice(0, 200)), 'b.gz': FILES['ndjson.gz'](texts.slice(200)) };
  const path = folderWith({ 's.json': SCHEMA, ...files });
  const [one, three] = await Promise.all(
    [1, 3].map((threads) => outcomeOf(path, ['a', 'b.gz'], { primaryKey: KEY, threads, partSize: 900 })),
  );
  const verdicts = keyVerdictsOf(items);
  expect(one.valid).toBe(documents.lines(texts.filter((_, index) => verdicts[index] === 'valid')));
  expect(three).toEqual(one);
});

test('--primary-key takes paths between commas or as JSON, and a mistyped one passes nothing', async () => {
  const { run } = project({ a: '{"a":1,"b.c":1}\n{"a":1,"b.c":2}\n{"a":1,"b.c":1}\n' });
  const problemsOf = async (key) =>
    JSON.parse((await run(`check a --report json --primary-key ${key}`)).stdout).problems;
  expect(await problemsOf('["a",["b.c"]]')).toMatchObject([{ code: 'duplicate', path: '', count: 1, line: 3 }]);
  expect(await problemsOf('a,ID')).toMatchObject([{ code: 'missing_key', path: 'ID', count: 3 }]);
  for (const wrong of ['a,', 'a.*', 'a[0]', '[]', '[a', '$.a', '--strict', 'a --primary-key b']) {
    const { status, stderr } = await run(`check missing --primary-key ${wrong}`);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/Write\s+--primary-key\s+shop,order\.id/)]);
  }
  expect((await run('check a --primary-key a --unique a')).stderr).toContain('--primary-key cannot go with --unique');
});
