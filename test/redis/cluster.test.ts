import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, existsSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { createServer as createTlsServer } from 'node:tls';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { Redis } from 'ioredis';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startWorker, submitFiles } from '../../dist/bullmq/index.js';
import { project } from '../support/command.js';
import { folderWith } from '../support/files.js';
import { messyLog, SCHEMA } from '../support/messy-log.js';
import * as repeats from '../support/repeats.js';
import { documents, range } from '../support/streams.js';
import { zipOf } from '../support/zip.js';

const LOG = messyLog(1500);
const FILES = {
  's.json': SCHEMA,
  'data/log': LOG,
  'data/log.gz': gzipSync(LOG),
  'data/a.json': '[{"id":1},\n{}]',
  'data/b.zip': zipOf([
    ['log', LOG],
    ['a.ndjson', '{}{}\n'],
    ['cut.json', '{}', { crc: 1 }],
  ]),
  outside: '{"id":1}',
};
// While the file `hold` exists, whoever reaches item 700 says so and waits there.
const HOLDING = `import { v } from 'jsonweir'; import { existsSync, writeFileSync } from 'node:fs'; import { setTimeout } from 'node:timers/promises';
export default v.object({ id: v.number() }).refine(async ({ id }) => {
  if (id === 700 && existsSync('hold')) writeFileSync('holder', String(process.pid));
  while (id === 700 && existsSync('hold')) await setTimeout(20);
  return true;
});`;

const until = (check) => vi.waitFor(() => expect(check()).toBeTruthy(), 30_000);

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

async function startRedis(port, flags = []) {
  const args = ['--bind', '127.0.0.1', '--port', String(port), '--save', '', ...flags];
  const server = spawn('redis-server', args, { cwd: folderWith({})() });
  onTestFinished(() => void server.kill('SIGKILL'));
  let log = '';
  server.stdout.on('data', (text) => (log += text));
  await once(server, 'spawn');
  await until(() => log.includes('Ready to accept'));
  const url = `redis://127.0.0.1:${port}`;
  const redis = new Redis(url).on('error', () => {});
  onTestFinished(() => redis.disconnect());
  return { server, url, redis };
}

/** A Redis, a project, and ways to start workers and to submit. */
async function cluster(files = {}) {
  const { server, url, redis } = await startRedis(await freePort());
  const here = project({ ...FILES, 'hold.mjs': HOLDING, ...files });
  const worker = async (schema, at = url) => {
    const started = here.start(`worker --redis ${at} ${schema ? `--schema ${schema} ` : ''}--root data`);
    await until(() => started.output.stderr.includes('Serving'));
    return started;
  };
  const submit = (args) => here.run(`validate ${args} --redis ${url} --part-size 4KB`);
  const jobKeys = async () =>
    (await redis.keys('bull:jsonweir:*')).filter((key) => /[\da-f-]{36}|:(wait|active|completed|failed)$/.test(key));
  return { ...here, server, url, redis, worker, submit, jobKeys };
}

test('two workers give the local report and rejects, and leave nothing behind', async () => {
  const { worker, submit, run, redis, jobKeys } = await cluster();
  const workers = await Promise.all([worker('s.json'), worker('s.json')]);
  const commands = [];
  const monitor = (await redis.monitor()).on('monitor', (_time, args) => commands.push(args.join(' ')));
  onTestFinished(() => monitor.disconnect());
  for (const args of [
    'data/log data/log.gz data/a.json --rejects - --report json',
    'data/b.zip --rejects - --report json',
    'data/b.zip',
    'data/log --max-errors 50 --rejects -',
    'data/log.gz',
    'data/log data/log.gz data/a.json --strict --rejects -',
  ]) {
    const local = await run(`validate s.json ${args}`);
    expect(await submit(`s.json ${args}`)).toEqual(local);
    expect(local.status).toBeGreaterThan(0);
  }
  expect(workers.map(({ output }) => output.stderr.includes('Finished'))).toEqual([true, true]);
  expect([await jobKeys(), await redis.xlen('bull:jsonweir:events')]).toEqual([[], 0]);
  expect(commands.join()).toContain('digest');
  expect(commands.join()).not.toMatch(/<html>|xxxxx|"required"/);
  workers[0].child.kill('SIGTERM');
  expect((await workers[0].ended).status).toBe(0);
});

test("a failed choice's cause comes back with its place", async () => {
  const schema = JSON.stringify({ anyOf: [{ items: { minimum: 10 } }, { maxItems: 1 }] });
  const { worker, submit, run } = await cluster({ 'c.json': schema, 'data/c.ndjson': '[10]\n[11,3]\n'.repeat(900) });
  await worker('c.json');
  const remote = await submit('c.json data/c.ndjson --rejects -');
  expect(remote).toEqual(await run('validate c.json data/c.ndjson --rejects -'));
  expect(JSON.parse(remote.stdout.trim().split('\n').at(-1)).issues[0].cause.at).toMatchObject({
    line: 1800,
    column: 5,
  });
});

test.each(['s.json', undefined])('a worker with the schema %s serves check', async (schema) => {
  const { worker, submit, run, url } = await cluster();
  await worker(schema);
  const args = 'check data/log data/a.json --strict --rejects - --part-size 4KB';
  expect(await run(`${args} --redis ${url}`)).toEqual(await run(args));
  if (!schema) expect((await submit('s.json data/log')).stderr).toContain('started without a schema');
});

test('--unique gives the local report and rejects, and no value passes through Redis', async () => {
  const samples = fc.sample(repeats.itemsAt('id', { ids: 900, minLength: 400, maxLength: 400 }), {
    seed: 1,
    numRuns: 3,
  });
  const [a, b, c] = samples.map((items) => items.map(({ text }) => text));
  // Its rejects are handed over in several batches, with duplicates between them.
  const bulky = range(60).map((n) => `{"ok":${n % 3 > 0},"id":${n % 25},"pad":"${'x'.repeat(n % 3 ? 0 : 500_000)}"}`);
  const { worker, submit, run, redis, url, path } = await cluster({
    'u.json': repeats.SCHEMA,
    'data/a': documents.lines(a),
    'data/b.gz': gzipSync(documents.lines(b)),
    'data/c.json': documents.stream(c),
    'data/bulky': documents.lines(bulky),
  });
  await Promise.all([worker('u.json'), worker('u.json')]);
  const commands = [];
  const monitor = (await redis.monitor()).on('monitor', (_time, args) => commands.push(args.join(' ')));
  onTestFinished(() => monitor.disconnect());
  const inputs = 'u.json data/a data/b.gz data/c.json data/a --unique id';
  for (const more of ['--rejects - --report json', '--max-errors 90 --rejects -', '--max-collected 200']) {
    const local = await run(`validate ${inputs} ${more}`);
    expect(await submit(`${inputs} ${more}`)).toEqual(local);
    expect(local.stdout).toContain('of data/a');
  }
  const args = 'validate u.json data/bulky --unique id --rejects - --part-size 20MB';
  expect(JSON.stringify(await run(`${args} --redis ${url}`)) === JSON.stringify(await run(args))).toBe(true);
  const files = ['a', 'b.gz', 'c.json'].map((name) => path(`data/${name}`));
  const report = await submitFiles(path('u.json'), files, { redis: url, unique: 'id', partSize: '2KB' });
  expect(report.valid).toBe(repeats.verdictsOf(samples.flat()).filter((verdict) => verdict === 'valid').length);
  expect(commands.join()).toContain('"values"');
  expect(commands.join()).not.toMatch(/"id-\d/);
});

test('--primary-key gives the local report and rejects', async () => {
  const [items] = fc.sample(repeats.keyedItems({ minLength: 400, maxLength: 400 }), { seed: 1, numRuns: 1 });
  const text = documents.lines(items.map(({ text }) => text));
  const files = { 'u.json': repeats.SCHEMA, 'data/a': text, 'data/b.gz': gzipSync(text) };
  const { worker, submit, run, url, path } = await cluster(files);
  await worker('u.json');
  const args = `u.json data/a data/b.gz --primary-key ${repeats.KEY} --rejects - --report json`;
  expect(await submit(args)).toEqual(await run(`validate ${args}`));
  const report = await submitFiles(path('u.json'), path('data/a'), { redis: url, primaryKey: repeats.KEY });
  expect(report.valid).toBe(repeats.keyVerdictsOf(items).filter((verdict) => verdict === 'valid').length);
});

test('--drift, --tolerate and a partial file are as they are locally', async () => {
  const row = (n) => `{"ok":${n % 50 > 0},"id":${n === 900 ? 1 : n},"k${n % 1200}":${n % 2 ? n : null}}`;
  const text = documents.lines(range(1500).map(row));
  // Its rejects are handed over in several batches.
  const bulky = documents.lines(range(20).map((n) => `{"ok":false,"pad${n % 2}":"${'x'.repeat(500_000)}"}`));
  const files = { 'u.json': repeats.SCHEMA, 'data/a': text, 'data/b.gz': gzipSync(text), 'data/bulky': bulky };
  const { worker, submit, run, path, url } = await cluster(files);
  await worker('u.json');
  for (const [more, status] of [
    ['--tolerate 2%', 0],
    ['--tolerate 59 --report json --rejects bad', 1],
    ['--unique id --report json', 1],
    ['--max-errors 9 --rejects bad', 2],
  ]) {
    const args = `u.json data/a data/b.gz --drift ${more}`;
    const remote = await submit(args);
    if (status === 2) expect(readFileSync(path('bad.partial'), 'utf8').trim().split('\n')).toHaveLength(20);
    expect([remote.status, remote]).toEqual([status, await run(`validate ${args}`)]);
  }
  const options = { redis: url, drift: true, rejects: path('bad'), partSize: '20MB' };
  const { drift } = await submitFiles(path('u.json'), path('data/bulky'), options);
  expect(drift).toMatchObject([
    { path: 'pad0', count: 10, line: 1 },
    { path: 'pad1', count: 10, line: 2 },
  ]);
});

test('a worker is killed in the middle of a part, and the result still equals the local one', async () => {
  const { worker, submit, run, path } = await cluster({ hold: '' });
  await Promise.all([worker('hold.mjs'), worker('hold.mjs')]);
  const args = 'hold.mjs data/log --rejects - --report json';
  const submitted = submit(args);
  await until(() => existsSync(path('holder')) && readFileSync(path('holder'), 'utf8'));
  process.kill(Number(readFileSync(path('holder'), 'utf8')), 'SIGKILL');
  rmSync(path('hold'));
  expect(await submitted).toEqual(await run(`validate ${args}`));
});

test('a part with too many rejects for Redis is still reported whole', async () => {
  const { worker, run, url } = await cluster({ 'data/bad': '{}\n'.repeat(40_000) });
  await worker('s.json');
  const args = 'validate s.json data/bad --rejects - --part-size 1MB';
  expect(JSON.stringify(await run(`${args} --redis ${url}`)) === JSON.stringify(await run(args))).toBe(true);
});

test('a worker refuses another schema and a path outside its root', async () => {
  const main = "export { default } from './part.mjs';";
  const part = (type) => `import { v } from 'jsonweir'; export default v.object({ id: v.${type}() });`;
  const { worker, submit, run, path, jobKeys } = await cluster({
    'a/s.mjs': main,
    'a/part.mjs': part('number'),
    'b/s.mjs': main,
    'b/part.mjs': part('string'),
  });
  await worker('a/s.mjs');
  symlinkSync('../outside', path('data/link'));
  for (const [args, says] of [
    ['s.json data/log', 'another schema'],
    ['b/s.mjs data/log', 'another schema'],
    ['a/s.mjs outside', 'outside its root'],
    ['a/s.mjs data/link', 'outside its root'],
    ['a/s.mjs -', 'only regular files'],
  ]) {
    expect(await submit(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(says) });
  }
  expect((await run('validate s.json data/log --redis redis://:a/b@127.0.0.1:1')).stderr).toContain('percent-encode');
  expect(await jobKeys()).toEqual([]);
});

test('a worker refuses a file that changes', async () => {
  const { worker, submit, path } = await cluster({ hold: '' });
  await worker('hold.mjs');
  const submitted = submit('hold.mjs data/log');
  await until(() => existsSync(path('holder')));
  appendFileSync(path('data/log'), '\n{"id":1}');
  rmSync(path('hold'));
  expect(await submitted).toMatchObject({ status: 2, stderr: expect.stringContaining('has changed') });
});

test('with no worker, the user is told', async () => {
  const { submit, jobKeys } = await cluster();
  expect(await submit('s.json data/log')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/No worker.*waiting.*\n.*No worker.*jsonweir worker/),
  });
  expect(await jobKeys()).toEqual([]);
});

test('with no Redis, or one that goes away, the user is told', async () => {
  const { worker, submit, run, path, server, url } = await cluster({ hold: '' });
  await worker('hold.mjs');
  const submitted = submit('hold.mjs data/log');
  await until(() => existsSync(path('holder')));
  server.kill('SIGKILL');
  expect(await submitted).toMatchObject({ status: 2, stderr: expect.stringContaining('Lost Redis') });
  const secret = url.replace('//', '//:secret@');
  for (const args of ['validate s.json data/log', 'worker --schema s.json --root data']) {
    expect(await run(`${args} --redis ${secret}`)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^jsonweir: Cannot reach Redis at 127[^@]*$/),
    });
  }
});

test('the library does the same, with the root at another path', async () => {
  const { url: redis, path } = await cluster();
  symlinkSync('data', path('mount'));
  const worker = await startWorker({ redis, schema: path('s.json'), root: path('data'), queue: 'other' });
  const report = await submitFiles(path('s.json'), path('mount/a.json'), {
    redis,
    queue: 'other',
    root: path('mount'),
  });
  await worker.close();
  expect(report).toMatchObject({ valid: 1, invalid: 1, problems: [{ path: 'id', line: 2 }] });
});

test('a worker in another database does not count', async () => {
  const { worker, run, url } = await cluster();
  await worker('s.json', `${url}/1`);
  expect((await run(`validate s.json data/a.json --redis ${url}/1`)).status).toBe(1);
  expect(await run(`validate s.json data/a.json --redis ${url}/2`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Start one with'),
  });
});

test('a user without @dangerous can work and submit, in silence', async () => {
  const { worker, run, url, redis } = await cluster();
  await redis.acl('SETUSER', 'app', 'on', '>secret', '~bull:*', '&*', '+@all', '-@dangerous');
  const own = url.replace('//', '//app:secret@');
  const { output } = await worker('s.json', own);
  expect(await run(`validate s.json data/log --redis ${own}`)).toEqual(await run('validate s.json data/log'));
  expect(output.stderr).not.toMatch(/NOPERM|Trouble/);
});

test('what Redis refuses is one clear line', async () => {
  const { run, url, redis } = await cluster();
  const expectLine = async (args, words) => {
    const { status, stderr } = await run(args);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^jsonweir: [^\n]{0,150}\n$/)]);
    expect(stderr).toMatch(words);
    expect(stderr).not.toMatch(/secret|script/);
  };
  for (const command of ['validate s.json data/log', 'worker --schema s.json --root data']) {
    await expectLine(`${command} --redis ${url}/99`, 'DB index is out of range');
    await expectLine(`${command} --redis ${url}/one`, 'number of a database');
    await expectLine(`${command} --redis ${url} --queue a:b`, 'colon');
    await expectLine(`${command} --redis ${url.replace('//', '//app:secret@')}`, 'WRONGPASS');
  }
  await redis.config('SET', 'maxmemory', '1');
  await expectLine(`validate s.json data/log --redis ${url}`, 'maxmemory');
});

test('rediss: names the host to the server', async () => {
  const names = [];
  const server = createTlsServer({ SNICallback: (name, done) => done(new Error(names.push(name))) });
  await once(server.listen(0, 'localhost'), 'listening');
  onTestFinished(() => void server.close());
  await project(FILES).run(`validate s.json data/log --redis rediss://localhost:${server.address().port}`);
  expect(names).toEqual(['localhost']);
});

test('Infinity is a limit too', async () => {
  const { url: redis, path, worker } = await cluster();
  await worker('s.json');
  const limits = ['maxItems', 'maxBytes', 'maxErrors', 'maxItemBytes', 'maxDepth', 'timeout', 'idleTimeout'];
  const options = { redis, ...Object.fromEntries(limits.map((name) => [name, Number.POSITIVE_INFINITY])) };
  expect(await submitFiles(path('s.json'), path('data/a.json'), options)).toMatchObject({ valid: 1, invalid: 1 });
});

test('a folder, a pattern as the prefix and the places of faults come out as they do locally', async () => {
  const lines = Array.from({ length: 900 }, (_, id) => `é| {"id":${id % 300 ? id : '"x"'}}\n`).join('');
  const { worker, submit, run } = await cluster({
    'data/d/a.log': lines,
    'data/d/b.log.gz': gzipSync(lines),
    'data/d/c.json': '',
  });
  await worker('s.json');
  for (const args of [
    's.json data/d --prefix /é\\|/u',
    's.json data/d --prefix é. --rejects - --skip-items 9 --min-items 1',
  ])
    expect(await submit(args)).toEqual(await run(`validate ${args}`));
});

test('a Redis Cluster is refused with the cure, and serves once that is followed', async () => {
  const startNode = async () => {
    const [port, bus] = [await freePort(), await freePort()];
    return { port, bus, ...(await startRedis(port, ['--cluster-enabled', 'yes', '--cluster-port', String(bus)])) };
  };
  const [owner, other] = [await startNode(), await startNode()];
  await owner.redis.cluster('ADDSLOTSRANGE', 0, 16_383);
  await other.redis.cluster('MEET', '127.0.0.1', owner.port, owner.bus);
  for (const { redis } of [owner, other])
    await vi.waitFor(async () => expect(await redis.cluster('INFO')).toContain('cluster_state:ok'), 30_000);
  const { run, start } = project(FILES);
  for (const command of ['check data/log', 'worker --root data']) {
    for (const [flags, cure] of [
      [owner.url, "--queue '{jsonweir}'"],
      [`${other.url} --queue rows`, "--queue '{rows}'"],
      [`${other.url} --queue {rows}`, `on its node 127.0.0.1:${owner.port}`],
    ])
      expect(await run(`${command} --redis ${flags}`)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining(cure),
      });
  }
  const queue = `--redis ${owner.url} --queue {rows}`;
  const { output } = start(`worker --root data --schema s.json ${queue}`);
  await until(() => output.stderr.includes('Serving'));
  const args = 'validate s.json data/log --rejects - --part-size 4KB';
  expect(await run(`${args} ${queue}`)).toEqual(await run(args));
});

test('a worker says each time that it has lost Redis, and that it is back', async () => {
  const { worker, url, submit, ...first } = await cluster();
  const { output } = await worker('s.json');
  let { server } = first;
  for (let outage = 0; outage < 2; outage++) {
    output.stderr = '';
    server.kill('SIGKILL');
    await until(() =>
      /The worker has trouble with Redis at [\d.:]+, and keeps trying: .*ECONNREFUSED/.test(output.stderr),
    );
    ({ server } = await startRedis(new URL(url).port));
    await until(() => output.stderr.includes('answers again'));
  }
  expect((await submit('s.json data/log')).status).toBe(1);
});
