// The command as a whole process: threads, DuckDB, start-up, and what a part costs.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { SCHEMA_FILE, writeLines } from './command/files.mjs';
import { COMMAND, timeProcesses } from './command/process.mjs';
import { optionsOrExit, positiveNumber } from './harness/command.mjs';
import { table } from './harness/table.mjs';
import { KB, MB } from './harness/units.mjs';

const USAGE = `Usage: node bench/command.mjs [flags]

  --size MB     Size of the large file (1024)
  --rounds N    Timed rounds (5)
  --node PATH   Node binary to measure on; may be repeated
  --redis URL   Also measure what a part costs through this Redis`;

const FLAGS = {
  size: { type: 'string', default: '1024' },
  rounds: { type: 'string', default: '5' },
  node: { type: 'string', multiple: true, default: [process.execPath] },
  redis: { type: 'string' },
  help: { type: 'boolean' },
};

const options = optionsOrExit((args) => {
  const { values } = parseArgs({ args, options: FLAGS });
  return { ...values, size: positiveNumber('size', values.size) * MB, rounds: positiveNumber('rounds', values.rounds) };
}, USAGE);

const allValid = (file) => (stdout) => JSON.parse(stdout).valid === file.items;
const validate = (file, ...flags) => ({
  args: [COMMAND, 'validate', SCHEMA_FILE, file.path, '--report', 'json', ...flags],
  check: allValid(file),
});
const duckdb = (file, threads) => ({
  args: [join(import.meta.dirname, 'command/duckdb.mjs'), file.path, threads],
  check: allValid(file),
});

/** The time that many small parts take beyond a few large ones, for each part. */
function partCost(node, file, ...flags) {
  const partBytes = 64 * KB;
  const { few, many } = timeProcesses(
    node,
    { few: validate(file, ...flags), many: validate(file, ...flags, '--part-size', String(partBytes)) },
    3,
  );
  return (1000 * (many.seconds - few.seconds)) / (file.bytes / partBytes);
}

async function throughRedis(node, large, medium) {
  const flags = ['--redis', options.redis, '--queue', 'jsonweir-bench'];
  const worker = spawn(node, [COMMAND, 'worker', ...flags, '--schema', SCHEMA_FILE, '--root', large.folder], {
    stdio: 'ignore',
  });
  const { whole } = timeProcesses(node, { whole: validate(large, ...flags) }, 3);
  const cost = partCost(node, medium, ...flags);
  worker.kill();
  await once(worker, 'exit');
  return `One worker through Redis: ${(large.bytes / MB / whole.seconds).toFixed(0)} MB/s, and ${cost.toFixed(2)} ms for each part`;
}

const [large, medium, tiny] = [options.size, options.size / 8, KB].map(writeLines);
for (const node of options.node) {
  const processes = {
    'jsonweir, 1 thread': validate(large, '--threads', '1'),
    'jsonweir, 2 threads': validate(large, '--threads', '2'),
    'DuckDB, 1 thread': duckdb(large, '1'),
    'DuckDB, 2 threads': duckdb(large, '2'),
  };
  for (const each of Object.values(processes)) each.measuresMemory = true;
  const results = timeProcesses(node, processes, options.rounds);
  const [one, two, duckOne, duckTwo] = Object.values(results);
  const { bare, small } = timeProcesses(
    node,
    { bare: { args: ['-e', '0'], check: () => true }, small: validate(tiny) },
    21,
  );
  const rows = Object.entries(results).map(([name, { seconds, peakBytes }]) => [
    name,
    seconds.toFixed(2),
    (large.bytes / MB / seconds).toFixed(0),
    (peakBytes / MB).toFixed(0),
  ]);
  const atLeast = (name, target, measured) => [
    name,
    `≥ ${target}`,
    measured.toFixed(2),
    measured >= target ? 'met' : 'missed',
  ];
  const atMost = (name, target, measured) => [
    name,
    `≤ ${target}`,
    measured.toFixed(0),
    measured <= target ? 'met' : 'missed',
  ];
  const targets = [
    atLeast('Two threads over one', 1.5, one.seconds / two.seconds),
    atMost('Peak RSS of two threads, MB', 250, two.peakBytes / MB),
    atLeast('Over DuckDB, 1 thread', 3, duckOne.seconds / one.seconds),
    atLeast('Over DuckDB, 2 threads', 2.3, duckTwo.seconds / two.seconds),
    atMost('A 1 KB file beyond node -e 0, ms', 150, 1000 * (small.seconds - bare.seconds)),
  ];
  console.log(
    `\n${node}\n\n${table([`${(large.bytes / MB).toFixed(0)} MB`, 'seconds', 'MB/s', 'peak RSS, MB'], rows)}`,
  );
  console.log(`\n${table(['Target', '', 'measured', 'verdict'], targets)}\n`);
  console.log(`Two threads: ${partCost(node, medium, '--threads', '2').toFixed(2)} ms for each part`);
  if (options.redis) console.log(await throughRedis(node, large, medium));
}
