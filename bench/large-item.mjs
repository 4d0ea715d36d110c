// One item of 64 MB against `JSON.parse` of the same file, in time and peak memory. Each run has a process of its own.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { peakRss } from './harness/peak-memory.mjs';
import { median } from './harness/statistics.mjs';
import { table } from './harness/table.mjs';
import { MB } from './harness/units.mjs';

const TARGET = 1.3;
const SIZE = 64 * MB;
const PATTERN = 10_000;

const KINDS = {
  digits: [(n) => n % 10, (v) => v.number()],
  integers: [(n) => (n * 7919) % 1_000_003, (v) => v.number()],
  decimals: [(n) => Math.sin(n) * 1000, (v) => v.number()],
  pairs: [(n) => `[${n % 10},${n % 97}]`, (v) => v.array(v.number())],
  strings: [(n) => `"${(n * 7919).toString(36)}"`, (v) => v.string()],
  objects: [(n) => `{"x":${n},"y":${n % 7}}`, (v) => v.object({ x: v.number(), y: v.number() })],
};
const FORMATS = {
  lines: [(item) => `${item}\n`, (v, schema, input) => v.streamLines(schema, input)],
  array: [(item) => `[${item}]`, (v, schema, input) => v.stream(v.array(schema), input)],
};
/** Each gives the number of valid items. */
const CONSUMERS = {
  'for-await': async (stream) => {
    let count = 0;
    for await (const _ of stream) count++;
    return count;
  },
  drain: async (stream) => (await stream.drain()).valid,
};

/** Loads the library only where it is measured, so that it does not add to the memory of `JSON.parse`. */
async function readerOf(kind, format, consumer) {
  if (!kind) return (path) => JSON.parse(readFileSync(path, 'utf8'));
  const [{ v }, { openFile }] = await Promise.all([import('../dist/index.js'), import('../dist/run/index.js')]);
  const [, open] = FORMATS[format];
  const [, elementOf] = KINDS[kind];
  return async (path) => {
    const valid = await CONSUMERS[consumer](open(v, v.array(elementOf(v)), openFile(path)));
    if (valid !== 1) throw new Error(`Expected one valid item, got ${valid}`);
  };
}

async function measureHere(path, ...choices) {
  const read = await readerOf(...choices);
  const start = performance.now();
  await read(path);
  return { ms: performance.now() - start, mb: peakRss() / MB };
}

function measure(rounds, ...args) {
  const run = () => JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), ...args]));
  const runs = Array.from({ length: rounds }, run);
  return { ms: median(runs.map(({ ms }) => ms)), mb: median(runs.map(({ mb }) => mb)) };
}

function itemOf(kind) {
  const pattern = Array.from({ length: PATTERN }, (_, n) => KINDS[kind][0](n)).join();
  return `[${Array(Math.floor((SIZE - 1) / (pattern.length + 1))).fill(pattern)}]`;
}

function* rowsOf(path, { kinds, formats, consumers, rounds }) {
  for (const kind of kinds.split(',')) {
    const item = itemOf(kind);
    writeFileSync(path, item);
    const parse = measure(Number(rounds), path);
    for (const format of formats.split(',')) {
      writeFileSync(path, FORMATS[format][0](item));
      for (const consumer of consumers.split(',')) {
        const own = measure(Number(rounds), path, kind, format, consumer);
        const ratios = [own.ms / parse.ms, own.mb / parse.mb];
        yield [
          `${kind}, ${format}, ${consumer}`,
          ...[parse.ms, parse.mb, own.ms, own.mb].map((n) => n.toFixed(0)),
          ...ratios.map((n) => n.toFixed(2)),
          Math.max(...ratios) <= TARGET ? 'met' : 'missed',
        ];
      }
    }
  }
}

const allOf = (choices) => ({ type: 'string', default: Object.keys(choices).join() });
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    kinds: allOf(KINDS),
    formats: allOf(FORMATS),
    consumers: allOf(CONSUMERS),
    rounds: { type: 'string', default: '3' },
  },
});
if (positionals.length > 0) console.log(JSON.stringify(await measureHere(...positionals)));
else {
  const folder = mkdtempSync(join(tmpdir(), 'jsonweir-'));
  try {
    const head = ['One item of', 'JSON.parse, ms', 'MB', 'jsonweir, ms', 'MB', 'time', 'memory', `at most ${TARGET}`];
    console.log(table(head, [...rowsOf(join(folder, 'item.json'), values)]));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
