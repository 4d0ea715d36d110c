// The types of streams that both entry points export.
export type { DocumentOptions, EventOptions, LineOptions, StreamOptions } from './calls/options.js';
export type { ErrorUnder, FitsAnyList, ZodOutput } from './calls/zod-types.js';
export type { EventLabels } from './framing/framer.js';
export type { Sourced, StreamPosition } from './pump/cursor.js';
export type { StreamStats } from './pump/stats.js';
export type { StreamResult, StreamResult as StreamResultWithErrors } from './result/result.js';
export type { StreamInput } from './source/input.js';
