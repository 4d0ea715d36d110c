// Jobs on an array behind a real `fetch`, against `response.json()` and Zod.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { documentPieces } from '../data/document.mjs';
import { KB, MB } from '../harness/units.mjs';
import { bundleGuest } from './guests.mjs';
import { HOSTS } from './hosts.mjs';
import { SETS } from './sets.mjs';

const SIZES = { '5 MB': 5 * MB, '100 KB': 100 * KB };
/** A small job is timed this many times over, so that a round lasts long enough for the clock. */
const REPEATS = { '5 MB': 1, '100 KB': 20 };
const WARM_UP_ROUNDS = 5;

async function withUpstream(sharedDir, use) {
  const bodies = new Map();
  const server = createServer(({ url }, response) => {
    const body = bodies.get(url);
    response.setHeader('content-type', body ? 'application/json' : 'text/html').end(body ?? '<!doctype html>');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  const urlOf = (set, size) => {
    const path = `/${set}/${SIZES[size]}`;
    const pieces = () => documentPieces(SETS[set], { format: 'array', size: SIZES[size], sharedDir });
    if (!bodies.has(path)) bodies.set(path, Buffer.from([...pieces()].join('')));
    return origin + path;
  };
  try {
    return await use({ origin, urlOf });
  } finally {
    server.close();
    server.closeAllConnections();
  }
}

/** The sides take turns, and the best round of each counts. They must give the same bytes. */
async function race(name, sides, rounds) {
  const best = sides.map(() => Number.POSITIVE_INFINITY);
  for (let round = 0; round < rounds; round++) {
    const answers = [];
    for (const [index, side] of sides.entries()) {
      const start = performance.now();
      const { chunks, tidy } = await side();
      best[index] = Math.min(best[index], performance.now() - start);
      await tidy?.();
      answers.push(Buffer.concat(chunks));
    }
    if (!answers[0].equals(answers[1])) throw new Error(`${name}: the sides gave different results`);
  }
  return { ours: best[0], theirs: best[1] };
}

const repeated = (guest, job, url, times) => async () => {
  for (let left = times; left > 1; left--) await guest.run(job, url);
  return { chunks: await guest.run(job, url) };
};

const fromCold = (start, url) => async () => {
  const guest = await start();
  return { chunks: await guest.run('sum', url), tidy: guest.stop };
};

async function startersFor(hostName, set, { folder }, origin) {
  const { kind, prepare } = HOSTS[hostName];
  const codes = await Promise.all(['jsonweir', 'zod'].map((side) => bundleGuest({ side, host: kind, set, folder })));
  return codes.map((code) => prepare(code, origin));
}

const WORKER_JOBS = [
  { job: 'sum', size: '5 MB', name: 'sums 5 MB', target: 2 },
  { job: 'pass', size: '5 MB', name: 'passes 5 MB on', target: 1.6 },
  { job: 'sum', size: '100 KB', name: 'sums 100 KB', target: 1.1 },
  { job: 'pass', size: '100 KB', name: 'passes 100 KB on', target: 1.1 },
];
const OTHER_JOBS = [{ job: 'sum', size: '5 MB', name: 'sums 5 MB', target: 1.5 }];

async function warmJobs(hostName, set, options, { origin, urlOf }, report) {
  const jobs = (hostName === 'workerd' ? WORKER_JOBS : OTHER_JOBS)
    .map((each) => ({ ...each, name: `${hostName} ${each.name}` }))
    .filter(({ name }) => options.only.test(`${name} ${set}`));
  if (jobs.length === 0) return;
  const guests = [];
  try {
    for (const start of await startersFor(hostName, set, options, origin)) guests.push(await start());
    for (const { job, size, name, target } of jobs) {
      const sides = guests.map((guest) => repeated(guest, job, urlOf(set, size), REPEATS[size]));
      const { ours, theirs } = await race(name, sides, WARM_UP_ROUNDS + options.rounds);
      report({ name, data: set, target, ours: ours / REPEATS[size], theirs: theirs / REPEATS[size] });
    }
  } finally {
    for (const guest of guests) await guest.stop();
  }
}

const COLD_JOBS = [
  { hostName: 'workerd', size: '100 KB', target: 0.75 },
  ...['node', 'latest-node', 'bun', 'deno'].map((hostName) => ({ hostName, size: '5 MB' })),
];

export const timeFetching = (options, report) =>
  withUpstream(options.sharedDir, async (upstream) => {
    const sets = Object.keys(SETS).filter((set) => options.sharedDir || !SETS[set].sharedFile);
    for (const hostName of Object.keys(HOSTS)) {
      for (const set of sets) await warmJobs(hostName, set, options, upstream, report);
    }
    for (const { hostName, size, target } of COLD_JOBS) {
      const name = `${hostName} starts and sums ${size}`;
      if (!options.only.test(`${name} rows`)) continue;
      const starters = await startersFor(hostName, undefined, options, upstream.origin);
      const sides = starters.map((start) => fromCold(start, upstream.urlOf('rows', size)));
      report({ name, data: 'rows', target, ...(await race(name, sides, options.rounds)) });
    }
  });
