import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { deflateRawSync, gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { validateFile } from '../../dist/run/index.js';
import { parseLines, project } from '../support/command.js';
import { messyLog, SCHEMA } from '../support/messy-log.js';
import { zipOf } from '../support/zip.js';

const ROWS = '{"id":1}\n{"id":2}\n';
const SPARK = {
  'out/part-00001.json.gz': gzipSync(messyLog(300)),
  'out/part-00000.json': messyLog(3000),
  'out/part-00002.json': '',
  'out/_day=1/größe.json': '[{"id":1},\n{}]',
  'out/_SUCCESS': '',
  'out/.part-00000.json.crc': 'crc',
  'out/_temporary/part-0': 'half',
  'out/notes.txt': '{"id":7}\n',
  '__MACOSX/out/._part-00000.json': '\0\x05\x16\x07',
};

/** The report for an archive, whether or not it fails. */
function reader() {
  const { path } = project({ 's.json': SCHEMA });
  return (archive, options = {}, inside = '') => {
    writeFileSync(path('a.zip'), archive);
    return validateFile(path('s.json'), path('a.zip') + inside, options).catch((error) => error.report);
  };
}

test('an archive gives what its folder gives, however it is written and with any threads', async () => {
  const members = Object.entries(SPARK);
  const { run, path } = project({
    's.json': SCHEMA,
    ...Object.fromEntries(members.map(([name, content]) => [`x/${name}`, content])),
    'other.zip': zipSync(Object.fromEntries(members.map(([name, content]) => [name, Buffer.from(content)]))),
    'wide.zip': zipOf([['out/'], ...members], { zip64: true }),
    stored: zipOf(members.map(([name, content]) => [name.replaceAll('/', '\\'), content, { method: 0 }])),
  });
  const before = readdirSync(path());
  const results = async (input, flags = '') => {
    const { stdout, stderr, status } = await run(
      `validate s.json ${input} --valid - --rejects bad --report json${flags}`,
    );
    const texts = [stdout, stderr, readFileSync(path('bad'), 'utf8')];
    return [status, ...texts.map((text) => text.replaceAll(`${input}/`, 'x/'))];
  };
  const folder = await results('x');
  expect(folder[0]).toBe(1);
  expect(folder[2]).toContain('Passed over x/out/notes.txt:');
  expect(await results('other.zip')).toEqual(folder);
  expect(await results('wide.zip', ' --threads 2 --part-size 4KB')).toEqual(folder);
  expect(await results('stored', ' --threads 2 --part-size 4KB')).toEqual(folder);
  expect(readdirSync(path()).sort()).toEqual([...before, 'bad'].sort());
});

test.each([
  ['/out/notes.txt', ['out/notes.txt']],
  ['/**/*.txt', ['out/notes.txt']],
  ['/out/_day=1/', ['out/_day=1/größe.json']],
  ['/out/_temp*', ['out/_temporary/part-0']],
  ['/*/part-*.json', ['out/part-00000.json', 'out/part-00002.json']],
])('a.zip%s selects members', async (inside, names) => {
  const { files } = await reader()(zipOf(Object.entries(SPARK)), {}, inside);
  expect(files.map(({ file }) => file.split('a.zip/')[1])).toEqual(names);
  expect(files.map(({ failure }) => failure?.code)).not.toContain('ENOENT');
});

test('patterns and folders lead to archives, and both members of one name are read', async () => {
  const twice = zipOf([
    ['a.json', ROWS],
    ['a.json', ROWS],
    ['link.json', '../s.json', { mode: 0o120777 }],
  ]);
  const { run } = project({
    's.json': SCHEMA,
    'd/backup.zip': twice,
    'd/rows.json.zip': twice,
    'e/b.zip': zipOf([['b.json', ROWS]]),
  });
  expect((await run('validate s.json d/*.zip')).stdout).toContain('8 items: 8 valid');
  expect(await run('validate s.json [de]/*.zip/a.*')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('8 valid'),
  });
  const { stdout, stderr } = await run('validate s.json d');
  expect(stdout).toContain('4 items: 4 valid');
  expect(stderr).toContain('Passed over d/backup.zip and 1 more');
  expect((await run('validate s.json d/backup.zip/b.json')).stderr).toContain('No data file in the archive matches');
  expect(JSON.parse((await run('infer d/backup.zip')).stdout).required).toEqual(['id']);
  expect((await run('validate s.json -', twice)).stderr).toContain('Archives are read only as inputs on disk');
});

test('an empty member that is named fails, as an empty file does', async () => {
  const { files } = await reader()(zipOf([['a.json']]), {}, '/a.json');
  expect(files[0].failure.code).toBe('truncated');
});

test.each([
  ['a block', {}, '', 10_240],
  ['one byte', {}, '', 1],
  ['more than a comment can be', { zip64: true }, '', 200_000],
  ['a block behind a comment', {}, 'made\0here\0', 512],
])('zero bytes after an archive are padding, and other bytes are not: %s', async (_name, options, comment, count) => {
  const archive = Buffer.concat([zipOf([['./a.json', ROWS]], options), Buffer.from(comment)]);
  archive.writeUInt16LE(comment.length, archive.length - comment.length - 2);
  const read = reader();
  const padded = (...parts) => read(Buffer.concat([...parts, Buffer.alloc(count)]));
  expect(await padded(archive)).toMatchObject({
    valid: 2,
    files: [expect.not.objectContaining({ failure: expect.anything() })],
  });
  expect((await padded(archive, Buffer.from(ROWS))).files[0].failure.code).toBe('encoding');
  expect((await padded(archive.subarray(0, 60))).files[0].failure.code).toBe('truncated');
});

test.each([
  ['', 'x/.y.json, x/_raw, x/_x.ndjson, x/sub/_z.json.gz'],
  ['/**', 'x/_raw, x/_x.ndjson, x/sub/_z.json.gz'],
  ['/**/*.ndjson', 'x/_raw, x/_x.ndjson'],
])('data under a hidden name is named as passed over, in a folder as in an archive: %j', async (inside, names) => {
  const quiet = [
    '_SUCCESS',
    '_committed_1',
    '._a.ndjson',
    '.a.json.crc',
    '__MACOSX/a.json',
    '_delta_log/0.json',
    '.git/a.json',
  ];
  const named = ['_x.ndjson', '.y.json', '_raw/a.ndjson', '_raw/b.ndjson', 'sub/_z.json.gz'];
  const members = ['a.ndjson', ...quiet, ...named].map((name) => [name, ROWS]);
  const { run } = project({
    ...Object.fromEntries(members.map(([name]) => [`x/${name}`, ROWS])),
    'x.zip': zipOf(members),
  });
  for (const input of ['x', 'x.zip']) {
    const { stdout, stderr, status } = await run(`check ${input}${inside} --report json -q`);
    expect([status, JSON.parse(stdout).items]).toEqual([0, 2]);
    expect(stderr.replaceAll('x.zip/', 'x/').replace(inside && 'x/.y.json, ', '')).toBe(
      `jsonweir: Passed over ${names}: a name that begins with _ or . is hidden. Name them to have them read\n`,
    );
    const both = await run(`check ${input} ${input}/_x.ndjson ${input}/_raw/`);
    expect(both).toMatchObject({
      stdout: expect.stringContaining('8 valid'),
      stderr: expect.not.stringMatching(/_x|_raw/),
    });
  }
});

test('an archive is not written over', async () => {
  const { run } = project({ 's.json': SCHEMA, export: zipOf([['a.json', ROWS]]) });
  expect((await run('validate s.json export/a.json --valid export')).stderr).toContain('Refusing to write over export');
});

test.each([
  [{ crc: 1 }, 'encoding', 'its checksum is wrong'],
  [{ crc: 1, method: 0 }, 'encoding', 'its checksum is wrong'],
  [{ size: 5 }, 'encoding', 'more than the 5 bytes'],
  [{ size: 50 }, 'encoding', '18 of the 50 bytes'],
  [{ data: Buffer.alloc(0) }, 'encoding', '0 of the 18 bytes'],
  [{ data: Buffer.from([7, 7]) }, 'encoding', "The archive's member is damaged: invalid block type"],
  [{ data: deflateRawSync(ROWS).subarray(0, -3) }, 'truncated', "the member's compressed data"],
  [{ flags: 1 }, 'format', 'encrypted'],
  [{ flags: 1, method: 99 }, 'format', 'encrypted'],
  [{ method: 9 }, 'format', 'Deflate64'],
  [{ method: 12 }, 'format', 'bzip2'],
  [{ method: 77 }, 'format', 'method 77'],
])('a member with %j fails alone', async (lies, code, words) => {
  const { files } = await reader()(
    zipOf([
      ['a.json', ROWS, lies],
      ['b.json', ROWS],
    ]),
  );
  expect(files[0].failure).toMatchObject({ code, message: expect.stringContaining(words) });
  expect([files[1].valid, files[1].failure]).toEqual([2, undefined]);
});

test('a member that is inflated in steps ends well only if it is whole', async () => {
  const rows = Array.from({ length: 40_000 }, (_, id) => `{"id":${id}}\n`).join('');
  const { files } = await reader()(
    zipOf([
      ['a.json', rows],
      ['b.json', rows, { crc: 1 }],
      ['c.json', rows, { data: deflateRawSync(rows).subarray(0, -1) }],
    ]),
  );
  expect(files.map(({ valid }) => valid)).toEqual([40_000, 40_000, 40_000]);
  expect(files.map(({ failure }) => failure?.code)).toEqual([undefined, 'encoding', 'truncated']);
});

test('the checksum of a gzipped member, or of an array, is tested too', async () => {
  const { files } = await reader()(
    zipOf([
      ['a.gz', gzipSync(ROWS), { crc: 1 }],
      ['b.json', '[{"id":1}]', { crc: 1 }],
    ]),
  );
  expect(files.map(({ failure }) => failure.message)).toEqual(Array(2).fill(expect.stringContaining('checksum')));
});

test('an archive that is empty, cut or wrong about its members fails', async () => {
  const read = reader();
  const failureOf = async (archive) => (await read(archive)).files[0].failure;
  const two = (lies) => [
    ['a.json', ROWS],
    ['b.json', ROWS, lies],
  ];
  expect((await failureOf(zipOf([]))).message).toBe('The archive holds no data files');
  expect((await failureOf(zipOf(two(), { count: 1 }))).message).toContain('more members than the 1');
  expect((await failureOf(zipOf(two(), { count: 3 }))).code).toBe('encoding');
  expect((await failureOf(zipOf(two({ offset: 0 })))).message).toContain('overlap');
  expect((await failureOf(zipOf(two({ flags: 0x41 })))).message).toContain('encrypted');
  const whole = zipOf([['a.json', ROWS]]);
  for (let length = 4; length < whole.length; length++)
    expect((await failureOf(whole.subarray(0, length))).code).toBe('truncated');
});

test('limits hold for each member', async () => {
  const read = reader();
  const archive = zipOf([
    ['a.json', ROWS.repeat(100_000)],
    ['b.json', ROWS],
    // Blocks that hold nothing.
    ['c.json', '', { data: Buffer.alloc(1_000_000, Buffer.from([0, 0, 0, 255, 255])) }],
  ]);
  const { files } = await read(archive, { maxBytes: '1KB' });
  expect(files.map(({ failure }) => failure?.code)).toEqual(['max_bytes', undefined, 'max_bytes']);
  expect((await read(archive, { maxItems: 1 })).files.map(({ items }) => items)).toEqual([1, 1, 0]);
});

test('an archive that is replaced between two members fails', async () => {
  const { path } = project({
    's.json': SCHEMA,
    'a.zip': zipOf([
      ['a.json', '{}\n'],
      ['b.json', ROWS],
    ]),
  });
  const onInvalid = () => writeFileSync(path('a.zip'), zipOf([['a.json', '{}\n']]));
  const { report } = await validateFile(path('s.json'), path('a.zip'), { onInvalid }).catch((error) => error);
  expect(report.files[1].failure.code).toBe('truncated');
});

test("a member's name is only text", async () => {
  const names = ['../s.json', '/etc/rows.json', '\x1b[2J\n::error::<b>\u202e.json'];
  const { run, path } = project({ 's.json': SCHEMA, 'a.zip': zipOf(names.map((name) => [name, '{}\n'])) });
  const { stdout } = await run('validate s.json a.zip -q --rejects -');
  expect(parseLines(stdout).map(({ file }) => file)).toEqual(names.map((name) => `a.zip/${name}`).sort());
  for (const kind of ['text', 'json', 'github', 'junit']) {
    const report = (await run(['validate', 's.json', path('a.zip'), '--report', kind])).stdout;
    expect(report).toContain('a.zip/../s.json');
    for (const raw of ['\x1b', '\u202e', '\n::error::', 'file=s.json']) expect(report).not.toContain(raw);
  }
});
