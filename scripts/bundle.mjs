// Joins tsc's output into a few files for each entry point. Node takes about half a millisecond to load a module, and
// TypeBox alone has hundreds, which would be most of the command's time on a small file and of a thread's start.
import { readFileSync } from 'node:fs';
import { build } from 'rolldown';

const { exports, bin, imports } = JSON.parse(readFileSync('package.json', 'utf8'));
const targets = [
  ...Object.values(exports).flatMap((entry) => entry.default ?? []),
  ...Object.values(bin),
  ...Object.values(imports),
];
const names = targets.map((path) => path.replace(/^(\.\/)?dist\/|\.js$/g, ''));

await build({
  input: Object.fromEntries(names.map((name) => [name, `build/${name}.js`])),
  external: (id) => !/^(\.|\/|build\/|typebox\b|[a-z]:)/i.test(id),
  output: {
    dir: 'dist',
    chunkFileNames: 'chunks/[name].js',
    // Within one file, V8 can treat the routines that generated code calls as constants.
    codeSplitting: {
      groups: [
        { name: 'schema', test: /build[/\\]schema[/\\]/ },
        { name: 'engine', test: /build[/\\](compile|limits|scan|stream)[/\\]/ },
      ],
    },
    // V8 can fold a `const` into optimised code, but not a `var`.
    topLevelVar: false,
    postBanner: ({ moduleIds }) =>
      moduleIds.some((id) => id.includes('typebox'))
        ? `/*! Includes TypeBox.\n${readFileSync('node_modules/typebox/license', 'utf8')}*/`
        : '',
  },
});
