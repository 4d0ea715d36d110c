import type { Transform } from 'node:stream';
import * as zlib from 'node:zlib';
import { ignore } from '../../schema/values.js';
import { DecodingFailure } from '../../stream/errors.js';
import { Xxh64 } from './xxh64.js';

/** For one frame. */
export interface FrameDecoder {
  /** Takes the next block, the first one with the frame's header. */
  decode(bytes: Uint8Array): Promise<Uint8Array[]>;
  /** Takes the frame's checksum, which may be empty. */
  finish(checksum: Uint8Array): Promise<Uint8Array[]>;
  close(): void;
}

export interface FrameHeader {
  /** Of the contents, if the frame states it. */
  readonly size: number | undefined;
  readonly windowSize: number;
  readonly hasChecksum: boolean;
}

export type NewDecoder = (header: FrameHeader) => FrameDecoder;

export function damagedZstd(detail: string): DecodingFailure {
  return new DecodingFailure('encoding', `The zstd data is damaged: ${detail}`);
}

// More than a block gives, so that each takes one trip to zlib's thread.
const NATIVE_OUTPUT = 256 * 1024;

function nativeDecoder(stream: Transform): FrameDecoder {
  const outputs: Uint8Array[] = [];
  let fail: (error: Error) => void = ignore;
  stream.on('data', (output) => outputs.push(output)).on('error', (error) => fail(damagedZstd(error.message)));
  const until = (begin: (done: () => void) => void): Promise<Uint8Array[]> =>
    new Promise((resolve, reject) => {
      fail = reject;
      begin(() => resolve(outputs.splice(0)));
    });
  return {
    decode: (bytes) => until((done) => stream.write(bytes, (error) => error || done())),
    finish: (checksum) => until((done) => (stream.readableEnded ? done() : stream.once('end', done).end(checksum))),
    close: () => stream.destroy(),
  };
}

/**
 * fzstd 0.1.1 reads an offset out of four bytes, and loses the top bit of one that is longer than this. It then copies
 * from the wrong place without an error: https://github.com/101arrowz/fzstd/pull/22
 */
const LONGEST_SAFE_OFFSET = 2 ** 26 + 2 ** 25 - 4;

/** An offset reaches no further back than the window, nor than the start of the frame's contents. */
function refuseLongOffsets(windowSize: number, size: number): void {
  if (Math.min(windowSize, size) <= LONGEST_SAFE_OFFSET) return;
  throw new DecodingFailure(
    'encoding',
    'The zstd data needs Node 22.15 or later, since both its window and its contents reach 96 MB. ' +
      'Or unpack it first, as with zstd -dc',
  );
}

/** fzstd checks no checksum. */
export async function portableDecoder(): Promise<NewDecoder> {
  const { Decompress } = await import('fzstd');
  return ({ size: statedSize, windowSize, hasChecksum }) => {
    refuseLongOffsets(windowSize, statedSize ?? 0);
    const hash = hasChecksum ? new Xxh64() : undefined;
    const outputs: Uint8Array[] = [];
    let size = 0;
    const stream = new Decompress((output) => {
      size += output.length;
      hash?.update(output);
      outputs.push(output);
    });
    const push = (bytes: Uint8Array, isFinal: boolean): Uint8Array[] => {
      try {
        stream.push(bytes, isFinal);
      } catch (error) {
        throw damagedZstd((error as Error).message);
      }
      refuseLongOffsets(windowSize, size);
      return outputs.splice(0);
    };
    return {
      // In two pieces, because fzstd lets go of earlier blocks only when it has pieces to join.
      decode: async (bytes) => [...push(bytes.subarray(0, 1), false), ...push(bytes.subarray(1), false)],
      finish: async (checksum) => {
        const rest = push(checksum, true);
        if (hash && Number(hash.digest() & 0xffffffffn) !== Buffer.from(checksum).readUInt32LE())
          throw damagedZstd('its checksum does not match, so the items before this may be wrong');
        return rest;
      },
      close: ignore,
    };
  };
}

export async function bestDecoder(): Promise<NewDecoder> {
  const create: ((options: object) => Transform) | undefined = Reflect.get(zlib, 'createZstdDecompress');
  return create ? () => nativeDecoder(create({ chunkSize: NATIVE_OUTPUT })) : portableDecoder();
}
