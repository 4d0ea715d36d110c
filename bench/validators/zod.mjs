import * as z from 'zod';

export function createValidator(workload) {
  // Without `strict`, a schema that cannot be compiled would be measured on Zod's slow path unnoticed.
  const schema = z.compile(workload.schema(z), { strict: true });
  return (item, deliver) => {
    const result = schema.safeParse(item);
    if (result.success) deliver(result.data);
  };
}
