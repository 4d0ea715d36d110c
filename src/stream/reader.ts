// The one door through which `src/run` reaches the streams: items and their positions, in any format.
import type { Node } from '../schema/node.js';
import { detectFormat } from './detect/detect.js';
import type { Hints } from './detect/sniffer.js';
import type { Format } from './formats.js';
import { LineFramer } from './framing/lines.js';
import { SequenceFramer } from './framing/sequence.js';
import type { StreamSettings } from './options.js';
import { type Plan, planDocument, planItems } from './plan.js';
import { emptyStats, Pump, type StreamStats } from './pump.js';
import type { RejectPolicy } from './rejects.js';
import { type StreamInput, sourceOf } from './source/input.js';

export { streamValues } from './calls.js';
export type { Hints } from './detect/sniffer.js';
export { expired, ItemError, StreamFailure, type StreamFailureCode } from './errors.js';
export { FORMATS, type Format } from './formats.js';
export { readOptions } from './options.js';
export { END, type StreamStats, WAIT } from './pump.js';
export type { RejectPolicy } from './rejects.js';
export { lent, type StreamInput } from './source/input.js';

export type Reader = Pick<
  Pump,
  'poll' | 'pass' | 'wait' | 'finish' | 'stop' | 'progress' | 'lastWritten' | 'throwingItem'
>;

export interface Reading {
  readonly format: Format;
  readonly reader: Reader;
  readonly stats: StreamStats;
}

export interface ReaderOptions {
  readonly item: Node;
  /** Detected if absent, with the help of `hints`. */
  readonly format: Format | undefined;
  readonly hints: Hints;
  readonly settings: StreamSettings;
  /** Unless it is set, the valid items may be hollow. */
  readonly builds: boolean;
  readonly rejects: RejectPolicy;
}

const ANY_KEY: Node = { kind: 'string', coerce: false, checks: [] };

function planOf(format: Format, item: Node, settings: StreamSettings): Plan {
  switch (format) {
    case 'lines':
      return planItems(LineFramer, item, settings);
    case 'values':
      return planItems(SequenceFramer, item, settings);
    case 'record':
      return planDocument({ kind: 'record', key: ANY_KEY, value: item }, settings);
    case 'array':
      return planDocument({ kind: 'array', element: item, checks: [] }, settings);
  }
}

export async function openReader(input: StreamInput, options: ReaderOptions): Promise<Reading> {
  const { item, hints, settings, builds, rejects } = options;
  const opened = sourceOf(input, settings.maxBytes);
  const [format, source] = options.format ? [options.format, opened] : await detectFormat(opened, hints, settings);
  const stats = emptyStats();
  const reader = new Pump({ ...planOf(format, item, settings), source, settings, stats, rejects }, builds);
  return { format, reader, stats };
}
