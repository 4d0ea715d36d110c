// Compiles the three WebAssembly programs into modules of the source, so that they need no loader in any runtime.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import asc from 'assemblyscript/asc';

const FLAGS =
  '--optimizeLevel 3 --shrinkLevel 1 --noAssert --runtime stub --enable simd --importMemory --noExportMemory --use abort=';

// A decorator on a function is not TypeScript, so Biome could not read the source with it. Node 20 inlines nothing itself.
const withDecorators = (source) => source.replace(/^\/\/ @inline$/gm, '@inline');

async function compile(folder) {
  let binary;
  const { error, stderr } = await asc.main([`${folder}/assembly/index.ts`, '-o', 'out.wasm', ...FLAGS.split(' ')], {
    readFile: (name, base) =>
      existsSync(join(base, name)) ? withDecorators(readFileSync(join(base, name), 'utf8')) : null,
    writeFile: (_name, contents) => {
      binary = contents;
    },
  });
  if (error || String(stderr)) throw new Error(`${folder}/assembly does not compile:\n${stderr}`);
  return Buffer.from(binary);
}

// One character for each byte, because gzip makes a quarter less of that than of base64.
const text = JSON.stringify((await compile('src/scan')).toString('latin1')).replace(
  /[^ -~]/g,
  (byte) => `\\x${byte.charCodeAt(0).toString(16)}`,
);

writeFileSync(
  'src/scan/binary.ts',
  `// Built from the folder assembly by scripts/assemble.mjs.
const TEXT = ${text};

export function scannerBinary(): Uint8Array<ArrayBuffer> {
  // The loop, which runs once and so unoptimised, takes a tenth of a process's first stream.
  const native = Reflect.get(globalThis, 'Buffer')?.from(TEXT, 'latin1');
  if (native) return native;
  const bytes = new Uint8Array(TEXT.length);
  for (let at = 0; at < TEXT.length; at++) bytes[at] = TEXT.charCodeAt(at);
  return bytes;
}
`,
);

for (const [folder, name] of [
  ['src/run/strict', 'counterBinary'],
  ['src/run/drift', 'walkerBinary'],
]) {
  writeFileSync(
    `${folder}/binary.ts`,
    `// Built from the folder assembly by scripts/assemble.mjs.
export const ${name} = (): Uint8Array<ArrayBuffer> =>
  Buffer.from('${(await compile(folder)).toString('base64')}', 'base64');
`,
  );
}
