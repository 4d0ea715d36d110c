// The one door through which `src/run` reaches the streams: items and their positions, in any format.
import { Watch } from '../limits/watch.js';
import { Window } from '../scan/window.js';
import type { Node } from '../schema/node.js';
import { detectFormat } from './detect/detect.js';
import type { Hints } from './detect/sniffer.js';
import { planEitherArray, planWholeDocument } from './documents/plans.js';
import { expired } from './errors.js';
import { Feeder } from './feeder.js';
import type { Format } from './formats.js';
import type { Wanted } from './framed-items.js';
import type { MakeFramer } from './framing/framer.js';
import type { StreamSettings } from './options.js';
import { type Plan, planCollection, planEvents, planLines, planValues } from './plan.js';
import { type Job, Pump } from './pump.js';
import type { RejectPolicy } from './rejects.js';
import { type StreamInput, sourceOf } from './source/input.js';
import type { Source } from './source/source.js';
import { emptyStats, type StreamStats } from './stats.js';

export { streamValues } from './calls.js';
export { impliedFormat } from './detect/detect.js';
export { type Hints, opensRows } from './detect/sniffer.js';
export { EmptyInput, expired, ItemError, StreamFailure, type StreamFailureCode, tooFewItems } from './errors.js';
export { FORMATS, type Format, takesDocumentAsItem } from './formats.js';
export { DocumentFramer } from './framing/document.js';
export { canExplain, explain } from './framing/explain.js';
export { byteOfFlaw, flawOf, invalidJson, tooDeep } from './framing/flaws.js';
export { type Frame, Step } from './framing/frame.js';
export type { Framer, FramingSetup, MakeFramer } from './framing/framer.js';
export { type Anchor, JoinedText } from './framing/joined-text.js';
export { CUT_OFF, explainCut, explainRest } from './framing/line-flaw.js';
export type { Walk } from './framing/walk.js';
export { JsonBytes } from './json-bytes.js';
export { type EventOptions, type LineOptions, readOptions } from './options.js';
export type { Segment } from './path.js';
export { END, WAIT } from './pump.js';
export type { RejectPolicy, Written } from './rejects.js';
export type { StreamInput } from './source/input.js';
export type { StreamStats } from './stats.js';
export { Added, type Occurrence, SeenValues, type ValueMemory } from './unique/seen.js';
export { duplicateIssue } from './unique/unique-values.js';

export type Reader = Pick<
  Pump,
  'poll' | 'pass' | 'passRun' | 'wait' | 'finish' | 'stop' | 'lastWritten' | 'lastNumbers' | 'throwingItem'
> & {
  readonly items: Pick<Pump['items'], 'progress' | 'skipped' | 'anchorsOf' | 'areOnlyJson' | 'areShallow'>;
};

export interface Reading {
  readonly format: Format;
  readonly reader: Reader;
  readonly stats: StreamStats;
}

export interface ReaderOptions {
  /** Of an item. For an array it may be that of the whole, and for a document it is. */
  readonly item: Node;
  /** Detected if absent, with the help of `hints`. */
  readonly format: Format | undefined;
  readonly hints: Hints;
  readonly settings: StreamSettings;
  readonly wanted: Wanted;
  readonly rejects: RejectPolicy;
  readonly newColumns?: Job['newColumns'];
  /** Puts another framer around the format's own. */
  readonly reframe?: (make: MakeFramer, format: Format) => MakeFramer;
  readonly onWide?: Source['onWide'];
  readonly memory?: Job['memory'];
}

const ANY_KEY: Node = { kind: 'string', coerce: false, checks: [] };

function planOf(format: Format, item: Node, settings: StreamSettings): Plan {
  switch (format) {
    case 'lines':
      return planLines(item, settings);
    case 'values':
      return planValues(item);
    case 'events':
      return planEvents(item, settings);
    case 'document':
      return planWholeDocument(item, settings);
    case 'record':
      return planCollection({ kind: 'record', key: ANY_KEY, value: item }, settings);
    case 'array':
      return planEitherArray(item, settings) ?? planCollection({ kind: 'array', element: item, checks: [] }, settings);
  }
}

export async function openReader(input: StreamInput, options: ReaderOptions): Promise<Reading> {
  const { item, hints, settings, wanted, rejects, newColumns, memory } = options;
  const opened = { ...sourceOf(input, settings), onWide: options.onWide };
  const [format, source] = options.format ? [options.format, opened] : await detectFormat(opened, hints, settings);
  const stats = emptyStats();
  const plan = planOf(format, item, settings);
  const makeFramer = options.reframe?.(plan.makeFramer, format) ?? plan.makeFramer;
  const reader = new Pump({ ...plan, makeFramer, source, settings, stats, rejects, newColumns, memory }, wanted);
  return { format, reader, stats };
}

/** All of an input, decompressed and as UTF-8. */
export async function readAll(input: StreamInput, settings: StreamSettings): Promise<Uint8Array> {
  const window = new Window(settings.maxBytes);
  const watch: Watch = new Watch(
    settings,
    (limit) => expired(limit, settings[limit], window.end),
    (reason) => watch.stop(reason),
  );
  const feeder = new Feeder(sourceOf(input, settings), settings, watch);
  try {
    watch.start();
    while (!window.ended) await feeder.feed(window);
    return window.bytes.subarray(0, window.end);
  } finally {
    watch.stop(undefined);
    await feeder.close();
  }
}
