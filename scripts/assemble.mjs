// Compiles the scanner into a module of the source, so that it needs no loader in any runtime.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import asc from 'assemblyscript/asc';

const FLAGS =
  '--optimizeLevel 3 --shrinkLevel 1 --noAssert --runtime stub --enable simd --importMemory --noExportMemory --use abort=';

// A decorator on a function is not TypeScript, so Biome could not read the source with it. Node 20 inlines nothing itself.
const withDecorators = (source) => source.replace(/^\/\/ @inline$/gm, '@inline');

let binary;
const { error, stderr } = await asc.main(['src/scan/assembly/index.ts', '-o', 'scanner.wasm', ...FLAGS.split(' ')], {
  readFile: (name, folder) =>
    existsSync(join(folder, name)) ? withDecorators(readFileSync(join(folder, name), 'utf8')) : null,
  writeFile: (_name, contents) => {
    // One character for each byte, because gzip makes a quarter less of that than of base64.
    binary = JSON.stringify(Buffer.from(contents).toString('latin1')).replace(
      /[^ -~]/g,
      (byte) => `\\x${byte.charCodeAt(0).toString(16)}`,
    );
  },
});
if (error || String(stderr)) throw new Error(`The scanner does not compile:\n${stderr}`);
writeFileSync(
  'src/scan/binary.ts',
  `// Built from the folder assembly by scripts/assemble.mjs.\nexport const BINARY: string = ${binary};\n`,
);
