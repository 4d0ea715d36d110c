// Installs the package from its tarball and from git, and uses the library, its types and the command in each.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { linksIn } from './links.mjs';
import { Tally } from './tally.mjs';
import { origins, ROOT, withProject } from './temporary-project.mjs';

const FILES = {
  'schema.mjs': `
    import { v } from 'jsonweir';
    export default v.object({ id: v.number().int() });
  `,
  'library.mjs': `
    import byDefault, { ItemError, StreamFailure, v, ValError } from 'jsonweir';
    import Row from './schema.mjs';
    const rows = v.stream(v.array(Row), new Response('[{"id":1},{"id":"x"}]'), { onError: 'collect', maxBytes: '1KB' });
    const invalid = await v.streamLines(Row, '{}', { timeout: '1 min' }).drain().catch((error) => error);
    const failure = await v.stream('[').drain().catch((error) => error);
    console.log(JSON.stringify({
      items: await rows.toArray(),
      compiled: rows.stats.compiled,
      path: rows.errors[0].error.issues[0].path,
      exports: [byDefault === v, invalid instanceof ItemError, invalid instanceof ValError, failure instanceof StreamFailure],
    }));
  `,
  'types.ts': `
    import { type StreamOptions, v } from 'jsonweir';
    const Row = v.object({ id: v.number() });
    const options: StreamOptions = { onError: 'skip', maxBytes: '1MB' };
    export const rows: v.infer<typeof Row>[] = await v.streamLines(Row, new Blob([]), options).toArray();
    for await (const row of v.stream(v.array(Row), new Response('[]'))) {
      row.id satisfies number;
      // @ts-expect-error It would pass if the item had decayed to any.
      row.id satisfies string;
    }
  `,
  'entries.ts': `
    import { v } from 'jsonweir';
    import { submitFiles } from 'jsonweir/bullmq';
    import { validate, vality } from 'jsonweir/guards';
    import { Interface } from 'jsonweir/interface';
    import { fromJSONSchema } from 'jsonweir/json-schema';
    import { streamLines } from 'jsonweir/mini';
    import { openFile, validateFile } from 'jsonweir/node';
    import { createValchecker, number, object } from 'jsonweir/steps';
    const steps = createValchecker({ steps: [object, number] });
    const file = () => openFile('bad.ndjson');
    const skip = { onError: 'skip' } as const;
    const lists: { id: number }[][] = [
      await v.streamLines(Interface({ id: 'number' }), file(), skip).toArray(),
      await v.streamLines(steps.object({ id: steps.number() }), file(), skip).toArray(),
      await streamLines(v.object({ id: v.number() }), file(), skip).toArray(),
    ];
    const described = await v.streamLines(fromJSONSchema({ properties: { id: { type: 'number' } } }), file(), skip).toArray();
    const { invalid } = await validateFile('schema.mjs', 'bad.ndjson', { threads: 2, partSize: 4 });
    const refusal = await submitFiles('schema.mjs', 'bad.ndjson', { redis: 'redis://127.0.0.1:1' }).catch(String);
    console.log(JSON.stringify([...lists, described, validate({ id: vality.number }, { id: '1' }).data, invalid, refusal]));
  `,
  // Without skipLibCheck or Node's types, so that a declaration that needs a development dependency fails.
  'tsconfig.json': JSON.stringify({
    compilerOptions: { strict: true, target: 'es2022', types: [] },
    files: ['types.ts', 'entries.ts'],
  }),
  'good.json': '[{"id":1},{"id":2}]',
  'bad.ndjson': '{"id":1}\n{"id":"x"}\n',
};

const validate = (project, args, options) =>
  project.run(join(project.folder, 'node_modules', '.bin', 'jsonweir'), ['validate', 'schema.mjs', ...args], options);

const installed = (project) => join(project.folder, 'node_modules', 'jsonweir');

const compile = (project, ...flags) =>
  project.run(join(ROOT, 'node_modules', '.bin', 'tsc'), ['--project', '.', ...flags]);

const CHECKS = {
  library(project) {
    const expected = { items: [{ id: 1 }], compiled: 1, path: ['id'], exports: [true, true, true, true] };
    assert.deepEqual(JSON.parse(project.run(process.execPath, ['library.mjs'])), expected);
  },
  'types, bundler': (project) => compile(project, '--module', 'esnext', '--moduleResolution', 'bundler', '--noEmit'),
  'types, nodenext': (project) => compile(project, '--module', 'nodenext'),
  'every entry point, threads, and no BullMQ'(project) {
    const results = JSON.parse(project.run(process.execPath, ['entries.js']));
    assert.match(results.pop(), /npm install bullmq ioredis/);
    assert.deepEqual(results, [[{ id: 1 }], [{ id: 1 }], [{ id: 1 }], [{ id: 1 }], { id: 1 }, 1]);
  },
  'npm start': (project) =>
    assert.match(project.run('npm', ['start'], { cwd: installed(project) }), /4 valid, 3 invalid/),
  'no dead link': (project) =>
    assert.deepEqual(
      linksIn(installed(project)).filter(({ isDead }) => isDead),
      [],
    ),
  'command, valid file': (project) => assert.match(validate(project, ['good.json']), /2 valid/),
  'command, invalid item': (project) =>
    assert.match(validate(project, ['bad.ndjson'], { status: 1 }), /^bad\.ndjson:2: id: /m),
  'command, standard input': (project) => assert.match(validate(project, [], { input: '{"id":1}\n' }), /1 valid/),
  'command, failed stream': (project) => validate(project, [], { input: '[{"id":1},', status: 2 }),
};

const tally = new Tally();
for (const [from, origin] of Object.entries(origins)) {
  const checkAll = async (project) => {
    project.write(FILES);
    for (const [name, check] of Object.entries(CHECKS)) await tally.check(`${from}: ${name}`, () => check(project));
  };
  await tally.check(`${from}: install`, () => withProject(checkAll, { origin }));
}
tally.finish();
