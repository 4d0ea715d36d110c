import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { CONTENDERS } from '../contenders/index.mjs';
import { FORMATS } from '../data/document.mjs';
import { WORKLOADS } from '../workloads/index.mjs';
import { positiveNumber } from './command.mjs';
import { KB, MB } from './units.mjs';

const FLAGS = {
  shared: { type: 'string' },
  workloads: { type: 'string' },
  formats: { type: 'string' },
  contenders: { type: 'string' },
  rounds: { type: 'string', default: '5' },
  size: { type: 'string', default: '8' },
  chunk: { type: 'string', default: '64' },
  node: { type: 'string', multiple: true, default: [process.execPath] },
  baseline: { type: 'string' },
  json: { type: 'string' },
  help: { type: 'boolean' },
};

const FORMAT_NAMES = Object.keys(FORMATS);
const workloadNames = (workload) => [workload.name];
const contenderNames = (contender) => [contender.column, contender.name];
const takesFormat = (row, format) => row.formats?.includes(format) ?? true;
const allNames = (rows, namesOf) => [...new Set(rows.flatMap(namesOf))];

export const USAGE = `Usage: node bench/run.mjs [DIR] [flags]

  DIR, --shared DIR   Add the real files in DIR/data
  --workloads A,B     ${allNames(WORKLOADS, workloadNames).join(', ')}
  --formats A,B       ${FORMAT_NAMES.join(', ')}
  --contenders A,B    ${allNames(CONTENDERS, contenderNames).join(', ')}
  --rounds N          Timed rounds (${FLAGS.rounds.default})
  --size MB           Size of each file (${FLAGS.size.default})
  --chunk KB          Chunk size, for workloads that set none (${FLAGS.chunk.default})
  --node PATH         Node binary to measure on; may be repeated
  --baseline DIR      Also measure the jsonweir package in DIR, such as an earlier release
  --json FILE         Write the results there too

Without --workloads, --formats and --contenders, the rows of bench/floor.mjs follow.`;

function select(flag, list, rows, namesOf) {
  if (list === undefined) return rows;
  const wanted = list.split(',');
  const known = allNames(rows, namesOf);
  const unknown = wanted.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new RangeError(`--${flag} has no "${unknown}"; choose from ${known.join(', ')}`);
  return rows.filter((row) => namesOf(row).some((name) => wanted.includes(name)));
}

function selectWorkloads(list, sharedDir) {
  const isAvailable = (workload) => !workload.sharedFile || sharedDir !== undefined;
  const workloads = list ? select('workloads', list, WORKLOADS, workloadNames) : WORKLOADS.filter(isAvailable);
  for (const { name, sharedFile } of workloads) {
    if (sharedFile && !(sharedDir && existsSync(join(sharedDir, sharedFile)))) {
      throw new RangeError(`The ${name} workload needs --shared with a folder that holds ${sharedFile}`);
    }
  }
  return workloads;
}

const describeNode = (path) => ({ path, version: execFileSync(path, ['--version'], { encoding: 'utf8' }).trim() });

function planCases({ workloads, formats, contenders, chunkBytes }) {
  const cases = workloads.flatMap((workload) =>
    formats.map((format) => ({
      workload,
      format,
      chunkBytes: workload.chunkBytes ?? chunkBytes,
      contenders: contenders.filter(
        (contender) =>
          takesFormat(workload, format) &&
          takesFormat(contender, format) &&
          (workload.only?.includes(contender.name) ?? true) &&
          (contender.workloads?.includes(workload.name) ?? true),
      ),
    })),
  );
  const runnable = cases.filter((benchCase) => benchCase.contenders.length > 0);
  if (runnable.length === 0) throw new RangeError('No chosen contender reads a chosen workload in a chosen format');
  return runnable;
}

export function readOptions(args) {
  const { values, positionals } = parseArgs({ args, options: FLAGS, allowPositionals: true });
  const folders = values.shared === undefined ? positionals : [values.shared, ...positionals];
  if (folders.length > 1) throw new RangeError(`Expected one folder, got ${folders.join(' and ')}`);
  const sharedDir = folders.length === 1 ? resolve(folders[0]) : undefined;
  return {
    help: values.help,
    isWhole: !(values.workloads || values.formats || values.contenders),
    jsonPath: values.json,
    sharedDir,
    baseline: values.baseline && resolve(values.baseline),
    cases: planCases({
      workloads: selectWorkloads(values.workloads, sharedDir),
      formats: select('formats', values.formats, FORMAT_NAMES, (format) => [format]),
      contenders: select('contenders', values.contenders, CONTENDERS, contenderNames).filter(
        ({ isBaseline }) => !isBaseline || values.baseline,
      ),
      chunkBytes: Math.ceil(positiveNumber('chunk', values.chunk) * KB),
    }),
    nodes: values.node.map(describeNode),
    rounds: Math.ceil(positiveNumber('rounds', values.rounds)),
    size: Math.ceil(positiveNumber('size', values.size) * MB),
  };
}
