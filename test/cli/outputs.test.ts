import { readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { parseLines, project } from '../support/command.js';
import { sleep } from '../support/streams.js';

const MODULE =
  "import { v } from 'jsonweir'; export default v.object({ id: v.bigint(), name: v.string().trim().optional() });";
const withSchema = (files) => project({ 's.mjs': MODULE, ...files });
const GOOD = '{"id":1}\n';

test('valid items come out as they were written, and rejects with their place', async () => {
  const { run, path } = withSchema({
    data: Buffer.from('[{"id": 9007199254740993,\r\n"x":1.0e0},\n{"id":"2"}, "caf\xe9"]', 'latin1'),
  });
  expect((await run('validate s.mjs data --valid good --rejects bad')).status).toBe(1);
  expect(readFileSync(path('good'), 'utf8')).toBe('{"id": 9007199254740993,"x":1.0e0}\n');
  expect(parseLines(readFileSync(path('bad'), 'utf8'))).toEqual([
    {
      file: 'data',
      index: 1,
      line: 3,
      offset: 39,
      text: '{"id":"2"}',
      issues: [
        {
          code: 'invalid_type',
          path: ['id'],
          expected: 'bigint',
          received: 'string',
          message: 'Expected bigint, received string',
          at: { line: 3, column: 7, offset: 45 },
        },
      ],
    },
    {
      file: 'data',
      index: 2,
      line: 3,
      offset: 51,
      text: '"caf\ufffd"',
      base64: btoa('"caf\xe9"'),
      issues: [expect.objectContaining({ code: 'invalid_encoding' })],
    },
  ]);
});

test("--parsed writes the schema's output, and messages make way for data on standard output", async () => {
  const { stdout, stderr } = await withSchema().run(
    'validate s.mjs --valid - --parsed',
    '{"x":0,"name":" a ","id":-9007199254740993}\n{}',
  );
  expect([stdout, stderr]).toEqual([
    '{"id":-9007199254740993,"name":"a"}\n',
    expect.stringMatching(/^<stdin>:2: id: Required/),
  ]);
});

test("a record's members are written as pairs, and an async schema keeps each item's own text", async () => {
  const { run } = project({
    's.mjs': "import { v } from 'jsonweir'; export default v.number().refine(async (n) => n > 1);",
  });
  expect((await run('validate s.mjs --format record --valid -', '{"a":2.0,"b":1,"c":3}')).stdout).toBe(
    '["a",2.0]\n["c",3]\n',
  );
  expect(parseLines((await run('validate s.mjs --format record --rejects -', '{"a":2,"b":1}')).stdout)).toMatchObject([
    { key: 'b', text: '1' },
  ]);
});

test('each item is written while the input is still open', async () => {
  const { child, output, ended } = withSchema().start('validate s.mjs --valid -');
  for (const count of [1, 2]) {
    child.stdin.write(GOOD);
    await vi.waitFor(() => expect(output.stdout).toBe(GOOD.repeat(count)), 20_000);
  }
  child.stdin.end();
  expect((await ended).status).toBe(0);
});

test('an output that is not read holds the input back', async () => {
  const { child } = withSchema().start('validate s.mjs --valid -');
  child.stdout.pause();
  const chunk = GOOD.repeat(10_000);
  let taken = 0;
  for (let count = 0; count < 200; count++) child.stdin.write(chunk, () => taken++);
  await sleep(1500);
  expect(taken).toBeLessThan(100);
  child.stdout.resume();
  await vi.waitFor(() => expect(taken).toBe(200), 30_000);
});

test.each([
  'jsonweir validate s.mjs data --valid ./data',
  'jsonweir validate s.mjs data --rejects link',
  'jsonweir validate s.mjs --valid data < data',
  'jsonweir validate s.mjs data --valid - >> data',
  'jsonweir validate s.mjs data --valid s.mjs',
  'jsonweir validate s.mjs data --valid new --rejects ./new',
  'jsonweir validate s.mjs data --valid - --rejects -',
])('it refuses: %s', async (script) => {
  const { shell, path } = withSchema({ data: GOOD });
  symlinkSync('data', path('link'));
  expect(await shell(script)).toMatchObject({ status: 2, stderr: expect.stringMatching(/Refusing|same place/) });
  expect(['data', 's.mjs'].map((name) => readFileSync(path(name), 'utf8'))).toEqual([GOOD, MODULE]);
});

function expectUntouched(path, ...kept) {
  expect(readdirSync(path()).sort()).toEqual(['data', ...kept, 'node_modules', 'old', 's.mjs']);
  expect(readFileSync(path('old'), 'utf8')).toBe('older');
}

test.each([
  ['a failed stream', `[${GOOD},`, '', 'old and new were not written'],
  ['a full disk', GOOD.repeat(5000), "trap '' XFSZ; ulimit -f 8;", 'Cannot write old'],
])('after %s no partial file stands and the older one is kept', async (_name, data, before, says) => {
  const { shell, path } = withSchema({ data, old: 'older' });
  expect(await shell(`${before} jsonweir validate s.mjs data --valid old --rejects new`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(says),
  });
  expectUntouched(path);
});

test('so too after Ctrl-C', async () => {
  const { start, path } = withSchema({ data: '', old: 'older' });
  const { child, output, ended } = start('validate s.mjs --valid old --rejects new');
  child.stdin.write(`${GOOD}{}\n`);
  await vi.waitFor(() => expect(output.stdout).toContain('Required'), 20_000);
  child.kill('SIGINT');
  const stderr =
    'jsonweir: The rejects so far are in new.partial\njsonweir: Interrupted; old and new were not written\n';
  expect(await ended).toMatchObject({ status: 2, stderr });
  expectUntouched(path, 'new.partial');
});

test('a link is written through, a private file stays private, and a device is not replaced', async () => {
  const { shell, path } = withSchema({ data: GOOD, old: 'older' });
  expect(
    (await shell('chmod 600 old; ln -s old link; jsonweir validate s.mjs data --valid link --rejects /dev/null'))
      .status,
  ).toBe(0);
  expect([
    readFileSync(path('old'), 'utf8'),
    statSync(path('old')).mode & 0o777,
    statSync('/dev/null').isFile(),
  ]).toEqual([GOOD, 0o600, false]);
});

test('a closed pipe ends it quietly', async () => {
  const { shell } = withSchema();
  expect(
    await shell(`yes '{"id":1}' 2>&- | jsonweir validate s.mjs --valid - | head -1; echo "\${PIPESTATUS[1]}"`),
  ).toEqual({ stdout: `${GOOD}0\n`, stderr: '', status: 0 });
});

test('a redirected output that takes only part of a write is a failure', async () => {
  const { shell } = withSchema({ data: GOOD.repeat(300) });
  expect(await shell("trap '' XFSZ; ulimit -f 1; jsonweir validate s.mjs data --valid - > out")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Cannot write'),
  });
});

test.each(['pipe', '-'])('one signal ends a wait for the output %s', async (output) => {
  const { start, shell, path } = project({ data: GOOD.repeat(500_000), 's.mjs': `${MODULE} console.log('loaded');` });
  await shell(`mkfifo ${path('pipe')}`);
  const { child, output: seen } = start(`validate s.mjs data --valid ${output}`);
  child.stdout.pause();
  await vi.waitFor(() => expect(seen.stderr).toBe('loaded\n'), 20_000);
  await sleep(500);
  child.kill('SIGTERM');
  await vi.waitFor(
    () => expect([child.exitCode, seen.stderr]).toEqual([2, expect.stringContaining('Interrupted')]),
    20_000,
  );
});

test('a named pipe and a name that ends in .gz get what their readers expect', async () => {
  const { shell } = withSchema({ data: `${GOOD}{}` });
  const script =
    'mkfifo pipe; cat pipe & jsonweir validate s.mjs data --valid pipe --rejects bad.gz >/dev/null; wait; gzip -dc bad.gz';
  expect(parseLines((await shell(script)).stdout)).toMatchObject([{ id: 1 }, { line: 2 }]);
});

test.each([
  ['a pipe', 'cat data | jsonweir validate s.mjs --valid out', 0],
  [
    'a pipe that pauses',
    '{ head -c 999999 data; sleep 0.3; tail -c +1000000 data; } | jsonweir validate s.mjs --valid out',
    0,
  ],
  ['a pipe of gzip', 'gzip -1 < data | jsonweir validate s.mjs --valid out', 0],
  ['a named pipe', 'mkfifo pipe; cat data > pipe & jsonweir validate s.mjs pipe --valid out', 0],
  ['a file that the shell has begun to read', '{ read -r _; jsonweir validate s.mjs --valid out; } < data', 1],
])('every byte of %s comes through, in order', async (_name, script, skipped) => {
  const lines = Array.from({ length: 300_000 }, (_, id) => `{"id":${id}}\n`);
  const { shell, path } = withSchema({ data: lines.join('') });
  expect((await shell(script)).status).toBe(0);
  expect(readFileSync(path('out')).equals(Buffer.from(lines.slice(skipped).join('')))).toBe(true);
});

test('a pipe that falls silent after a burst still meets its time limit', async () => {
  const { child, ended } = withSchema().start('validate s.mjs --idle-timeout 300ms --report json');
  child.stdin.write(GOOD.repeat(200_000));
  expect(JSON.parse((await ended).stdout).files).toMatchObject([{ valid: 200_000, failure: { code: 'idle_timeout' } }]);
});

test('--parsed keeps every digit of an integer', async () => {
  const text = '{"id":1}\n{"id":9007199254740993}\n{"id":2}\n';
  const { run } = project({ 's.json': '{"properties":{"id":{"type":"integer"}}}', 'a.ndjson': text });
  expect(await run('validate s.json a.ndjson --valid - --parsed')).toMatchObject({ status: 0, stdout: text });
});
