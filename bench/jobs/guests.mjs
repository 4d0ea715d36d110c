// The programs that are timed behind a `fetch`, as their users would write them, each bundled into one module.
import { join } from 'node:path';
import { build } from 'esbuild';

const SIDES = {
  jsonweir: {
    imports: "import { stream } from 'jsonweir';",
    sum: 'let total = 0; await stream(List, fetch(url)).forEach((item) => { total += amountOf(item); }); return total;',
    pass: "return stream(List, fetch(url)).toResponse({ format: 'array' });",
  },
  zod: {
    imports: '',
    sum: 'let total = 0; for (const item of List.parse(await (await fetch(url)).json())) total += amountOf(item); return total;',
    pass: 'return Response.json(List.parse(await (await fetch(url)).json()));',
  },
};

/** How each kind of runtime is told to do a job. */
const HOSTS = {
  worker: `export default {
    async fetch(request) {
      const { pathname, searchParams } = new URL(request.url);
      const url = searchParams.get('url');
      return pathname === '/sum' ? Response.json(await sum(url)) : pass(url);
    },
  };`,
  process: `import { createInterface } from 'node:readline';
    import process from 'node:process';
    for await (const url of createInterface({ input: process.stdin })) console.log(JSON.stringify(await sum(url)));`,
  page: 'globalThis.sum = sum;',
};

/** Written out, so that a bundler leaves out the rest of Zod, as it would for a user. */
const INLINE_ROWS = `const List = z.array(z.object({
    id: z.int().positive(), name: z.string().min(1).max(100), email: z.string().min(3), age: z.int().min(0).max(130),
    active: z.boolean(), role: z.enum(['member', 'viewer', 'editor', 'admin']), balance: z.number(),
    tags: z.array(z.string()).max(10), bio: z.string().nullable(),
    address: z.object({ street: z.string(), city: z.string().min(1), zip: z.string().length(5) }),
  }));
  const amountOf = (row) => row.balance;`;

const namedSet = (set) => `import { SETS } from './sets.mjs';
  const { schema, amountOf } = SETS.${set};
  const List = z.array(schema(z));`;

// The workloads read their files only to make data, which no guest does.
const withoutFiles = {
  name: 'without files',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:(fs|path)$/ }, ({ path }) => ({ path, namespace: 'empty' }));
    bundler.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: 'module.exports = {};' }));
  },
};

/** `folder` holds the built package. Without a `set`, the schema is that of the rows, and nothing else is bundled. */
export async function bundleGuest({ side, host, set, folder }) {
  const { imports, sum, pass } = SIDES[side];
  const contents = `import * as z from 'zod';
    ${imports}
    ${set ? namedSet(set) : INLINE_ROWS}
    async function sum(url) { ${sum} }
    async function pass(url) { ${pass} }
    ${HOSTS[host]}`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: import.meta.dirname },
    alias: { jsonweir: join(folder, 'dist/index.js') },
    bundle: true,
    format: 'esm',
    external: ['node:readline', 'node:process'],
    plugins: [withoutFiles],
    write: false,
  });
  return outputFiles[0].text;
}
