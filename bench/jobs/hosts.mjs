// Each host starts a process for one guest. Its `run` does one job on a URL, and resolves to the answer's bytes.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { Agent, get } from 'node:http';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { launchChromium } from '../../test/runtimes/hosts/browser.mjs';
import { SCRATCH } from '../command/files.mjs';
import { installed, launch } from '../floor/runtimes.mjs';

const WORKERD_CONFIG = `
  using Workerd = import "/workerd/workerd.capnp";
  const config :Workerd.Config = (
    services = [
      (name = "main", worker = (
        modules = [(name = "main.mjs", esModule = embed "main.mjs")],
        compatibilityDate = "2025-06-01",
        globalOutbound = "loopback",
      )),
      (name = "loopback", network = (allow = ["127.0.0.1/32"])),
    ],
    sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
  );`;

function saved(code) {
  const folder = mkdtempSync(join(SCRATCH, 'guest-'));
  writeFileSync(join(folder, 'main.mjs'), code);
  writeFileSync(join(folder, 'config.capnp'), WORKERD_CONFIG);
  return folder;
}

/** By Node's plain client, which takes least of the cores away from the Worker. */
function download(url, agent) {
  return new Promise((resolve, reject) => {
    get(url, { agent }, (response) => {
      const chunks = [];
      if (response.statusCode !== 200) reject(new Error(`The Worker answered ${response.statusCode}`));
      response.on('data', (chunk) => chunks.push(chunk)).on('error', reject);
      response.on('end', () => resolve(chunks));
    }).on('error', reject);
  });
}

function workerd(code) {
  // The program itself, since the package's command is a script for Node that starts it.
  const binary = createRequire(installed('workerd'))('../workerd').default;
  const args = ['serve', join(saved(code), 'config.capnp'), '--control-fd=3'];
  return async () => {
    const { answer, stop } = launch(binary, args, ['ignore', 'ignore', 'inherit', 'pipe'], 3);
    const { port } = await answer();
    const agent = new Agent({ keepAlive: true });
    return { run: (job, url) => download(`http://127.0.0.1:${port}/${job}?url=${url}`, agent), stop };
  };
}

const processOf = (binary, flags) => (code) => {
  const args = [...flags, join(saved(code), 'main.mjs')];
  return () => {
    const { stdin, answer, stop } = launch(binary, args, ['pipe', 'pipe', 'inherit'], 1);
    const run = async (_job, url) => {
      stdin.write(`${url}\n`);
      return [Buffer.from(JSON.stringify(await answer()))];
    };
    return { run, stop };
  };
};

const chromium = (code, origin) => async () => {
  const browser = await launchChromium();
  const page = await browser.newPage();
  await page.goto(origin);
  await page.addScriptTag({ content: code, type: 'module' });
  await page.waitForFunction('globalThis.sum');
  const run = async (_job, url) => [Buffer.from(JSON.stringify(await page.evaluate((url) => sum(url), url)))];
  return { run, stop: () => browser.close() };
};

/** `prepare` takes a guest's code, and gives the function that starts it. */
export const HOSTS = {
  workerd: { kind: 'worker', prepare: workerd },
  node: { kind: 'process', prepare: processOf(process.execPath, []) },
  'latest-node': { kind: 'process', prepare: processOf(installed('node'), []) },
  bun: { kind: 'process', prepare: processOf(installed('bun'), ['--no-install']) },
  deno: { kind: 'process', prepare: processOf(installed('deno'), ['run', '--no-prompt', '--allow-net=127.0.0.1']) },
  chromium: { kind: 'page', prepare: chromium },
};
