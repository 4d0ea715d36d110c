// The workloads of `sides.mjs`, and those that only run on Node.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { audit } from '../workloads/audit.mjs';
import { WORKLOADS as OF_MEANS } from '../workloads/index.mjs';
import { repeat } from '../workloads/repeat.mjs';
import { smallRecords } from '../workloads/small-records.mjs';
import { webhooks } from '../workloads/webhooks.mjs';
import { WORKLOADS as PORTABLE } from './sides.mjs';

export const readFhir = (sharedDir, name) => gunzipSync(readFileSync(join(sharedDir, 'data/fhir', name))).toString();

/** The small records, whose keys get a new order after so many. */
function reordered(every) {
  const { schema, items } = smallRecords();
  return {
    schema,
    items(random) {
      const next = items(random);
      let [count, keys] = [0, []];
      return () => {
        const item = next();
        if (count++ % every === 0) {
          const ranked = Object.keys(item).map((key) => [random.fraction(), key]);
          keys = ranked.sort(([a], [b]) => a - b).map(([, key]) => key);
        }
        return Object.fromEntries(keys.map((key) => [key, item[key]]));
      };
    },
  };
}

export const WORKLOADS = {
  ...Object.fromEntries(OF_MEANS.map((workload) => [workload.name, workload])),
  ...PORTABLE,
  audit,
  webhooks,
  shuffled: reordered(1),
  changing: reordered(100),
  // The sides take FHIR's own JSON Schema. This one only counts the items.
  fhir: {
    sharedFile: 'data/fhir/sample.ndjson.gz',
    schema: (s) => s.object({ resourceType: s.string() }),
    items: (_, sharedDir) =>
      repeat(
        readFhir(sharedDir, 'sample.ndjson.gz')
          .trim()
          .split('\n')
          .map((line) => JSON.parse(line)),
      ),
  },
};
