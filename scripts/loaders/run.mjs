// Holds `--strict` to PostgreSQL and DuckDB: what passes must load, and what loads is refused only for a known reason.
// FUZZ_SEED chooses other files, and FUZZ_RUNS multiplies their number.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Tally } from '../tally.mjs';
import { loadInDuckDb, loadInPostgres } from './load.mjs';
import { LIMITS, randomFiles } from './samples.mjs';

const COMMAND = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const FILES = 1500 * Number(process.env.FUZZ_RUNS ?? 1);
/** What these two loaders may forgive, and others do not. */
const FOR_OTHER_LOADERS = /stands twice|64-bit float|line is empty|lone CR|no line end/;

const folder = mkdtempSync(join(tmpdir(), 'jsonweir-loaders-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const at = (...names) => join(folder, ...names);

function write(name, content) {
  writeFileSync(at('in', `${name}.jsonl`), content);
  return at('in', `${name}.jsonl`);
}

/** The command's standard output for all the files. */
function run(...args) {
  const all = [COMMAND, ...args, at('in'), '--strict', '--max-depth', '1000000'];
  const { stdout, stderr } = spawnSync(process.execPath, all, { maxBuffer: 1 << 30 });
  assert.ok(stdout.length > 0, String(stderr));
  return stdout;
}

/** The report on each file, by its name. */
const reportsOf = (...args) =>
  new Map(JSON.parse(run(...args, '--report', 'json')).files.map((file) => [basename(file.file), file]));

mkdirSync(at('in'));
writeFileSync(at('any.json'), '{}');
const paths = [
  ...randomFiles(SEED, FILES).map((content, index) => write(index, content)),
  ...Object.entries(LIMITS).map(([name, [make]]) => write(name, make())),
];
const checked = reportsOf('check', '--threads', '1');
const inParts = reportsOf('validate', at('any.json'), '--threads', '2', '--part-size', '16KB');
writeFileSync(at('good.jsonl'), run('check', '--valid', '-'));

const messages = new Map(paths.map((path) => [basename(path), []]));
for (const line of String(run('check', '--rejects', '-'))
  .split('\n')
  .filter(Boolean)) {
  const { file, issues } = JSON.parse(line);
  messages.get(basename(file)).push(...issues.map(({ message }) => message));
}

const [postgres, duckDb] = [
  loadInPostgres([...paths, at('good.jsonl')]),
  await loadInDuckDb([...paths, at('good.jsonl')]),
];
const tally = new Tally();
const counts = { passed: 0, 'refused, as by a loader': 0, 'refused for other loaders': 0 };
for (const [index, path] of paths.entries()) {
  const name = basename(path);
  const content = readFileSync(path, 'latin1');
  await tally.check(`${name} of seed ${SEED}: ${JSON.stringify(content.slice(0, 400))}`, () => {
    const { items, invalid, failure } = checked.get(name);
    const passes = invalid === 0 && !failure;
    const loaded = { postgres: postgres[index], duckDb: duckDb[index] };
    assert.deepEqual(inParts.get(name), checked.get(name));
    assert.equal(passes, LIMITS[basename(name, '.jsonl')]?.[1] ?? passes);
    if (passes) {
      assert.deepEqual(loaded, { postgres: items, duckDb: items });
      counts.passed++;
    } else if (loaded.postgres === 0 || loaded.duckDb === 0) counts['refused, as by a loader']++;
    else {
      const causeless = [...messages.get(name), ...(failure ? [failure.message] : [])].filter(
        (message) => !FOR_OTHER_LOADERS.test(message),
      );
      assert.deepEqual(causeless, []);
      counts['refused for other loaders']++;
    }
  });
}

await tally.check('all that --valid writes loads', () => {
  const valid = [...checked.values()].reduce((sum, file) => sum + file.valid, 0);
  assert.deepEqual([postgres.at(-1), duckDb.at(-1)], [valid, valid]);
});
await tally.check('the samples reach both verdicts', () => {
  assert.ok(counts.passed > FILES / 5 && counts['refused, as by a loader'] > FILES / 5, JSON.stringify(counts));
});
console.log(counts);
tally.finish();
