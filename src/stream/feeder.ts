import { formatSize } from '../limits/units.js';
import type { Watch } from '../limits/watch.js';
import { StreamFailure } from './errors.js';
import type { Window } from './framing/window.js';
import type { StreamSettings } from './options.js';
import { type ByteStream, Chunks } from './source/chunks.js';
import type { Source } from './source/input.js';

/** Moves the input into a window, a piece at a time, as far as `maxBytes`. */
export class Feeder {
  /** How many bytes it has moved. */
  bytes = 0;
  readonly #chunks: Chunks;
  readonly #stream: ByteStream;
  readonly #maxBytes: number;
  #exceeded = false;

  constructor(source: Source, settings: StreamSettings, watch: Watch) {
    this.#chunks = new Chunks(source, watch);
    this.#stream = this.#chunks;
    this.#maxBytes = settings.maxBytes;
  }

  async feed(window: Window): Promise<void> {
    // Only now, so that the items within the limit come first, wherever the chunks were cut.
    if (this.#exceeded) {
      const reason = `The input is larger than maxBytes (${formatSize(this.#maxBytes)})`;
      throw new StreamFailure('max_bytes', reason, { offset: this.#maxBytes });
    }
    const piece = await this.#stream.read();
    if (!piece) {
      window.ended = true;
      return;
    }
    const allowed = this.#maxBytes - this.bytes;
    this.#exceeded = piece.length > allowed;
    window.append(this.#exceeded ? piece.subarray(0, allowed) : piece);
    this.bytes += Math.min(piece.length, allowed);
  }

  close(): Promise<void> {
    return this.#chunks.close();
  }
}
