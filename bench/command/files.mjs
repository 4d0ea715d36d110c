import { closeSync, mkdtempSync, openSync, rmSync, statSync, writeFileSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { documentPieces } from '../data/document.mjs';
import { jsonSchemaOf } from '../validators/json-schema.mjs';
import { workloadNamed } from '../workloads/index.mjs';

const workload = workloadNamed('small');
export const SCRATCH = mkdtempSync(join(tmpdir(), 'jsonweir-bench-'));
process.on('exit', () => rmSync(SCRATCH, { recursive: true }));

export const SCHEMA_FILE = join(SCRATCH, 'schema.json');
writeFileSync(SCHEMA_FILE, JSON.stringify(jsonSchemaOf(workload)));

export const DOCUMENT_SCHEMA_FILE = join(SCRATCH, 'document.json');
const rows = { type: 'array', minItems: 1, items: jsonSchemaOf(workload) };
writeFileSync(
  DOCUMENT_SCHEMA_FILE,
  JSON.stringify({ properties: { body: { properties: { rows } } }, required: ['body'] }),
);

export const NESTED_SCHEMA_FILE = join(SCRATCH, 'nested-schema.json');
const runs = { type: 'array', items: { properties: { results: rows }, required: ['results'] } };
writeFileSync(NESTED_SCHEMA_FILE, JSON.stringify({ properties: { runs }, required: ['runs'] }));

export const writeLines = (size) => write(`${size}.ndjson`, { format: 'lines', size });
export const writeInvalidLines = (size) =>
  write('invalid.ndjson', { format: 'lines', size }, (text) => text.replaceAll('"age":', '"age":-1,"was":'));
export const writeArray = (size) => write('array.json', { format: 'array', size });
export const writeCrlfLines = (size) =>
  write('crlf.ndjson', { format: 'lines', size }, (text) => text.replaceAll('\n', '\r\n'));
/** The first record of each piece is invalid, which is about one in 250. */
export const writeMixedLines = (size) =>
  write('mixed.ndjson', { format: 'lines', size }, (text) => text.replace('"age":', '"age":-1,"was":'));
export const writeDocument = (size) =>
  write('rows.json', { format: 'array', size }, undefined, ['{"body":{"rows":', '}}']);

/** As in a SARIF log, the bulk is inside one element. */
export const writeNestedDocument = (size) =>
  write('nested.json', { format: 'array', size }, undefined, ['{"runs":[{"results":', '}]}']);

/** A file that lasts as long as the process, of small records unless the layout names a `workload`. */
export function write(name, layout, change = (text) => text, [before, after] = ['', '']) {
  const path = join(SCRATCH, name);
  const file = openSync(path, 'w');
  const pieces = documentPieces(layout.workload ?? workload, layout);
  let step = pieces.next();
  writeSync(file, before);
  for (; !step.done; step = pieces.next()) writeSync(file, change(step.value));
  writeSync(file, after);
  closeSync(file);
  return { folder: SCRATCH, path, items: step.value, bytes: statSync(path).size };
}
