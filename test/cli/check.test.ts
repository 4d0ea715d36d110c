import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../support/cases.js';
import { parseLines, project } from '../support/command.js';
import { partOf } from '../support/parts.js';
import { inBothModes, range } from '../support/streams.js';

test('check takes the inputs, outputs and threads of validate', async () => {
  const lines = range(3000).map((id) => (id === 2000 ? '{"id":}\n' : `{"id":${id}}\n`));
  const { run, path } = project({ 'in/a.ndjson': lines.join(''), 'in/b.json.gz': gzipSync('[1,[2]]') });
  const { status, stdout } = await run('check in --valid good --rejects bad --threads 2 --part-size 4KB --report json');
  expect([status, JSON.parse(stdout)]).toMatchObject([1, { items: 3002, invalid: 1 }]);
  expect(parseLines(readFileSync(path('bad'), 'utf8'))).toMatchObject([{ line: 2001, text: '{"id":}' }]);
  expect(parseLines(readFileSync(path('good'), 'utf8'))).toHaveLength(3001);
  expect(await run('check', '{"rows":[{},{},{}]}')).toMatchObject({ status: 0, stderr: '' });
  expect(await run('check --path rows', '{"rows":[{},{},{')).toMatchObject({ status: 2 });
  expect((await run('check --max-item-bytes 4', '[1,"long"]')).stdout).toContain('item_too_large');
});

test('check takes a document that is larger than any item, in a small heap', async () => {
  const members = range(560_000).map((id) => `"${id}":["${'x'.repeat(110)}"]`);
  const { shell } = project({ 'big.json': `{${members},"last":NaN}` });
  const check = 'NODE_OPTIONS=--max-old-space-size=24 jsonweir check';
  const { stdout } = await shell(`${check} big.json; sed s/NaN/0/ big.json | ${check}`);
  expect(stdout).toMatch(/NaN.*\n.*line 1, column 693288\d\d\n/);
  expect(stdout).toMatch(/0 valid, 1 invalid.*\n1 item: 1 valid/);
});

test('--strict refuses millions of nested objects in the memory that a plain check takes', async () => {
  const depth = 3_000_000;
  const { shell } = project({
    'deep.json': `${'{"a":'.repeat(depth)}1${'}'.repeat(depth)}`,
    'peak.cjs': "process.on('exit', () => console.error(process.resourceUsage().maxRSS));",
  });
  const peakOf = async (flag) => {
    const { stdout, stderr } = await shell(`NODE_OPTIONS='-r ./peak.cjs' jsonweir check ${flag} deep.json`);
    expect(stdout).toContain('nested deeper than --max-depth (512)');
    return Number(stderr.trim().split('\n').at(-1)) / 1024;
  };
  expect((await peakOf('--strict')) - (await peakOf(''))).toBeLessThan(40);
});

inBothModes(() => {
  test('an item that is not held gets the verdict and the place that it would get if it were', async () => {
    const text = fc.tuple(fc.jsonValue({ maxDepth: 3, stringUnit: 'grapheme' }), fc.nat(1));
    const junk = fc.constantFrom('', '', '', 'NaN', '\xff', '"', ' ', ',', ']', '{}', '\r', '[[[[[1]]]]],');
    const layouts = {
      lines: (values) => values.map(([value]) => JSON.stringify(value)).join('\r\n'),
      values: (values) => values.map(([value, indent]) => JSON.stringify(value, null, indent)).join('\n'),
      array: (values) => `[${values.map(([value, indent]) => JSON.stringify(value, null, indent))}]`,
      record: (values) => `{${values.map(([value], key) => `"${key}":${JSON.stringify(value)}`)}}`,
    };
    const outline = ({ items, failure, rejects }) => ({
      items,
      failure,
      rejects: rejects.map(({ index, line, offset, key, issues: [{ code, at }] }) => [
        index,
        line,
        offset,
        key,
        code,
        at,
      ]),
    });
    let unheld = 0;
    const property = fc.asyncProperty(
      fc.constantFrom(...Object.keys(layouts)),
      fc.array(text, { minLength: 1, maxLength: 4 }),
      junk,
      fc.nat(),
      fc.integer({ min: 1, max: 60 }),
      async (format, values, planted, place, size) => {
        const whole = Buffer.from(layouts[format]([[{ first: 1 }, 0], ...values]));
        const at = 12 + (place % (whole.length - 11));
        const input = Buffer.concat([whole.subarray(0, at), Buffer.from(planted, 'latin1'), whole.subarray(at)]);
        const options = { format, limits: { maxDepth: 4 } };
        const [held, passed] = [
          await partOf(input, size, options),
          await partOf(input, size, { ...options, holds: 12 }),
        ];
        if (!passed.rejects.some(({ issues }) => issues[0].code === 'item_too_large'))
          expect(outline(passed)).toEqual(outline(held));
        unheld += passed.rejects.filter(({ truncated }) => truncated).length;
      },
    );
    await fc.assert(property, runs(300));
    expect(unheld).toBeGreaterThan(30);
  });
});

test('a first line that is cut off and not held names the format for a document', async () => {
  const { rejects } = await partOf('{"a":"long enough",\n"b":1}', 5, { format: 'lines', holds: 8 });
  expect(rejects[0].issues[0].message).toContain('--format values');
});

test.each([
  ['{"a":[1,2,3,4,5,6,7,8]}', { items: 1, rejects: [], failure: undefined }],
  ['{"a":[1,2,3,4,5,[[[6]]]]}', { rejects: [{ issues: [{ code: 'item_too_deep' }] }] }],
  ['{"a":[1,2,3,4,5,6,7,8]} {}', { failure: { code: 'format' } }],
  ['{"a":[1,2,3,4,5,6,7,8]', { failure: { code: 'truncated' } }],
])('without a schema, --format document takes %s as one item', async (input, result) => {
  expect(await partOf(input, 5, { format: 'document', holds: 8, limits: { maxDepth: 4 } })).toMatchObject(result);
});
