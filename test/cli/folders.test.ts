import { symlinkSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { validateFile } from '../../dist/run/index.js';
import { project } from '../support/command.js';
import { SCHEMA } from '../support/messy-log.js';
import { range } from '../support/streams.js';

const SPARK = {
  's.json': SCHEMA,
  'out/_SUCCESS': '',
  'out/.part-1.json.crc': 'crc',
  'out/_temporary/0/part-9.json': 'x',
  'out/part-3.json.gz': gzipSync('{"id":3}\n'),
  'out/part-1.json': '{"id":1}\n{"id":"x"}\n',
  'out/part-2.json': '',
  'out/_day=1/part-00000': '{"id":4,"more":true}\n',
};
const ALL = [
  ['out/_day=1/part-00000', 1],
  ['out/part-1.json', 2],
  ['out/part-2.json', 0],
  ['out/part-3.json.gz', 1],
];

test.each([
  ['out', ALL],
  ['out/', ALL],
  ['out/*', ALL],
  ['out/**', ALL],
  ['**/part-[12].json', ALL.slice(1, 3)],
  ['out/*.{json,gz}', ALL.slice(1)],
])('%s gives its data files in order of name', async (input, expected) => {
  const { run, path } = project(SPARK);
  const { status, stdout, stderr } = await run(`validate s.json ${input} --report json`);
  expect([status, stderr, JSON.parse(stdout).files.map(({ file, items }) => [file, items])]).toEqual([1, '', expected]);
  const { files } = await validateFile(path('s.json'), path(input), { threads: 2 });
  expect(files.map(({ file }) => file)).toEqual(expected.map(([file]) => path(file)));
});

test('each file has its counts, and infer makes one schema of all', async () => {
  const { run } = project(SPARK);
  expect((await run('validate s.json out')).stdout).toMatch(/2 +1 +1 +out\/part-1.json\n +0 +0 +0 +out\/part-2.json/);
  for (const inputs of ['out', 'out/part-1.json out/_day=1']) {
    expect(JSON.parse((await run(`infer ${inputs}`)).stdout)).toMatchObject({
      required: ['id'],
      properties: { id: { type: ['string', 'integer'] }, more: {} },
    });
  }
});

test('what is passed over is said, the schema is no data, a loop of links ends, and no input is written over', async () => {
  const { run, path } = project({
    'd/s.json': SCHEMA,
    'd/README.md': '# x',
    'd/app.log.1': '{"id":1}',
    'd/[x].json': '{"id":1}',
  });
  symlinkSync('.', path('d/again'));
  expect(await run('validate d/s.json d')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('2 valid'),
    stderr: expect.stringMatching(/Passed over d\/.* and 1 more/),
  });
  expect((await run('validate d/s.json d/[x].json')).status).toBe(0);
  expect((await run('validate d/s.json d --valid d/app.log.1')).stderr).toContain('Refusing');
  symlinkSync('gone', path('d/broken.json'));
  expect((await run('validate d/s.json d')).status).toBe(2);
});

test.each([
  ['out/*.ndjson', 'No file matches'],
  ['empty', 'no data files'],
  ['s3://bucket/key', 'presigned URL'],
  ['out/part-2.json', 'empty'],
])('%s fails', async (input, words) => {
  const { run } = project({ ...SPARK, 'empty/_SUCCESS': '' });
  for (const command of ['validate s.json', 'infer'])
    expect(await run(`${command} ${input}`)).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
});

test('many files need few handles', async () => {
  const { shell } = project({
    's.json': SCHEMA,
    ...Object.fromEntries(range(400).map((id) => [`d/${id}.json`, `{"id":${id}}`])),
  });
  const { stdout } = await shell(
    'ulimit -n 64; jsonweir validate s.json d; jsonweir validate s.json d --threads 2; jsonweir infer d',
  );
  expect(stdout).toMatch(/(400 valid, 0 invalid \(.*){2}"integer"/s);
});

test.each([
  ['data.rows', { count: 2, data: { rows: [{ id: 1 }, { id: 2 }] } }],
  [`'["it'\\''s a.b"]'`, { "it's a.b": [{ id: 1 }, { id: 2 }] }],
])('a document that is one item gets the advice --path %s, which works', async (argument, document) => {
  const { shell, path } = project({ 's.json': SCHEMA, data: JSON.stringify(document, null, 1), 'any.json': 'true' });
  for (const command of ['validate s.json', 'validate any.json', 'infer']) {
    expect((await shell(`jsonweir ${command} data`)).stderr).toContain(`add --path ${argument}\n`);
    expect(await shell(`jsonweir ${command} data --path ${argument}`)).toMatchObject({ status: 0, stderr: '' });
  }
  writeFileSync(path('whole.json'), (await shell('jsonweir infer data')).stdout);
  expect((await shell('jsonweir validate whole.json data')).stderr).toBe('');
});

test.each([
  ['{"a":"…"}\n{"a":1}\n', 'lines'],
  ['["…"]\r\n["b"]\r\n', 'lines'],
  ['["…",\n["b"]]\n', 'array'],
  ['{"a":"…"}\n', 'values'],
])('%j with a first line of 1.7 MB, named .json, is %s', async (text, format) => {
  const { run } = project({ 'any.json': 'true', 'data.json': text.replace('…', 'x'.repeat(1_700_000)) });
  expect(JSON.parse((await run('validate any.json data.json --report json')).stdout).files).toMatchObject([
    { format, invalid: 0 },
  ]);
});

test.each([
  ['Data (2024)/*.json', ['Data (2024)/a.json']],
  ['Data (2024)/{a,_index}.json', ['Data (2024)/_index.json', 'Data (2024)/a.json']],
  ['Data (2024)/@(a|b).*n', ['Data (2024)/a.json']],
  ['Data (2024)', ['Data (2024)/a.json']],
])('%s finds what a shell would, and no checksum', async (input, expected) => {
  const row = '{"id":1}';
  const { path } = project({
    's.json': SCHEMA,
    'Data (2024)/a.json': row,
    'Data (2024)/_index.json': row,
    'Data (2024)/a.json.md5': 'd41d8',
  });
  const { files } = await validateFile(path('s.json'), path(input));
  expect(files.map(({ file }) => file)).toEqual(expected.map((file) => path(file)));
});
