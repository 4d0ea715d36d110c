import { readdirSync, readFileSync } from 'node:fs';
import { builtinModules } from 'node:module';
import { posix } from 'node:path';
import { rolldown } from 'rolldown';
import { describe, expect, test } from 'vitest';

const CORE = ['schema', 'limits', 'scan', 'compile', 'stream', 'engines'];
const NOTATIONS = ['json-schema', 'dialects', 'adapters'];
/** The files directly in src/, which join the folders into entry points. */
const TOP = '.';
const MAY_IMPORT = {
  schema: [],
  limits: [],
  scan: [],
  compile: ['schema', 'scan'],
  stream: ['schema', 'limits', 'scan'],
  engines: ['schema', 'scan', 'compile', 'stream', 'adapters'],
  'json-schema': ['schema'],
  dialects: ['schema'],
  adapters: ['schema'],
  [TOP]: [...CORE, ...NOTATIONS],
  node: [...CORE, ...NOTATIONS, TOP],
  run: [...CORE, ...NOTATIONS, TOP, 'node'],
  bullmq: [...CORE, ...NOTATIONS, TOP, 'node', 'run'],
  cli: [...CORE, ...NOTATIONS, TOP, 'node', 'run', 'bullmq'],
};

const layerOf = (file) => (file.includes('/') ? file.split('/')[0] : TOP);
const sources = readdirSync('src', { recursive: true, encoding: 'utf8' })
  .map((file) => file.replaceAll('\\', '/'))
  .filter((file) => file.endsWith('.ts'));
const imports = sources.flatMap((file) =>
  [...readFileSync(`src/${file}`, 'utf8').matchAll(/(?:\bfrom |^import |(?<!typeof )\bimport\()'([^']+)'/gm)].map(
    ([, specifier]) => ({ file, specifier }),
  ),
);
const isNodeModule = (specifier) => specifier.startsWith('node:') || builtinModules.includes(specifier);

test('imports run one way', () => {
  const crossings = imports
    .filter(({ specifier }) => specifier.startsWith('.'))
    .map(({ file, specifier }) => ({ file, target: layerOf(posix.join(posix.dirname(file), specifier)) }))
    .filter(({ file, target }) => target !== layerOf(file));
  expect(crossings.length).toBeGreaterThan(0);
  expect(crossings.filter(({ file, target }) => !MAY_IMPORT[layerOf(file)].includes(target))).toEqual([]);
});

const ownImportsOf = (from) =>
  imports
    .filter(({ file, specifier }) => file === from && specifier.startsWith('.'))
    .map(({ specifier }) => posix.join(posix.dirname(from), specifier).replace(/js$/, 'ts'));

test('no file imports itself by way of others, not even for a type', () => {
  const circles = [];
  const done = new Set();
  const visit = (file, way) => {
    if (way.includes(file)) circles.push([...way.slice(way.indexOf(file)), file].join(' → '));
    else if (!done.has(file)) {
      for (const next of ownImportsOf(file)) visit(next, [...way, file]);
      done.add(file);
    }
  };
  for (const file of sources) visit(file, []);
  expect(circles).toEqual([]);
});

test('the core knows neither the scanner nor its program, except as a type', () => {
  const core = sources.filter((file) => layerOf(file) === 'stream');
  const loaders = core.filter((file) =>
    /^import (?!type).*scan\/scanner\.js/m.test(readFileSync(`src/${file}`, 'utf8')),
  );
  expect(core.length).toBeGreaterThan(0);
  expect(loaders).toEqual([]);
});

test('only the folders for Node import its modules', () => {
  const layers = imports.filter(({ specifier }) => isNodeModule(specifier)).map(({ file }) => layerOf(file));
  expect([...new Set(layers)].sort()).toEqual(['bullmq', 'cli', 'node', 'run']);
});

// A name that is added here is a promise for every later release.
test.each([
  [
    '',
    'ItemError StreamFailure ValError ValIssueCode compile configure default explain getErrorMap init isInitialized resetErrorMap setErrorMap stream streamEvents streamLines streamValues v',
  ],
  ['/mini', 'ItemError StreamFailure ValError stream streamEvents streamLines streamValues'],
  ['/json-schema', 'fromJSONSchema'],
  ['/interface', 'ErrorCode Interface Live Make Mod'],
  ['/guards', 'v validate vality'],
  ['/node', 'openFile openUrl validateFile'],
  ['/bullmq', 'startWorker submitFiles'],
])('the exports of jsonweir%s', async (entry, names) => {
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  const exported = await import(posix.join('..', exports[`.${entry}`].default));
  expect(Object.keys(exported).sort()).toEqual(names.split(' '));
});

describe("a user's bundle", () => {
  async function bundled(exports) {
    const bundle = await rolldown({
      input: 'entry',
      plugins: [
        {
          name: 'entry',
          resolveId: (id) => (id === 'entry' ? `${process.cwd()}/entry.js` : undefined),
          load: (id) => (id.endsWith('/entry.js') ? exports : undefined),
        },
      ],
    });
    const { output } = await bundle.generate({ minify: true });
    return output.map(({ code }) => code).join('');
  }

  test.each([
    ['json-schema', 'unevaluatedItems'],
    ['interface', 'ENUMBER'],
    ['guards', 'vality.'],
    ['steps', 'expected_min'],
  ])('of jsonweir holds nothing of jsonweir/%s', async (entry, mark) => {
    expect((await bundled(`export * from 'jsonweir/${entry}';`)).includes(mark)).toBe(true);
    expect((await bundled("export * from 'jsonweir';")).includes(mark)).toBe(false);
  });

  test.each([
    ['ValError', 'maxItemBytes'],
    ['StreamFailure', 'highWaterMark'],
    ['streamLines', 'discriminated union runs only'],
    ['streamLines', 'does not lead to|deepPartial|middle of an event'],
  ])('of only %s holds nothing of what that does not need', async (name, marks) => {
    expect(await bundled(`export { ${name} } from 'jsonweir';`)).not.toMatch(new RegExp(marks));
    expect(await bundled("export { v } from 'jsonweir';")).toMatch(new RegExp(marks));
  });

  test('the chunks that jsonweir/mini loads hold no scanner', () => {
    const loaded = readFileSync('dist/mini.js', 'utf8').match(/(?<=chunks\/)\w+/g);
    expect(loaded.sort()).toEqual(['core', 'errors', 'outcomes']);
  });

  test('of jsonweir/mini holds no WebAssembly, no generated code and no builder', async () => {
    const [mini, main] = [await bundled("export * from 'jsonweir/mini';"), await bundled("export * from 'jsonweir';")];
    const marks = [/WebAssembly/, /\bFunction\(/, /deepPartial/];
    expect(marks.map((mark) => [mark.test(mini), mark.test(main)])).toEqual(marks.map(() => [false, true]));
  });

  test("of streamLines holds nothing of the command's documents and of strict", async () => {
    const marks = ['rest of the', 'loaders differ', 'streamparser'];
    const chunks = readdirSync('dist/chunks').map((name) => readFileSync(`dist/chunks/${name}`, 'utf8'));
    const code = await bundled("export { streamLines } from 'jsonweir';");
    expect(marks.filter((mark) => chunks.join().includes(mark) && !code.includes(mark))).toEqual(marks);
  });

  test('holds only the steps that it names', async () => {
    const code = await bundled("export { createValchecker, string, min } from 'jsonweir/steps';");
    const steps = ['expected_min', 'expected_max', 'toTrimmed', 'parseJSON', 'expected_integer'];
    expect(steps.filter((mark) => code.includes(mark))).toEqual(['expected_min']);
  });
});
