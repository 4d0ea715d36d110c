import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const MODULES = {
  interface: '../../dist/interface.js',
  guards: '../../dist/dialects/guards/index.js',
  steps: '../../dist/dialects/steps/index.js',
  'zod-refined': 'zod',
};

async function itemSchema(v, workload, notation) {
  if (notation === undefined) return workload.schema(v);
  if (notation === 'none') return v.unknown();
  const make = notation === 'zod' ? workload.schema : workload.notations[notation];
  return make(await import(MODULES[notation] ?? notation));
}

async function* beforeEmptyRows(chunks) {
  yield '{"other":';
  yield* chunks;
  yield ',"rows":[]}';
}

export async function createReader({ workload, format, contender, baseline }) {
  const { notation, onError = 'skip', onlyCounts, usesCallback, isOffPath } = contender;
  const { v } = await import(
    contender.isBaseline ? pathToFileURL(join(baseline, 'dist/index.js')) : '../../dist/index.js'
  );
  const item = await itemSchema(v, workload, notation);
  const [open, schema] = format === 'array' ? ['stream', v.array(item)] : ['streamLines', item];
  if (isOffPath) return (input) => v.stream(schema, beforeEmptyRows(input.chunks()), { path: 'rows' }).drain();
  return async (input, deliver) => {
    const stream = v[open](schema, workload.isGzipped ? input.gzipped().chunks() : input.chunks(), { onError });
    if (onlyCounts) return stream.drain();
    if (usesCallback) return stream.forEach(deliver);
    for await (const value of stream) deliver(value);
    return stream.stats;
  };
}
