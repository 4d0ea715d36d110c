// The files of the command's jobs, each with its schema as a user would write it, and as DuckDB's columns.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import * as z from 'zod';
import { SCRATCH, write } from '../command/files.mjs';
import { createRandom } from '../data/random.mjs';
import { audit } from '../workloads/audit.mjs';
import { webhooks } from '../workloads/webhooks.mjs';

const ACCOUNT = 'STRUCT(id BIGINT, login VARCHAR, type VARCHAR)';
const REPOSITORY = `STRUCT(id BIGINT, full_name VARCHAR, private BOOLEAN, owner ${ACCOUNT}, description VARCHAR, stargazers_count BIGINT)`;

export const LOGS = {
  audit: {
    workload: audit,
    columns: `{eventVersion: 'VARCHAR', userIdentity: 'STRUCT(type VARCHAR, accountId VARCHAR)', eventTime: 'TIMESTAMP',
      eventSource: 'VARCHAR', eventName: 'VARCHAR', region: 'VARCHAR', eventID: 'UUID', readOnly: 'BOOLEAN',
      eventType: 'VARCHAR', durationMs: 'BIGINT'}`,
  },
  webhooks: {
    workload: webhooks,
    columns: `{action: 'VARCHAR', sender: '${ACCOUNT}', repository: '${REPOSITORY}', organization: '${ACCOUNT}',
      installation: 'STRUCT(id BIGINT)'}`,
  },
};

/** Zod exports a format with its own pattern, and an integer with bounds, which nobody writes. */
function asWrittenByHand({ jsonSchema }) {
  if (jsonSchema.format) delete jsonSchema.pattern;
  for (const bound of ['minimum', 'maximum']) {
    if (Math.abs(jsonSchema[bound]) === Number.MAX_SAFE_INTEGER) delete jsonSchema[bound];
  }
}

export function writeSchema(log) {
  const path = join(SCRATCH, `${log}.schema.json`);
  const options = { target: 'draft-7', io: 'input', override: asWrittenByHand };
  writeFileSync(path, JSON.stringify(z.toJSONSchema(LOGS[log].workload.schema(z), options)));
  return path;
}

export function writeLog(log, { format, size, isGzipped }) {
  const file = write(`${log}.${format === 'array' ? 'json' : 'ndjson'}`, {
    format,
    size,
    workload: LOGS[log].workload,
  });
  if (!isGzipped) return file;
  writeFileSync(`${file.path}.gz`, gzipSync(readFileSync(file.path)));
  return { ...file, path: `${file.path}.gz` };
}

/** One record in each of `items` files. */
export function writeRecords(log, { items, isZipped }) {
  const next = LOGS[log].workload.items(createRandom(1));
  const records = Array.from({ length: items }, (_, index) => [`${index}.json`, Buffer.from(JSON.stringify(next()))]);
  const path = join(SCRATCH, `${log}-${items}${isZipped ? '.zip' : ''}`);
  if (isZipped) writeFileSync(path, zipSync(Object.fromEntries(records)));
  else {
    mkdirSync(path);
    for (const [name, bytes] of records) writeFileSync(join(path, name), bytes);
  }
  return { path, items };
}
