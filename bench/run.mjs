import { writeFileSync } from 'node:fs';
import { arch, cpus, platform } from 'node:os';
import { COLUMNS, VARIANT_COLUMNS } from './contenders/index.mjs';
import { measureFloor } from './floor/measure.mjs';
import { optionsOrExit } from './harness/command.mjs';
import { bestOf, ratiosToPeers } from './harness/comparison.mjs';
import { measureCase } from './harness/measure-case.mjs';
import { readOptions, USAGE } from './harness/options.mjs';
import { formatMismatches, formatRun } from './harness/report.mjs';
import { checkTargets } from './harness/targets.mjs';
import { MB } from './harness/units.mjs';

async function measureOn(node, options) {
  const cases = [];
  for (const benchCase of options.cases) {
    const { workload, format, chunkBytes } = benchCase;
    console.error(`[${cases.length + 1}/${options.cases.length}] ${workload.name} ${format}`);
    const results = await measureCase({ ...benchCase, node, baseline: options.baseline }, options);
    cases.push({ workload: workload.name, format, chunkBytes, standsApart: workload.only !== undefined, results });
  }
  return {
    node: node.version,
    cases,
    ratios: ratiosToPeers(
      cases.filter(({ standsApart }) => !standsApart),
      COLUMNS.filter((column) => !VARIANT_COLUMNS.includes(column)),
    ),
    targets: checkTargets(cases),
  };
}

const options = optionsOrExit(readOptions, USAGE);
const { size, rounds } = options;
const machine = `${cpus()[0]?.model}, ${cpus().length} cores, ${platform()} ${arch()}`;
console.log(`${machine}; ${size / MB} MB files; timed rounds: ${rounds}`);

const runs = [];
for (const node of options.nodes) {
  const run = await measureOn(node, options);
  const measuredColumns = COLUMNS.filter((column) => run.cases.some((measured) => bestOf(measured, column)));
  console.log(`\n${formatRun(run, measuredColumns)}\n`);
  runs.push(run);
}

if (options.jsonPath) writeFileSync(options.jsonPath, `${JSON.stringify({ machine, size, rounds, runs }, null, 2)}\n`);

if (options.isWhole) console.log(`${await measureFloor({ baseline: options.baseline })}\n`);

const mismatches = runs.flatMap(formatMismatches);
if (mismatches.length > 0) {
  console.error(mismatches.join('\n'));
  process.exitCode = 1;
} else {
  console.log('All contenders gave the same results.');
}
