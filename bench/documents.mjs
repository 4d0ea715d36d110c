// The command as a whole process on one huge document, and on items that are all invalid.
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { DOCUMENT_SCHEMA_FILE, SCHEMA_FILE, writeDocument, writeInvalidLines } from './command/files.mjs';
import { COMMAND, timeProcesses } from './command/process.mjs';
import { optionsOrExit, positiveNumber } from './harness/command.mjs';
import { table, targetTable } from './harness/table.mjs';
import { MB } from './harness/units.mjs';

const USAGE = `Usage: node bench/documents.mjs [flags]

  --size MB        Size of the document (2048)
  --baseline DIR   Compare the cost of --rejects with that of the jsonweir package in DIR`;
const FLAGS = { size: { type: 'string', default: '2048' }, baseline: { type: 'string' }, help: { type: 'boolean' } };
const ROUNDS = 3;
const PARSE_LINES = `import { createReadStream } from 'node:fs';
let [invalid, rest] = [0, ''];
for await (const text of createReadStream(process.argv[1], 'utf8')) {
  const lines = (rest + text).split('\\n');
  rest = lines.pop();
  for (const line of lines) if (JSON.parse(line)) invalid++;
}
console.log(JSON.stringify({ invalid }));`;

const options = optionsOrExit((args) => {
  const { values } = parseArgs({ args, options: FLAGS });
  return { ...values, size: positiveNumber('size', values.size) * MB };
}, USAGE);

const [document, invalid] = [writeDocument(options.size), writeInvalidLines(64 * MB)];
const counts = (name, expected) => (stdout) => JSON.parse(stdout)[name] === expected;
const onDocument = (schema, more, ...flags) => ({
  file: document,
  args: ['--max-old-space-size=64', COMMAND, 'validate', schema, document.path, '--report', 'json', ...flags],
  check: counts('valid', document.items + more),
});
const onInvalid = (command, ...flags) => ({
  file: invalid,
  args: [command, 'validate', SCHEMA_FILE, invalid.path, '--report', 'json', ...flags],
  check: counts('invalid', invalid.items),
  exitCode: 1,
});
const REJECTS = ['--rejects', join(invalid.folder, 'rejects')];

const processes = {
  '--format document': onDocument(DOCUMENT_SCHEMA_FILE, 1, '--format', 'document'),
  '--path': onDocument(SCHEMA_FILE, 0, '--path', 'body.rows'),
  'all invalid': onInvalid(COMMAND),
  'JSON.parse': { ...onInvalid(), args: ['--input-type=module', '-e', PARSE_LINES, invalid.path], exitCode: 0 },
  '--rejects': onInvalid(COMMAND, ...REJECTS),
  ...(options.baseline && {
    'baseline --rejects': onInvalid(resolve(options.baseline, 'dist/cli/main.js'), ...REJECTS),
  }),
};
for (const each of Object.values(processes)) each.measuresMemory = true;
const results = timeProcesses(process.execPath, processes, ROUNDS);
const rows = Object.entries(results).map(([name, { seconds, peakBytes }]) => [
  name,
  (processes[name].file.bytes / MB / seconds).toFixed(0),
  (peakBytes / MB).toFixed(0),
]);
console.log(table([process.version, 'MB/s', 'peak RSS, MB'], rows));

const TARGETS = [
  ['--format document', '--path', 0.7],
  ['all invalid', 'JSON.parse', 1 / 3],
  ['--rejects', 'baseline --rejects', 0.8],
];
const measured = TARGETS.filter(([, peer]) => results[peer]).map(([name, peer, least]) => [
  `${name} over ${peer}`,
  least,
  results[peer].seconds / results[name].seconds,
]);
console.log(`\n${targetTable(measured)}`);
