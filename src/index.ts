import * as v from './v.js';

export type { SlowPlace } from './compile/explain/slow-places.js';
// Classes and helpers are exported as types, so that a module that exports a schema or a stream can have its
// declarations written.
export type { ValMap, ValRecord, ValSet, ValTuple } from './schema/builders/collections.js';
export type { ValEnum, ValLiteral, ValNativeEnum } from './schema/builders/enum.js';
export type { ValBigInt, ValDate, ValNumber, ValNumeric } from './schema/builders/number.js';
export type { ValObject } from './schema/builders/object.js';
export type {
  ValArray,
  ValCatch,
  ValDefault,
  ValEffects,
  ValIntersection,
  ValLazy,
  ValNullable,
  ValOptional,
  ValSchema,
  ValUnion,
  ValWrapper,
} from './schema/builders/schema.js';
export type { ValString } from './schema/builders/string.js';
export type { ValDiscriminatedUnion } from './schema/builders/tagged.js';
export type { Brand, ItemOutput, ItemSchema, SafeParseResult } from './schema/builders/types.js';
export type * from './schema/builders/valrs-names.js';
export { type FlattenedError, type FormattedError, ValError } from './schema/error.js';
export { getErrorMap, resetErrorMap, setErrorMap } from './schema/error-map.js';
export { type ErrorMap, type ValIssue, ValIssueCode } from './schema/issues.js';
export type { RefinementContext } from './schema/node.js';
export { compile, configure, explain, init, isInitialized } from './setup.js';
export { type InvalidItem, ItemError, StreamFailure, type StreamFailureCode } from './stream/errors.js';
export type * from './stream/public-types.js';
export { stream, streamEvents, streamLines, streamValues } from './streams.js';
export { v };
export default v;
