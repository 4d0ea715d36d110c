// Opens an input in any format, for its items and their positions.
import { TAPE_ENGINE } from '../engines/tape/engine.js';
import { Watch } from '../limits/watch.js';
import { Window } from '../scan/window.js';
import type { Node } from '../schema/node.js';
import type { Format } from '../stream/calls/formats.js';
import type { StreamSettings } from '../stream/calls/options.js';
import { type Plan, planCollection, planEvents, planLines, planValues } from '../stream/calls/plan.js';
import type { MakeFramer } from '../stream/framing/framer.js';
import type { Wanted } from '../stream/pump/item-validator.js';
import { expired } from '../stream/pump/limit-failures.js';
import { type Job, Pump } from '../stream/pump/pump.js';
import type { RejectPolicy } from '../stream/pump/rejects.js';
import { emptyStats, type StreamStats } from '../stream/pump/stats.js';
import { Feeder } from '../stream/source/feeder.js';
import { type StreamInput, sourceOf } from '../stream/source/input.js';
import type { Source } from '../stream/source/source.js';
import { detectFormat } from './detect/detect.js';
import type { Hints } from './detect/sniffer.js';
import { planEitherArray, planWholeDocument } from './documents/plans.js';

type Items = Pick<
  Pump,
  | 'poll'
  | 'pass'
  | 'passRun'
  | 'wait'
  | 'finish'
  | 'stop'
  | 'lastWritten'
  | 'lastNumbers'
  | 'givesOnlyJson'
  | 'mayWriteLater'
  | 'throwingItem'
> & {
  readonly items: Pick<Pump['items'], 'progress' | 'skipped' | 'anchorsOf'>;
};

export interface OpenItems {
  readonly format: Format;
  readonly reader: Items;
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
      return planCollection({ kind: 'record', key: ANY_KEY, value: item }, settings, TAPE_ENGINE);
    case 'array':
      return (
        planEitherArray(item, settings) ??
        planCollection({ kind: 'array', element: item, checks: [] }, settings, TAPE_ENGINE)
      );
  }
}

export async function openReader(input: StreamInput, options: ReaderOptions): Promise<OpenItems> {
  const { item, hints, settings, wanted, rejects, newColumns, memory } = options;
  const opened = { ...sourceOf(input, settings), onWide: options.onWide };
  const [format, source] = options.format ? [options.format, opened] : await detectFormat(opened, hints, settings);
  const stats = emptyStats();
  const plan = planOf(format, item, settings);
  const makeFramer = options.reframe?.(plan.makeFramer, format) ?? plan.makeFramer;
  const reader = new Pump(
    { ...plan, engine: TAPE_ENGINE, makeFramer, source, settings, stats, rejects, newColumns, memory },
    wanted,
  );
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
