// Runs the JSON Schema Test Suite through safeParse and through v.streamLines, with and without code generation.
import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { v } from 'jsonweir';
import { fromJSONSchema } from 'jsonweir/json-schema';

const [shared] = process.argv.slice(2);
if (!shared) throw new Error('Usage: node scripts/json-schema-conformance.mjs <folder that holds conformance/>');
const suite = join(shared, 'conformance', 'json-schema');

const DRAFTS = {
  'draft2020-12': '2020-12',
  'draft2019-09': '2019-09',
  draft7: 'draft-07',
  draft6: 'draft-06',
  draft4: 'draft-04',
};

const readJson = (...path) => JSON.parse(readFileSync(join(suite, ...path), 'utf8'));
const filesIn = (folder) =>
  readdirSync(join(suite, folder), { recursive: true }).filter((name) => name.endsWith('.json'));
const refs = Object.fromEntries(
  filesIn('remotes').map((name) => [`http://localhost:1234/${name.replaceAll(sep, '/')}`, readJson('remotes', name)]),
);

/** Whether every path gives the expected verdict and the unchanged value, and whether generated code read the item. */
async function runCase(schema, { data, valid }) {
  const text = JSON.stringify(data);
  const expected = valid ? [text] : [];
  let compiled = 0;
  for (const codegen of [false, true]) {
    v.configure({ codegen });
    const parsed = v.compile(schema).safeParse(data);
    const stream = v.streamLines(schema, text, { onError: 'skip' });
    const outputs = [parsed.success ? [parsed.data] : [], await stream.toArray()];
    const drained = await v.streamLines(schema, text, { onError: 'skip' }).drain();
    const isRight = (items) =>
      isDeepStrictEqual(
        items.map((item) => JSON.stringify(item)),
        expected,
      );
    if (!outputs.every(isRight) || drained.valid !== expected.length) return { passed: false, compiled };
    compiled = stream.stats.compiled;
  }
  return { passed: true, compiled };
}

const totals = { passed: 0, failed: 0 };
for (const [draft, dialect] of Object.entries(DRAFTS)) {
  const counts = { cases: 0, passed: 0, valid: 0, compiled: 0 };
  for (const file of filesIn(draft)) {
    for (const { description, schema, tests } of readJson(draft, file)) {
      for (const test of tests) {
        // The required cases take `format` as an annotation.
        const load = async () => fromJSONSchema(schema, { refs, dialect, formats: false });
        const {
          passed,
          compiled = 0,
          error,
        } = await load()
          .then((loaded) => runCase(loaded, test))
          .catch((error) => ({ error }));
        if (!passed)
          console.log(`FAIL ${draft}/${file}: ${description}: ${test.description}${error ? `: ${error}` : ''}`);
        totals[passed ? 'passed' : 'failed']++;
        counts.cases++;
        counts.passed += passed ? 1 : 0;
        counts.valid += test.valid ? 1 : 0;
        counts.compiled += compiled;
      }
    }
  }
  console.log(
    `${draft}: ${counts.passed} of ${counts.cases}; generated code read ${counts.compiled} of ${counts.valid} valid items`,
  );
}
console.log(`${totals.passed} passed, ${totals.failed} failed`);
process.exitCode = totals.failed === 0 && totals.passed > 0 ? 0 : 1;
