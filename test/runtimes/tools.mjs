import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const PATIENCE = 120_000;

export const binary = (name) => fileURLToPath(new URL(`node_modules/.bin/${name}`, import.meta.url));

/** Not synchronous, since this process is also the server. The variables keep a runtime on loopback. */
export function execute(name, args, project) {
  const env = {
    ...process.env,
    no_proxy: '127.0.0.1',
    DO_NOT_TRACK: '1',
    DENO_NO_UPDATE_CHECK: '1',
    WRANGLER_SEND_METRICS: 'false',
    WRANGLER_HIDE_BANNER: 'true',
    WRANGLER_LOG_PATH: project.folder,
  };
  return promisify(execFile)(binary(name), args, { cwd: project.folder, env, timeout: PATIENCE });
}

/** One module, as a Worker's bundler makes it. An import of a Node module is an error. */
export async function bundle(entry, project) {
  // Imported here, so that a missing tool is counted as a failure.
  const { build } = await import('esbuild');
  const { outputFiles } = await build({
    absWorkingDir: project.folder,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    write: false,
  });
  return outputFiles[0].text;
}

/** The module that `wrangler deploy` would upload, with no setting of the bundler. */
export async function bundleByWrangler(entry, project) {
  const flags = '--dry-run --name guest --compatibility-date 2025-06-01 --outdir deployed';
  await execute('wrangler', ['deploy', entry, ...flags.split(' ')], project);
  return readFileSync(join(project.folder, 'deployed', `${basename(entry, '.mjs')}.js`), 'utf8');
}

/** Turns a hang into a failure. */
export function inTime(promise, what) {
  let timer;
  const late = new Promise((_resolve, reject) => {
    timer = setTimeout(() => reject(new Error(`No ${what} after ${PATIENCE} ms`)), PATIENCE);
  });
  return Promise.race([promise, late]).finally(() => clearTimeout(timer));
}

/** Counts the outcomes that a guest sent. */
export async function record(tally, runtime, outcomes) {
  if (!(outcomes.length > 0)) throw new Error(`${runtime} ran no scenario`);
  for (const { name, failure } of outcomes) {
    await tally.check(`${runtime}: ${name}`, () => {
      if (failure !== undefined) throw new Error(failure);
    });
  }
}
