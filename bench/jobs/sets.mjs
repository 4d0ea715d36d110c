// The data of the jobs behind a `fetch`, and the number that each adds up.
import { audit } from '../workloads/audit.mjs';
import { earthquakes } from '../workloads/earthquakes.mjs';
import { football } from '../workloads/football.mjs';
import { smallRecords } from '../workloads/small-records.mjs';
import { webhooks } from '../workloads/webhooks.mjs';

export const SETS = {
  rows: { ...smallRecords(), amountOf: (row) => row.balance },
  audit: { ...audit, amountOf: (event) => event.durationMs },
  webhooks: { ...webhooks, amountOf: (payload) => payload.repository?.id ?? 0 },
  football: { ...football, amountOf: (match) => match.home_score ?? 0 },
  earthquakes: { ...earthquakes, amountOf: (feature) => feature.properties.mag ?? 0 },
};
