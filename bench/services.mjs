// Events, prefixed lines, skipping and invalid items, from memory in 64 KB chunks. Each case has a process of its own.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { table, targetTable } from './harness/table.mjs';
import { CASES } from './services/cases.mjs';

const ROUNDS = 5;
const CHILD = join(import.meta.dirname, 'services/child.mjs');

const names = Object.keys(CASES);
const rounds = Array.from({ length: ROUNDS }, () =>
  names.map((name) => Number(execFileSync(process.execPath, [CHILD, name]))),
);
// Each ratio rests on two cases alone, and a shared machine's slow spells would decide it if medians were taken.
const speed = Object.fromEntries(names.map((name, index) => [name, Math.max(...rounds.map((round) => round[index]))]));
console.log(
  table(
    [process.version, 'MB/s'],
    names.map((name) => [name, speed[name].toFixed(0)]),
  ),
);

const WRAPPED = ['events', 'timestamp', 'compose', 'cri', 'pattern'];
const TARGETS = [
  ...WRAPPED.flatMap((name) => [
    [name, 'lines', 0.7],
    [`${name}, drain()`, 'lines, drain()', 0.7],
  ]),
  ['events', 'eventsource-parser with Zod', 2],
  ['skipItems', 'lines, drain()', 1],
  ['invalid, skip', 'invalid, JSON.parse', 1 / 3],
  ['invalid, with issues', 'invalid, JSON.parse', 1 / 3],
  ['invalid, 150 options', 'invalid, 2 options', 0.9],
];
console.log(
  `\n${targetTable(TARGETS.map(([name, peer, least]) => [`${name} over ${peer}`, least, speed[name] / speed[peer]]))}`,
);
