import { ignore } from '../../schema/values.js';
import { DecodingFailure } from '../errors.js';
import type { ByteStream } from './byte-stream.js';
import type { Chunks } from './chunks.js';
import { gunzip } from './gzip.js';
import { bestInflater } from './inflaters.js';
import { Rewinder } from './rewinder.js';
import { isDecided, refusalOf, signatureOf, ZSTD } from './signatures.js';
import type { Source } from './source.js';
import { fromCodePage, fromUtf16 } from './transcode.js';
import type { WorkLimit } from './work-limit.js';

// A server may compress a file that is compressed already. An archive that holds itself would go on for ever.
const MAX_LAYERS = 3;

/** The input as UTF-8, whatever its first bytes or the `encoding` option say that it is. */
export class Decoder implements ByteStream {
  readonly #chunks: Chunks;
  readonly #encoding: string | undefined;
  readonly #source: Source;
  readonly #work: WorkLimit;
  readonly #stages: AsyncGenerator<Uint8Array, undefined>[] = [];
  #decoded: ByteStream | undefined;

  constructor(chunks: Chunks, encoding: string | undefined, source: Source, work: WorkLimit) {
    this.#source = source;
    this.#work = work;
    this.#chunks = chunks;
    this.#encoding = encoding;
    if (source.isMidFile) this.#decoded = this.#transcode(chunks, encoding);
  }

  read(): Promise<Uint8Array | undefined> {
    if (this.#decoded) return this.#decoded.read();
    return this.#decode(this.#chunks).then((decoded) => {
      this.#decoded = decoded;
      return decoded.read();
    });
  }

  close(): Promise<void> {
    for (const stage of this.#stages) stage.return(undefined).catch(ignore);
    return this.#chunks.close();
  }

  async #decode(stream: ByteStream): Promise<ByteStream> {
    const input = new Rewinder(stream);
    const signature = signatureOf(await input.peek((head) => isDecided(head, this.#encoding)), this.#encoding);
    if (typeof signature === 'object') {
      throw new DecodingFailure('format', refusalOf(signature));
    }
    if (signature === 'gzip' || signature === 'zstd') {
      const decompress =
        signature === 'gzip' ? (packed: ByteStream) => gunzip(packed, bestInflater()) : this.#source.unzstd;
      if (!decompress) throw new DecodingFailure('format', refusalOf(ZSTD));
      if (this.#stages.length === MAX_LAYERS)
        throw new DecodingFailure('format', `The input is ${signature} inside ${signature}, too many times over`);
      return this.#decode(this.#stage(decompress(this.#work.guard(input))));
    }
    if (signature === 'utf-32')
      throw new DecodingFailure('encoding', 'The input is UTF-32, which cannot be read. Save it as UTF-8');
    // A mark outranks the option, as it does in a browser.
    return this.#transcode(input, this.#chunks.isText ? undefined : (signature ?? this.#encoding));
  }

  #transcode(input: ByteStream, encoding: string | undefined): ByteStream {
    if (!encoding || encoding === 'utf-8') return input;
    const isWide = encoding.startsWith('utf-16');
    if (isWide) this.#source.onWide?.();
    return this.#stage(isWide ? fromUtf16(input, encoding === 'utf-16le') : fromCodePage(input, encoding));
  }

  #stage(pieces: AsyncGenerator<Uint8Array, undefined>): ByteStream {
    this.#stages.push(pieces);
    return {
      read: async () => {
        for (;;) {
          const { value } = await pieces.next();
          if (value?.length !== 0) return value;
        }
      },
    };
  }
}
