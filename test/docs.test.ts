import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { transformSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { linksIn, pagesIn } from '../scripts/links.mjs';
import { project } from './support/command.js';
import { typeErrors, VERSIONS } from './support/compilers.js';

const blocksOf = (page, language) =>
  [...readFileSync(page, 'utf8').matchAll(new RegExp(`^\`{3}${language}\n(.*?)^\`{3}$`, 'gms'))].map(
    ([, code]) => code,
  );

// The recipes need mocks, and have tests of their own.
const examples = pagesIn('.')
  .filter((page) => !page.endsWith('recipes.md'))
  .flatMap((page) => blocksOf(page, 'js').map((code, index) => [page, index + 1, code]));

test.each(examples)('%s: example %i runs', async (_page, _number, code) => {
  const { stderr } = await promisify(execFile)(process.execPath, ['--input-type=module', '--eval', code]);
  expect(stderr).toBe('');
});

test('every link leads to a page and a heading on it, and every page is linked', () => {
  const links = linksIn('.');
  expect(links.filter(({ isDead }) => isDead)).toEqual([]);
  expect(pagesIn('.').filter((page) => !links.some(({ to }) => to === page))).toEqual([]);
});

describe('the guide', () => {
  const [programs, outputs, [users]] = ['ts', 'text', 'ndjson'].map((language) => blocksOf('docs/guide.md', language));

  test.each(programs.map((code, index) => [index + 1, code]))(
    'program %i prints what it says',
    async (number, source) => {
      const { code } = transformSync(source, { loader: 'ts' });
      const { node } = project({ 'main.mjs': code, 'users.ndjson': users });
      const { stdout, stderr } = await node(['main.mjs'], { NO_COLOR: '1' }).ended;
      expect([stdout.trim(), stderr]).toEqual([outputs[number - 1].trim(), '']);
    },
  );

  test.each(VERSIONS)("its programs and the README's compile under strict in TypeScript %s", async (version) => {
    const [[opening], fragments] = ['js', 'ts'].map((language) => blocksOf('README.md', language));
    const readme = [opening, ...fragments, 'declare const url: string, save: (user: { id: number }) => void;'].join('');
    const compilerOptions = { strict: true, noEmit: true, skipLibCheck: true, module: 'nodenext', types: ['node'] };
    const files = Object.fromEntries([...programs, readme].map((code, index) => [`${index}.mts`, code]));
    const { path } = project({ ...files, 'tsconfig.json': JSON.stringify({ compilerOptions }) }, ['@types']);
    expect(await typeErrors(version, path('tsconfig.json'))).toEqual([]);
  });
});
