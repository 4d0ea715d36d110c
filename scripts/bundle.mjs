// Joins tsc's output into a few files for each entry point, as ES modules and as CommonJS. Node takes about half a
// millisecond to load a module, and TypeBox alone has hundreds, which would be most of the command's time on a small file.
import { cpSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { relative } from 'node:path';
import { build } from 'rolldown';

const { exports, imports } = JSON.parse(readFileSync('package.json', 'utf8'));
const libraries = [...Object.values(exports).flatMap((entry) => entry.default ?? []), ...Object.values(imports)];
const inputsOf = (paths) =>
  Object.fromEntries(
    paths.map((path) => path.replace(/^(\.\/)?dist\/|\.js$/g, '')).map((name) => [name, `build/${name}.js`]),
  );

const CHUNKS = {
  errors: /^(schema\/(error|error-map|issue-codes|issues|messages|text|values)|stream\/errors)\.js/,
  // What jsonweir/mini needs is kept apart from the rest, also by the chunks that the rest depends on.
  outcomes:
    /^schema\/(interpret\/(interpret|foreign|outcome)|builders\/marks|checks\/size|digits|memo|node|options|signals)\.js/,
  interpreter: /^schema\/(interpret|acceleration|gaps|plain|builders\/(params|results))\b/,
  core: /^(stream\/|adapters\/(arktype|document|runnable|\w+\/running)\.js)/,
  engine: /^(adapters\/index|compile|engines\/tape|scan|setup|streams)\b/,
  builders: /^schema\//,
  v: /^v\.js/,
  // Or it would be drawn into the next one, which imports Node's modules.
  drafts: /^json-schema\/(dialects|json)\.js/,
  // Between them, what every run of the command loads. A thread needs only the first.
  reading: /^(node\/(url|secrets|usage-error)|run\/(library-call|parts\/(read-part|failure)|schemas\/schema-file))\.js/,
  run: /^run\/run-locally\.js/,
};

const INCLUDED = { typebox: 'license', undici: 'LICENSE', 'get-east-asian-width': 'license' };

// undici is CommonJS, and where a user bundles it into an ES module, its `require` of Node's modules throws.
const builtInsWithoutRequire = {
  name: 'built-ins without require',
  transform: {
    filter: { id: /node_modules[/\\]undici[/\\]/ },
    handler: (code) =>
      code.replace(/\brequire\('([^']+)'\)/g, (call, name) =>
        name.startsWith('node:') || isBuiltin(name) ? `process.getBuiltinModule('${name}')` : call,
      ),
  },
};

// The CommonJS folder has a package.json of its own, which hides the package's `imports` from its chunks.
const ownImportsByPath = {
  name: 'own imports by path',
  renderChunk: (code) =>
    code.replace(/"(#[\w-]+)"/g, (text, name) =>
      name in imports ? `"${imports[name].replace('./dist/', '../')}"` : text,
    ),
};

const licencesOf =
  (included) =>
  ({ moduleIds }) =>
    Object.entries(included)
      .filter(([name]) => moduleIds.some((id) => id.includes(`node_modules/${name}/`)))
      .map(([name, file]) => `/*! Includes ${name}.\n${readFileSync(`node_modules/${name}/${file}`, 'utf8')}*/`)
      .join('\n');

const isLeftOut = (included) => (id) =>
  !/^(\.|\/|\0|build\/|[a-z]:)/i.test(id) && !Object.hasOwn(included, id.split('/')[0]);

function bundle(paths, output) {
  return build({
    input: inputsOf(paths),
    platform: output.format === 'cjs' ? 'node' : 'neutral',
    external: isLeftOut(INCLUDED),
    plugins: [builtInsWithoutRequire, output.format === 'cjs' && ownImportsByPath],
    // `sideEffects: false` is true of the chunks: what v.js does matters only to those who take `v` from it.
    treeshake: { moduleSideEffects: (id) => (/[/\\]v\.js$/.test(id) ? true : undefined) },
    output: {
      ...output,
      chunkFileNames: 'chunks/[name].js',
      // A user's bundler drops whole chunks. Within one, V8 can treat the routines that generated code calls as constants.
      codeSplitting: {
        groups: Object.entries(CHUNKS).map(([name, pattern]) => ({
          name,
          test: (id) => pattern.test(relative('build', id).replaceAll('\\', '/')),
        })),
      },
      // Node parses every byte at each start of the command. The declarations keep the comments.
      comments: { jsdoc: false },
      // V8 can fold a `const` into optimised code, but not a `var`.
      topLevelVar: false,
      postBanner: licencesOf(INCLUDED),
    },
  });
}

// commander loads it for subcommands that are programs of their own, and we have none.
const withoutChildProcess = {
  name: 'without child_process',
  transform: {
    filter: { id: /node_modules[/\\]commander[/\\]/ },
    handler: (code) => code.replace("require('node:child_process')", 'undefined'),
  },
};

// Only a module can hold the schema of another library.
const withoutAdapters = {
  name: 'without adapters',
  load: { filter: { id: /build[/\\]adapters[/\\]index\.js$/ }, handler: () => 'export const adapt = () => undefined;' },
};

/** The command once more, sharing nothing with the library: see `src/cli/main.ts`. */
function bundleStandalone() {
  const included = { ...INCLUDED, commander: 'LICENSE', fflate: 'LICENSE', bytes: 'LICENSE', ms: 'license.md' };
  return build({
    input: { program: 'build/cli/program.js', thread: 'build/run/threads/worker.js' },
    platform: 'node',
    resolve: { conditionNames: ['import', 'require', 'default'] },
    external: isLeftOut(included),
    plugins: [
      withoutChildProcess,
      withoutAdapters,
      { name: 'own thread', renderChunk: (code) => code.replace('"#thread-worker"', '"../cli/standalone-thread.js"') },
    ],
    output: {
      dir: 'dist/standalone',
      format: 'cjs',
      entryFileNames: '[name].cjs',
      chunkFileNames: '[name].cjs',
      topLevelVar: false,
      comments: false,
      // Code that comes from the cache cannot `import()`.
      dynamicImportInCjs: false,
      // The names stay, for stack traces. One character beyond ASCII would double a file's size in memory.
      minify: { compress: false, mangle: false, codegen: { removeWhitespace: true, asciiOnly: true } },
      postBanner: licencesOf(included),
    },
  });
}

// The same declarations describe CommonJS in a folder whose package.json says so.
const isDeclaration = (path) => statSync(path).isDirectory() || path.endsWith('.d.ts');
cpSync('dist', 'build/declarations', { recursive: true, filter: isDeclaration });
cpSync('build/declarations', 'dist/cjs', { recursive: true });
writeFileSync('dist/cjs/package.json', JSON.stringify({ type: 'commonjs', sideEffects: false }));

await bundle([...libraries, 'cli/program.js'], { dir: 'dist', format: 'esm' });
await bundle(libraries, { dir: 'dist/cjs', format: 'cjs', exports: 'named', esModule: true });
await bundleStandalone();
for (const name of ['main', 'standalone', 'standalone-thread']) cpSync(`build/cli/${name}.js`, `dist/cli/${name}.js`);
