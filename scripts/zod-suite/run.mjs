// Runs the tests that Zod ships in its package, and holds the built jsonweir to Zod on every JSON value that they parse.
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { startVitest } from 'vitest/node';

const here = dirname(fileURLToPath(import.meta.url));
const project = resolve(here, '../..');

// Floors, well under today's figures: a hook that stopped working would otherwise pass with nothing compared.
const PACKAGES = [
  { name: 'zod', cases: 10_000, compiledShare: 0.7 },
  { name: 'zod-4.0', cases: 2500, compiledShare: 0.7 },
];

/** Has the tests, which import Zod's source, use its built files instead, as users do, and report each call of a parser. */
function spyOn(root) {
  const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  return {
    name: 'spy-on-zod',
    enforce: 'pre',
    resolveId(source, importer) {
      if (/^zod($|\/)/.test(source)) return join(root, exports[`.${source.slice(3)}`].import);
      if (!source.startsWith('.') || !importer?.startsWith(join(root, 'src'))) return undefined;
      const built = resolve(dirname(importer), source).replace(join(root, 'src'), root);
      return existsSync(built) ? built : undefined;
    },
    transform(code, id) {
      if (id === join(root, 'v4/core/parse.js')) {
        return code.replaceAll('schema._zod.run({ value,', 'globalThis.onParse(schema, value)._zod.run({ value,');
      }
      if (id !== join(root, 'v3/types.js')) return undefined;
      return code.replace(/safeParse(Async)?\(data, params\) \{/g, '$& globalThis.onParse(this, data);');
    },
  };
}

async function runSuite(name, results) {
  const root = join(project, 'node_modules', name);
  const vitest = await startVitest(
    'test',
    [],
    {
      config: false,
      root: project,
      dir: join(root, 'src'),
      include: ['**/*.test.ts'],
      exclude: [],
      watch: false,
      silent: true,
      update: 'none',
      reporters: [{}],
      pool: 'threads',
      maxWorkers: 2,
      hookTimeout: 120_000,
      setupFiles: [join(here, 'compare.mjs')],
      env: { ZOD_SUITE_RESULTS: results },
      server: { deps: { inline: [new RegExp(`node_modules/${name}/`)], external: [/\/dist\//] } },
    },
    { plugins: [spyOn(root)], logLevel: 'silent' },
  );
  await vitest.close();
  return JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).version;
}

let hasFailed = false;
const folder = mkdtempSync(join(tmpdir(), 'jsonweir-zod-'));
for (const floor of PACKAGES) {
  const file = join(folder, floor.name);
  const version = await runSuite(floor.name, file);
  const results = existsSync(file)
    ? readFileSync(file, 'utf8')
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line))
    : [];
  const compared = results.filter(({ isUnsteady }) => !isUnsteady);
  const mismatches = compared.filter(({ mismatch }) => mismatch);
  const valid = compared.filter(({ isValid }) => isValid);
  const share = valid.filter(({ isCompiled }) => isCompiled).length / valid.length;
  for (const { test, text, mismatch } of mismatches) console.log(`${test}\n  ${text.slice(0, 200)}\n  ${mismatch}`);
  console.log(
    `Zod ${version}: ${compared.length} cases, ${mismatches.length} mismatches. ${Math.round(100 * share)}% of the ${valid.length} valid ones were compiled. ${results.length - compared.length} left out, on which Zod differs from itself.`,
  );
  const hasCollapsed = compared.length < floor.cases || !(share >= floor.compiledShare);
  if (hasCollapsed) console.log(`Expected ${floor.cases} cases, and ${100 * floor.compiledShare}% compiled.`);
  hasFailed ||= hasCollapsed || mismatches.length > 0;
}
rmSync(folder, { recursive: true });
// Zod's own verdict does not count: some of its tests need tools that its package does not bring.
process.exit(hasFailed ? 1 : 0);
