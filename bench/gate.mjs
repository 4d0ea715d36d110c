// What --drift, --tolerate and --primary-key cost: the command with each, over the command that it is measured against.
import { closeSync, mkdtempSync, openSync, rmSync, statSync, writeFileSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { COMMAND, timeProcesses } from './command/process.mjs';
import { createRandom } from './data/random.mjs';
import { optionsOrExit, positiveNumber } from './harness/command.mjs';
import { table } from './harness/table.mjs';
import { MB } from './harness/units.mjs';
import { jsonSchemaOf } from './validators/json-schema.mjs';
import { audit } from './workloads/audit.mjs';
import { workloadNamed } from './workloads/index.mjs';

const small = workloadNamed('small');
const withMore = (more) => (n, members) => `{"id":${n},${members}${more(n)}}`;
const drift = { flags: ['--drift'], target: 0.5, check: (report) => report.drift !== undefined };
const key = { workload: small, flags: ['--primary-key', 'shop,id'], against: ['--unique', 'id'], target: 0.7 };

/** `line` makes line `n` of the members that a record has beside its id. Without it, the records are written as they are. */
const ROWS = {
  drift: { ...drift, title: '--drift, small records', workload: small },
  strays: {
    ...drift,
    title: '--drift, two undeclared keys in each',
    workload: small,
    line: withMore((n) => `,"shop":${n % 100},"trace":{"span":"s${n}"}`),
  },
  audit: { ...drift, title: '--drift, audit events', workload: audit },
  // The target leaves room for the difference between two runs of the same command.
  tolerate: { title: '--tolerate', workload: small, flags: ['--tolerate', '0.5%'], target: 0.95 },
  key: {
    ...key,
    title: '--primary-key over --unique, the first two members',
    line: (n, members) => `{"id":${n},"shop":"s${n % 100}",${members}}`,
  },
  apart: {
    ...key,
    title: '--primary-key over --unique, the first and the last',
    line: withMore((n) => `,"shop":"s${n % 100}"`),
  },
};
const NEW_KEYS = { workload: small, line: withMore((n) => `,"key${n}":1,"other${n}":null`) };
const MOST_GROWTH = 1.25;
const NAMES = [...Object.keys(ROWS), 'memory'];

const USAGE = `Usage: node bench/gate.mjs [flags]

  --size N       MB of each temporary file (500)
  --rows LIST    Some of ${NAMES.join(', ')}
  --threads N    For the command (1)
  --rounds N     Timed rounds (5)
  --node PATH    Node binary to measure on`;

const FLAGS = {
  size: { type: 'string', default: '500' },
  rows: { type: 'string', default: NAMES.join() },
  threads: { type: 'string', default: '1' },
  rounds: { type: 'string', default: '5' },
  node: { type: 'string', default: process.execPath },
  help: { type: 'boolean' },
};

const options = optionsOrExit((args) => {
  const { values } = parseArgs({ args, options: FLAGS });
  const rows = values.rows.split(',');
  const unknown = rows.find((name) => !NAMES.includes(name));
  if (unknown !== undefined) throw new RangeError(`There is no row "${unknown}"`);
  return {
    ...values,
    rows,
    size: positiveNumber('size', values.size),
    rounds: positiveNumber('rounds', values.rounds),
  };
}, USAGE);

const folder = mkdtempSync(join(tmpdir(), 'jsonweir-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const [schemaFile, input] = ['schema.json', 'items.ndjson'].map((name) => join(folder, name));

/** Gives the number of items. */
function writeFiles({ workload, line }, size) {
  const next = workload.items(createRandom(1));
  const texts = Array.from({ length: 10_000 }, () =>
    line ? JSON.stringify({ ...next(), id: undefined }).slice(1, -1) : JSON.stringify(next()),
  );
  writeFileSync(schemaFile, JSON.stringify(jsonSchemaOf(workload)));
  const file = openSync(input, 'w');
  let items = 0;
  for (let bytes = 0; bytes < size * MB; ) {
    let text = '';
    while (text.length < MB / 16) {
      const written = texts[++items % texts.length];
      text += `${line ? line(items, written) : written}\n`;
    }
    bytes += writeSync(file, text);
  }
  closeSync(file);
  return items;
}

const validate = (items, flags, check = () => true) => ({
  args: [COMMAND, 'validate', schemaFile, input, '--report', 'json', '--threads', options.threads, ...flags],
  check: (stdout) => JSON.parse(stdout).valid === items && check(JSON.parse(stdout)),
  measuresMemory: true,
});

function speedRow(row) {
  const { title, flags, against = [], target, check } = row;
  const items = writeFiles(row, options.size);
  const processes = { before: validate(items, against), after: validate(items, flags, check) };
  const { before, after } = timeProcesses(options.node, processes, options.rounds);
  const ratio = before.bestSeconds / after.bestSeconds;
  const speeds = [before, after].map(({ bestSeconds }) => (statSync(input).size / MB / bestSeconds).toFixed(0));
  return [title, ...speeds, ratio.toFixed(2), `≥ ${target}`, ratio >= target ? 'met' : 'missed'];
}

function memoryRow() {
  const runs = [options.size / 4, options.size].map((size) => {
    const items = writeFiles(NEW_KEYS, size);
    const countsAll = (report) => report.drift.reduce((sum, { count }) => sum + count, 0) === 2 * items;
    return timeProcesses(options.node, { run: validate(items, ['--drift'], countsAll) }, 1).run;
  });
  const growth = runs[1].peakBytes / runs[0].peakBytes;
  const peaks = runs.map(({ peakBytes }) => (peakBytes / MB).toFixed(0));
  const speed = (options.size / runs[1].bestSeconds).toFixed(0);
  const verdict = growth <= MOST_GROWTH ? 'met' : 'missed';
  return ['--drift, two new keys in each item', speed, ...peaks, growth.toFixed(2), `≤ ${MOST_GROWTH}`, verdict];
}

const speeds = options.rows.filter((name) => name !== 'memory').map((name) => speedRow(ROWS[name]));
if (speeds.length > 0) console.log(table(['Speed', 'MB/s without', 'MB/s with', 'ratio', 'target', ''], speeds));
if (options.rows.includes('memory'))
  console.log(table(['Memory', 'MB/s', 'peak MB, a quarter', 'peak MB, all', 'growth', 'target', ''], [memoryRow()]));
