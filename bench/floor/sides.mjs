// What is timed. It imports nothing of Node's, so that every runtime runs the same text.
import * as z from 'zod';
import { KB } from '../harness/units.mjs';
import { events } from '../workloads/events.mjs';
import { logs } from '../workloads/logs.mjs';
import { numeric } from '../workloads/numeric.mjs';
import { smallRecords } from '../workloads/small-records.mjs';

const CHUNK = 64 * KB;
const WORKLOADS = { small: smallRecords(), logs, events, numeric };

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

function jsonweir({ format, compiles, collects }, makeItem, v) {
  const makeSchema = () => (format === 'array' ? v.array(makeItem()) : makeItem());
  const open = format === 'array' ? v.stream : v.streamLines;
  return [
    compiles ? () => v.compile(makeSchema()) : makeSchema,
    collects
      ? async (schema, input) => (await open(schema, input).toArray()).length
      : (schema, input) => countItems(open(schema, input)),
  ];
}

function json({ compiles }, makeItem) {
  return [
    () => (compiles ? z.compile(z.array(makeItem()), { strict: true }) : z.array(makeItem())),
    async (schema, response) => schema.parse(await response.json()).length,
  ];
}

function loop(_, makeItem) {
  const read = (schema, chunks) => {
    const decoder = new TextDecoder();
    let [count, unfinished] = [0, ''];
    for (const chunk of chunks) {
      const lines = decoder.decode(chunk, { stream: true }).split('\n');
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop();
      for (const line of lines) {
        sink.last = schema.parse(JSON.parse(line));
        count++;
      }
    }
    return count;
  };
  return [makeItem, read];
}

const READERS = { jsonweir, json, loop };

/** Call it while the runtime starts. `read` gives the number of items in what `inputOf` has made of the bytes. */
export function createSide(setup, v) {
  if (setup.isJitless) z.config({ jitless: true });
  const workload = WORKLOADS[setup.workload];
  const [makeSchema, read] = READERS[setup.reader](setup, () => workload.schema(z), v);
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
