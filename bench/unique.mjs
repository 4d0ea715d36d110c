// What `unique` costs: the command with it, over the same command without.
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
import { workloadNamed } from './workloads/index.mjs';

const TARGET = { ratio: 0.5, bytes: 48 };
const hex = (n, length) => n.toString(16).padStart(length, '0');
const uuid = (n) => `"${hex(Math.imul(n, 0x9e3779b1) >>> 0, 8)}-7f3a-4c1e-9b2d-${hex(n, 12)}"`;
const first = (id) => (n, members) => `{"id":${id(n)},${members}}`;

/** Each makes line `n` of the members that a small record has beside its id. */
const ROWS = {
  integer: { title: 'An integer', line: first((n) => n) },
  uuid: { title: 'A UUID', line: first(uuid) },
  last: { title: 'An integer, as the last member', line: (n, members) => `{${members},"id":${n}}` },
  int64: { title: 'An integer of 19 digits', line: first((n) => `12${String(n).padStart(17, '0')}`) },
  text: { title: 'Text that is not ASCII', line: first((n) => `"Straße ${n}"`) },
  object: { title: 'An object', line: first((n) => `{"shop":${n % 100},"order":${n}}`) },
  tiny: { title: 'Items of 40 bytes', line: (n) => `{"id":${n},"active":true,"age":${n % 90}}`, isBare: true },
  repeats: { title: 'One in 100 repeated', line: first((n) => (n % 100 ? n : n - 1)), repeats: 0.01 },
};

const USAGE = `Usage: node bench/unique.mjs [flags]

  --items N      Millions of items, each of about 260 bytes in a temporary file (2)
  --rows LIST    Some of ${Object.keys(ROWS).join(', ')}
  --threads N    For the command (1)
  --rounds N     Timed rounds (3)
  --node PATH    Node binary to measure on`;

const FLAGS = {
  items: { type: 'string', default: '2' },
  rows: { type: 'string', default: Object.keys(ROWS).join() },
  threads: { type: 'string', default: '1' },
  rounds: { type: 'string', default: '3' },
  node: { type: 'string', default: process.execPath },
  help: { type: 'boolean' },
};

const options = optionsOrExit((args) => {
  const { values } = parseArgs({ args, options: FLAGS });
  const rows = values.rows.split(',');
  const unknown = rows.find((name) => !Object.hasOwn(ROWS, name));
  if (unknown !== undefined) throw new RangeError(`There is no row "${unknown}"`);
  const items = Math.round(1e6 * positiveNumber('items', values.items));
  return { ...values, rows, items, rounds: positiveNumber('rounds', values.rounds) };
}, USAGE);

const folder = mkdtempSync(join(tmpdir(), 'jsonweir-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const [schemaFile, input] = ['schema.json', 'items.ndjson'].map((name) => join(folder, name));
const workload = workloadNamed('small');
const nextRecord = workload.items(createRandom(1));
const members = Array.from({ length: 10_000 }, () => JSON.stringify({ ...nextRecord(), id: undefined }).slice(1, -1));

function writeFiles({ line, isBare }) {
  const schema = jsonSchemaOf(workload);
  const type = ['integer', 'string', 'object'];
  const required = isBare ? ['id'] : schema.required;
  writeFileSync(
    schemaFile,
    JSON.stringify({ ...schema, properties: { ...schema.properties, id: { type } }, required }),
  );
  const file = openSync(input, 'w');
  for (let n = 1; n <= options.items; ) {
    let text = '';
    for (; n <= options.items && text.length < MB / 16; n++) text += `${line(n, members[n % members.length])}\n`;
    writeSync(file, text);
  }
  closeSync(file);
}

function validate(invalid, ...flags) {
  const report = ['--report', 'json', '--threads', options.threads];
  return {
    args: ['--max-old-space-size=64', COMMAND, 'validate', schemaFile, input, ...report, ...flags],
    exitCode: invalid > 0 ? 1 : 0,
    check: (stdout) => JSON.parse(stdout).valid === options.items - invalid,
    measuresMemory: true,
  };
}

const rows = options.rows.map((name) => {
  const { title, repeats = 0 } = ROWS[name];
  writeFiles(ROWS[name]);
  const processes = { plain: validate(0), unique: validate(Math.floor(repeats * options.items), '--unique', 'id') };
  const { plain, unique } = timeProcesses(options.node, processes, options.rounds);
  const ratio = plain.bestSeconds / unique.bestSeconds;
  const bytes = (unique.peakBytes - plain.peakBytes) / options.items;
  const speeds = [plain, unique].map(({ bestSeconds }) => (statSync(input).size / MB / bestSeconds).toFixed(0));
  const isMet = ratio >= TARGET.ratio && bytes <= TARGET.bytes;
  return [title, ...speeds, ratio.toFixed(2), bytes.toFixed(0), isMet ? 'met' : 'missed'];
});
const target = `≥ ${TARGET.ratio}, ≤ ${TARGET.bytes}`;
console.log(table(['The value', 'MB/s without', 'MB/s with', 'speed', 'peak bytes an item', target], rows));
