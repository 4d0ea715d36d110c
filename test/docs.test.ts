import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';

const pages = [
  'README.md',
  ...readdirSync('docs')
    // The recipes need mocks, and have a test of their own.
    .filter((name) => name.endsWith('.md') && name !== 'recipes.md')
    .map((name) => `docs/${name}`),
];
const examples = pages.flatMap((page) =>
  [...readFileSync(page, 'utf8').matchAll(/^```js\n(.*?)^```$/gms)].map(([, code], index) => [page, index + 1, code]),
);

test.each(examples)('%s: example %i runs', async (_page, _number, code) => {
  const { stderr } = await promisify(execFile)(process.execPath, ['--input-type=module', '--eval', code]);
  expect(stderr).toBe('');
});

test('every link leads to a page, and to a heading on it', () => {
  const anchorsOf = (page) =>
    [...readFileSync(page, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const links = [...pages, 'docs/recipes.md'].flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\((?!https:)([\w./-]*)(?:#([\w-]+))?\)/g)].map(([, to, anchor]) => [
      to ? join(dirname(page), to) : page,
      anchor,
    ]),
  );
  expect(links.length).toBeGreaterThan(30);
  expect(links.filter(([to, anchor]) => !existsSync(to) || (anchor && !anchorsOf(to).includes(anchor)))).toEqual([]);
});
