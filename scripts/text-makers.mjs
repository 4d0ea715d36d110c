// Writes the functions that make short strings. `String.fromCharCode` is fast only with a fixed number of arguments, so
// each length has a call of its own.
import { writeFileSync } from 'node:fs';

/** Up to this length one `String.fromCharCode` call beats a call into the runtime. */
const SHORT = 26;

const codes = (length) => Array.from({ length }, (_, index) => `codes[at + ${index}]`).join(', ');
const cases = Array.from(
  { length: SHORT + 1 },
  (_, length) => `case ${length}: return String.fromCharCode(${codes(length)});`,
);
const maker = `(codes, long) => (at, length) => {\nswitch (length) {\n${cases.join('\n')}\n}\nreturn long(at, length);\n}`;

writeFileSync(
  'src/scan/makers.ts',
  `// Built by scripts/text-makers.mjs.
type Maker = (start: number, length: number) => string;

// V8 takes an array for a constant only in a function that has been made once, hence the copies.
export const MAKERS: ((codes: Uint8Array | Uint16Array, long: Maker) => Maker)[] = [${[maker, maker, maker].join(',\n')}];
`,
);
