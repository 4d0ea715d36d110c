import { formatSize } from '../../limits/units.js';
import { DecodingFailure } from '../errors.js';
import type { ByteStream } from './byte-stream.js';

// Headers and names, which a very small limit must not refuse.
const ALLOWANCE = 256 * 1024;
// A gzip member of its own for each two-byte line takes eleven times what it gives.
const MOST_TAKEN_PER_BYTE_GIVEN = 16;

/** Compressed data can take any time and give nothing, which `maxBytes` would never see. This counts what it takes. */
export class WorkLimit {
  /** What has come out of the last decompressor. Its owner keeps this up to date. */
  given = 0;
  readonly #maxBytes: number;
  readonly #checkIn: (work: number) => unknown;

  /** `checkIn` is awaited between pieces, and throws if the work has been called off. */
  constructor(maxBytes: number, checkIn: (work: number) => unknown) {
    this.#maxBytes = maxBytes;
    this.#checkIn = checkIn;
  }

  /** For the input of each decompressor. */
  guard(stream: ByteStream): ByteStream {
    let taken = 0;
    const charge = async (bytes: number): Promise<void> => {
      await this.#checkIn(bytes);
      taken += bytes;
      if (taken <= ALLOWANCE + this.#maxBytes + MOST_TAKEN_PER_BYTE_GIVEN * this.given) return;
      throw new DecodingFailure(
        'max_bytes',
        `More than maxBytes (${formatSize(this.#maxBytes)}) of the compressed input holds no data`,
      );
    };
    let lastLength = 0;
    return {
      charge,
      prepare: () => stream.prepare?.() === true,
      read: async () => {
        // Only now has the last piece had its chance to give something.
        await charge(lastLength);
        const piece = await stream.read();
        lastLength = piece?.length ?? 0;
        return piece;
      },
    };
  }
}
