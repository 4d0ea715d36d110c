// Finds the links of the manual that lead nowhere, in a checkout or in an installed package.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export function pagesIn(root) {
  const names = readdirSync(join(root, 'docs'), { recursive: true }).filter((name) => name.endsWith('.md'));
  return [join(root, 'README.md'), ...names.sort().map((name) => join(root, 'docs', name))];
}

const anchorsOf = (page) =>
  [...readFileSync(page, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

/** Each is `{ page, link, to, isDead }`. */
export function linksIn(root) {
  return pagesIn(root).flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\((?!https:)([\w./-]*)(?:#([\w-]+))?\)/g)].map(
      ([link, path, anchor]) => {
        const to = path ? join(dirname(page), path) : page;
        return { page, link, to, isDead: !existsSync(to) || (anchor !== undefined && !anchorsOf(to).includes(anchor)) };
      },
    ),
  );
}
