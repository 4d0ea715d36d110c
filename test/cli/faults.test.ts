import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { describe, expect, test } from 'vitest';
import { validateFile } from '../../dist/run/index.js';
import { widthOf } from '../../src/cli/width.js';
import { anyJson, runs } from '../support/cases.js';
import { parseLines, project } from '../support/command.js';
import { range } from '../support/streams.js';

const SCHEMA = JSON.stringify({
  type: 'object',
  required: ['id'],
  properties: { id: { type: 'integer' }, day: { format: 'date' } },
});
const FILES = { 's.json': SCHEMA };

test('under the line that programs read stand the item, the place and the value', async () => {
  const { stdout } = await project(FILES).run(
    'validate s.json',
    '[{"id":"1"},{"id":"1"},{\n  "id": 3,\n  "day": "31.1."\n}]',
  );
  expect(stdout.split('\n\n')[0]).toBe(`<stdin>:1: id: Expected integer, received string
  item 1 (index 0), line 1, column 8
  | {"id":"1"}
  |       ^^^
<stdin>:1: id: Expected integer, received string
  item 2 (index 1), line 1, column 19
  | {"id":"1"}
  |       ^^^
<stdin>:1: day: Invalid date
  item 3 (index 2), line 3, column 10
  | "day": "31.1."
  |        ^^^^^^^
  expected a date such as 2025-01-31 (YYYY-MM-DD)`);
});

test.each(['x', '東', '👩‍👩‍👧', 'e\u0301', '\u202e'])(
  'in 40 columns, after a long line of %s, the marks stand under the value',
  async (filler) => {
    const pad = filler.repeat(300_000);
    const { shell } = project({
      ...FILES,
      data: `[{"id":1,"a":"${pad}"},{"a":"${pad}","id":"値","b":"${pad}"},{"id":"${pad}"}]`,
    });
    const lines = (await shell('COLUMNS=40 jsonweir validate s.json data')).stdout.split('\n');
    expect(lines.filter((line) => !line.startsWith('data:') && widthOf(line) > 40 && !line.includes('valid,'))).toEqual(
      [],
    );
    const at = lines.findIndex((line) => line.includes('"値"'));
    expect(lines[at + 1]).toBe(`${'  |'.padEnd(widthOf(lines[at].split('"値"')[0]))}^^^^`);
    expect(lines.join()).toContain(`column ${2 * [...pad].length + 31}`);
  },
);

test('wide, joined and combining characters have their widths', () => {
  expect(['a', '東', 'ｱ', '、', '🙂', '👩‍👩‍👧', '❤️', 'e\u0301'].map(widthOf)).toEqual([1, 2, 1, 2, 2, 2, 2, 1]);
});

test('a reject says where its value is, in every format and on any number of threads', async () => {
  const { path } = project({
    ...FILES,
    'document.json': `{"properties":{"rows":{"items":${SCHEMA}},"last":${SCHEMA}}}`,
  });
  const TIME = '2025-01-01T00:00:00Z';
  const flat = (text) => text.replace(/[\r\n]/g, '');
  const FORMATS = {
    lines: [(texts, end) => `\ufeff${texts.map(flat).join(end)}`, { format: 'lines', threads: 2, partSize: 3000 }],
    array: [(texts) => `[${texts}]`, {}],
    record: [(texts) => `{${texts.map((text) => `"é":${text}`)}}`, { format: 'record' }],
    events: [
      (texts, end) => texts.map((text) => `data: ${text.replaceAll(end, `${end}: é${end}data:`)}${end}${end}`).join(''),
      {},
    ],
    cri: [
      (texts, end) =>
        texts
          .map(
            (text) => `${TIME} stdout P ${text.replaceAll(end, `${end}${TIME} stdout P `)}${end}${TIME} stdout F${end}`,
          )
          .join(''),
      { prefix: 'cri' },
    ],
    document: [(texts) => `{"rows":[${texts.slice(0, -1)}],"last":${texts.at(-1)}}`, { format: 'document' }],
  };
  const situations = fc.tuple(
    fc.constantFrom(...Object.keys(FORMATS)),
    fc.array(anyJson, { minLength: 1, maxLength: 9 }),
    fc.constantFrom('\n', '\r\n', '\r'),
    fc.constantFrom(0, 1),
    fc.constantFrom(0, 40_000),
  );
  const property = fc.asyncProperty(situations, async ([format, noises, end, indent, padding]) => {
    const texts = noises.map((noise, n) =>
      JSON.stringify({ id: 0, noise, pad: 'é'.repeat(padding), ID: `BAD${n}` }, null, indent)
        .replace('"ID"', '"\\u0069d"')
        .replaceAll('\n', end),
    );
    const [write, options] = FORMATS[format];
    const text = write(texts, end);
    writeFileSync(path('data'), text);
    const places = [];
    await validateFile(path(format === 'document' ? 'document.json' : 's.json'), path('data'), {
      ...options,
      onInvalid: ({ issues }) => places.push(issues[0].at),
    });
    const expected = noises.map((_, n) => {
      const before = text.slice(0, text.indexOf(`"BAD${n}"`));
      const lines = before.replace(/^\ufeff/, '').split(end);
      return { line: lines.length, column: [...lines.at(-1)].length + 1, offset: Buffer.byteLength(before) };
    });
    expect(places).toEqual(expected);
  });
  await fc.assert(property, runs(120));
});

test('a missing key is at its object, and broken JSON at its byte', async () => {
  const { stdout } = await project({ 's.json': `{"items":${SCHEMA}}` }).run(
    'validate s.json --format lines --rejects -',
    ' [{"id":1}, {}]\n["é",x]',
  );
  expect(parseLines(stdout).map(({ issues }) => issues[0].at)).toEqual([
    { line: 1, column: 13, offset: 12 },
    { line: 2, column: 6, offset: 22 },
  ]);
});

describe('for CI', () => {
  const NAME = 'a,b:%0A<&"\n::error::x##[error].json';
  const HOSTILE = {
    ...FILES,
    [NAME]: '{"id":"%0A]]><a>\\u0000\uffff##[error]"}\n',
    good: '{"id":1}',
    many: '{}\n'.repeat(5000),
  };

  test('annotations hold names and data as text, and are bounded', async () => {
    const { status, stdout, stderr } = await project(HOSTILE).run([
      'validate',
      's.json',
      NAME,
      'many',
      'gone',
      '--report',
      'github',
    ]);
    const lines = stdout.trim().split('\n');
    expect([status, stderr, lines.length]).toEqual([2, '', 23]);
    expect(lines[0]).toMatch(
      /^::error file=a%2Cb%3A%250A<&"\\n%3A%3Aerror[^:,]*,line=1,col=7,title=jsonweir::id: Expected.*"%250A]]>/,
    );
    expect(lines[20]).toBe('::error file=gone,title=jsonweir::No such file or folder');
    expect(stdout).not.toContain('##[');
  });

  test('JUnit is well-formed, with a case for each input, and bounded', async () => {
    const { stdout } = await project(HOSTILE).run([
      'validate',
      's.json',
      NAME,
      'good',
      'many',
      'gone',
      '--report',
      'junit',
      '--quiet',
    ]);
    expect([XMLValidator.validate(stdout), stdout.length < 5000, stdout.includes('\uffff')]).toEqual([
      true,
      true,
      false,
    ]);
    const { testsuite } = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: '', htmlEntities: true }).parse(
      stdout,
    ).testsuites;
    expect(testsuite).toMatchObject({ tests: '4', failures: '2', errors: '1' });
    expect(testsuite.testcase).toMatchObject([
      { name: NAME.replace('\n', '\\n'), failure: { '#text': expect.stringContaining(']]><a>') } },
      { name: 'good' },
      {},
      { error: { type: 'ENOENT' } },
    ]);
    const files = Object.fromEntries(range(1500).map((n) => [`d/${n}.json`, n < 1100 ? '{}' : '{"id":1}']));
    expect((await project({ ...FILES, ...files }).run('validate s.json d --report junit')).stdout).toMatch(
      /tests="1002" failures="1001".*100 more inputs.*400 valid inputs/s,
    );
  });

  test.each([
    ['check rows --unique Id', 'No valid item has a value at "Id"'],
    ['validate open.json rows', 'open.json demands nothing'],
    ['check d', 'Passed over d/rows.txt'],
  ])('--quiet still warns that less was checked than it seems: %s', async (args, words) => {
    const rows = '{"id":1}\n{"id":1}\n';
    const { run } = project({ rows, 'd/rows': rows, 'd/rows.txt': rows, 'open.json': '{"$defs":{"Row":{}}}' });
    const { stderr } = await run(args);
    expect(stderr).toContain(words);
    expect(await run(`${args} -q`)).toEqual({ status: 0, stdout: '', stderr });
  });

  test('--quiet leaves the exit code, the outputs and the failures', async () => {
    const { run } = project(HOSTILE);
    expect(await run('validate s.json many -q')).toEqual({ status: 1, stdout: '', stderr: '' });
    expect(await run('validate s.json good many --quiet --valid -')).toEqual({
      status: 1,
      stdout: '{"id":1}\n',
      stderr: '',
    });
    expect(await run('validate s.json gone --quiet')).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('gone'),
    });
  });
});
