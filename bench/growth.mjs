// Whether time grows in step with the input: ten times the items, the item size or the depth.
import { v } from '../dist/index.js';
import { median } from './harness/statistics.mjs';
import { table } from './harness/table.mjs';
import { KB } from './harness/units.mjs';

const TARGET = 12;
const ROUNDS = 9;
const CHUNK = 64 * KB;

const Point = v.object({ id: v.number(), name: v.string() });
const Tree = v.lazy(() => v.object({ id: v.number(), child: Tree.optional() }));
const point = (id) => `{"id":${1e6 + id},"name":"point"}`;
const points = (count) => Array.from({ length: count }, (_, id) => point(id));
const nested = (depth, leaf) => `${'{"id":1,"child":'.repeat(depth)}${leaf}${'}'.repeat(depth)}`;
const copies = (count, text) => Array(count).fill(text);

const CASES = [
  ['items', Point, (scale) => points(50_000 * scale)],
  ['item size, a list', v.array(Point), (scale) => copies(20, `[${points(3000 * scale)}]`)],
  ['item size, a string', v.string(), (scale) => copies(20, `"${'é-text'.repeat(20_000 * scale)}"`)],
  ['item size, a dropped member', Point, (scale) => copies(20, `{"id":1,"x":[${points(3000 * scale)}],"name":""}`)],
  ['depth', Tree, (scale) => copies(2000, nested(40 * scale, '{"id":1}'))],
  ['depth, invalid at the bottom', Tree, (scale) => copies(500, nested(40 * scale, '{"id":""}')), 0],
];

const FORMATS = {
  lines: [(texts) => texts.join('\n'), (schema, input) => v.streamLines(schema, input, { onError: 'skip' })],
  array: [(texts) => `[${texts}]`, (schema, input) => v.stream(v.array(schema), input, { onError: 'skip' })],
};

function* chunksOf(bytes) {
  for (let at = 0; at < bytes.length; at += CHUNK) yield bytes.subarray(at, at + CHUNK);
}

async function milliseconds(open, schema, { bytes, valid }) {
  const start = performance.now();
  let count = 0;
  for await (const _ of open(schema, chunksOf(bytes))) count++;
  if (count !== valid) throw new Error(`Expected ${valid} valid items, got ${count}`);
  return performance.now() - start;
}

const rows = [];
for (const [name, schema, textsAt, valid] of CASES) {
  for (const [format, [write, open]] of Object.entries(FORMATS)) {
    const inputs = [1, 10].map(textsAt).map((texts) => ({
      bytes: Buffer.from(write(texts)),
      valid: valid ?? texts.length,
      times: [],
    }));
    for (let round = 0; round <= ROUNDS; round++) {
      for (const input of inputs) input.times.push(await milliseconds(open, schema, input));
    }
    // The first round warms up.
    const [once, tenfold] = inputs.map(({ times }) => median(times.slice(1)));
    const growth = tenfold / once;
    rows.push([
      `${name}, ${format}`,
      ...[once, tenfold, growth].map((n) => n.toFixed(1)),
      growth <= TARGET ? 'met' : 'missed',
    ]);
  }
}
console.log(table(['Ten times the', 'before, ms', 'after, ms', 'growth', `at most ${TARGET}`], rows));
