import { v } from '../../dist/index.js';

export function createReader({ workload, format }) {
  const item = workload.schema(v);
  const [open, schema] = format === 'array' ? ['stream', v.array(item)] : ['streamLines', item];
  return async (input, deliver) => {
    const stream = v[open](schema, input.chunks(), { onError: 'skip' });
    for await (const value of stream) deliver(value);
    return stream.stats;
  };
}
