// What the packed package adds to a user's bundle.
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { withProject } from '../scripts/temporary-project.mjs';
import { table } from './harness/table.mjs';
import { KB } from './harness/units.mjs';

/** With the most gzipped KB that each may take. */
const IMPORTS = [
  ['streamLines', 'jsonweir/mini', 32],
  ['stream', 'jsonweir/mini', 36],
  ['ValError', 'jsonweir', 3],
  ['ItemError', 'jsonweir', 3],
  ['StreamFailure', 'jsonweir', 3],
  ['streamLines', 'jsonweir', 86],
  ['v', 'jsonweir'],
];

const rows = await withProject(({ folder }) =>
  Promise.all(
    IMPORTS.map(async ([name, entry, target]) => {
      const { outputFiles } = await build({
        stdin: { contents: `export { ${name} } from '${entry}';`, resolveDir: folder },
        bundle: true,
        minify: true,
        format: 'esm',
        platform: 'browser',
        write: false,
      });
      const code = outputFiles[0].contents;
      const gzipped = gzipSync(code, { level: 9 }).length / KB;
      return [
        `${name} from ${entry}`,
        (code.length / KB).toFixed(1),
        gzipped.toFixed(1),
        target,
        target && (gzipped <= target ? 'met' : 'missed'),
      ];
    }),
  ),
);
console.log(table(['Import', 'minified, KB', 'gzipped, KB', 'at most', 'verdict'], rows));
