import { v } from '../../dist/index.js';

const NOTATIONS = { interface: 'interface.js', guards: 'dialects/guards/index.js', steps: 'dialects/steps/index.js' };

async function itemSchema(workload, notation) {
  if (notation === undefined) return workload.schema(v);
  if (notation !== 'zod') return workload.notations[notation](await import(`../../dist/${NOTATIONS[notation]}`));
  const z = await import('zod');
  return z.compile(workload.schema(z), { strict: true });
}

export async function createReader({ workload, format, contender: { notation, onError = 'skip', onlyCounts } }) {
  const item = await itemSchema(workload, notation);
  const [open, schema] = format === 'array' ? ['stream', v.array(item)] : ['streamLines', item];
  return async (input, deliver) => {
    const stream = v[open](schema, input.chunks(), { onError });
    if (onlyCounts) return stream.drain();
    for await (const value of stream) deliver(value);
    return stream.stats;
  };
}
