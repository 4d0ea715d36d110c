import { readOwnOptions } from '../schema/options.js';
import { END, type Pump, WAIT } from './pump.js';

export interface JSONStreamOptions {
  /** Default `'lines'`. */
  format?: 'lines' | 'array' | undefined;
}

export interface ResponseOptions extends JSONStreamOptions {
  /** A `content-type` among them replaces the format's own. */
  headers?: ConstructorParameters<typeof Headers>[0] | undefined;
}

const PIECE_LENGTH = 64 * 1024;

/** `JSON.stringify`, which also writes what a schema may give: a bigint as its digits, a Map or a Set as an array. */
export function stringify(value: unknown, isOnlyJson = false): string {
  // A replacer takes the engine off its fast path. The schema has to tell, since a look at the value would run its getters.
  if (isOnlyJson) return JSON.stringify(value) ?? 'null';
  let marker: string | undefined;
  const text = JSON.stringify(value, (_key, part) => {
    if (part instanceof Map || part instanceof Set) return [...part];
    if (typeof part !== 'bigint') return part;
    marker ??= crypto.randomUUID();
    return `${marker}${part}`;
  });
  return marker ? text.replace(new RegExp(`"${marker}(-?\\d+)"`, 'g'), '$1') : (text ?? 'null');
}

interface Output {
  readonly body: ReadableStream<Uint8Array>;
  /** Waits for the first item, which stays held until the body is read, or for the end. */
  begin(): Promise<void>;
}

/** `claim` is called once the format has been found good. */
function outputOf(claim: () => Pump, { format = 'lines' }: JSONStreamOptions): Output {
  if (format !== 'lines' && format !== 'array') throw new TypeError("format must be 'lines' or 'array'");
  const pump = claim();
  const encoder = new TextEncoder();
  let count = 0;
  let isCancelled = false;
  /** The items that have been written and not sent. */
  let text = '';
  /** What writing an item threw. The items before it go out first. */
  let failure: { reason: unknown } | undefined;

  /** Writes the items that are in memory, up to about `length`. Gives whether there is nothing to do but wait. */
  const mustWait = (length: number): boolean => {
    while (text.length < length) {
      const outcome = pump.poll(text === '' || !pump.items.areOnlyJson);
      if (outcome === END || outcome === WAIT) return outcome === WAIT && text === '';
      if (text === '') pump.resumePoint.hold();
      try {
        const json = stringify(outcome, pump.items.areOnlyJson);
        text += format === 'lines' ? `${json}\n` : (count++ === 0 ? '[' : ',') + json;
      } catch (reason) {
        failure = { reason };
        pump.resumePoint.lose();
        pump.stop('error');
      }
    }
    return false;
  };

  const finish = async (): Promise<void> => {
    await pump.finish();
    if (failure) throw failure.reason;
  };

  const source: UnderlyingDefaultSource<Uint8Array> = {
    pull: async (controller) => {
      // No wait may stand between making a piece and sending it: a cancel there would drop items that were counted.
      while (mustWait(PIECE_LENGTH)) await pump.wait();
      if (text === '') await finish();
      if (isCancelled) return;
      pump.resumePoint.release();
      const piece = text;
      text = '';
      if (piece) return controller.enqueue(encoder.encode(piece));
      if (format === 'array') controller.enqueue(encoder.encode(count === 0 ? '[]' : ']'));
      controller.close();
    },
    cancel: () => {
      isCancelled = true;
      pump.resumePoint.loseError();
      return pump.stop('consumer');
    },
  };
  return {
    // An error empties a stream's queue, so nothing may wait in one.
    body: new ReadableStream(source, { highWaterMark: 0 }),
    begin: async () => {
      // One item and no more: invalid ones behind it would be reported again after a body that nobody read.
      while (mustWait(1)) await pump.wait();
      if (text === '') await finish();
    },
  };
}

export function jsonStreamOf(claim: () => Pump, options: JSONStreamOptions): ReadableStream<Uint8Array> {
  return outputOf(claim, readOwnOptions(options, ['format'])).body;
}

export async function responseOf(claim: () => Pump, options: ResponseOptions): Promise<Response> {
  const headers = new Headers(readOwnOptions(options, ['format', 'headers']).headers);
  // An upstream's headers may be passed on, and these two describe its bytes, not ours.
  headers.delete('content-length');
  headers.delete('content-encoding');
  if (!headers.has('content-type'))
    headers.set('content-type', options.format === 'array' ? 'application/json' : 'application/x-ndjson');
  const { body, begin } = outputOf(claim, options);
  await begin();
  return new Response(body, { headers });
}
