// `DecompressionStream` is not among these: in Workers it has no backpressure, and it hides where a member ends.
import { Inflate } from 'fflate/browser';
import { DecodingFailure } from '../errors.js';
import { MAX_PIECE } from './chunks.js';
import { crc32 } from './crc32.js';

export interface Deflated {
  /** The next bytes, at most `most` of them. Throws at the end of the input. */
  next(most: number): Promise<Uint8Array>;
  /** Takes back the end of what `next` gave last. */
  giveBack(rest: Uint8Array): void;
}

export interface Inflater {
  /** Inflates one raw deflate stream, a bounded amount at a time, and leaves what follows it unread. */
  inflate(input: Deflated): AsyncGenerator<Uint8Array, void>;
  crc32(bytes: Uint8Array, previous: number): number;
}

export function damagedGzip(detail: string): DecodingFailure {
  return new DecodingFailure('encoding', `The gzip data is damaged: ${detail}`);
}

/** What fflate does not publish: whether the last block is over, and what input is left. Its version is pinned for this. */
interface InflateInternals {
  s: { f?: number; l?: unknown; p?: number };
  p: Uint8Array;
}

// Deflate expands at most about a thousandfold, so these bound what one step can put out.
const PORTABLE_STEP = 2 * 1024;
const NATIVE_STEP = 16 * 1024;

export const portableInflater: Inflater = {
  crc32,
  async *inflate(input) {
    let output: Uint8Array = new Uint8Array();
    const inflate = new Inflate((data) => {
      output = data;
    });
    const internals = inflate as unknown as InflateInternals;
    do {
      const piece = await input.next(PORTABLE_STEP);
      try {
        inflate.push(piece);
      } catch (error) {
        throw damagedGzip((error as Error).message);
      }
      for (let at = 0; at < output.length; at += MAX_PIECE) yield output.subarray(at, at + MAX_PIECE);
    } while (!internals.s.f || internals.s.l);
    input.giveBack(internals.p.subarray(internals.s.p ? 1 : 0));
  },
};

type Zlib = typeof import('node:zlib');

function nativeInflater(zlib: Zlib): Inflater {
  return {
    crc32: zlib.crc32,
    async *inflate(input) {
      const stream = zlib.createInflateRaw({ chunkSize: MAX_PIECE });
      let wake = (): void => {};
      let failure: Error | undefined;
      stream.on('readable', () => wake());
      stream.on('error', (error) => {
        failure = error;
        wake();
      });
      try {
        for (;;) {
          const piece = await input.next(NATIVE_STEP);
          const usedBefore = stream.bytesWritten;
          let busy = true;
          stream.write(piece, () => {
            busy = false;
            wake();
          });
          for (let output = stream.read(); output || busy || failure; output = stream.read()) {
            if (output) yield output;
            else if (failure) throw damagedGzip(failure.message);
            else await new Promise<void>((resolve) => (wake = resolve));
          }
          const used = stream.bytesWritten - usedBefore;
          if (used < piece.length) return input.giveBack(piece.subarray(used));
        }
      } finally {
        stream.destroy();
      }
    },
  };
}

/** Node's zlib is used in Node itself. Other runtimes imitate the module, but not how it counts the bytes that it used. */
export function bestInflater(): Inflater {
  const isNode = (globalThis.navigator?.userAgent ?? 'Node.js').startsWith('Node.js');
  const zlib = isNode ? globalThis.process?.getBuiltinModule?.('node:zlib') : undefined;
  return zlib?.crc32 ? nativeInflater(zlib) : portableInflater;
}
