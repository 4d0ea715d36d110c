import type { ValSchema } from './schema/builders/schema.js';

export { compile, configure } from './codegen.js';
export * from './schema/builders/constructors.js';
export type { Input as input, Output as infer, Output as output } from './schema/builders/types.js';
export { stream, streamLines } from './stream/calls.js';

/** For annotating a recursive schema, with the parameters in Zod's order. */
export type ZodType<Out = unknown, _Definition = unknown, In = Out> = ValSchema<In, Out>;
