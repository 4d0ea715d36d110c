// What it costs to plan a schema of another library, against an earlier build: node bench/planning.mjs FOLDER
import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { table } from './harness/table.mjs';

const [earlier, rounds = 21] = process.argv.slice(2);
if (!earlier) {
  console.error('Usage: node bench/planning.mjs FOLDER [ROUNDS], where FOLDER holds an earlier build of jsonweir');
  process.exit(2);
}

const MOST = 1.1;
const here = (path) => resolve(import.meta.dirname, path);
const builds = [resolve(earlier), here('..')].map((folder) => `${folder}/dist/index.js`);

const rows = ['zod', 'zod/mini', 'zod/v3', 'valibot'].flatMap((library) =>
  Object.entries({ first: Number(rounds), later: Math.ceil(rounds / 4) }).map(([call, count]) => {
    const times = builds.map(() => []);
    for (let round = 0; round < count; round++) {
      for (const [side, build] of builds.entries())
        times[side].push(Number(execFileSync(process.execPath, [here('planning/child.mjs'), build, library, call])));
    }
    const [before, now] = times.map((all) => Math.min(...all));
    const ratio = now / before;
    const cells = [before, now].map((time) => time.toFixed(3));
    return [`${library}, ${call} call`, ...cells, ratio.toFixed(2), MOST, ratio <= MOST ? 'met' : 'missed'];
  }),
);
console.log(table(['A new schema and one item', 'earlier, ms', 'now, ms', 'ratio', 'at most', 'verdict'], rows));
