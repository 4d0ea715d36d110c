import { chmodSync, chownSync, existsSync, readFileSync, statSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { COMMAND, parseLines, project } from '../support/command.js';
import { SCHEMA } from '../support/messy-log.js';
import { serve } from '../support/server.js';

const FILES = { 's.json': SCHEMA, log: '{"id":1}\n{}\n{"id":"2"}\n' };

test('no secret of a URL or a header is shown or stored', async () => {
  const { url, requests } = await serve((response, request) =>
    response.writeHead(request.url.startsWith('/gone') ? 403 : 200).end('{}\n'),
  );
  const signed = (path) => `${url.replace('//', '//me:SECRET@')}${path}?X-Amz-Signature=SECRET&SECRET#SECRET`;
  const { run } = project(FILES);
  const results = await Promise.all(
    [
      `validate s.json ${signed('d')} ${signed('gone')} --rejects - --report json`,
      `validate s.json ${signed('d')} ${signed('gone')}`,
      `infer ${signed('gone')}`,
      `validate ${signed('gone')} log`,
      `validate s.json ${signed('d').replace('http', 'ftp')}`,
      `validate s.json log --valid ${signed('d')}`,
      `validate s.json --retries ${signed('d')}`,
      'validate s.json log --heder=Authorization:SECRET',
      signed('d'),
    ].map((args) => run(args)),
  );
  expect(JSON.stringify(results)).not.toContain('SECRET');
  expect(results.map(({ status }) => status)).toEqual(results.map(() => 2));
  expect(parseLines(results[0].stdout)[0].file).toBe(`${url}d?X-Amz-Signature=***&***`);
  expect(requests[0].url).toContain('Signature=SECRET');
});

test('an output that is named for another format gets a warning', async () => {
  const { run, path } = project(FILES);
  const { status, stderr } = await run('validate s.json log --valid out.csv --rejects bad.PARQUET.gz');
  expect(status).toBe(1);
  expect(stderr).toMatch(/out\.csv will hold NDJSON.*\n.*bad\.PARQUET\.gz will hold NDJSON/);
  expect(readFileSync(path('out.csv'), 'utf8')).toBe('{"id":1}\n');
  expect((await run('validate s.json log --valid out.csv.ndjson --rejects bad.json')).stderr).toBe('');
});

test.each(['out.zst', 'out.ndjson.bz2', 'out.XZ', 'out.zip', 'out.tar.gz'])(
  '%s is refused as an output',
  async (name) => {
    const { run, path } = project(FILES);
    expect(await run(`validate s.json log --valid ${name}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Only gzip'),
    });
    expect(existsSync(path(name))).toBe(false);
  },
);

test('replacing an output changes only its contents', async () => {
  const { shell, path } = project({ ...FILES, out: 'older' });
  chmodSync(path('out'), 0o664);
  if (process.getuid() === 0) chownSync(path('out'), 1234, 2345);
  const { mode, uid, gid } = statSync(path('out'));
  await shell('umask 077; jsonweir validate s.json log --valid out');
  expect(statSync(path('out'))).toMatchObject({ mode, uid, gid, size: 9 });
});

test.each(['/dev/stderr 2>file', '/dev/fd/3 2>file 3>&2'])(
  'rejects to %s and the summary are both whole',
  async (to) => {
    const { shell, path } = project(FILES);
    await shell(`jsonweir validate s.json log --valid - --rejects ${to}`);
    const lines = readFileSync(path('file'), 'utf8').trim().split('\n');
    expect(lines.filter((line) => line.startsWith('{')).map((line) => JSON.parse(line).index)).toEqual([1, 2]);
    expect(lines.at(-1)).toContain('3 items');
  },
);

test('on a terminal, nothing from the data or the arguments can steer it', async () => {
  const marks = '\u009b\u202e\u200f\u061c';
  const { shell } = project({
    's.json': '{"properties":{"a":{"enum":["é"]}},"additionalProperties":{"const":1}}',
    [`log${marks}`]: `{"a":"${marks}"}\n{"${marks}":2}\n{"${marks}":1}\n${marks}\n`,
    'tty.mjs': `import tty from 'node:tty'; import { syncBuiltinESMExports } from 'node:module'; tty.isatty = () => true; syncBuiltinESMExports();`,
  });
  const command = `"${process.execPath}" --import ./tty.mjs "${COMMAND}"`;
  const { stdout } = await shell(
    [
      'validate s.json log* --valid -',
      'validate s.json log* --rejects -',
      'validate s.json log* --report json',
      'infer log*',
      'log*',
    ]
      .map((args) => `${command} ${args} 2>&1`)
      .join(';'),
  );
  expect(stdout).not.toMatch(/[\u009b\u202e\u200f\u061c]/);
  expect(stdout).toContain('{"\\u009b\\u202e\\u200f\\u061c":1}');
});

test('large rejects of compressed files do not pile up while they wait their turn', async () => {
  const log = gzipSync(`{"id":"${'x'.repeat(50_000)}"}\n`.repeat(2000));
  const { shell, path } = project({ ...FILES, 'a.gz': log, 'b.gz': log });
  const { stdout } = await shell(
    'NODE_OPTIONS=--max-old-space-size=48 jsonweir validate s.json a.gz b.gz --threads 2 --rejects out',
  );
  expect(stdout).toContain('4,000 items: 0 valid');
  expect(statSync(path('out')).size).toBeGreaterThan(2e8);
});
