// Jobs of the command, each a whole process, against DuckDB, a loop with Ajv, and itself.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { timeProcesses } from '../command/process.mjs';
import { KB, MB } from '../harness/units.mjs';
import { LOGS, writeLog, writeRecords, writeSchema } from './logs.mjs';

const FILES = 14_000;
const script = (name) => join(import.meta.dirname, name);
const validate = (folder, schema, { path }, ...flags) => [
  ...[join(folder, 'dist/cli/main.js'), 'validate', schema, path, '--report', 'json'],
  ...flags,
];

const duckdb = ({ log, file }) => [script('duckdb.mjs'), file.path, LOGS[log].columns];
const ajv = ({ schema, file }) => [script('ajv-files.mjs'), schema, file.path];
const oneThread = ({ folder, schema, file }) => validate(folder, schema, file, '--threads', '1');
const lines = (size) => (log) => writeLog(log, { format: 'lines', size });
const both = Object.keys(LOGS);

const jobsOf = (size) => [
  { name: 'lines, against DuckDB', logs: both, write: lines(size), peer: duckdb, target: 1.3 },
  {
    name: 'an array, against DuckDB',
    logs: both,
    write: (log) => writeLog(log, { format: 'array', size }),
    peer: duckdb,
    target: 1.4,
  },
  {
    name: 'gzip, against DuckDB',
    logs: both,
    write: (log) => writeLog(log, { format: 'lines', size, isGzipped: true }),
    peer: duckdb,
    target: 1.05,
  },
  { name: 'files, against Ajv', write: (log) => writeRecords(log, { items: FILES }), peer: ajv, target: 0.7 },
  {
    name: 'a zip, against Ajv',
    write: (log) => writeRecords(log, { items: FILES, isZipped: true }),
    peer: ajv,
    target: 0.7,
  },
  ...[20, 100, 200, 400].map((megabytes) => ({
    name: `${megabytes} MB, against one thread`,
    write: lines(megabytes * MB),
    peer: oneThread,
    target: megabytes < 200 ? 0.97 : 1,
  })),
];

/** In time beyond Node's own start. */
function timeStart(node, { folder, baseline, rounds }, schema) {
  const file = writeLog('audit', { format: 'lines', size: KB });
  const check = (stdout) => JSON.parse(stdout).valid === file.items;
  const processes = {
    bare: { args: ['-e', '0'], check: (stdout) => stdout === '' },
    ours: { args: validate(folder, schema, file), check },
    ...(baseline && { theirs: { args: validate(baseline, schema, file), check } }),
  };
  const { bare, ours, theirs } = timeProcesses(node, processes, 3 * rounds);
  const beyond = (side) => side && 1000 * (side.bestSeconds - bare.bestSeconds);
  return { ours: beyond(ours), theirs: beyond(theirs) };
}

export function timeCommands(options, report) {
  const { folder, rounds, only } = options;
  for (const { name: what, logs = ['audit'], write, peer, target } of jobsOf(options.size)) {
    for (const log of logs.filter((each) => only.test(`validate ${what} ${each}`))) {
      const [schema, file] = [writeSchema(log), write(log)];
      const check = (stdout) => JSON.parse(stdout).valid === file.items;
      const processes = {
        ours: { args: validate(folder, schema, file), check },
        theirs: { args: peer({ folder, log, schema, file }), check },
      };
      for (const [version, node] of options.nodes) {
        const { ours, theirs } = timeProcesses(node, processes, rounds);
        const name = `${version}: validate ${what}`;
        report({ name, data: log, target, ours: 1000 * ours.bestSeconds, theirs: 1000 * theirs.bestSeconds });
      }
      rmSync(file.path, { recursive: true });
    }
  }
  const what = 'one small file, against the baseline';
  for (const [version, node] of only.test(`validate ${what} audit`) ? options.nodes : []) {
    const times = timeStart(node, options, writeSchema('audit'));
    report({ name: `${version}: validate ${what}`, data: 'audit', target: 1 / 0.6, ...times });
  }
}
