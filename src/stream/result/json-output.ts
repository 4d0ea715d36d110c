import { Byte } from '../../scan/byte.js';
import { readOwnOptions } from '../../schema/options.js';
import { END, type Pump, WAIT } from '../pump/pump.js';
import { headersForNewBody } from './headers.js';
import { JsonBytes } from './json-bytes.js';

export interface JSONStreamOptions {
  /** Default `'lines'`. */
  format?: 'lines' | 'array' | undefined;
}

export interface ResponseOptions extends JSONStreamOptions {
  /** A `content-type` among them replaces the format's own. */
  headers?: ConstructorParameters<typeof Headers>[0] | undefined;
}

const PIECE_LENGTH = 64 * 1024;

interface Output {
  readonly body: ReadableStream<Uint8Array>;
  /** Waits for the first item, which stays held until the body is read, or for the end. */
  begin(): Promise<void>;
}

/** A copy with `first` before the items, and no comma after the last, which may be the array's last. */
function asElements(bytes: Uint8Array, first: Byte): Uint8Array {
  const piece = new Uint8Array(bytes.length);
  piece[0] = first;
  piece.set(bytes.subarray(0, -1), 1);
  return piece;
}

/** `claim` is called once the format has been found good. */
function outputOf(claim: () => Pump, { format = 'lines' }: JSONStreamOptions): Output {
  if (format !== 'lines' && format !== 'array') throw new TypeError("format must be 'lines' or 'array'");
  const pump = claim();
  const encoder = new TextEncoder();
  let hasSent = false;
  let isCancelled = false;
  /** The items that have been written and not sent. */
  const texts = new JsonBytes(format === 'lines' ? '\n' : ',');
  /** What writing an item threw. The items before it go out first. */
  let failure: { reason: unknown } | undefined;

  /** Writes the items that are in memory, up to about `length`. Gives whether there is nothing to do but wait. */
  const mustWait = (length: number): boolean => {
    while (texts.size < length) {
      const outcome = pump.poll(texts.size === 0 || !pump.givesOnlyJson);
      if (outcome === END || outcome === WAIT) return outcome === WAIT && texts.size === 0;
      if (texts.size === 0) pump.ledger.resumePoint.hold();
      try {
        texts.addParsed(outcome, pump);
        if (texts.size < length) pump.passRun(texts.addRun);
      } catch (reason) {
        failure = { reason };
        pump.ledger.resumePoint.lose();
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
      if (texts.size === 0) await finish();
      if (isCancelled) return;
      pump.ledger.resumePoint.release();
      const bytes = texts.take();
      if (bytes) {
        const piece = format === 'lines' ? bytes.slice() : asElements(bytes, hasSent ? Byte.Comma : Byte.OpenBracket);
        hasSent = true;
        return controller.enqueue(piece);
      }
      if (format === 'array') controller.enqueue(encoder.encode(hasSent ? ']' : '[]'));
      controller.close();
    },
    cancel: () => {
      isCancelled = true;
      pump.ledger.resumePoint.loseError();
      return pump.stop('consumer');
    },
  };
  return {
    // An error empties a stream's queue, so nothing may wait in one.
    body: new ReadableStream(source, { highWaterMark: 0 }),
    begin: async () => {
      // One item and no more: invalid ones behind it would be reported again after a body that nobody read.
      while (mustWait(1)) await pump.wait();
      if (texts.size === 0) await finish();
    },
  };
}

export function jsonStreamOf(claim: () => Pump, options: JSONStreamOptions): ReadableStream<Uint8Array> {
  return outputOf(claim, readOwnOptions(options, ['format'])).body;
}

export async function responseOf(claim: () => Pump, options: ResponseOptions): Promise<Response> {
  const headers = headersForNewBody(readOwnOptions(options, ['format', 'headers']).headers);
  if (!headers.has('content-type'))
    headers.set('content-type', options.format === 'array' ? 'application/json' : 'application/x-ndjson');
  const { body, begin } = outputOf(claim, options);
  await begin();
  return new Response(body, { headers });
}
