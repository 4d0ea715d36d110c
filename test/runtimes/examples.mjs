import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { toLines } from './guest/rows.mjs';
import { withWorker } from './hosts/workerd.mjs';
import { drop, send } from './server.mjs';
import { execute } from './tools.mjs';

const PRODUCTS = Array.from({ length: 1050 }, (_, index) => ({ sku: `é-${index}`, price: index / 4 }));
const UNCLOSED = JSON.stringify(PRODUCTS).slice(0, -1);

async function checkWorker({ tally, project, server: { origin, routes } }) {
  const worker = { project, entry: 'examples/worker.mjs', variables: { UPSTREAM: `${origin}/upstream` } };
  await withWorker(worker, async (url) => {
    const check = (name, upstream, verify) =>
      tally.check(`worker example: ${name}`, async () => {
        routes['/upstream'] = upstream;
        await verify(fetch(url));
      });
    const gives = (status, text) => async (asked) => {
      const response = await asked;
      assert.deepEqual([response.status, await response.text()], [status, text]);
    };
    const refuses = gives(502, 'The upstream failed\n');
    // The connection may break before the status has left the Worker.
    const breaksOff = (asked) => assert.rejects(asked.then((response) => response.text()));

    const extended = PRODUCTS.map((product) => ({ ...product, cost: 1 }));
    await check('passes on what the schema names', send(JSON.stringify(extended)), gives(200, toLines(PRODUCTS)));
    await check('an empty array', send('[]'), gives(200, ''));
    await check('an upstream 503', send('[]', {}, 503), refuses);
    await check('an HTML page', send('<!doctype html><p>Sign in'), refuses);
    await check('an invalid first item', send('[{}]'), refuses);
    await check('a truncated array', send(UNCLOSED), breaksOff);
    await check('an invalid item', send(`${UNCLOSED},{"sku":""}]`), breaksOff);
    await check('an invalid second item', send('[{"sku":"a","price":1},{}]'), breaksOff);
    await check('a dropped connection', drop(UNCLOSED), breaksOff);

    let released;
    const endless = (_request, response) => {
      response.write(UNCLOSED);
      const timer = setInterval(() => response.write(`,${UNCLOSED.slice(1)}`), 20);
      released = once(response, 'close').finally(() => clearInterval(timer));
    };
    await check('streams, and lets the upstream go when the client leaves', endless, async (asked) => {
      const reader = (await asked).body.getReader();
      assert.match(Buffer.from((await reader.read()).value).toString(), /^\{"sku":"é-0"/);
      await reader.cancel();
      await released;
    });
  });
}

async function checkLogScan({ project }) {
  const entry = (level, service) => ({ time: 1, level, service, detail: { tries: [1, 2] } });
  const entries = [entry('error', 'mail'), entry('info', 'web'), entry('error', 'web'), entry('error', 'web')];
  project.write({ 'app.log.gz': gzipSync(`starting up\n${toLines(entries)}{"level":"err`) });
  const { stdout, stderr } = await execute('node', ['examples/log-scan.mjs', 'app.log.gz'], project);
  assert.equal(stdout, '2\tweb\n1\tmail\n4 entries, 2 other lines\n');
  assert.match(stderr, /^line 1: .+\nline 6: .+\n$/);
}

const rejectsIn = (project, name, from = 0) =>
  readFileSync(join(project.folder, name), 'utf8')
    .split('\n')
    .slice(from, -1)
    .map((line) => JSON.parse(line))
    .map((reject) => ({ ...reject, export: /\w+\.json(?= )/.exec(reject.export)[0] }));

function exportOf(length, isBad) {
  const orders = Array.from({ length }, (_, id) =>
    JSON.stringify({ id, email: isBad(id) ? 'nope' : 'a@example.com', cents: id }),
  );
  return `{"orders":[\n${orders.join(',\n')}\n]}`;
}

async function checkEtl({ project }) {
  const order = (index) => `{"id":${2n ** 53n + BigInt(index)},"email":"u${index}@example.com","cents":${index}}`;
  const orders = Array.from({ length: 1202 }, (_, index) => order(index));
  const bad = '{"id":1,"email":"nope","cents":5}';
  const exported = `{"orders":[\n${orders.toSpliced(700, 0, bad).join(',\n')}\n]}`;
  project.write({
    'whole.json': exported,
    'cut.json': exported.slice(0, -100),
    'query.mjs': `
      import { DatabaseSync } from 'node:sqlite';
      const query = 'SELECT count(*), sum(cents), CAST(max(id) AS TEXT) FROM orders';
      console.log(JSON.stringify(Object.values(new DatabaseSync('shop.db').prepare(query).get())));
    `,
  });
  const load = (file) => execute('node', ['examples/etl.mjs', file, 'shop.db', 'rejects.ndjson'], project);
  const table = async () => JSON.parse((await execute('node', ['query.mjs'], project)).stdout);

  await assert.rejects(load('cut.json'), /truncated/);
  assert.equal((await table())[0], 1200);

  assert.equal((await load('whole.json')).stdout, '1202 loaded, 1 rejected\n');
  assert.deepEqual(await table(), [1202, (1201 * 1202) / 2, '9007199254742193']);
  assert.deepEqual(
    rejectsIn(project, 'rejects.ndjson'),
    ['cut.json', 'whole.json'].map((name) => ({
      export: name,
      index: 700,
      line: 702,
      text: bad,
      why: 'email: Invalid email',
    })),
  );
}

async function checkResumedEtl({ project }) {
  const sqlite = (code) => `import { DatabaseSync } from 'node:sqlite'; ${code}`;
  project.write({
    'many.json': exportOf(2600, (id) => id % 100 === 99),
    'other.json': exportOf(1, () => true),
    'resumed.ndjson': '{"half a li',
    // The table keeps one row for each id anyway, so every write is logged.
    'prepare.mjs': sqlite(`new DatabaseSync('resumed.db').exec(\`
      CREATE TABLE orders (id INTEGER PRIMARY KEY, email TEXT, cents INTEGER); CREATE TABLE writes (id);
      CREATE TRIGGER log AFTER INSERT ON orders BEGIN INSERT INTO writes VALUES (new.id); END\`)`),
    'kill.mjs': sqlite(`const { exec } = DatabaseSync.prototype; let commits = 0;
      DatabaseSync.prototype.exec = function (sql) {
        if (sql === 'COMMIT' && ++commits === 3) process.kill(process.pid, 'SIGKILL');
        exec.call(this, sql);
      };`),
    'count.mjs': sqlite(
      `console.log(Object.values(new DatabaseSync('resumed.db').prepare('SELECT count(*), count(DISTINCT id) FROM writes').get()).join())`,
    ),
  });
  const load = (...flags) =>
    execute('node', [...flags, 'examples/etl.mjs', 'many.json', 'resumed.db', 'resumed.ndjson'], project);
  const count = async () => (await execute('node', ['count.mjs'], project)).stdout;
  await execute('node', ['prepare.mjs'], project);
  for (const stored of [1000, 2000]) {
    await assert.rejects(load('--import', './kill.mjs'));
    assert.equal(await count(), `${stored},${stored}\n`);
    // Another export gets between the runs, with the same rejects file.
    await execute('node', ['examples/etl.mjs', 'other.json', 'resumed.db', 'resumed.ndjson'], project);
  }
  await load();
  assert.equal((await load()).stdout, '0 loaded, 0 rejected\n');
  assert.equal(await count(), '2574,2574\n');
  const rejects = rejectsIn(project, 'resumed.ndjson', 1);
  const linesOf = (name) => rejects.filter((reject) => reject.export === name).map(({ line }) => line);
  assert.deepEqual(linesOf('other.json'), [2]);
  assert.deepEqual(
    linesOf('many.json'),
    Array.from({ length: 26 }, (_, index) => 101 + 100 * index),
  );
}

async function checkEtlAllowance({ project }) {
  const tooMany = { spread: (id) => id % 10 === 9, together: (id) => id >= 1000 && id < 1150, first: (id) => id < 150 };
  for (const [name, isBad] of Object.entries(tooMany)) {
    project.write({ [`${name}.json`]: exportOf(1500, isBad) });
    for (const path of [`${name}.json`, `./${name}.json`, `${name}.json`]) {
      const load = execute('node', ['examples/etl.mjs', path, `${name}.db`, `${name}.ndjson`], project);
      await assert.rejects(load, /max_errors|more than 100 invalid/);
    }
    const expected = Array.from({ length: 1500 }, (_, id) => id).filter(isBad);
    assert.deepEqual(
      rejectsIn(project, `${name}.ndjson`).map(({ index }) => index),
      expected.slice(0, 101),
    );
  }
}

export async function checkExamples(setting) {
  await setting.tally.check('worker example: serves', () => checkWorker(setting));
  await setting.tally.check('log scan example', () => checkLogScan(setting));
  await setting.tally.check('ETL example', () => checkEtl(setting));
  await setting.tally.check('ETL example, killed and started again', () => checkResumedEtl(setting));
  await setting.tally.check('ETL example, started again after too many rejects', () => checkEtlAllowance(setting));
}
