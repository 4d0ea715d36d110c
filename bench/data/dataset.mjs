import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createDigest } from './digest.mjs';
import { documentPieces } from './document.mjs';

const BENCH_DIR = join(import.meta.dirname, '..');
const CACHE_ROOT = join(BENCH_DIR, '.data');

function fingerprint(paths) {
  const hash = createHash('sha1');
  for (const path of paths) hash.update(readFileSync(path));
  return hash.digest('hex').slice(0, 10);
}

const filesIn = (folder) => readdirSync(join(BENCH_DIR, folder)).map((name) => join(BENCH_DIR, folder, name));

// Named after the code that makes the data, so that an edited workload is never measured on stale files.
const CACHE_DIR = join(CACHE_ROOT, fingerprint([...filesIn('data'), ...filesIn('workloads')]));

function createCacheDir() {
  if (existsSync(CACHE_DIR)) return;
  rmSync(CACHE_ROOT, { recursive: true, force: true });
  mkdirSync(CACHE_DIR, { recursive: true });
}

function expectedResult(workload, format, text) {
  const digest = createDigest(workload);
  if (format === 'array') for (const item of JSON.parse(text)) digest.add(item);
  else for (const line of text.trimEnd().split('\n')) digest.add(JSON.parse(line));
  return digest.finish();
}

/** A cached file of the workload's items, with the result that `JSON.parse` followed by Zod gives for it. */
export function prepareDataset(workload, { format, size, sharedDir }) {
  const origin = workload.sharedFile ? fingerprint([join(sharedDir, workload.sharedFile)]) : 'seeded';
  const path = join(CACHE_DIR, [workload.name, format, size, workload.damagedShare ?? 0, origin].join('-'));
  const summaryPath = `${path}.summary.json`;

  // The summary is written last, so an interrupted write is redone.
  if (!existsSync(summaryPath)) {
    createCacheDir();
    const text = [...documentPieces(workload, { format, size, sharedDir })].join('');
    const summary = { bytes: Buffer.byteLength(text), expected: expectedResult(workload, format, text) };
    writeFileSync(path, text);
    writeFileSync(summaryPath, JSON.stringify(summary));
  }
  return { path, ...JSON.parse(readFileSync(summaryPath, 'utf8')) };
}
