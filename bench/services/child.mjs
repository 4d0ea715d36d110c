// Prints the MB/s of the fastest pass over one case.
import { documentPieces } from '../data/document.mjs';
import { KB, MB } from '../harness/units.mjs';
import { CASES, WORKLOAD } from './cases.mjs';

const CHUNK = 64 * KB;
const WARM_UP = 400;
const PASSES = 9;

const [write, makeReader] = CASES[process.argv[2]];
const texts = [...documentPieces(WORKLOAD, { format: 'lines', size: 4 * MB })].join('').trimEnd().split('\n');
const bytes = Buffer.from(texts.map(write).join(''));
const chunks = Array.from({ length: Math.ceil(bytes.length / CHUNK) }, (_, n) =>
  bytes.subarray(n * CHUNK, (n + 1) * CHUNK),
);
const read = makeReader();

async function seconds() {
  const start = performance.now();
  const count = await read(chunks, texts.length);
  if (count !== texts.length) throw new Error(`Expected ${texts.length} items, got ${count}`);
  return (performance.now() - start) / 1000;
}

for (const start = performance.now(); performance.now() - start < WARM_UP; ) await seconds();
const times = [];
while (times.length < PASSES) times.push(await seconds());
process.stdout.write(String(bytes.length / MB / Math.min(...times)));
