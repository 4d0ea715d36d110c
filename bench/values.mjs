// Validation of values that are already parsed: `safeParse` and its peers.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { median } from './harness/statistics.mjs';
import { table } from './harness/table.mjs';
import { VALIDATORS } from './values/validators.mjs';
import { VALUE_WORKLOADS } from './values/workloads.mjs';

const ROUNDS = 3;
const CHILD = join(import.meta.dirname, 'values/child.mjs');
const names = Object.keys(VALIDATORS);

const rows = Object.keys(VALUE_WORKLOADS).map((workload) => {
  const rounds = Array.from({ length: ROUNDS }, () =>
    names.map((name) => JSON.parse(execFileSync(process.execPath, [CHILD, name, workload], { encoding: 'utf8' }))),
  );
  if (new Set(rounds.flat().map(({ verdicts }) => verdicts)).size > 1) {
    throw new Error(`The validators disagree on damaged ${workload} values`);
  }
  const speeds = names.map((_, column) => median(rounds.map((round) => round[column].speed)));
  return [workload, ...speeds.map((speed) => (speed / 1e6).toFixed(2)), speeds[0] >= speeds[1] ? 'met' : 'missed'];
});

console.log(`Node ${process.version}\n${table(['Million values/s', ...names, 'as fast as zod 4'], rows)}`);
