// Holds one side on Node or Bun, and times a pass for each line of its input.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { createSide, readRepeatedly } from './sides.mjs';
import { readFhir, WORKLOADS } from './workloads.mjs';

const setup = JSON.parse(process.argv[2]);
if (setup.lacksWasm) delete globalThis.WebAssembly;
const load = (entry) => import(pathToFileURL(join(setup.folder, 'dist', entry)).href);
const v = setup.isMini
  ? { ...(await load('mini.js')), array: (await import('zod')).array }
  : (await load('index.js')).v;

async function fhirWorkload() {
  const { fromJSONSchema } = await load('json-schema/index.js');
  return { schema: () => fromJSONSchema(JSON.parse(readFhir(setup.sharedDir, 'fhir.schema.json.gz'))) };
}
const workload = setup.workload === 'fhir' ? await fhirWorkload() : WORKLOADS[setup.workload];
const asRecord = (array) => JSON.stringify(Object.fromEntries(JSON.parse(array).map((item) => [`u-${item.id}`, item])));
const file = readFileSync(setup.path);
const bytes = setup.keys ? new TextEncoder().encode(asRecord(file)) : new Uint8Array(file);
const side = createSide(setup, v, setup.library === 'valibot' ? await import('valibot') : undefined, workload);

// Node loads its `Response` on first use, which takes longer than the call that is to be timed.
if (setup.isFirstCall) await new Response('[]').json();
const input = setup.isFirstCall && side.inputOf(bytes);

for await (const _ of createInterface({ input: process.stdin })) {
  const start = performance.now();
  const items = await (input ? side.read(input) : readRepeatedly(side, bytes, setup.calls));
  console.log(JSON.stringify({ milliseconds: performance.now() - start, items }));
}
