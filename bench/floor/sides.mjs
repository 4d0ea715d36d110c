// What is timed. It imports nothing of Node's, so that every runtime runs the same text.
import * as z from 'zod';
import { KB } from '../harness/units.mjs';
import { escapes } from '../workloads/escapes.mjs';
import { events } from '../workloads/events.mjs';
import { logs } from '../workloads/logs.mjs';
import { numeric } from '../workloads/numeric.mjs';
import { PROSE } from '../workloads/prose.mjs';
import { smallRecords } from '../workloads/small-records.mjs';

const CHUNK = 64 * KB;
export const WORKLOADS = { small: smallRecords(), logs, events, numeric, escapes, ...PROSE };

// Storing each item keeps the optimizer from leaving it unbuilt.
const sink = { last: undefined };

async function countItems(items) {
  let count = 0;
  for await (sink.last of items) count++;
  return count;
}

function* chunksOf(bytes) {
  for (let at = 0; at < bytes.length; at += CHUNK) yield bytes.subarray(at, at + CHUNK);
}

const KEY = /^u-\d+$/;

/** The schema of a collection, which with `keys` is a record. */
function collectionOf({ library, keys }, item, s) {
  if (!keys) return s.array(item);
  if (keys === 'any') return s.record(s.string(), item);
  return s.record(library === 'valibot' ? s.pipe(s.string(), s.regex(KEY)) : s.string().regex(KEY), item);
}

const VIEWS = {
  none: (result) => result,
  filterAndMap: (result) => result.filter((item) => item.id !== undefined).map((item) => item.id),
  withSource: (result) => result.withSource(),
};

function keep(item) {
  sink.last = item;
}

function jsonweir(setup, makeItem, v, library) {
  const { format, compiles, collects, drains, view, limit } = setup;
  const makeSchema = () => (format === 'array' ? collectionOf(setup, makeItem(), library ?? v) : makeItem());
  const call = format === 'array' ? v.stream : v.streamLines;
  const options = limit && { [limit]: limit === 'signal' ? new AbortController().signal : '1h' };
  const open = (schema, input) => call(schema, input, options);
  const collect = async (schema, input) => (await open(schema, input).toArray()).length;
  const drain = async (schema, input) => (await open(schema, input).drain()).valid;
  const each = async (schema, input) => (await VIEWS[view](open(schema, input)).forEach(keep)).valid;
  return [
    compiles ? () => v.compile(makeSchema()) : makeSchema,
    collects ? collect : drains ? drain : view ? each : (schema, input) => countItems(open(schema, input)),
  ];
}

/** For an array in chunks: what `response.json()` does, without the response. */
const whole = (_, makeItem) => [
  () => z.array(makeItem()),
  (schema, chunks) => {
    const decode = streamDecoder();
    return schema.parse(JSON.parse(Array.from(chunks, (chunk) => decode(chunk)).join(''))).length;
  },
];

function json({ compiles }, makeItem) {
  return [
    () => (compiles ? z.compile(z.array(makeItem()), { strict: true }) : z.array(makeItem())),
    async (schema, response) => schema.parse(await response.json()).length,
  ];
}

const drain = (_, makeItem, v) => [
  makeItem,
  async (schema, input) => (await v.streamLines(schema, input).drain()).valid,
];

function rewrite(_, makeItem, v) {
  const read = async (schema, input) => {
    const result = v.streamLines(schema, input);
    for await (sink.last of result.toJSONStream());
    return result.stats.valid;
  };
  return [makeItem, read];
}

function streamDecoder() {
  const decoder = new TextDecoder();
  return (chunk) => decoder.decode(chunk, { stream: true });
}

/** Node has another decoder for calls without `stream`. Which is faster depends on its version and on the alphabet. */
function wholeLineDecoder() {
  const decoder = new TextDecoder();
  let rest = new Uint8Array(0);
  return (chunk) => {
    // The chunks are views of one buffer, so this side is spared joining them.
    const bytes = new Uint8Array(chunk.buffer, chunk.byteOffset - rest.length, rest.length + chunk.length);
    rest = bytes.subarray(bytes.lastIndexOf(0x0a) + 1);
    return decoder.decode(bytes.subarray(0, bytes.length - rest.length));
  };
}

function loop({ compiles, onlyParses, writes, decodesWhole }, makeItem) {
  const makeSchema = () => (compiles ? z.compile(makeItem(), { strict: true }) : makeItem());
  const read = (schema, chunks) => {
    const [decode, encoder] = [decodesWhole ? wholeLineDecoder() : streamDecoder(), new TextEncoder()];
    let [count, unfinished] = [0, ''];
    for (const chunk of chunks) {
      const lines = decode(chunk).split('\n');
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop();
      let written = '';
      for (const line of lines) {
        sink.last = onlyParses ? JSON.parse(line) : schema.parse(JSON.parse(line));
        if (writes) written += `${JSON.stringify(sink.last)}\n`;
        count++;
      }
      if (writes) sink.last = encoder.encode(written);
    }
    return count;
  };
  return [makeSchema, read];
}

const READERS = { jsonweir, drain, rewrite, whole, json, loop };

/** Call it while the runtime starts. `read` gives the number of items in what `inputOf` has made of the bytes. */
export function createSide(setup, v, valibot, workload = WORKLOADS[setup.workload]) {
  if (setup.isJitless) z.config({ jitless: true });
  const library = { v, zod: z, valibot }[setup.library];
  const makeItem = () => (valibot ? workload.notations.valibot(valibot) : workload.schema(library ?? z));
  const [makeSchema, read] = READERS[setup.reader](setup, makeItem, v, library);
  const kept = setup.remakesSchema ? undefined : makeSchema();
  return {
    inputOf: setup.isResponse ? (bytes) => new Response(bytes) : chunksOf,
    read: (input) => read(kept ?? makeSchema(), input),
  };
}

export async function readRepeatedly({ inputOf, read }, bytes, calls) {
  let items = 0;
  for (let call = 0; call < calls; call++) items += await read(inputOf(bytes));
  return items;
}
