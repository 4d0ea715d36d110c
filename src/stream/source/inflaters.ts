// `DecompressionStream` is not among these: in Workers it has no backpressure, and it hides where a member ends.
import { Inflate } from 'fflate/browser';
import { nextTurn } from '../../limits/turns.js';
import { DecodingFailure } from '../errors.js';
import { MAX_PIECE } from './byte-stream.js';
import { crc32 } from './crc32.js';
import { concatenate } from './text.js';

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
/** The most that one step of zlib gives and takes. Each is a trip to another thread. */
const NATIVE_OUTPUT = 1024 * 1024;
const NATIVE_INPUT = 256 * 1024;
const STEPS_AHEAD = 3;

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

/** The next bytes, and as many of those that are at hand as make up `most`. */
async function gathered(input: Deflated, most: number): Promise<Uint8Array> {
  const pieces = [await input.next(MAX_PIECE)];
  while (pieces.length * MAX_PIECE < most && input.prepare()) pieces.push(await input.next(MAX_PIECE));
  return pieces.length > 1 ? concatenate(pieces) : pieces[0];
}

/** Inflating takes longer than validating, so zlib's thread is kept at work, a few steps ahead of the reader. */
async function* inflateAhead(zlib: Zlib, input: Deflated): AsyncGenerator<Uint8Array, void> {
  const stream = zlib.createInflateRaw({ chunkSize: NATIVE_OUTPUT });
  const outputs: Uint8Array[] = [];
  let wake = (): void => {};
  let failure: { reason: unknown } | undefined;
  let piece: Uint8Array = new Uint8Array();
  let written = 0;
  let isBusy = false;
  const fail = (reason: unknown): void => {
    failure ??= { reason };
    wake();
  };
  const isHungry = (): boolean => !isBusy && !failure && !stream.destroyed && stream.bytesWritten === written;
  const write = async (): Promise<void> => {
    isBusy = true;
    // A small member gets small steps, since what lies beyond its end has to be given back.
    piece = await gathered(input, Math.min(written / 4, NATIVE_INPUT));
    written += piece.length;
    stream.write(piece, (error) => {
      isBusy = Boolean(error);
      wake();
    });
    input.prepare();
  };
  // No output waits for the source, so only what is at hand is taken early.
  const writeAhead = (): void => {
    if (isHungry() && outputs.length < STEPS_AHEAD && input.prepare()) write().catch(fail);
  };
  stream.on('error', ({ message }) => fail(damagedGzip(message)));
  stream.on('data', (output) => {
    if (outputs.push(output) >= STEPS_AHEAD) stream.pause();
    wake();
  });
  try {
    for (;;) {
      const output = outputs.shift();
      stream.resume();
      if (output) {
        writeAhead();
        for (const part of inPieces(output)) {
          yield part;
          // Only this thread can start zlib's next step.
          if (isBusy) await nextTurn();
          writeAhead();
        }
      } else if (failure) throw failure.reason;
      else if (isBusy || stream.readableLength > 0) await new Promise<void>((resolve) => (wake = resolve));
      else if (isHungry()) await write();
      else return input.giveBack(piece.subarray(stream.bytesWritten - written));
    }
  } finally {
    stream.destroy();
  }
}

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
    inflate: (input) => inflateAhead(zlib, input),
  };
}

/** Node's zlib is used in Node itself. Other runtimes imitate the module, but not how it counts the bytes that it used. */
export function bestInflater(): Inflater {
  const isNode = (globalThis.navigator?.userAgent ?? 'Node.js').startsWith('Node.js');
  const zlib = isNode ? globalThis.process?.getBuiltinModule?.('node:zlib') : undefined;
  return zlib?.crc32 ? nativeInflater(zlib) : portableInflater;
}
