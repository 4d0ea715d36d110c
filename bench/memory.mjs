import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { contenderNamed } from './contenders/index.mjs';
import { FORMATS } from './data/document.mjs';
import { optionsOrExit, positiveNumber } from './harness/command.mjs';
import { HEAP_FLAG, measureMemory } from './harness/measure-memory.mjs';
import { table } from './harness/table.mjs';
import { MB } from './harness/units.mjs';
import { workloadNamed } from './workloads/index.mjs';

const WORKLOAD = workloadNamed('small');
const TOLERANCE_PERCENT = 20;

const FLAGS = {
  small: { type: 'string', default: '200' },
  large: { type: 'string', default: '2048' },
  contender: { type: 'string', default: 'jsonweir' },
  node: { type: 'string', default: process.execPath },
  json: { type: 'string' },
  help: { type: 'boolean' },
};

const USAGE = `Usage: node bench/memory.mjs [flags]

  --small MB         The smaller input (${FLAGS.small.default})
  --large MB         The larger input (${FLAGS.large.default})
  --contender NAME   A contender that streams (${FLAGS.contender.default})
  --node PATH        Node binary to measure on
  --json FILE        Write the results there too`;

function readOptions(args) {
  const { values } = parseArgs({ args, options: FLAGS });
  const contender = contenderNamed(values.contender);
  if (!contender || contender.reader === 'whole-file') {
    throw new RangeError(`--contender takes a contender that streams, not "${values.contender}"`);
  }
  return {
    ...values,
    contender,
    formats: contender.formats ?? Object.keys(FORMATS),
    small: positiveNumber('small', values.small),
    large: positiveNumber('large', values.large),
  };
}

async function measureFormat(format, { contender, node, ...sizes }) {
  async function measure(sizeMb) {
    console.error(`${format}, ${sizeMb} MB`);
    return { sizeMb, ...(await measureMemory({ contender, workload: WORKLOAD, format, size: sizeMb * MB, node })) };
  }
  const small = await measure(sizes.small);
  const large = await measure(sizes.large);
  if (small.failure || large.failure) return { format, small, large, verdict: 'missed' };

  const growthPercent = 100 * (large.peakRssMb / small.peakRssMb - 1);
  return { format, small, large, growthPercent, verdict: growthPercent <= TOLERANCE_PERCENT ? 'met' : 'missed' };
}

const options = optionsOrExit(readOptions, USAGE);
const results = [];
for (const format of options.formats) results.push(await measureFormat(format, options));

const header = [
  'Peak RSS, MB',
  `${options.small} MB`,
  `${options.large} MB`,
  'growth, %',
  `within ${TOLERANCE_PERCENT}%`,
];
const rows = results.map(({ format, small, large, growthPercent, verdict }) => [
  format,
  ...[small, large].map(({ failure, peakRssMb }) => failure ?? peakRssMb.toFixed(1)),
  growthPercent?.toFixed(1),
  verdict,
]);
console.log(`${options.contender.name} under ${HEAP_FLAG}\n\n${table(header, rows)}`);

if (options.json)
  writeFileSync(options.json, `${JSON.stringify({ contender: options.contender.name, results }, null, 2)}\n`);
if (results.some(({ verdict }) => verdict !== 'met')) process.exitCode = 1;
