// A large tagged choice, FHIR's: the speed of the stream, and the time to the first item.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { LIBRARIES } from './choice/libraries.mjs';
import { RUNTIMES, startChild } from './floor/runtimes.mjs';
import { optionsOrExit, positiveNumber } from './harness/command.mjs';
import { table } from './harness/table.mjs';

const USAGE = `Usage: node bench/choice.mjs DIR [flags]

  DIR              Holds data/fhir/fhir.schema.json.gz and data/fhir/sample.ndjson.gz
  --release DIST   The dist folder of release dc9760d, to compare the first item with
  --on A,B         node, latest-node
  --library NAME   zod, valibot or v: the schema in that library, against the loop with it
  --passes N       Timed passes of each side (20)`;
const CHILD = join(import.meta.dirname, 'choice/child.mjs');
const DIST = join(import.meta.dirname, '../dist');
const TEXT = { type: 'string' };
const STARTS = 5;

const { folder, release, on, library, passes } = optionsOrExit((args) => {
  const options = { release: TEXT, on: TEXT, library: TEXT, passes: TEXT, help: { type: 'boolean' } };
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const { help, release, library, on = 'node,latest-node', passes = '20' } = values;
  const [folder = ''] = positionals;
  if (!help && !existsSync(join(folder, 'data/fhir'))) throw new Error('Name the folder that holds data/fhir');
  if (library && !Object.hasOwn(LIBRARIES, library)) throw new Error(`There is no library ${library}`);
  const runtimes = on.split(',').filter((name) => existsSync(RUNTIMES[name]?.binary ?? ''));
  return {
    help,
    folder,
    library,
    release: release && resolve(release),
    on: runtimes,
    passes: positiveNumber('passes', passes),
  };
}, USAGE);

const start = (runtime, side, dist = DIST) =>
  startChild(RUNTIMES[runtime].binary, { folder, dist, side, library }, CHILD);

/** The stream's speed over that of the loop, by the best pass of each, and the share of its items that is compiled. */
async function throughput(runtime) {
  const [stream, parse] = [start(runtime, 'stream'), start(runtime, 'parse')];
  try {
    if ((await stream.pass()).digest !== (await parse.pass()).digest) throw new Error('The two sides differ');
    const pairs = [];
    while (pairs.length < passes) pairs.push([await stream.pass(), await parse.pass()]);
    const best = (side) => Math.min(...pairs.map((pair) => pair[side].milliseconds));
    return { ratio: best(1) / best(0), compiled: pairs.at(-1)[0].compiled };
  } finally {
    await Promise.all([stream.stop(), parse.stop()]);
  }
}

/** For each build, the fewest milliseconds from the parsed document to the first item, in a new process. */
async function firstItem(runtime, builds) {
  const best = builds.map(() => Number.POSITIVE_INFINITY);
  for (let round = 0; round < STARTS; round++) {
    for (const [index, dist] of builds.entries()) {
      const { pass, stop } = start(runtime, 'first', dist);
      best[index] = Math.min(best[index], (await pass().finally(stop)).milliseconds);
    }
  }
  return best;
}

const verdict = (isMet) => (isMet ? 'met' : 'missed');
const rows = [];
for (const runtime of on) {
  const { ratio, compiled } = await throughput(runtime);
  const [now, before] = await firstItem(runtime, release ? [DIST, release] : [DIST]);
  rows.push(
    [
      runtime,
      library ? 'Times the loop' : 'Times JSON.parse alone',
      ratio.toFixed(2),
      'at least 1',
      verdict(ratio >= 1),
    ],
    [runtime, 'Items compiled', `${(100 * compiled).toFixed(0)}%`, '', ''],
    [runtime, 'First item, ms', now.toFixed(0), '', ''],
  );
  const share = now / before;
  const target = library ? ['', ''] : ['at most 1/3', verdict(share <= 1 / 3)];
  if (release) rows.push([runtime, "Of the release's time", share.toFixed(2), ...target]);
}
console.log(table(['Runtime', 'measure', 'result', 'target', 'verdict'], rows));
