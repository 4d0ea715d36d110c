// The streams without WebAssembly and without generated code, for pages and strict policies.
import { splitDocument } from './adapters/document.js';
import { PLAIN_ENGINE } from './engines/plain.js';
import { collectionCall, itemCall } from './stream/calls/calls.js';
import { planEvents, planLines, planValues } from './stream/calls/plan.js';

export type { ItemOutput, ItemSchema } from './schema/builders/types.js';
export { ValError } from './schema/error.js';
export type { ValIssue } from './schema/issues.js';
export { type InvalidItem, ItemError, StreamFailure, type StreamFailureCode } from './stream/errors.js';
export type * from './stream/public-types.js';

/** Streams the elements of a JSON array, or the members of an object as `[key, value]`. */
export const stream = /* @__PURE__ */ collectionCall(PLAIN_ENGINE, splitDocument);

/** Streams NDJSON. The schema describes one line. */
export const streamLines = /* @__PURE__ */ itemCall(PLAIN_ENGINE, 'lines', planLines);

/** Streams values that follow one another: glued, pretty-printed, or as in RFC 7464. The schema describes one. */
export const streamValues = /* @__PURE__ */ itemCall(PLAIN_ENGINE, 'values', planValues);

/** Streams server-sent events. The schema describes the data of one. */
export const streamEvents = /* @__PURE__ */ itemCall(PLAIN_ENGINE, 'events', planEvents);
