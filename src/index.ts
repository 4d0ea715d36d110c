import * as v from './v.js';

export type { ValSchema } from './schema/builders/schema.js';
export type { SafeParseResult } from './schema/builders/types.js';
export { ValError } from './schema/error.js';
export type { ValIssue } from './schema/issues.js';
export { type InvalidItem, ItemError, StreamFailure, type StreamFailureCode } from './stream/errors.js';
export type { StreamOptions } from './stream/options.js';
export type { StreamStats } from './stream/pump.js';
export type { StreamResult } from './stream/result.js';
export type { StreamInput } from './stream/source/input.js';
export { v };
export default v;
