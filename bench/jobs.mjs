// Whole jobs, timed from outside: real sockets and files, each side a process of its own at its defaults.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { installed } from './floor/runtimes.mjs';
import { optionsOrExit, positiveNumber } from './harness/command.mjs';
import { geometricMean } from './harness/statistics.mjs';
import { table } from './harness/table.mjs';
import { MB } from './harness/units.mjs';
import { timeCommands } from './jobs/commands.mjs';
import { timeFetching } from './jobs/fetching.mjs';

const USAGE = `Usage: node bench/jobs.mjs [flags]

  --only PATTERN   The jobs whose name and data match, such as 'workerd sums 5 MB rows' or '^validate'
  --shared DIR     The folder with data/football.json and data/earthquakes.json
  --size MB        Size of the command's logs (300)
  --rounds N       Timed rounds, of which the best counts (7)
  --node PATH      A Node for the command; may be repeated (this one, and that of test/runtimes)
  --package DIR    The built package to measure (this one)
  --baseline DIR   A built package to compare the command's start with
  --json FILE      Saves the results`;

const FLAGS = {
  only: { type: 'string', default: '' },
  shared: { type: 'string' },
  size: { type: 'string', default: '300' },
  rounds: { type: 'string', default: '7' },
  node: { type: 'string', multiple: true, default: [process.execPath, installed('node')] },
  package: { type: 'string', default: join(import.meta.dirname, '..') },
  baseline: { type: 'string' },
  json: { type: 'string' },
  help: { type: 'boolean' },
};

const versionOf = (node) => `Node ${/\d+/.exec(execFileSync(node, ['--version']))}`;

const options = optionsOrExit((args) => {
  const { values } = parseArgs({ args, options: FLAGS });
  return {
    ...values,
    only: new RegExp(values.only),
    sharedDir: values.shared,
    size: positiveNumber('size', values.size) * MB,
    rounds: positiveNumber('rounds', values.rounds),
    nodes: values.node.map((node) => [versionOf(node), node]),
    folder: resolve(values.package),
  };
}, USAGE);

// Reading extra certificates would add to the start of every process, on both sides.
delete process.env.NODE_EXTRA_CA_CERTS;

const results = [];
function report(result) {
  const { name, data, ours, theirs } = result;
  const against = theirs ? ` against ${theirs.toFixed(1)}: ${(theirs / ours).toFixed(2)}` : '';
  console.log(`${name}, ${data}: ${ours.toFixed(1)} ms${against}`);
  if (theirs) results.push(result);
}

await timeFetching(options, report);
timeCommands(options, report);

const rows = [...new Set(results.map(({ name }) => name))].map((name) => {
  const cases = results.filter((result) => result.name === name);
  const ratios = cases.map(({ ours, theirs }) => theirs / ours);
  const [mean, { target }] = [geometricMean(ratios), cases[0]];
  const verdict = target && (mean >= target ? 'met' : 'missed');
  return [name, mean.toFixed(2), Math.min(...ratios).toFixed(2), target?.toFixed(2), verdict];
});
console.log(`\n${table(['Job', 'mean', 'lowest', 'at least', 'verdict'], rows)}`);
if (options.json) writeFileSync(options.json, JSON.stringify(results));
