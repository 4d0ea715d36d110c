import { TAPE_ENGINE } from '../../engines/tape/engine.js';
import { UNKNOWN } from '../../schema/node.js';
import { ignore } from '../../schema/values.js';
import type { Format } from '../../stream/calls/formats.js';
import type { StreamSettings } from '../../stream/calls/options.js';
import { StreamFailure } from '../../stream/errors.js';
import type { Framer } from '../../stream/framing/framer.js';
import { Pump, WAIT } from '../../stream/pump/pump.js';
import { emptyStats } from '../../stream/pump/stats.js';
import { sourceOf } from '../../stream/source/input.js';
import type { Pulled, Source } from '../../stream/source/source.js';
import { LongLineSniffer } from './long-line.js';
import { FormatSniffer, type Hints, LOOK_AHEAD } from './sniffer.js';

const LONGEST_FIRST_LINE = 64 * 1024 * 1024;

/** Runs a framer that only looks. A failure of the input is let pass: it comes again, and then after the items before it. */
async function probe(sniffer: Framer, source: Source, given: StreamSettings, maxBytes: number): Promise<void> {
  const settings = { ...given, skipItems: 0, minItems: 0, maxItems: Number.POSITIVE_INFINITY, maxBytes };
  const pump = new Pump(
    {
      engine: TAPE_ENGINE,
      item: UNKNOWN,
      makeFramer: () => sniffer,
      source,
      settings,
      stats: emptyStats(),
      rejects: { report: ignore },
    },
    'verdicts',
  );
  while (pump.poll() === WAIT) await pump.wait();
  await pump.finish().catch((error) => {
    if (settings.signal?.aborted || (error instanceof StreamFailure && error.code.endsWith('timeout'))) throw error;
  });
}

/** A file is read again from its start, so that a long first line decides as a short one would. */
async function afterLongLine(
  { format, ifAlone }: FormatSniffer,
  hints: Hints,
  settings: StreamSettings,
): Promise<Format> {
  const { reopen } = hints;
  if (!reopen || (hints.named === 'lines' && !ifAlone)) return format;
  const most = Math.min(settings.maxItemBytes, LONGEST_FIRST_LINE) + LOOK_AHEAD;
  const lines = new LongLineSniffer();
  await probe(lines, sourceOf(reopen()), settings, most);
  if (!lines.hasSecondLine) return ifAlone ?? format;
  const again = new FormatSniffer(hints, lines.window.position().offset + LOOK_AHEAD);
  await probe(again, sourceOf(reopen()), settings, most + 2 * LOOK_AHEAD);
  return again.format;
}

/** The format that the options leave no doubt about. */
export function impliedFormat({ path, multiple, prefix, event, until }: StreamSettings): Format | undefined {
  if (path.length > 0 || multiple) return 'array';
  return prefix ? 'lines' : event || until !== undefined ? 'events' : undefined;
}

/** Reads the start of a source to tell its format. Gives that, and a source that begins at the start again. */
export async function detectFormat(source: Source, hints: Hints, settings: StreamSettings): Promise<[Format, Source]> {
  const implied = impliedFormat(settings);
  if (implied) return [implied, source];
  const steps: Promise<Pulled>[] = [];
  const record = (): Promise<Pulled> => {
    const copied = Promise.resolve(source.read()).then((step) =>
      step.done ? step : { value: new Uint8Array(step.value as Uint8Array) },
    );
    steps.push(copied);
    return copied;
  };
  const sniffer = new FormatSniffer(hints);
  try {
    await probe(
      sniffer,
      { read: record, cancel: ignore, unzstd: source.unzstd },
      settings,
      Math.max(settings.maxBytes, 2 * LOOK_AHEAD),
    );
    const format = sniffer.hasLongLine ? await afterLongLine(sniffer, hints, settings) : sniffer.format;
    return [format, { ...source, read: () => steps.shift() ?? source.read() }];
  } catch (error) {
    Promise.resolve(source.cancel(true)).catch(ignore);
    throw error;
  }
}
