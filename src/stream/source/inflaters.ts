// `DecompressionStream` is not among these: in Workers it has no backpressure, and it hides where a member ends.
import { Inflate } from 'fflate/browser';
import { DecodingFailure } from '../errors.js';
import { MAX_PIECE } from './byte-stream.js';
import { crc32 } from './crc32.js';

export interface Deflated {
  /** The next bytes, at most `most` of them. Throws at the end of the input. */
  next(most: number): Promise<Uint8Array>;
  /** Whether `next` would give bytes without waiting for the source. If not, it asks the source for them. */
  prepare(): boolean;
  /** Takes back the end of what `next` gave last. */
  giveBack(rest: Uint8Array): void;
}

export interface Inflater {
  /** Inflates one raw deflate stream, a bounded amount at a time, and leaves what follows it unread. */
  inflate(input: Deflated): AsyncGenerator<Uint8Array, void>;
  crc32(bytes: Uint8Array, previous: number): number;
  /** The contents of gzip members, if `bytes` are nothing but sound ones and those are small. */
  inflateMembers?(bytes: Uint8Array): Uint8Array | undefined;
}

export function damagedGzip(detail: string): DecodingFailure {
  return new DecodingFailure('encoding', `The gzip data is damaged: ${detail}`);
}

/** What fflate does not publish: whether the last block is over, and what input is left. Its version is pinned for this. */
interface InflateInternals {
  s: { f?: number; l?: unknown; p?: number };
  p: Uint8Array;
}

// Deflate expands at most about a thousandfold, so this bounds what one step can put out.
const PORTABLE_STEP = 2 * 1024;
/** zlib pauses after so much until it has been read. Each step is a trip to another thread. */
const NATIVE_OUTPUT = 1024 * 1024;

export function* inPieces(output: Uint8Array): Generator<Uint8Array, void> {
  for (let at = 0; at < output.length; at += MAX_PIECE) yield output.subarray(at, at + MAX_PIECE);
}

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
      yield* inPieces(output);
    } while (!internals.s.f || internals.s.l);
    input.giveBack(internals.p.subarray(internals.s.p ? 1 : 0));
  },
};

type Zlib = typeof import('node:zlib');
type Gunzip = ReturnType<Zlib['createGunzip']>;

function nativeInflater(zlib: Zlib): Inflater {
  return {
    crc32: zlib.crc32,
    inflateMembers(bytes) {
      try {
        const options = { info: true, maxOutputLength: 2 * NATIVE_OUTPUT };
        const { buffer, engine } = zlib.gunzipSync(bytes, options) as unknown as { buffer: Uint8Array; engine: Gunzip };
        return engine.bytesWritten === bytes.length ? buffer : undefined;
      } catch {
        return undefined;
      }
    },
    async *inflate(input) {
      const stream = zlib.createInflateRaw({ chunkSize: NATIVE_OUTPUT });
      let wake = (): void => {};
      let failure: Error | undefined;
      stream.on('readable', () => wake());
      stream.on('error', (error) => {
        failure = error;
        wake();
      });
      let piece: Uint8Array = new Uint8Array();
      let written = 0;
      let isBusy = false;
      const write = async (): Promise<void> => {
        piece = await input.next(MAX_PIECE);
        written += piece.length;
        isBusy = true;
        stream.write(piece, () => {
          isBusy = false;
          wake();
        });
        input.prepare();
      };
      const nextOutput = async (): Promise<Uint8Array | null> => {
        for (;;) {
          const output = stream.read();
          if (output || !isBusy || failure) return output;
          await new Promise<void>((resolve) => (wake = resolve));
        }
      };
      try {
        for (;;) {
          // A step comes in two halves where it crosses the end of zlib's buffer, and only this thread can start the second.
          const outputs = [await nextOutput(), await nextOutput()].filter((output) => output !== null);
          const isHungry = !isBusy && !failure && stream.bytesWritten === written;
          // The next step runs on zlib's thread while this one is validated, but no output waits for the source.
          if (isHungry && (outputs.length === 0 || input.prepare())) await write();
          for (const output of outputs) yield* inPieces(output);
          if (outputs.length > 0 || isHungry) continue;
          if (failure) throw damagedGzip(failure.message);
          return input.giveBack(piece.subarray(stream.bytesWritten - written));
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
