import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { progressLine } from '../../src/cli/progress.js';
import { project } from '../support/command.js';
import { serve } from '../support/server.js';
import { range } from '../support/streams.js';

const SCHEMA = JSON.stringify({
  type: 'object',
  required: ['id'],
  properties: { id: { type: 'integer' }, tags: { items: { type: 'string' } } },
});
const MODULE = `import { v } from 'jsonweir'; import { z } from 'zod';
export default v.object({ id: v.number() }); export const Zod = z.object({ id: z.number() }); export const All = z.array(Zod);`;
const withSchemas = (files) => project({ 's.json': SCHEMA, 's.mjs': MODULE, ...files });
const reportOf = async (running) => JSON.parse((await running).stdout);

test('it prints the first 20 problems, a table and a count', async () => {
  const { run } = withSchemas({
    data: ['{"id":1}', ...range(25).map(() => '{"id":1,"tags":["",2]}'), '{}'].join('\n'),
  });
  const { stdout, stderr, status } = await run('validate s.json data');
  expect(stdout.split('\n').filter((line) => !/^ {2}(item|\|)/.test(line))).toEqual([
    ...range(20).map((index) => `data:${index + 2}: tags[1]: Expected string, received number`),
    'and 6 more problems',
    '',
    'count  path     kind          first line',
    '   25  tags[*]  invalid_type  2',
    '       received 25 × number',
    '    1  id       invalid_type  27',
    '       received 1 × missing',
    '',
    '27 items: 1 valid, 26 invalid (586 B)',
    '',
  ]);
  expect([stderr, status]).toEqual(['', 1]);
});

test('the JSON report covers files, URLs and standard input, and a failed one does not stop the rest', async () => {
  const { url, requests } = await serve((response) => response.end(gzipSync('[{"id":1}]')));
  const { run } = withSchemas({ 'cut.json': '[{"id":"1"},\n{"id"' });
  const running = run(
    [
      'validate',
      's.json',
      'cut.json',
      'gone',
      url.replace('//', '//me:secret@'),
      '-',
      '--report',
      'json',
      '-H',
      'X-Key: k',
    ],
    '{}',
  );
  expect(await reportOf(running)).toEqual({
    ...{ version: 1, items: 3, valid: 1, invalid: 2, bytes: 30 },
    problems: [
      {
        path: 'id',
        code: 'invalid_type',
        count: 2,
        file: 'cut.json',
        line: 1,
        message: 'Expected integer, received string',
        received: ['string', 'missing'].map((what) => ({ what, count: 1 })),
      },
    ],
    files: [
      {
        file: 'cut.json',
        format: 'array',
        items: 1,
        valid: 0,
        invalid: 1,
        bytes: 18,
        failure: { code: 'truncated', message: expect.any(String), line: 2, offset: 18 },
      },
      {
        file: 'gone',
        format: null,
        items: 0,
        valid: 0,
        invalid: 0,
        bytes: 0,
        failure: { code: 'ENOENT', message: 'No such file or folder' },
      },
      { file: url, format: 'array', items: 1, valid: 1, invalid: 0, bytes: 10 },
      { file: '-', format: 'lines', items: 1, valid: 0, invalid: 1, bytes: 2 },
    ],
  });
  expect(await running).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^jsonweir: cut\.json:2: .*truncated/),
  });
  expect(requests[0].headers['x-key']).toBe('k');
});

test('paths that are data do not make the groups grow without end', async () => {
  const { run } = project({ 's.json': '{"additionalProperties":{"type":"null"}}' });
  const { problems } = await reportOf(
    run(
      'validate s.json --report json',
      range(1500)
        .map((id) => `{"k${id}":1}\n`)
        .join(''),
    ),
  );
  expect([problems.length, problems[0].path, problems[0].count]).toEqual([1001, null, 500]);
});

test('formats are detected', async () => {
  const cases = {
    'pretty.json': ['[\r\n {"id":1},\r\n {"id":2}\r\n]', 'array', 2],
    'pretty.ndjson': ['[\n {"id":1},\n {"id":2}\n]', 'array', 2],
    'compact.txt': ['\ufeff [{"id":1},{"id":2}]\n', 'array', 2],
    'lines.json': ['{"id":1}\n{"id":2}', 'lines', 2],
    'wide.txt': [Buffer.from('\ufeff{"id":1}\r\n{"id":2}', 'utf16le'), 'lines', 2],
    'arrays.txt': ['[1]\n[2]\n[3]', 'lines', 3],
    'one array.jsonl': ['[1,2]\n', 'lines', 1],
    'cut first line.txt': ['{"id":\n{"id":1}\n{"id":2}\n{"id":3}', 'lines', 4],
    'banner.log': ['starting\n{"id":1}\n', 'lines', 2],
    'levels.log': ['[INFO] starting\n{"id":1}\n', 'lines', 2],
    'times.log': ['[2026-01-01 10:00] up\n{"id":1}\n', 'lines', 2],
    'glued.json': ['{"id":1}{"id":2}', 'values', 2],
    'documents.json': ['{\n "id": 1\n}\n{\n "id": 2\n}', 'values', 2],
    'sequence.txt': ['\x1e{"id":1}\n', 'values', 1],
    'empty.log': ['', 'lines', 0],
  };
  const { run } = withSchemas(Object.fromEntries(Object.entries(cases).map(([name, [content]]) => [name, content])));
  const { files } = await reportOf(run(['validate', 's.json', '--report', 'json', ...Object.keys(cases)]));
  expect(files.map(({ file, format, items, failure }) => [file, format, items, failure])).toEqual(
    Object.entries(cases).map(([name, [, format, items]]) => [name, format, items, undefined]),
  );
});

test.each([
  ['--format lines', '[1]\n[2]', 1, '2 items'],
  ['--format record', '{"a":{"id":1},"b":{}}', 1, '<stdin>:1: b.id: Required'],
  ['--path data.rows', '{"data":{"rows":[{"id":1}]}}', 0, '1 item: 1 valid'],
  ['--path ["a.b"]', '{"a.b":[{"id":1}]}', 0, '1 valid'],
  ['--path data', '{"data":{"a":{}}}', 2, '--format record'],
  ['--report text', '[1]\n[2]', 2, '--format lines'],
  ['--report text', '{"rows":[]}', 1, 'name them with --path'],
  ['--report text', Buffer.from('{"id":1,"é":0}', 'latin1'), 1, 'with --encoding'],
  ['--encoding windows-1252', Buffer.from('{"id":1,"é":0}', 'latin1'), 0, '1 valid'],
  ['--report text', '[1] worker up\n{"id":1}\n', 1, '1 valid'],
  ['--max-items 1', '{"id":1}\nx', 0, '1 item:'],
  ['--max-bytes 10', '{"id":1}\n{"id":1}', 2, '--max-bytes (10 B)'],
  ['--max-errors 1', '{}\n{}\n{}', 2, '2 items: 0 valid'],
  ['--max-item-bytes 5', '{"id":1}', 1, '--max-item-bytes (5 B)'],
  ['--max-depth 1', '{"id":1,"a":[]}', 1, '--max-depth (1)'],
  ['--max-collected 1', '{}\n{}', 1, 'and 1 more problem\n'],
])('%s on %s', async (flags, input, status, says) => {
  const result = await withSchemas().run(`validate s.json ${flags}`, input);
  expect([result.status, result.stdout + result.stderr]).toEqual([status, expect.stringContaining(says)]);
});

test.each(['--timeout', '--idle-timeout'])('%s ends a wait on a pipe that stays open', async (flag) => {
  const { child, ended } = withSchemas().start(`validate s.json ${flag} 1s`);
  child.stdin.write('{"id":1}\n');
  expect(await ended).toMatchObject({
    status: 2,
    stdout: expect.stringContaining('1 valid'),
    stderr: expect.stringContaining('timeout (1s)'),
  });
});

test('control characters from the data and from file names are escaped', async () => {
  const { run } = project({
    's.json': '{"additionalProperties":{"enum":["a"]}}',
    'a\x1b[2J': '{"\\u001b[1m":"\\u009b\\u202e\\n"}',
  });
  for (const report of ['text', 'json']) {
    const { stdout } = await run(['validate', 's.json', 'a\x1b[2J', '--report', report]);
    expect(stdout).toContain('\\u009b\\u202e\\n');
    expect(stdout.replaceAll('\n', '')).not.toMatch(/\p{C}/u);
  }
});

describe('schemas', () => {
  test.each([
    ['s.mjs', {}],
    ['s.mjs#Zod', {}],
    ['s.cjs#Item', { 's.cjs': "module.exports = { Item: require('zod').object({ id: require('zod').number() }) };" }],
    ['odd #1 é%.json', { 'odd #1 é%.json': Buffer.from(`\ufeff${SCHEMA}\r\n`, 'utf16le') }],
    ['api.json#/components/Item', { 'api.json': `{"components":{"Item":${SCHEMA}}}` }],
    [
      'a/main.json',
      {
        'a/main.json': '{"$id":"https://example.com/x/main","$ref":"parts/item.json"}',
        'a/parts/item.json': '{"$ref":"../../s.json"}',
      },
    ],
  ])('%s', async (specifier, files) => {
    expect(await withSchemas(files).run(['validate', specifier], '{"id":1}\n{}')).toMatchObject({
      status: 1,
      stderr: '',
      stdout: expect.stringMatching(/^<stdin>:2: id: /),
    });
  });

  test.each(['all.json', 's.mjs#All'])(
    '%s describes the whole array, whose elements are then the items',
    async (specifier) => {
      const { run } = withSchemas({ 'all.json': `{"type":"array","items":${SCHEMA}}` });
      expect(await run(['validate', specifier], '[{"id":1},{"id":2}]')).toMatchObject({
        status: 0,
        stdout: expect.stringContaining('2 valid'),
      });
      expect((await run(['validate', specifier], '{"id":1}\n{}')).stdout).toContain('describes the whole array');
      expect((await run(['validate', specifier], '[null,[{"id":2}]]')).status).toBe(1);
    },
  );

  test('one that demands nothing gets a warning', async () => {
    const { run } = project({ 'defs.json': '{"$defs":{"Item":{"type":"string"}}}' });
    expect(await run('validate defs.json', '1')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('demands nothing'),
    });
  });

  test('a TypeScript module loads where Node can, and otherwise says what to do', async () => {
    const result = await project({
      's.mts': "import { v } from 'jsonweir'; export default v.number() as unknown;",
    }).run('validate s.mts', '1');
    expect(result).toMatchObject(
      process.features.typescript
        ? { status: 0 }
        : { status: 2, stderr: expect.stringContaining('cannot load TypeScript') },
    );
  });
});

test.each([
  ['validate', {}, 'missing required argument'],
  ['validate s.json --max-bytes lots', {}, '--max-bytes must be'],
  ['validate s.json --parsed', {}, 'add --valid'],
  ['validate s.json --path a --format lines', {}, 'cannot go with'],
  ['validate s.json -H secret', {}, '--header takes'],
  ['validate s.json node_modules', {}, 'folder'],
  ['validate s.json --valid --rejects b', {}, 'name of a file'],
  ['validate s.json --valid new/', {}, 'folder'],
  [
    'validate x.mjs',
    { 'x.mjs': "import { v } from 'jsonweir'; export default v.any().refine(() => new Promise(() => {}));" },
    'nothing will settle',
  ],
  [
    'validate x.mjs',
    { 'x.mjs': "await new Promise(() => setTimeout(() => { throw new Error('late'); }));" },
    'Uncaught Error: late',
  ],
  ['validate gone.json', {}, 'No such file'],
  ['validate s.mjs#Other', {}, 'no export Other. Name one of its schemas (All, Zod, default)'],
  ['validate x.json', { 'x.json': '{\n// note\n}' }, 'JSON has no comments (line 2'],
  ['validate x.json', { 'x.json': Buffer.from('{\n"title":"é"}', 'latin1') }, 'Line 2 is not UTF-8'],
  ['validate x.json', { 'x.json': '{"type":"strng"}' }, 'at x.json#/type'],
  ['validate x.json', { 'x.json': '{"$ref":"y.json"}' }, 'leads to y.json: No such file'],
  ['validate x.json', { 'x.json': '{"$ref":"https://example.com/y"}' }, 'is not fetched'],
  ['validate x.json', { 'x.json': '{"id":1}\n{"id":2}' }, 'The schema comes first'],
  ['validate x.mjs', { 'x.mjs': 'export default (' }, 'SyntaxError'],
  ['validate x.mjs', { 'x.mjs': "import 'not-installed';" }, 'Install what the schema imports'],
  [
    'validate x.mjs',
    { 'x.mjs': "import { v } from 'jsonweir'; export default v.any().refine(() => { throw new Error('mine'); });" },
    '<stdin>:1: The schema threw Error: mine',
  ],
])('misuse exits with 2 and no stack trace: %s %j', async (args, files, says) => {
  const { status, stderr } = await withSchemas(files).run(args, '{}');
  expect([status, stderr]).toEqual([2, expect.stringContaining(says)]);
  expect(stderr).not.toMatch(/^\s+at |secret/m);
});

test('the progress line fits the terminal', () => {
  const standing = { done: 2 ** 29, total: 2 ** 31, seconds: 2, items: 1_234_567, invalid: 89 };
  expect(progressLine(standing, 80)).toBe(
    '██████░░░░░░░░░░░░░░░░░░  25%  256 MB/s  1,234,567 items  89 invalid  0:06 left',
  );
  expect(progressLine({ ...standing, total: undefined }, 80)).toBe(
    '512 MB  256 MB/s  1,234,567 items  89 invalid  0:02',
  );
  expect(progressLine(standing, 30)).toHaveLength(29);
});

test('the top-level help names every command, and fits 40 columns', async () => {
  const { stdout, status } = await project({}).run('--help');
  expect([status, stdout.match(/^ {2}[a-z]+(?= {2})/gm).join('')]).toEqual([0, '  check  validate  infer  worker']);
  expect(stdout.split('\n').filter((line) => line.length > 40)).toEqual([]);
});
