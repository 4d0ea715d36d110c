const accepting = (schema) => (value) => schema.safeParse(value).success;

/** Each makes a function from a value to whether it is valid. Only the one that a process measures is imported. */
export const VALIDATORS = {
  jsonweir: async (workload) => accepting(workload.schema((await import('../../dist/index.js')).v)),
  'zod 4': async (workload) => accepting(workload.schema(await import('zod'))),
  'z.compile': async (workload) => {
    const z = await import('zod');
    return accepting(z.compile(workload.schema(z), { strict: true }));
  },
  // ArkType checks in place, where the others build an output object without the unknown keys.
  arktype: async (workload) => {
    const { type } = await import('arktype');
    const schema = workload.arkType(type);
    return (value) => !(schema(value) instanceof type.errors);
  },
};
