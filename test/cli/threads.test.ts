import { appendFileSync, existsSync, readdirSync, readFileSync, truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { validateFile } from '../../dist/run/index.js';
import { project } from '../support/command.js';
import { messyLog, SCHEMA } from '../support/messy-log.js';
import { sleep } from '../support/streams.js';
import { zipOf } from '../support/zip.js';

const LOG = messyLog(1500);
const FILES = {
  's.json': SCHEMA,
  log: LOG,
  'log.gz': gzipSync(LOG),
  'a.json': '[{"id":1},\n{}]',
  'cut.json': '[{"id":1},',
  'pretty.ndjson': `[\n${'1,\n'.repeat(999)}1]`,
};
const module = (
  body,
) => `import { v } from 'jsonweir'; import { appendFileSync } from 'node:fs'; import { threadId } from 'node:worker_threads';
export default v.object({ id: v.number() }).refine(({ id }) => { ${body}; return true; });`;

test.each([
  'log --valid - --rejects out',
  'log log.gz a.json gone log --report json --rejects -',
  'log.gz a.json --valid - --parsed --rejects out',
  'log cut.json log --valid out',
  'log log --max-errors 100 --valid - --report json',
  'log --max-errors 0 --rejects -',
  'log --max-items 700 --valid - --report json',
  'log --max-bytes 30KB --valid - --report json',
  'log --max-item-bytes 100 --max-depth 0 --rejects out --timeout 1h',
  'log --encoding latin1 --rejects out',
  'pretty.ndjson --format lines',
])('threads give what one thread gives: %s', async (args) => {
  const [one, several] = await Promise.all(
    ['1', '3 --part-size 997'].map(async (threads) => {
      const { run, path } = project(FILES);
      const result = await run(`validate s.json ${args} --threads ${threads}`);
      const stderr = result.stderr.replace(/^.* is read by one thread, .*\n/m, '');
      return { ...result, stderr, out: existsSync(path('out')) && readFileSync(path('out'), 'utf8') };
    }),
  );
  expect(several).toEqual(one);
  expect(one.stdout + one.stderr).toMatch(/invalid/);
});

test.each([
  ['a.json', 'a.json', 'only NDJSON'],
  ['a.json --format array', 'a.json', 'only NDJSON'],
  ['log log.gz a.json', 'log.gz', 'it is compressed'],
  ['log.gz --unique id', 'log.gz', 'it is compressed'],
  ['wide', 'wide', 'it is not UTF-8'],
  ['a.zip', 'a.zip/log', 'it is in an archive'],
  ['log --skip-items 1', 'log', '--skip-items'],
  ['-', 'Standard input', 'it is not a file'],
  ['log'],
  ['log.gz -q'],
  ['log.gz log.gz a.json a.json'],
])('--threads 4 says in one line why an input gets only one: %s', async (args, name, reason) => {
  const { run } = project({ ...FILES, wide: Buffer.from('\ufeff1\n2\n', 'utf16le'), 'a.zip': zipOf([['log', '1\n']]) });
  const { stderr } = await run(`check ${args} --threads 4`, args === '-' ? '1\n' : '');
  expect(stderr).toMatch(name ? new RegExp(`^jsonweir: ${name} is read by one thread, since ${reason}.*\n$`) : /^$/);
});

test.each(['log', 'log.gz log.gz'])('%s is spread over the threads', async (inputs) => {
  const { run, path } = project({
    ...FILES,
    's.mjs': module(
      "appendFileSync('threads', threadId + '\\n'); Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1)",
    ),
  });
  await run(`validate s.mjs ${inputs} --threads 2 --part-size 4KB`);
  expect(new Set(readFileSync(path('threads'), 'utf8').trim().split('\n'))).toEqual(new Set(['1', '2']));
});

test('a schema with a function of the user gets threads only if they are asked for', async () => {
  const { run, path } = project({ 's.mjs': module("appendFileSync('threads', threadId + '\\n')"), log: '{"id":1}\n' });
  // Sparse, and so large enough for threads at no cost.
  truncateSync(path('log'), 2 ** 29);
  appendFileSync(path('log'), '\n{"id":2}\n');
  await run('validate s.mjs log --max-item-bytes 1KB');
  expect(readFileSync(path('threads'), 'utf8')).toBe('0\n0\n');
});

test('a schema that ends the process does not pass for success', async () => {
  const { run, path } = project({ ...FILES, 's.mjs': module('process.exit(0)') });
  expect(await run('validate s.mjs log --valid out')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('ended the process'),
  });
  expect(readdirSync(path()).join()).not.toMatch(/out|partial/);
});

test('threads use the schema that was loaded, which need not be readable twice', async () => {
  const { shell, run } = project(FILES);
  expect(await shell('jsonweir validate <(cat s.json) log --threads 2 --part-size 1KB')).toEqual(
    await run('validate s.json log'),
  );
});

test.each(['process.exit(0)', "setImmediate(() => { throw new Error('boom'); }); return new Promise(() => {})"])(
  "a worker's crash fails the run: %s",
  async (crash) => {
    const { run, path } = project({ ...FILES, 's.mjs': module(`if (id === 700) { ${crash} }`) });
    expect(await run('validate s.mjs log --threads 2 --part-size 4KB --valid out')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('A worker thread crashed'),
    });
    expect(existsSync(path('out'))).toBe(false);
  },
);

test.each([
  ['log', (text) => text],
  ['log.gz', gzipSync],
])('threads wait for a slow output: %s', async (name, encode) => {
  const lines = Array.from({ length: 1000 }, (_, id) => `{"id":${id},"pad":"${'x'.repeat(64_000)}"}\n`).join('');
  const { start, path } = project({
    [name]: encode(lines),
    small: '{"id":0}',
    's.mjs': module("appendFileSync('seen', '.')"),
  });
  const { child, ended } = start(`validate s.mjs ${name} small --threads 2 --part-size 1MB --valid -`);
  child.stdout.pause();
  await vi.waitFor(() => expect(existsSync(path('seen'))).toBe(true), 20_000);
  await sleep(1500);
  expect(readFileSync(path('seen')).length).toBeLessThan(300);
  child.stdout.resume();
  expect((await ended).stdout === `${lines}{"id":0}\n`).toBe(true);
});

test('validateFile gives the report, and throws it for a failed input', async () => {
  const { path, run } = project(FILES);
  const lines = [];
  const report = await validateFile(path('s.json'), path('log'), {
    threads: 2,
    partSize: '4KB',
    onInvalid: ({ line, text }) => lines.push([line, text]),
  });
  expect(report).toEqual(JSON.parse((await run(['validate', 's.json', path('log'), '--report', 'json'])).stdout));
  expect([lines.length, lines[1]]).toEqual([report.invalid, [14, '{"id":']]);
  await expect(validateFile(path('s.json'), [path('cut.json')])).rejects.toMatchObject({
    name: 'StreamFailure',
    code: 'truncated',
    report: { valid: 1 },
  });
  await expect(validateFile({}, path('log'))).rejects.toThrow(/named by its file/);
  await expect(validateFile(path('s.json'), path('log'), { thread: 2 })).rejects.toThrow(/Unknown option/);
});
