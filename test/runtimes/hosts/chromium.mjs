import assert from 'node:assert/strict';
import { json } from 'node:stream/consumers';
import { send } from '../server.mjs';
import { bundle, inTime, record } from '../tools.mjs';
import { launchChromium } from './browser.mjs';

const STRICT = "default-src 'none'; connect-src 'self'; script-src 'self'";
const WASM_ONLY = `${STRICT} 'wasm-unsafe-eval'`;

const ROUNDS = [
  { name: 'no CSP', scans: true },
  { name: "'wasm-unsafe-eval', codegen 'wasm'", policy: WASM_ONLY, codegen: 'wasm', scans: true, reports: [] },
  // Those without `codegen` also show that a report would be noticed.
  { name: "'wasm-unsafe-eval'", policy: WASM_ONLY, scans: true, reports: ['eval'] },
  { name: 'neither, codegen off', policy: STRICT, codegen: false, scans: false, reports: [] },
  { name: 'neither', policy: STRICT, scans: false, reports: ['wasm-eval', 'eval'] },
  { name: 'neither, jsonweir/mini', guest: 'mini-worker', policy: STRICT, reports: [] },
];

/** Resolves to what was reported as blocked, up to the violation with which the guest ends. */
function collectReports(routes, path) {
  const blocked = [];
  return new Promise((resolve) => {
    routes[path] = async (request, response) => {
      const uri = (await json(request))['csp-report']['blocked-uri'];
      response.end();
      if (uri === 'data') resolve(blocked);
      else blocked.push(uri);
    };
  });
}

function runWorker(options) {
  return new Promise((resolve, reject) => {
    const worker = new Worker('worker.mjs', { type: 'module' });
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = ({ message }) => reject(new Error(message ?? 'The worker did not load'));
    worker.postMessage(options);
  });
}

export async function checkChromium({ tally, project, server: { origin, routes } }) {
  await tally.check('chromium: runs', async () => {
    const browser = await launchChromium();
    try {
      console.log(`chromium ${browser.version()}`);
      for (const [index, { name, reports, guest = 'web-worker', ...options }] of ROUNDS.entries()) {
        const script = await bundle(`guest/${guest}.mjs`, project);
        // A worker's policy is that of its own script, not of the page.
        const policy = options.policy && {
          'content-security-policy': `${options.policy}; report-uri /${index}/report`,
        };
        routes[`/${index}/`] = send('<!doctype html>', { 'content-type': 'text/html' });
        routes[`/${index}/worker.mjs`] = send(script, { 'content-type': 'text/javascript', ...policy });
        const reported = collectReports(routes, `/${index}/report`);
        const page = await browser.newPage();
        await page.goto(`${origin}/${index}/`);
        await record(tally, `chromium, ${name}`, await inTime(page.evaluate(runWorker, options), 'outcomes'));
        if (!reports) continue;
        await tally.check(`chromium, ${name}: violation reports`, async () =>
          assert.deepEqual(await inTime(reported, 'report'), reports),
        );
      }
    } finally {
      await browser.close();
    }
  });
}
