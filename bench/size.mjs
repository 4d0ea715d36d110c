// The size of a Worker that uses `v.object` and `v.stream`, and where its bytes come from.
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const TARGET = 35 * 1024;
const WORKER = `
  import { v } from 'jsonweir';
  const Users = v.compile(v.array(v.object({ id: v.number(), name: v.string() })));
  export default { fetch: async (request) => Response.json(await v.stream(Users, request).toArray()) };
`;

const root = fileURLToPath(new URL('..', import.meta.url));
const { outputFiles, metafile } = await build({
  stdin: { contents: WORKER, resolveDir: root },
  // The unbundled build keeps the folders apart, and holds the same code as dist/.
  alias: { jsonweir: './build/index.js' },
  absWorkingDir: root,
  bundle: true,
  minify: true,
  format: 'esm',
  platform: 'browser',
  metafile: true,
  write: false,
});

function partOf(path) {
  const dependency = /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1];
  const folder = /^build\/([^/]+)\//.exec(path)?.[1];
  return dependency ?? (folder ? `src/${folder}` : 'the rest');
}

const code = outputFiles[0].contents;
const parts = new Map();
const add = (part, bytes) => parts.set(part, (parts.get(part) ?? 0) + bytes);
const [{ inputs }] = Object.values(metafile.outputs);
for (const [path, { bytesInOutput }] of Object.entries(inputs)) add(partOf(path), bytesInOutput);
// The bundler's own helpers belong to no input.
add('the rest', code.length - [...parts.values()].reduce((sum, bytes) => sum + bytes));

const kilobytes = (bytes) => `${(bytes / 1024).toFixed(1)} KB`;
const print = (name, bytes) => console.log(`${name.padEnd(22)}${kilobytes(bytes).padStart(9)}`);

// Gzip works across parts, so only the whole has a gzipped size.
for (const [part, bytes] of [...parts].sort((a, b) => b[1] - a[1])) print(part, bytes);
const gzipped = gzipSync(code, { level: 9 }).length;
console.log();
print('minified', code.length);
print('minified and gzipped', gzipped);
console.log(`The target of ${kilobytes(TARGET)} is ${gzipped > TARGET ? 'missed' : 'met'}.`);
