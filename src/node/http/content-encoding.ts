import { pipeline, Readable, type Transform } from 'node:stream';
import * as zlib from 'node:zlib';
import { ignore } from '../../schema/values.js';
import { StreamFailure } from '../../stream/errors.js';
import type { ByteStream } from '../../stream/source/byte-stream.js';
import { gunzip } from '../../stream/source/gzip.js';
import { bestInflater } from '../../stream/source/inflaters.js';
import type { WorkLimit } from '../../stream/source/work-limit.js';
import { unzstd } from '../input.js';

type Bytes = AsyncGenerator<Uint8Array, void>;

/** As many as `fetch` takes. */
const MOST_CODINGS = 5;

async function* throughZlib(input: ByteStream, coding: string, create: (first: number) => Transform): Bytes {
  const first = await input.read();
  if (!first) return;
  const all = async function* (): Bytes {
    for (let piece: Uint8Array | undefined = first; piece; piece = await input.read()) yield piece;
  };
  try {
    yield* pipeline(Readable.from(all(), { objectMode: false }), create(first[0]), ignore);
  } catch (cause) {
    const { code, errno, message } = cause as NodeJS.ErrnoException;
    if (errno === undefined || !/^(Z_|ERR__)/.test(code ?? '')) throw cause;
    const failure = code === 'Z_BUF_ERROR' ? 'truncated' : 'encoding';
    throw new StreamFailure(failure, `The response's ${coding} data is damaged: ${message}`, { cause });
  }
}

const fromGzip = (input: ByteStream): Bytes => gunzip(input, bestInflater());
/** Some servers leave out the zlib header, whose low bits name the method 8. */
const createInflate = (first: number): Transform =>
  (first & 0x0f) === 8 ? zlib.createInflate() : zlib.createInflateRaw();

// Only gzip is asked for. The others are for servers that send them anyway, and for callers that ask themselves.
const DECODERS = new Map<string, (input: ByteStream) => Bytes>([
  ['gzip', fromGzip],
  ['x-gzip', fromGzip],
  ['br', (input) => throughZlib(input, 'br', () => zlib.createBrotliDecompress())],
  ['deflate', (input) => throughZlib(input, 'deflate', createInflate)],
  ['zstd', unzstd],
]);

/** Undoes a Content-Encoding. It sits above resuming, since ranges count the encoded bytes. */
export async function* decoded(bytes: Bytes, encoding: string, work: WorkLimit): Bytes {
  // Stores repeat whatever an upload put in that header, such as `aws-chunked` or a charset.
  const decoders = encoding.split(',').flatMap((coding) => DECODERS.get(coding.trim()) ?? []);
  if (decoders.length > MOST_CODINGS)
    throw new StreamFailure('encoding', 'The response is compressed too many times over');
  const output = decoders.reduceRight(
    (encoded: Bytes, decode) => decode(work.guard({ read: async () => (await encoded.next()).value ?? undefined })),
    bytes,
  );
  for await (const piece of output) {
    work.given += piece.length;
    yield piece;
  }
}
