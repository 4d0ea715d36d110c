// Assembles the WebAssembly routine into a module of the source, so that it needs no loader in any runtime.
import { readFileSync, writeFileSync } from 'node:fs';
import loadWabt from 'wabt';

const folder = 'src/compile/bytes';
const module = (await loadWabt()).parseWat('skip.wat', readFileSync(`${folder}/skip.wat`, 'utf8'), { simd: true });
module.validate();
const binary = Buffer.from(module.toBinary({}).buffer).toString('base64');
writeFileSync(
  `${folder}/skip-binary.ts`,
  `// Built from skip.wat by scripts/assemble.mjs.\nexport const SKIP_BINARY: string = '${binary}';\n`,
);
