// Installs the package from its tarball and from git, and uses the library, its types and the command in each.
import assert from 'node:assert/strict';
import { join } from 'node:path';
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
  // Without skipLibCheck or Node's types, so that a declaration that needs a development dependency fails.
  'tsconfig.json': JSON.stringify({
    compilerOptions: { strict: true, noEmit: true, target: 'es2022', module: 'nodenext', types: [] },
    files: ['types.ts'],
  }),
  'good.json': '[{"id":1},{"id":2}]',
  'bad.ndjson': '{"id":1}\n{"id":"x"}\n',
};

const validate = (project, args, options) =>
  project.run(join(project.folder, 'node_modules', '.bin', 'jsonweir'), ['validate', 'schema.mjs', ...args], options);

const CHECKS = {
  library(project) {
    const expected = { items: [{ id: 1 }], compiled: 1, path: ['id'], exports: [true, true, true, true] };
    assert.deepEqual(JSON.parse(project.run(process.execPath, ['library.mjs'])), expected);
  },
  types: (project) => project.run(join(ROOT, 'node_modules', '.bin', 'tsc'), ['--project', '.']),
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
