// Whether time grows in step with the input: ten times the items, their size, their depth, or what a JSON Schema meets.
import { v } from '../dist/index.js';
import { fromJSONSchema } from '../dist/json-schema/index.js';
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

const children = { type: 'array', items: { $ref: '#' } };
const option = (type) => ({ type: 'object', properties: { children, type: { const: type } }, required: ['type'] });
const options = (count) => Array.from({ length: count }, (_, n) => option(`t${n}`));
const tagged = (depth, leaf) => `${'{"children":['.repeat(depth)}{"type":"${leaf}"}${'],"type":"t3"}'.repeat(depth)}`;
const RECURSIVE = {
  'a tag': { oneOf: options(4) },
  'an optional tag': { oneOf: options(4).map(({ required: _, ...others }) => others) },
  unevaluatedProperties: { oneOf: options(4), unevaluatedProperties: false },
  'two recursive parts': { allOf: [option('t3'), { properties: { children } }] },
};
const numbers = (count, make) => `[${Array.from({ length: count }, (_, n) => make(n))}]`;

const JSON_SCHEMA_CASES = [
  ...Object.entries(RECURSIVE).flatMap(([name, document]) => [
    [`depth under ${name}`, fromJSONSchema(document), (scale) => copies(300, tagged(20 * scale, 't3'))],
    [`depth under ${name}, invalid`, fromJSONSchema(document), (scale) => copies(300, tagged(20 * scale, 'x')), 0],
  ]),
  [
    'options',
    (scale) => fromJSONSchema({ oneOf: options(40 * scale) }),
    () => copies(5000, '{"children":1,"type":"t39"}'),
    0,
  ],
  [
    'duplicates',
    fromJSONSchema({ uniqueItems: true }),
    (scale) =>
      copies(
        5,
        numbers(40_000 * scale, () => 1),
      ),
    0,
  ],
  ['unique elements', fromJSONSchema({ uniqueItems: true }), (scale) => copies(5, numbers(4000 * scale, point))],
  [
    'errors',
    fromJSONSchema({ items: { type: 'string' } }),
    (scale) =>
      copies(
        5,
        numbers(30_000 * scale, () => 1),
      ),
    0,
  ],
];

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

async function milliseconds(open, { schema, bytes, valid }) {
  const start = performance.now();
  let count = 0;
  for await (const _ of open(schema, chunksOf(bytes))) count++;
  if (count !== valid) throw new Error(`Expected ${valid} valid items, got ${count}`);
  return performance.now() - start;
}

const rows = [];
for (const [index, [name, schema, textsAt, valid]] of [...CASES, ...JSON_SCHEMA_CASES].entries()) {
  for (const [format, [write, open]] of Object.entries(FORMATS).slice(0, index < CASES.length ? 2 : 1)) {
    const inputs = [1, 10]
      .map((scale) => [scale, textsAt(scale)])
      .map(([scale, texts]) => ({
        schema: typeof schema === 'function' ? schema(scale) : schema,
        bytes: Buffer.from(write(texts)),
        valid: valid ?? texts.length,
        times: [],
      }));
    for (let round = 0; round <= ROUNDS; round++) {
      for (const input of inputs) input.times.push(await milliseconds(open, input));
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
