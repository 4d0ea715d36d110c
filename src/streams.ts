import { splitDocument } from './adapters/document.js';
import { TAPE_ENGINE } from './engines/tape/engine.js';
import { collectionCall, itemCall } from './stream/calls/calls.js';
import { planEvents, planLines, planValues } from './stream/calls/plan.js';

/** Streams the elements of a JSON array, or the members of an object as `[key, value]`. */
export const stream = /* @__PURE__ */ collectionCall(TAPE_ENGINE, splitDocument);

/** Streams NDJSON. The schema describes one line. */
export const streamLines = /* @__PURE__ */ itemCall(TAPE_ENGINE, 'lines', planLines);

/** Streams values that follow one another: glued, pretty-printed, or as in RFC 7464. The schema describes one. */
export const streamValues = /* @__PURE__ */ itemCall(TAPE_ENGINE, 'values', planValues);

/** Streams server-sent events. The schema describes the data of one. */
export const streamEvents = /* @__PURE__ */ itemCall(TAPE_ENGINE, 'events', planEvents);
