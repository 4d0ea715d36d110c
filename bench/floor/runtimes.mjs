// Each runtime starts a process for one side. Its `pass` resolves to the milliseconds and the items of one pass.
import { spawn } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { build } from 'esbuild';

const CHILD = join(import.meta.dirname, 'child.mjs');
const WORKER = join(import.meta.dirname, 'worker.mjs');
export const installed = (name) => join(import.meta.dirname, '../../test/runtimes/node_modules/.bin', name);

/** `answers` is the descriptor on which the process writes lines of JSON. */
export function launch(binary, args, stdio, answers) {
  const child = spawn(binary, args, { stdio });
  const closed = new Promise((resolve) => child.once('close', resolve));
  const lines = createInterface({ input: child.stdio[answers] })[Symbol.asyncIterator]();
  return {
    stdin: child.stdin,
    async answer() {
      const { done, value } = await lines.next();
      if (done) throw new Error(`${binary} ended without an answer`);
      return JSON.parse(value);
    },
    stop() {
      // On SIGTERM, workerd would wait for open connections.
      child.kill('SIGKILL');
      return closed;
    },
  };
}

export function startChild(binary, setup, script = CHILD) {
  const flags = setup.bansCodegen ? ['--disallow-code-generation-from-strings'] : [];
  const args = [...flags, script, JSON.stringify(setup)];
  const { stdin, answer, stop } = launch(binary, args, ['pipe', 'pipe', 'inherit'], 1);
  const pass = () => {
    stdin.write('\n');
    return answer();
  };
  return { pass, stop };
}

const WORKERD_CONFIG = `
  using Workerd = import "/workerd/workerd.capnp";
  const config :Workerd.Config = (
    services = [(name = "main", worker = (
      modules = [(name = "main.mjs", esModule = embed "main.mjs"), (name = "data", data = embed "data")],
      compatibilityDate = "2025-06-01",
    ))],
    sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
  );`;

async function startWorker(binary, setup) {
  const folder = mkdtempSync(join(tmpdir(), 'jsonweir-bench-'));
  try {
    const contents = `import { v } from 'jsonweir';
      import data from 'data';
      import { createWorker } from ${JSON.stringify(WORKER)};
      export default createWorker(${JSON.stringify(setup)}, v, data);`;
    await build({
      stdin: { contents, resolveDir: setup.folder },
      outfile: join(folder, 'main.mjs'),
      bundle: true,
      format: 'esm',
      conditions: ['workerd', 'worker', 'browser'],
      external: ['data'],
    });
    copyFileSync(setup.path, join(folder, 'data'));
    writeFileSync(join(folder, 'config.capnp'), WORKERD_CONFIG);
    const args = ['serve', join(folder, 'config.capnp'), '--control-fd=3'];
    const { answer, stop } = launch(binary, args, ['ignore', 'ignore', 'inherit', 'pipe'], 3);
    const { port } = await answer();
    // Timed from outside, since a Worker's clock need not move while it computes.
    const pass = async () => {
      const start = performance.now();
      const response = await fetch(`http://127.0.0.1:${port}`);
      if (!response.ok) throw new Error(`The Worker answered ${response.status}`);
      const items = await response.json();
      return { milliseconds: performance.now() - start, items };
    };
    return { pass, stop };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const RUNTIMES = {
  node: { binary: process.execPath, start: startChild },
  'latest-node': { binary: installed('node'), start: startChild },
  bun: { binary: installed('bun'), start: startChild },
  workerd: { binary: installed('workerd'), start: startWorker },
};
