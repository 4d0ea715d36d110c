// The command's ways in and out, each over a process that does less, and DuckDB's COPY of the same file.
import { rmSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { SCHEMA_FILE, writeArray, writeCrlfLines, writeLines, writeMixedLines } from './command/files.mjs';
import { COMMAND, timeProcesses } from './command/process.mjs';
import { optionsOrExit, positiveNumber } from './harness/command.mjs';
import { table } from './harness/table.mjs';
import { MB } from './harness/units.mjs';

const INPUTS = { lines: writeLines, array: writeArray, crlf: writeCrlfLines, mixed: writeMixedLines };

/** Each row is compared `over` another, which is then measured too. */
const ROWS = {
  file: { title: 'No output' },
  valid: { title: '--valid', over: 'file', target: 0.7 },
  stdout: { title: '--valid - | cat', over: 'file' },
  parsed: { title: '--valid --parsed', over: 'file', target: 0.25 },
  parsedEarlier: { title: '--valid --parsed, by the baseline', needsBaseline: true },
  copied: { title: 'The same by this build', over: 'parsedEarlier', target: 2, needsBaseline: true },
  pipe: { title: 'From a pipe', over: 'file', target: 0.8 },
  gzip: { title: "Node's gzip alone" },
  gz: { title: '--valid out.gz', over: 'gzip', target: 1.4 },
  duckdb: { title: "DuckDB's COPY", over: 'file', needs: 'lines' },
};

const USAGE = `Usage: node bench/outputs.mjs [flags]

  --size MB      Size of the file (256)
  --input KIND   One of ${Object.keys(INPUTS).join(', ')} (lines)
  --rows LIST    Some of ${Object.keys(ROWS).join(', ')}
  --threads N    For the command and DuckDB, which otherwise choose
  --baseline DIR A built release of jsonweir, for parsedEarlier and copied
  --rounds N     Timed rounds (5)
  --node PATH    Node binary to measure on; may be repeated`;

const FLAGS = {
  size: { type: 'string', default: '256' },
  input: { type: 'string', default: 'lines' },
  rows: { type: 'string' },
  threads: { type: 'string' },
  baseline: { type: 'string' },
  rounds: { type: 'string', default: '5' },
  node: { type: 'string', multiple: true, default: [process.execPath] },
  help: { type: 'boolean' },
};

const options = optionsOrExit((args) => {
  const { values } = parseArgs({ args, options: FLAGS });
  const { input } = values;
  if (!Object.hasOwn(INPUTS, input)) throw new RangeError(`There is no input "${input}"`);
  const known = Object.keys(ROWS).filter(
    (name) => (ROWS[name].needs ?? input) === input && (values.baseline || !ROWS[name].needsBaseline),
  );
  const asked = values.rows?.split(',') ?? known;
  const unknown = asked.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new RangeError(`There is no row "${unknown}" for the input ${input}`);
  const rows = known.filter((name) => asked.some((each) => each === name || ROWS[each].over === name));
  const size = positiveNumber('size', values.size) * MB;
  return { ...values, rows, size, rounds: positiveNumber('rounds', values.rounds) };
}, USAGE);

const file = INPUTS[options.input](options.size);
const [output, packed, rejects] = ['out.ndjson', 'out.gz', 'rejects.ndjson'].map((name) => join(file.folder, name));
const hasInvalid = options.input === 'mixed';
const script = (name) => join(import.meta.dirname, 'command', name);
const countsAll = (stdout) => {
  const { valid, invalid = 0 } = JSON.parse(stdout);
  return valid + invalid === file.items && invalid > 0 === hasInvalid;
};
const validate = (input, ...flags) => ({
  args: [COMMAND, 'validate', SCHEMA_FILE, input, '--report', 'json', ...flags].concat(
    hasInvalid ? ['--rejects', rejects] : [],
    options.threads ? ['--threads', options.threads] : [],
  ),
  exitCode: hasInvalid ? 1 : 0,
  check: countsAll,
});
/** Removing the last round's file takes time that is nobody's. */
const writing = (path, leastShare, run) => ({
  ...run,
  prepare: () => rmSync(path, { force: true }),
  check: (stdout) => run.check(stdout) && statSync(path).size > leastShare * file.bytes,
});

const parsed = writing(output, 0.95, validate(file.path, '--valid', output, '--parsed'));

const PROCESSES = {
  file: validate(file.path),
  valid: writing(output, 0.95, validate(file.path, '--valid', output)),
  // The report goes to standard error, and the exit code is that of cat.
  stdout: { ...validate(file.path, '--valid', '-'), shell: '{ "$@" 2>&4 | cat >/dev/null; } 4>&1', exitCode: 0 },
  parsed,
  parsedEarlier: { ...parsed, args: parsed.args.with(0, join(options.baseline ?? '', 'dist/cli/main.js')) },
  copied: parsed,
  pipe: { ...validate('-'), shell: `cat '${file.path}' | "$@"` },
  gzip: writing(packed, 0.1, { args: [script('gzip.mjs'), file.path, packed], check: (stdout) => stdout === '' }),
  gz: writing(packed, 0.1, validate(file.path, '--valid', packed)),
  duckdb: writing(output, 0.95, {
    args: [script('duckdb.mjs'), file.path, options.threads ?? String(availableParallelism()), output],
    check: countsAll,
  }),
};

for (const node of options.node) {
  const chosen = options.rows.map((name) => [name, { ...PROCESSES[name], measuresMemory: true }]);
  const results = timeProcesses(node, Object.fromEntries(chosen), options.rounds);
  const rows = Object.entries(results).map(([name, { bestSeconds, peakBytes }]) => {
    const { title, over, target } = ROWS[name];
    const ratio = over && results[over].bestSeconds / bestSeconds;
    return [
      title,
      (file.bytes / MB / bestSeconds).toFixed(0),
      (peakBytes / MB).toFixed(0),
      over ? `${ratio.toFixed(2)} × ${ROWS[over].title}` : '',
      target ? `≥ ${target}, ${ratio >= target ? 'met' : 'missed'}` : '',
    ];
  });
  const heading = `${(file.bytes / MB).toFixed(0)} MB, ${options.input}`;
  console.log(`\n${node}\n\n${table([heading, 'MB/s', 'peak RSS, MB', 'speed', 'target'], rows)}`);
}
