import { accelerate } from './engines/tape/engine.js';

export * from './schema/builders/constructors.js';
export { toJSONSchema } from './schema/builders/to-json-schema.js';
export type { Input as input, Output as infer, Output as output, Output as TypeOf } from './schema/builders/types.js';
export type * from './schema/builders/zod-names.js';
// Zod code reaches these through the namespace and by Zod's names.
export { ValError, ValError as ZodError } from './schema/error.js';
export { getErrorMap, resetErrorMap, setErrorMap } from './schema/error-map.js';
export {
  type ErrorMap as ZodErrorMap,
  type ValIssue as ZodIssue,
  ValIssueCode as ZodIssueCode,
} from './schema/issues.js';
export type { RefinementContext as RefinementCtx } from './schema/node.js';
export { compile, configure, explain, init, isInitialized } from './setup.js';
export { stream, streamEvents, streamLines, streamValues } from './streams.js';

// Whoever takes `v` has chosen the tape engine, and `safeParse` is to be fast before any stream has run.
accelerate();
