import { pipeline, Readable, type Transform } from 'node:stream';
import * as zlib from 'node:zlib';
import { printable } from '../../schema/text.js';
import { StreamFailure } from '../../stream/errors.js';
import { gunzip } from '../../stream/source/gzip.js';
import { bestInflater } from '../../stream/source/inflaters.js';
import { ignore } from '../../stream/source/input.js';

type Bytes = AsyncGenerator<Uint8Array, void>;

// Only gzip is asked for. The others are for servers that send them anyway, and for callers that ask themselves.
const DECOMPRESSORS = new Map<string, (() => Transform) | undefined>([
  ['br', zlib.createBrotliDecompress],
  ['deflate', zlib.createInflate],
  ['zstd', Reflect.get(zlib, 'createZstdDecompress')],
]);

async function* decompress(bytes: Bytes, coding: string): Bytes {
  const create = DECOMPRESSORS.get(coding);
  if (!create) throw new StreamFailure('encoding', `The Content-Encoding "${printable(coding, 40)}" cannot be read`);
  try {
    yield* pipeline(Readable.from(bytes, { objectMode: false }), create(), ignore);
  } catch (cause) {
    const { code, errno, message } = cause as NodeJS.ErrnoException;
    if (errno === undefined || !/^(Z_|ZSTD_|ERR__)/.test(code ?? '')) throw cause;
    const failure = code === 'Z_BUF_ERROR' ? 'truncated' : 'encoding';
    throw new StreamFailure(failure, `The response's ${coding} data is damaged: ${message}`, { cause });
  }
}

/** Undoes a Content-Encoding. It sits above resuming, since ranges count the encoded bytes. */
export function decoded(bytes: Bytes, encoding: string): Bytes {
  const codings = encoding
    .split(',')
    .map((coding) => coding.trim())
    .filter(Boolean);
  return codings.reduceRight((encoded: Bytes, coding): Bytes => {
    if (coding !== 'gzip' && coding !== 'x-gzip') return decompress(encoded, coding);
    return gunzip({ read: async () => (await encoded.next()).value ?? undefined }, bestInflater());
  }, bytes);
}
