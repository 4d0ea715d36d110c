import { refuseUnknownOptions } from '../schema/options.js';
import { END, type Pump, WAIT } from './pump.js';

export interface JSONStreamOptions {
  /** Default `'lines'`. */
  format?: 'lines' | 'array' | undefined;
}

const PIECE_LENGTH = 64 * 1024;

/** `JSON.stringify`, which also writes what a schema may give: a bigint as its digits, a Map or a Set as an array. */
export function stringify(value: unknown): string {
  let marker: string | undefined;
  const text = JSON.stringify(value, (_key, part) => {
    if (part instanceof Map || part instanceof Set) return [...part];
    if (typeof part !== 'bigint') return part;
    marker ??= crypto.randomUUID();
    return `${marker}${part}`;
  });
  return marker ? text.replace(new RegExp(`"${marker}(-?\\d+)"`, 'g'), '$1') : (text ?? 'null');
}

/** `claim` is called once the options have been found good. */
export function jsonStreamOf(claim: () => Pump, options: JSONStreamOptions): ReadableStream<Uint8Array> {
  const { format = 'lines' } = options;
  refuseUnknownOptions(options, ['format'], 'The only option is format');
  if (format !== 'lines' && format !== 'array') throw new TypeError("format must be 'lines' or 'array'");
  const pump = claim();
  const encoder = new TextEncoder();
  let count = 0;
  let isCancelled = false;
  /** What writing an item threw. The items before it go out first. */
  let failure: { reason: unknown } | undefined;

  /** The items that are in memory, up to about a piece. If there are none it gives WAIT or END. */
  const readyText = (): string | typeof WAIT | typeof END => {
    let text = '';
    while (text.length < PIECE_LENGTH) {
      const outcome = pump.poll();
      if (outcome === END || outcome === WAIT) return text || outcome;
      if (text === '') pump.resumePoint.hold();
      try {
        text += format === 'lines' ? `${stringify(outcome)}\n` : (count++ === 0 ? '[' : ',') + stringify(outcome);
      } catch (reason) {
        failure = { reason };
        pump.resumePoint.lose();
        pump.stop('error');
      }
    }
    return text;
  };

  const source: UnderlyingDefaultSource<Uint8Array> = {
    pull: async (controller) => {
      // No wait may stand between making a piece and sending it: a cancel there would drop items that were counted.
      let text = readyText();
      for (; text === WAIT; text = readyText()) await pump.wait();
      if (text === END) await pump.finish();
      if (isCancelled) return;
      pump.resumePoint.release();
      if (text !== END) return controller.enqueue(encoder.encode(text));
      if (failure) throw failure.reason;
      if (format === 'array') controller.enqueue(encoder.encode(count === 0 ? '[]' : ']'));
      controller.close();
    },
    cancel: () => {
      isCancelled = true;
      pump.resumePoint.loseError();
      return pump.stop('consumer');
    },
  };
  // An error empties a stream's queue, so nothing may wait in one.
  return new ReadableStream(source, { highWaterMark: 0 });
}
