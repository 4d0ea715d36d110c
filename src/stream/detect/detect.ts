import { UNKNOWN } from '../../schema/node.js';
import { ignore } from '../../schema/values.js';
import { StreamFailure } from '../errors.js';
import type { Format } from '../formats.js';
import type { StreamSettings } from '../options.js';
import { Pump, WAIT } from '../pump.js';
import type { Source, Step } from '../source/source.js';
import { emptyStats } from '../stats.js';
import { FormatSniffer, type Hints, LOOK_AHEAD } from './sniffer.js';

/** The format that the options leave no doubt about. */
export function impliedFormat({ path, multiple, prefix, event, until }: StreamSettings): Format | undefined {
  if (path.length > 0 || multiple) return 'array';
  return prefix ? 'lines' : event || until !== undefined ? 'events' : undefined;
}

/** Reads the start of a source to tell its format. Gives that, and a source that begins at the start again. */
export async function detectFormat(source: Source, hints: Hints, settings: StreamSettings): Promise<[Format, Source]> {
  const implied = impliedFormat(settings);
  if (implied) return [implied, source];
  const steps: Promise<Step>[] = [];
  const record = (): Promise<Step> => {
    const copied = Promise.resolve(source.read()).then((step) =>
      step.done ? step : { value: new Uint8Array(step.value as Uint8Array) },
    );
    steps.push(copied);
    return copied;
  };
  const sniffer = new FormatSniffer(hints);
  const probe = new Pump(
    {
      item: UNKNOWN,
      makeFramer: () => sniffer,
      source: { read: record, cancel: ignore },
      settings: {
        ...settings,
        minItems: 0,
        maxItems: Number.POSITIVE_INFINITY,
        maxBytes: Math.max(settings.maxBytes, 2 * LOOK_AHEAD),
      },
      stats: emptyStats(),
      rejects: { report: ignore },
    },
    false,
  );
  while (probe.poll() === WAIT) await probe.wait();
  await probe.finish().catch((error) => {
    // Any other failure comes again, and then after the items before it.
    if (!settings.signal?.aborted && !(error instanceof StreamFailure && error.code.endsWith('timeout'))) return;
    Promise.resolve(source.cancel(true)).catch(ignore);
    throw error;
  });
  return [sniffer.format, { ...source, read: () => steps.shift() ?? source.read() }];
}
