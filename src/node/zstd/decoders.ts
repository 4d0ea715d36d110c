import type { Transform } from 'node:stream';
import * as zlib from 'node:zlib';
import { ignore } from '../../schema/values.js';
import { DecodingFailure } from '../../stream/errors.js';

/** For one frame. */
export interface FrameDecoder {
  /** Takes the next block, the first one with the frame's header. */
  decode(bytes: Uint8Array): Promise<Uint8Array[]>;
  /** Takes the frame's checksum, which may be empty. */
  finish(checksum: Uint8Array): Promise<Uint8Array[]>;
  close(): void;
}

export type NewDecoder = (hasChecksum: boolean) => FrameDecoder;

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

/** fzstd checks no checksum. */
export async function portableDecoder(): Promise<NewDecoder> {
  const [{ Decompress }, { create64 }] = await Promise.all([
    import('fzstd'),
    import('xxhash-wasm').then((module) => module.default()),
  ]);
  return (hasChecksum) => {
    const hash = hasChecksum ? create64() : undefined;
    const outputs: Uint8Array[] = [];
    const stream = new Decompress((output) => {
      hash?.update(output);
      outputs.push(output);
    });
    const push = (bytes: Uint8Array, isFinal: boolean): Uint8Array[] => {
      try {
        stream.push(bytes, isFinal);
      } catch (error) {
        throw damagedZstd((error as Error).message);
      }
      return outputs.splice(0);
    };
    return {
      decode: async (bytes) => push(bytes, false),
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
