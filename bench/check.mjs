// `check` against `validate` and `jq empty`, and what `--strict` costs, as whole processes on one thread.
import { rmSync } from 'node:fs';
import { parseArgs } from 'node:util';
import * as files from './command/files.mjs';
import { COMMAND, timeProcesses } from './command/process.mjs';
import * as scalars from './command/scalar-files.mjs';
import { optionsOrExit, positiveNumber } from './harness/command.mjs';
import { table } from './harness/table.mjs';
import { MB } from './harness/units.mjs';

const { SCHEMA_FILE, DOCUMENT_SCHEMA_FILE, NESTED_SCHEMA_FILE } = files;
/** How to write each input, and what `validate` needs for it. */
const ROWS = {
  lines: [files.writeLines, SCHEMA_FILE],
  escapes: [scalars.writeEscapedLines, scalars.TEXT_SCHEMA_FILE],
  floats: [scalars.writeFloatLines, scalars.FLOATS_SCHEMA_FILE],
  array: [files.writeArray, SCHEMA_FILE],
  document: [files.writeDocument, DOCUMENT_SCHEMA_FILE, '--format', 'document'],
  nested: [files.writeNestedDocument, NESTED_SCHEMA_FILE, '--format', 'document'],
};

const USAGE = `Usage: node bench/check.mjs [flags]

  --rows A,B    Of ${Object.keys(ROWS).join(', ')} (all)
  --size MB     Size of each input (1024)
  --rounds N    Timed rounds, of which the fastest counts (3). jq runs once
  --no-jq       jq holds a document whole, in several times its size`;

const FLAGS = {
  rows: { type: 'string', default: Object.keys(ROWS).join() },
  size: { type: 'string', default: '1024' },
  rounds: { type: 'string', default: '3' },
  'no-jq': { type: 'boolean' },
  help: { type: 'boolean' },
};

const options = optionsOrExit((args) => {
  const { values } = parseArgs({ args, options: FLAGS });
  const rows = values.rows.split(',');
  if (!rows.every((name) => Object.hasOwn(ROWS, name))) throw new Error(`--rows takes ${Object.keys(ROWS)}`);
  return {
    ...values,
    rows,
    size: positiveNumber('size', values.size) * MB,
    rounds: positiveNumber('rounds', values.rounds),
  };
}, USAGE);

const speeds = [];
const targets = [];
for (const name of options.rows) {
  const [write, schema, ...flags] = ROWS[name];
  const { path, bytes } = write(options.size);
  const command = (...args) => ({
    args: [COMMAND, ...args, path, '--threads', '1', '--report', 'json'],
    check: (stdout) => JSON.parse(stdout).bytes === bytes,
    measuresMemory: true,
  });
  const processes = {
    check: command('check'),
    'check --strict': command('check', '--strict'),
    validate: command('validate', schema, ...flags),
    'validate --strict': command('validate', schema, ...flags, '--strict'),
  };
  const results = {
    ...timeProcesses(process.execPath, processes, options.rounds),
    ...(!options['no-jq'] && timeProcesses('jq', { 'jq empty': { args: ['empty', path], check: () => true } }, 1)),
  };
  rmSync(path);
  for (const [side, { bestSeconds, peakBytes }] of Object.entries(results))
    speeds.push([
      `${name}: ${side}`,
      (bytes / MB / bestSeconds).toFixed(0),
      peakBytes ? (peakBytes / MB).toFixed(0) : '',
    ]);
  for (const [side, other, target] of [
    ['check', 'validate', 0.9],
    ['check', 'jq empty', 10],
    ['check --strict', 'check', 0.5],
    ['validate --strict', 'validate', 0.5],
  ]) {
    const ratio = results[other]?.bestSeconds / results[side].bestSeconds;
    if (ratio)
      targets.push([
        `${name}: ${side} over ${other}`,
        `≥ ${target}`,
        ratio.toFixed(2),
        ratio >= target ? 'met' : 'missed',
      ]);
  }
}
console.log(`${table([`${options.size / MB} MB`, 'MB/s', 'peak RSS, MB'], speeds)}\n`);
console.log(table(['Target', '', 'measured', 'verdict'], targets));
