import { spawn } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { folderWith } from './files.js';
import { resident } from './resident.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const COMMAND = `${ROOT}dist/cli/main.js`;
const ENV = { ...process.env, http_proxy: '', https_proxy: '' };
const runResident = resident(COMMAND, ENV);
/** A schema's module may do anything to its process, and a device is that process's own. */
const NEEDS_PROCESS = /\.[cm]?[jt]s\b|\/dev\//;

const listed = (args) => (Array.isArray(args) ? args : args.split(' '));

/** A folder with these files in which `jsonweir`, Zod and `packages` can be imported, and the built command can be run. */
export function project(files, packages = []) {
  const path = folderWith(files);
  mkdirSync(path('node_modules'));
  symlinkSync(ROOT, path('node_modules/jsonweir'));
  for (const name of ['zod', ...packages]) symlinkSync(`${ROOT}node_modules/${name}`, path(`node_modules/${name}`));

  /** `output` grows as the process writes, and `ended` gives it with the exit status. */
  const spawnHere = (program, args, env) => {
    const child = spawn(program, args, {
      cwd: path(),
      env: { ...ENV, ...env },
    });
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'])
      child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
    child.stdin.on('error', () => {});
    onTestFinished(() => void child.kill('SIGKILL'));
    const ended = new Promise((resolve) => child.on('close', (status) => resolve({ ...output, status })));
    return { child, output, ended };
  };
  const start = (args) => spawnHere(process.execPath, [COMMAND, ...listed(args)]);
  const run = (args, input = '') => {
    if (input === '' && !NEEDS_PROCESS.test(args)) return runResident(path(), listed(args));
    const { child, ended } = start(args);
    child.stdin.end(input);
    return ended;
  };
  const shell = (script) =>
    spawnHere('bash', ['-c', `jsonweir() { "${process.execPath}" "${COMMAND}" "$@"; }; ${script}`]).ended;
  return { path, start, run, shell, node: (args, env) => spawnHere(process.execPath, args, env) };
}

export const parseLines = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
