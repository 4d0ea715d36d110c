import { statSync } from 'node:fs';
import { UNKNOWN } from '../../schema/node.js';
import { StreamFailure } from '../../stream/errors.js';
import type { StreamSettings } from '../../stream/options.js';
import { emptyStats, Pump, WAIT } from '../../stream/pump.js';
import { ignore, type Source } from '../../stream/source/input.js';
import { isUrl, STANDARD_STREAM } from './input.js';
import { FormatSniffer, type Hints } from './sniffer.js';
import type { Format } from './types.js';

function hintsFor(input: string): Hints {
  const name = isUrl(input) ? input.replace(/[?#].*/, '') : input;
  const named = /\.(ndjson|jsonl|ldjson)(\.gz)?$/i.test(name)
    ? 'lines'
    : /\.(geo)?json(\.gz)?$/i.test(name)
      ? 'document'
      : undefined;
  const isStored = input !== STANDARD_STREAM && !isUrl(input) && statSync(input).isFile();
  return { named, isStored };
}

/** Reads the start of a source to tell its format. Gives that, and a source that begins at the start again. */
export async function detectFormat(source: Source, input: string, settings: StreamSettings): Promise<[Format, Source]> {
  if (settings.path.length > 0) return ['array', source];
  const steps: Promise<Awaited<ReturnType<Source['read']>>>[] = [];
  const record = (): (typeof steps)[number] => {
    const copied = Promise.resolve(source.read()).then((step) =>
      step.done ? step : { value: Buffer.from(step.value as Uint8Array) },
    );
    steps.push(copied);
    return copied;
  };
  const sniffer = new FormatSniffer(hintsFor(input));
  const probe = new Pump(
    {
      item: UNKNOWN,
      makeFramer: () => sniffer,
      source: { read: record, cancel: ignore },
      settings: { ...settings, maxItems: Number.POSITIVE_INFINITY, maxBytes: Number.POSITIVE_INFINITY },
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
