import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { project } from '../support/command.js';

/** A copy of the command, with no bytecode yet. */
function installed() {
  const { path, node } = project({ 'schema.json': '{"required":["id"]}', 'rows.ndjson': '{"id":1}\n{}\n' });
  const filter = (name) => !name.endsWith('.cache');
  for (const name of ['package.json', 'dist/cli', 'dist/standalone'])
    cpSync(name, path(`copy/${name}`), { recursive: true, filter });
  const run = (line = 'validate schema.json rows.ndjson --report json', env = {}) =>
    node(['copy/dist/cli/main.js', ...line.split(' ')], { NODE_DISABLE_COMPILE_CACHE: '', ...env }).ended;
  return { path, run, cache: path('copy/dist/standalone/.cache') };
}

test('a run leaves bytecode, with which the next gives the same, unless V8 refuses it or the code has changed', async () => {
  const { path, run, cache } = installed();
  const first = await run();
  expect(JSON.parse(first.stdout)).toMatchObject({ valid: 1, invalid: 1 });
  const file = `${cache}/${readdirSync(cache).find((name) => name.startsWith('program'))}`;
  expect(await run()).toEqual(first);

  writeFileSync(file, 'of another engine');
  expect(await run()).toEqual(first);
  expect(readFileSync(file).length).toBeGreaterThan(1000);

  const program = path('copy/dist/standalone/program.cjs');
  writeFileSync(program, readFileSync(program, 'utf8').replace('Add --help for', 'ADD --HELP FOR'));
  expect((await run('validate')).stderr).toContain('ADD --HELP FOR');
});

test('no bytecode is kept if it is turned off, and the command runs where it cannot be written', async () => {
  const { run, cache } = installed();
  const first = await run(undefined, { NODE_DISABLE_COMPILE_CACHE: '1' });
  expect(first.status).toBe(1);
  expect(existsSync(cache)).toBe(false);
  writeFileSync(cache, 'a file in the way');
  expect(await run()).toEqual(first);
});
