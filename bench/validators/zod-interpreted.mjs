import * as z from 'zod';

export function createValidator(workload) {
  // Zod's own setting for runtimes that forbid code generation.
  z.config({ jitless: true });
  const schema = workload.schema(z);
  return (item, deliver) => {
    const result = schema.safeParse(item);
    if (result.success) deliver(result.data);
  };
}
