import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { gzipSync } from 'node:zlib';
import { ROWS } from '../guest/rows.mjs';
import { binary, bundle, bundleByWrangler, execute, inTime, record } from '../tools.mjs';

// The first date on which a Worker may generate code while it starts.
const COMPATIBILITY_DATE = '2025-06-01';
const NEWEST_DATE = '2026-12-11';

const configuration = (variables, date) => `
  using Workerd = import "/workerd/workerd.capnp";
  const config :Workerd.Config = (
    services = [
      (name = "main", worker = (
        modules = [(name = "main.mjs", esModule = embed "workerd-bundle.mjs")],
        compatibilityDate = "${date}",
        bindings = [${Object.entries(variables).map(([name, text]) => `(name = "${name}", text = "${text}")`)}],
        globalOutbound = "loopback",
      )),
      (name = "loopback", network = (allow = ["127.0.0.1/32"])),
    ],
    sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
  );
`;

/** Serves the Worker `entry`, without `nodejs_compat`, while `use` runs with its URL. */
export async function withWorker({ project, entry, variables, date = COMPATIBILITY_DATE, bundler = bundle }, use) {
  project.write({
    'workerd-bundle.mjs': await bundler(entry, project),
    'config.capnp': configuration(variables, date),
  });
  const child = spawn(binary('workerd'), ['serve', 'config.capnp', '--control-fd=3'], {
    cwd: project.folder,
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
  });
  let log = '';
  child.stderr.on('data', (text) => {
    log += text;
  });
  const ended = once(child, 'close').then(() => Promise.reject(new Error(`workerd ended\n${log}`)));
  const used = once(createInterface(child.stdio[3]), 'line').then(([line]) =>
    use(`http://127.0.0.1:${JSON.parse(line).port}`),
  );
  try {
    await inTime(Promise.race([used, ended]), 'answer from workerd');
  } finally {
    // On SIGTERM it would wait for open connections.
    child.kill('SIGKILL');
    await ended.catch(() => {});
  }
}

async function ask(url, options) {
  const response = await fetch(url, options);
  assert.equal(response.status, 200);
  return response.json();
}

// In this order, in one isolate: a refusal in a handler must not take away what was compiled before.
const ROUNDS = [
  ['compiled at start-up', 'schemas=compiled'],
  ['made at start-up', 'schemas=plain'],
  ['made in the handler', 'schemas=handler'],
  ['given to v.compile in the handler', 'schemas=handler&compile'],
  ['compiled at start-up, after a refusal', 'schemas=compiled'],
];

export async function checkWorkerd({ tally, project, server: { origin } }) {
  const worker = { project, entry: 'guest/workerd.mjs', variables: { ORIGIN: origin } };
  const text = JSON.stringify(ROWS);
  const post = (url, body = text) => ask(url, { method: 'POST', body });
  const scanned = { rows: ROWS, compiled: ROWS.length };
  console.log((await execute('workerd', ['--version'], project)).stdout.trim());
  for (const [tool, bundler] of Object.entries({ esbuild: bundle, wrangler: bundleByWrangler })) {
    await tally.check(`workerd, by ${tool}: serves`, () =>
      withWorker({ ...worker, bundler }, async (url) => {
        for (const [name, query] of ROUNDS) {
          await tally.check(`workerd, by ${tool}, ${name}: a request body`, async () => {
            for (const body of [text, gzipSync(text)]) assert.deepEqual(await post(`${url}/?${query}`, body), scanned);
          });
          await record(tally, `workerd, by ${tool}, ${name}`, await ask(`${url}/?${query}`));
        }
      }),
    );
    await tally.check(`workerd, by ${tool}: scans with no set-up`, () =>
      withWorker({ ...worker, entry: 'guest/bare-worker.mjs', bundler }, async (url) =>
        assert.deepEqual(await post(url), scanned),
      ),
    );
  }
  await tally.check('workerd: serves under its newest compatibility date', () =>
    withWorker({ ...worker, date: NEWEST_DATE }, async (url) =>
      record(tally, `workerd, ${NEWEST_DATE}`, await ask(`${url}/?schemas=plain`)),
    ),
  );
  await tally.check('workerd: interprets under an earlier compatibility date', () =>
    withWorker({ ...worker, date: '2025-05-01' }, async (url) => {
      assert.deepEqual(await post(`${url}/?schemas=compiled`), { rows: ROWS, compiled: 0 });
    }),
  );
}
