// Holds the built package to JSON.parse on JSONTestSuite's must-accept documents, and to the compiled path on real data.
import assert from 'node:assert/strict';
import { createReadStream, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { v } from 'jsonweir';
import { openFile } from 'jsonweir/node';
import { Tally } from './tally.mjs';

const [shared] = process.argv.slice(2);
if (!shared) {
  console.error('Usage: npm run test:json -- <folder that holds conformance/json-valid and data/football.json>');
  process.exit(2);
}

// v.unknown() passes over a value and parses it afterwards. This schema makes the generated reader build every part.
const Json = v.lazy(() => v.union([v.null(), v.boolean(), v.number(), v.string(), v.array(Json), v.record(Json)]));

const Match = v.object({
  date: v.string(),
  division: v.string(),
  home_team: v.string(),
  away_team: v.string(),
  home_score: v.number().int().nullable(),
  away_score: v.number().int().nullable(),
});

function* chunkings(bytes) {
  for (let at = 0; at < bytes.length; at++) yield [`split at ${at}`, [bytes.subarray(0, at), bytes.subarray(at)]];
  yield ['byte by byte', Array.from(bytes, (byte) => Uint8Array.of(byte))];
}

async function checkDocument(file) {
  const document = readFileSync(file);
  const expected = [JSON.parse(document.toString())];
  for (const [how, chunks] of chunkings(Buffer.concat([Buffer.from('['), document, Buffer.from(']')]))) {
    for (const schema of [v.unknown(), Json]) {
      const items = await v.stream(v.array(schema), chunks).toArray();
      const message = `${how}: got ${JSON.stringify(items)}, not ${JSON.stringify(expected)}`;
      // The first comparison sees -0, and the second the order of keys.
      assert.deepEqual(items, expected, message);
      assert.equal(JSON.stringify(items), JSON.stringify(expected), message);
    }
  }
}

async function checkFootball(file) {
  const expected = JSON.parse(readFileSync(file, 'utf8'));
  const matches = v.stream(v.array(Match), createReadStream(file));
  assert.deepEqual(await matches.toArray(), expected);
  const { compiled, items } = matches.stats;
  console.log(`football.json: ${compiled} of ${items} items compiled`);
  assert.ok(items > 0 && compiled >= 0.95 * items, 'Generated code read less than 95% of the items');
}

async function checkEarthquakes(file) {
  const { features, metadata, bbox } = JSON.parse(readFileSync(file, 'utf8'));
  const Feature = v.object({ id: v.string(), geometry: v.object({ coordinates: v.array(v.number()) }).passthrough() });
  const envelope = v.object({ metadata: v.record(v.unknown()), bbox: v.array(v.number()) });
  const quakes = v.stream(v.array(Feature.passthrough()), openFile(file), { path: 'features', envelope });
  assert.deepEqual(await quakes.toArray(), features);
  assert.deepEqual(quakes.envelope, { metadata, bbox });
  console.log(`earthquakes.json: ${quakes.stats.compiled} of ${features.length} features compiled`);
  assert.equal(quakes.stats.compiled, features.length);
}

const tally = new Tally();
const folder = join(shared, 'conformance', 'json-valid');
let names = [];
try {
  names = readdirSync(folder).filter((name) => name.endsWith('.json'));
  assert.ok(names.length > 0, `${folder} holds no documents`);
} catch (error) {
  await tally.check('finding the documents', () => Promise.reject(error));
}

for (const codegen of [false, true]) {
  v.configure({ codegen });
  for (const name of names) await tally.check(`${name}, codegen: ${codegen}`, () => checkDocument(join(folder, name)));
}
await tally.check('football.json', () => checkFootball(join(shared, 'data', 'football.json')));
await tally.check('earthquakes.json', () => checkEarthquakes(join(shared, 'data', 'earthquakes.json')));
tally.finish();
