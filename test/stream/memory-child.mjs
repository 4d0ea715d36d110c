// Runs one scenario against the built package, and prints its result with the most memory that was in use after a
// collection. Buffers are outside the heap, so a small heap alone would not show them piling up.
import { gzipSync } from 'node:zlib';
import { v } from '../../dist/index.js';

const [name, codegen] = process.argv.slice(2);
v.configure({ codegen: codegen === 'true' });

const MB = 2 ** 20;
let peak = 0;

function measure() {
  // Buffers that one collection finds dead are counted until the next.
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  peak = Math.max(peak, heapUsed + arrayBuffers);
}

/** Every chunk is a fresh copy, so that keeping chunks would show. */
function* input(head, body, times, tail = '') {
  const bytes = Buffer.from(body);
  yield head;
  for (let count = 1; count <= times; count++) {
    yield new Uint8Array(bytes);
    if (count % (times / 4) === 0) measure();
  }
  yield tail;
}

async function count(result) {
  for await (const _ of result);
  return { valid: result.stats.valid, invalid: result.stats.invalid, kept: result.errors.length };
}

const collect = { onError: 'collect' };
const Row = v.object({ id: v.number(), note: v.string() });
const row = JSON.stringify({ id: 1, note: 'n'.repeat(1000) });
const padding = 'p'.repeat(MB / 16);

const scenarios = {
  lines: () => count(v.streamLines(Row, input('', `${row}\n`.repeat(100), 1000))),
  array: () => count(v.stream(v.array(Row), input('[', `${row},`.repeat(100), 1000, `${row}]`))),
  chunks: () =>
    count(v.streamLines(input('', '1\n', 250_000), { timeout: '1h', signal: new AbortController().signal })),
  errors() {
    const wide = v.object(Object.fromEntries(Array.from({ length: 12 }, (_, index) => [`key${index}`, v.string()])));
    return count(v.streamLines(wide, input('', '{}\n'.repeat(1000), 1000), collect));
  },
  largeErrors() {
    const schema = v.object({ id: v.number().int(), kind: v.enum(['a']) }).strict();
    const line = `{"id":12345678901234567890,"kind":"${padding.repeat(2)}","an unexpected key":1}\n`;
    return count(v.streamLines(schema, input('', line, 400), collect));
  },
  largeLine: () => count(v.streamLines(input('"', padding, 1600, '"\n1'), { ...collect, maxItemBytes: '1MB' })),
  largeElement: () => count(v.stream(input('["', padding, 1600, '",1]'), { ...collect, maxItemBytes: '1MB' })),
  member: () =>
    count(v.stream(input('{"blob":"', padding, 8000, '","rows":[1]}'), { path: 'rows', envelope: v.object({}) })),
  async bomb() {
    const zipped = gzipSync(Buffer.alloc(128 * MB, `${row}\n`));
    const result = v.streamLines(Row, zipped, { maxItems: 4 });
    for await (const _ of result) await new Promise((resolve) => setTimeout(resolve, 100)).then(measure);
    return { valid: result.stats.valid, invalid: 0, kept: 0 };
  },
  space: () => count(v.stream(input('[1,', ' '.repeat(MB / 16), 1600, '2]'))),
  async strings() {
    const schema = v.object({ short: v.string(), long: v.string(), accented: v.string(), any: v.unknown() });
    const item = {
      short: 's'.repeat(20),
      long: 'l'.repeat(60),
      accented: 'é'.repeat(60),
      any: 'a'.repeat(60),
      padding,
    };
    const items = await v.streamLines(schema, input('', `${JSON.stringify(item)}\n`, 1000)).toArray();
    measure();
    return { valid: items.length, invalid: 0, kept: 0 };
  },
};

measure();
const before = peak;
const counts = await scenarios[name]();
console.log(JSON.stringify({ counts, megabytes: (peak - before) / MB }));
