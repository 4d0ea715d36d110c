// Schemas as people write them, each over a loop of JSON.parse and the same schema, and the slowest case of each kind.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { RUNTIMES, startChild } from './floor/runtimes.mjs';
import { optionsOrExit, positiveNumber } from './harness/command.mjs';
import { table } from './harness/table.mjs';
import { KINDS } from './schemas/kinds.mjs';
import { PUBLISHED } from './schemas/published.mjs';

const USAGE = `Usage: node bench/schemas.mjs [flags]

  --only PATTERN   The kinds or cases whose names match
  --libraries A,B  zod, zod3, valibot, v
  --on A,B         node, latest-node
  --passes N       Timed passes of each side (10)`;
const CHILD = join(import.meta.dirname, 'schemas/child.mjs');
const TEXT = { type: 'string' };

const { only, libraries, on, passes } = optionsOrExit((args) => {
  const flags = { only: TEXT, libraries: TEXT, on: TEXT, passes: TEXT, help: { type: 'boolean' } };
  const {
    help,
    only = '',
    libraries = 'zod,zod3,valibot,v',
    on = 'node,latest-node',
    passes = '10',
  } = parseArgs({ args, options: flags }).values;
  const runtimes = on.split(',').filter((name) => existsSync(RUNTIMES[name]?.binary ?? ''));
  return {
    help,
    only: new RegExp(only),
    libraries: libraries.split(','),
    on: runtimes,
    passes: positiveNumber('passes', passes),
  };
}, USAGE);

/** The stream's speed over the loop's, by the best pass of each, and the stream's nanoseconds for an item. */
async function measure(runtime, setup) {
  const sides = ['stream', 'loop'].map((side) => startChild(RUNTIMES[runtime].binary, { ...setup, side }, CHILD));
  try {
    const [first, second] = await Promise.all(sides.map(({ pass }) => pass()));
    if (first.digest !== second.digest) throw new Error(`The two sides differ on ${setup.name}`);
    const best = sides.map(() => Number.POSITIVE_INFINITY);
    for (let pass = 0; pass < passes; pass++) {
      for (const [index, side] of sides.entries())
        best[index] = Math.min(best[index], (await side.pass()).milliseconds);
    }
    return { ratio: best[1] / best[0], nanoseconds: (1e6 * best[0]) / first.items };
  } finally {
    await Promise.all(sides.map(({ stop }) => stop()));
  }
}

const [rows, floors] = [[], []];
for (const [kind, { least, cases }] of Object.entries({ ...KINDS, ...PUBLISHED })) {
  const results = [];
  for (const [name, { libraries: written = libraries }] of Object.entries(cases)) {
    if (!only.test(name) && !only.test(kind)) continue;
    for (const library of libraries.filter((each) => written.includes(each))) {
      const measured = [];
      for (const runtime of on)
        measured.push({ name, library, runtime, ...(await measure(runtime, { kind, name, library })) });
      rows.push([
        name,
        library,
        ...measured.flatMap(({ ratio, nanoseconds }) => [ratio.toFixed(2), nanoseconds.toFixed(0)]),
      ]);
      results.push(...measured);
    }
  }
  const [floor] = results.sort((a, b) => a.ratio - b.ratio);
  if (!floor) continue;
  floors.push([
    kind,
    `${floor.name}, ${floor.library}, ${floor.runtime}`,
    least,
    floor.ratio.toFixed(2),
    floor.ratio >= least ? 'met' : 'missed',
  ]);
}
console.log(table(['Case', 'library', ...on.flatMap((runtime) => [runtime, 'ns an item'])], rows));
console.log(`\n${table(['Kind', 'slowest case', 'at least', 'floor', 'verdict'], floors)}`);
