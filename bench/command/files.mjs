import { closeSync, mkdtempSync, openSync, rmSync, statSync, writeFileSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { documentPieces } from '../data/document.mjs';
import { jsonSchemaOf } from '../validators/json-schema.mjs';
import { workloadNamed } from '../workloads/index.mjs';

const workload = workloadNamed('small');
const folder = mkdtempSync(join(tmpdir(), 'jsonweir-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

export const SCHEMA_FILE = join(folder, 'schema.json');
writeFileSync(SCHEMA_FILE, JSON.stringify(jsonSchemaOf(workload)));

/** An NDJSON file of small records that lasts as long as the process. */
export function writeLines(size) {
  const path = join(folder, `${size}.ndjson`);
  const file = openSync(path, 'w');
  const pieces = documentPieces(workload, { format: 'lines', size });
  let step = pieces.next();
  for (; !step.done; step = pieces.next()) writeSync(file, step.value);
  closeSync(file);
  return { folder, path, items: step.value, bytes: statSync(path).size };
}
