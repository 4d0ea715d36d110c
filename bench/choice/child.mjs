// Holds one side, and times a pass for each line of its input.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { chunksOf, forEachLine } from '../harness/chunked-lines.mjs';
import { MB } from '../harness/units.mjs';

const { folder, dist, side, library } = JSON.parse(process.argv[2]);
const load = (entry) => import(pathToFileURL(join(dist, entry)).href);
const [{ v }, { fromJSONSchema }] = await Promise.all([load('index.js'), load('json-schema/index.js')]);
const read = (name) => gunzipSync(readFileSync(join(folder, 'data/fhir', name)));

const document = JSON.parse(read('fhir.schema.json.gz'));
const sample = read('sample.ndjson.gz');
const bytes = Buffer.concat(Array(Math.ceil((5 * MB) / sample.length)).fill(sample));
const chunks = chunksOf(bytes);

// Storing each result keeps the optimizer from leaving it unbuilt. The first pass is for comparing the two sides.
const sink = { last: undefined, digest: createHash('sha1') };

function take(item) {
  sink.last = item;
  sink.digest?.update(JSON.stringify(item));
}

const converted = library && (await import('./libraries.mjs')).LIBRARIES[library](document, v);
const schemaOf = () => converted?.schema ?? fromJSONSchema(document);
const schema = side === 'stream' && schemaOf();
const parse = converted ? (line) => converted.parse(JSON.parse(line)) : JSON.parse;

const SIDES = {
  async stream() {
    const result = v.streamLines(schema, chunks);
    for await (const item of result) take(item);
    return result.stats.compiled / result.stats.valid;
  },
  parse: () => forEachLine(chunks, (line) => take(parse(line))),
  async first() {
    for await (const item of v.streamLines(schemaOf(), chunks)) return take(item);
  },
};

for await (const _ of createInterface({ input: process.stdin })) {
  const start = performance.now();
  const compiled = await SIDES[side]();
  console.log(
    JSON.stringify({ milliseconds: performance.now() - start, compiled, digest: sink.digest?.digest('hex') }),
  );
  sink.digest = undefined;
}
