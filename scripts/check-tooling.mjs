// Uses the packed package with the tools that people have around it: CommonJS, Jest, old module resolution, and esbuild.
import assert from 'node:assert/strict';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { Tally } from './tally.mjs';
import { ROOT, run, withProject } from './temporary-project.mjs';

const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const ENTRIES = Object.keys(exports)
  .filter((entry) => !entry.endsWith('.json'))
  .map((entry) => `jsonweir${entry.slice(1)}`);

const FILES = {
  'schema.json': '{"required":["id"]}',
  'rows.ndjson': '{"id":1}\n{}\n'.repeat(50),
  'one-copy.cjs': `
    Promise.all(${JSON.stringify(ENTRIES)}.map(async (entry) => {
      const [required, imported] = [require(entry), await import(entry)];
      return Object.keys(imported).every((name) => imported[name] === required[name]);
    })).then((same) => console.log(same.every(Boolean)));
  `,
  'threads.cjs': `
    process.on('worker', () => console.log('thread'));
    require('./node_modules/jsonweir/dist/cjs/run/index.js').validateFile('schema.json', 'rows.ndjson', { threads: 2, partSize: 100 });
  `,
  'jest/package.json': '{}',
  'jest/use.test.js': `
    const { z } = require('zod');
    const { stream, v } = require('jsonweir');
    const { openFile, validateFile } = require('jsonweir/node');
    test.each(${JSON.stringify(ENTRIES)})('%s', (entry) => expect(Object.keys(require(entry))).not.toHaveLength(0));
    test('streams', async () => {
      const rows = stream(z.array(z.object({ id: z.number() })), new Response('[{"id":1,"x":2}]'));
      expect([await rows.toArray(), rows.stats.compiled]).toStrictEqual([[{ id: 1 }], 1]);
      expect((await v.streamLines(openFile('rows.ndjson')).drain()).items).toBe(100);
      expect((await validateFile('schema.json', 'rows.ndjson', { threads: 2, partSize: 100 })).invalid).toBe(50);
    });
  `,
  'exports.mts': `
    import { stream, streamLines } from 'jsonweir';
    import { z } from 'zod';
    export const rows = streamLines(z.object({ id: z.number() }), '');
    export const { issues } = rows.errors[0].error;
    export const all = <S extends z.ZodType>(item: S) => stream(z.array(item), '');
    export const lines = <S extends z.ZodType>(item: S) => streamLines(item, '');
  `,
  'lambda.mjs': `
    import { createServer } from 'node:http';
    import { streamLines } from 'jsonweir';
    import { openUrl, validateFile } from 'jsonweir/node';
    import { z } from 'zod';
    const server = createServer((_request, response) => response.end('{"id":1}')).listen(0, '127.0.0.1', async () => {
      const rows = streamLines(z.object({ id: z.number() }), openUrl('http://127.0.0.1:' + server.address().port));
      const { invalid } = await validateFile('schema.json', 'rows.ndjson', { threads: 2, partSize: 100 });
      console.log(JSON.stringify([await rows.toArray(), rows.stats.compiled, invalid]));
      server.close();
    });
  `,
};

/** Runs the bundle in a folder that has no node_modules above it. */
function runAsLambda({ folder }, format) {
  const lambda = mkdtempSync(join(tmpdir(), 'lambda-'));
  const outfile = join(lambda, format === 'esm' ? 'index.mjs' : 'index.cjs');
  try {
    const { warnings } = buildSync({
      entryPoints: [join(folder, 'lambda.mjs')],
      bundle: true,
      minify: true,
      platform: 'node',
      format,
      outfile,
    });
    for (const name of ['schema.json', 'rows.ndjson']) cpSync(join(folder, name), join(lambda, name));
    assert.deepEqual(
      [JSON.parse(run(process.execPath, [outfile], { cwd: lambda })), warnings],
      [[[{ id: 1 }], 1, 50], []],
    );
  } finally {
    rmSync(lambda, { recursive: true });
  }
}

/** The source keeps Node out of the core, but the build could still put both into one chunk. esbuild then throws. */
function bundleForBrowser({ folder }) {
  const portable = ENTRIES.filter((entry) => !/\/(node|bullmq)$/.test(entry));
  const contents = portable.map((entry, index) => `export * as entry${index} from '${entry}';`).join('');
  const { warnings } = buildSync({
    stdin: { contents, resolveDir: folder },
    bundle: true,
    platform: 'browser',
    format: 'esm',
    write: false,
  });
  assert.deepEqual(warnings, []);
}

const CHECKS = {
  'types under node10, node16 and bundler'({ folder, run }) {
    const tarball = readdirSync(folder).find((name) => name.endsWith('.tgz'));
    run(join(ROOT, 'node_modules', '.bin', 'attw'), [tarball]);
  },
  'a module that exports streams has its declarations written'({ run }) {
    const flags = '--declaration --emitDeclarationOnly --strict --skipLibCheck --module nodenext'.split(' ');
    run(join(ROOT, 'node_modules', '.bin', 'tsc'), [...flags, 'exports.mts']);
  },
  'require and import give one copy': ({ run }) => assert.equal(run(process.execPath, ['one-copy.cjs']).trim(), 'true'),
  'CommonJS starts threads': ({ run }) => assert.match(run(process.execPath, ['threads.cjs']), /thread/),
  'Jest, with no configuration': ({ folder, run }) =>
    run(join(folder, 'node_modules', '.bin', 'jest'), ['--rootDir', 'jest']),
  'bundled as an ES module': (project) => runAsLambda(project, 'esm'),
  'bundled as CommonJS': (project) => runAsLambda(project, 'cjs'),
  'bundled for a browser': bundleForBrowser,
};

const tally = new Tally();
await withProject(
  async (project) => {
    project.write(FILES);
    for (const [name, check] of Object.entries(CHECKS)) await tally.check(name, () => check(project));
  },
  { packages: ['jest@30', 'zod@4'] },
);
tally.finish();
