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
    binary = contents;
  },
});
if (error || String(stderr)) throw new Error(`The scanner does not compile:\n${stderr}`);

// A byte is the sum of a run of digits, of which all but the last are the greatest. The digits are printable, so a
// bundler escapes none but the backslash, and gzip makes a tenth less of them than of escapes and a quarter less than of base64.
const [ZERO, GREATEST] = ['#'.charCodeAt(0), '~'.charCodeAt(0)];
const SPAN = GREATEST - ZERO;
const digitsOf = (byte) => '~'.repeat(Math.floor(byte / SPAN)) + String.fromCharCode(ZERO + (byte % SPAN));

writeFileSync(
  'src/scan/binary.ts',
  `// Built from the folder assembly by scripts/assemble.mjs.
const DIGITS = ${JSON.stringify(Array.from(binary, digitsOf).join(''))};

export function scannerBinary(): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(${binary.length});
  for (let from = 0, to = 0; from < DIGITS.length; from++) {
    const digit = DIGITS.charCodeAt(from);
    bytes[to] += digit - ${ZERO};
    if (digit < ${GREATEST}) to++;
  }
  return bytes;
}
`,
);
