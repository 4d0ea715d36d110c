import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { median } from '../harness/statistics.mjs';

export const COMMAND = join(import.meta.dirname, '../../dist/cli/main.js');
const REPORT_PEAK = new URL('report-peak.mjs', import.meta.url).href;

function timeOnce(node, { args, check, measuresMemory, exitCode = 0, shell, prepare }) {
  prepare?.();
  const start = performance.now();
  const flags = measuresMemory ? ['--import', REPORT_PEAK] : [];
  // A `shell` line has the process as "$@".
  const [program, ...rest] = [...(shell ? ['sh', '-c', shell, 'sh'] : []), node, ...flags, ...args];
  const { status, stdout, stderr, output } = spawnSync(program, rest, {
    encoding: 'utf8',
    maxBuffer: Number.POSITIVE_INFINITY,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== exitCode || !check(stdout))
    throw new Error(`${args.join(' ')} gave a wrong result:\n${stdout}${stderr}`);
  return { seconds, peakBytes: Number(output[3]) };
}

/** Times whole processes in turn, round after round. Gives each one's median and best time and highest memory, by name. */
export function timeProcesses(node, processes, rounds) {
  const entries = Object.entries(processes);
  const all = Array.from({ length: rounds }, () => entries.map(([, each]) => timeOnce(node, each)));
  const summarize = (runs) => ({
    seconds: median(runs.map(({ seconds }) => seconds)),
    bestSeconds: Math.min(...runs.map(({ seconds }) => seconds)),
    peakBytes: Math.max(...runs.map(({ peakBytes }) => peakBytes)),
  });
  return Object.fromEntries(entries.map(([name], index) => [name, summarize(all.map((round) => round[index]))]));
}
