import { createRequire } from 'node:module';
import { dirname } from 'node:path';

const require = createRequire(import.meta.url);

/** `v` of a new copy of the built package, which has yet to look at the runtime. */
export function freshV() {
  const entry = require.resolve('../../dist/cjs/index.js');
  for (const path of Object.keys(require.cache)) if (path.startsWith(dirname(entry))) delete require.cache[path];
  return require(entry).v;
}
