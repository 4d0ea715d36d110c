import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { prepareDataset } from '../data/dataset.mjs';
import { geometricMean } from '../harness/statistics.mjs';
import { table } from '../harness/table.mjs';
import { ROWS, runtimesOf } from './rows.mjs';
import { RUNTIMES } from './runtimes.mjs';
import { buildUnguessing } from './unguessing.mjs';
import { WORKLOADS } from './workloads.mjs';

const PACKAGE = join(import.meta.dirname, '../..');
const DEFAULTS = { reader: 'jsonweir', workload: 'small', format: 'array' };
const WARM_UP_PASSES = 2;

let unguessing;

function folderOf(side, baseline) {
  if (side.neverGuesses) unguessing ??= buildUnguessing(PACKAGE);
  return side.neverGuesses ? unguessing : side.isBaseline ? baseline : PACKAGE;
}

/** The fastest call of each side, in microseconds. */
async function timeCase(runtime, shared, sides, { baseline, passes, sharedDir }) {
  const { binary, start } = RUNTIMES[runtime];
  const { format, size, calls, isFirstCall, compilesInWorker } = shared;
  const compiles = compilesInWorker && runtime === 'workerd';
  const setups = sides.map((side) => {
    const name = side.workload ?? shared.workload;
    const { path, expected } = prepareDataset({ name, ...WORKLOADS[name] }, { format, size, sharedDir });
    const folder = folderOf(side, baseline);
    return { ...shared, path, items: calls * expected.items, compiles, folder, sharedDir, ...side };
  });
  const processes = [];
  const best = sides.map(() => Number.POSITIVE_INFINITY);
  try {
    for (let pass = isFirstCall ? 0 : -WARM_UP_PASSES; pass < passes; pass++) {
      for (const [index, setup] of setups.entries()) {
        if (isFirstCall || !processes[index]) {
          await processes[index]?.stop();
          processes[index] = await start(binary, setup);
        }
        const { milliseconds, items } = await processes[index].pass();
        if (items !== setup.items) throw new Error(`Expected ${setup.items} items, got ${items}`);
        if (pass >= 0) best[index] = Math.min(best[index], (1000 * milliseconds) / calls);
      }
    }
  } finally {
    await Promise.all(processes.map(({ stop }) => stop()));
  }
  return best;
}

async function measureTarget({ name, least, leastOfAny = 0, cases, subject = {}, peers }, runtime, options) {
  const { binary } = RUNTIMES[runtime];
  const unmeasured = (reason) => [name, runtime, undefined, undefined, least, undefined, undefined, reason];
  if (!existsSync(binary)) return unmeasured('needs test/runtimes');
  if (!options.baseline && peers.some(({ isBaseline }) => isBaseline)) return unmeasured('needs --baseline');
  if (!options.sharedDir && cases.some(({ workload }) => WORKLOADS[workload]?.sharedFile))
    return unmeasured('needs --shared');
  const version = /\d\S*/.exec(execFileSync(binary, ['--version'], { encoding: 'utf8' }))[0];
  const times = [];
  for (const each of cases) times.push(await timeCase(runtime, { ...DEFAULTS, ...each }, [subject, ...peers], options));
  const own = geometricMean(times.map(([first]) => first));
  const peer = geometricMean(times.map(([, ...others]) => Math.min(...others)));
  const lowest = Math.min(...times.map(([first, ...others]) => Math.min(...others) / first));
  const verdict = peer / own >= least && lowest >= leastOfAny ? 'met' : 'missed';
  const label = `${runtime.replace('latest-', '')} ${version}`;
  return [name, label, own.toFixed(1), peer.toFixed(1), least, (peer / own).toFixed(2), lowest.toFixed(2), verdict];
}

/** Gives a table. A side that loses an item throws. */
export async function measureFloor({ rows = Object.keys(ROWS), on = Object.keys(RUNTIMES), passes = 10, ...options }) {
  const lines = [];
  for (const target of rows.flatMap((row) => ROWS[row])) {
    for (const runtime of runtimesOf(target).filter((name) => on.includes(name))) {
      lines.push(await measureTarget(target, runtime, { passes, ...options }));
    }
  }
  return table(['Target', 'on', 'µs a call', "peer's", 'at least', 'measured', 'lowest', 'verdict'], lines);
}
