import { type Turns, WORK_OF_ITEM } from '../../limits/turns.js';
import { formatSize } from '../../limits/units.js';
import type { Watch } from '../../limits/watch.js';
import type { Window } from '../../scan/window.js';
import type { StreamSettings } from '../calls/options.js';
import { DecodingFailure, StreamFailure } from '../errors.js';
import { Chunks } from './chunks.js';
import { Decoder } from './decoder.js';
import type { Source } from './source.js';
import { MASKED_START_BYTES, startOf } from './start.js';
import { WorkLimit } from './work-limit.js';

/** Moves the input into a window, a piece at a time, as far as `maxBytes`. */
export class Feeder {
  /** How many bytes it has moved. */
  bytes = 0;
  readonly chunks: Chunks;
  readonly #stream: Decoder;
  readonly #work: WorkLimit;
  readonly #turns: Turns;
  readonly #maxBytes: number;
  readonly #settings: StreamSettings;
  readonly #masked: Source['masked'];
  /** Copies of the first pieces, under a path that may not be found. */
  readonly #first: Uint8Array[] = [];
  #exceeded = false;
  #lastLength = 0;

  constructor(source: Source, settings: StreamSettings, watch: Watch) {
    this.#work = new WorkLimit(settings.maxBytes, (work) => watch.checkIn(work));
    this.#turns = watch.turns;
    this.chunks = new Chunks(source, watch);
    this.#stream = new Decoder(this.chunks, settings.encoding, source, this.#work);
    this.#maxBytes = settings.maxBytes;
    this.#settings = settings;
    this.#masked = source.masked;
  }

  async feed(window: Window): Promise<void> {
    // Only now, so that the items within the limit come first, wherever the chunks were cut.
    if (this.#exceeded) {
      const reason = `The input is larger than maxBytes (${formatSize(this.#maxBytes)})`;
      throw new StreamFailure('max_bytes', reason, { offset: this.#maxBytes });
    }
    // Before the read, so that no turn stands between an item's end and its delivery.
    if (this.#turns.isDue(this.#lastLength + WORK_OF_ITEM)) await this.#turns.take();
    let piece: Uint8Array | undefined;
    try {
      piece = await this.#stream.read();
    } catch (error) {
      // The stages that decode do not know how far the text has come.
      if (error instanceof DecodingFailure) throw new StreamFailure(error.code, error.reason, { offset: this.bytes });
      throw error;
    }
    if (!piece) {
      window.ended = true;
      return;
    }
    if (this.bytes < MASKED_START_BYTES && this.#settings.path.length > 0)
      this.#first.push(new Uint8Array(piece.subarray(0, MASKED_START_BYTES)));
    this.#lastLength = piece.length;
    const allowed = this.#maxBytes - this.bytes;
    this.#exceeded = piece.length > allowed;
    window.append(this.#exceeded ? piece.subarray(0, allowed) : piece);
    this.bytes += Math.min(piece.length, allowed);
    this.#work.given = this.bytes;
  }

  /** For a failure's `body`. */
  start(): Promise<string> {
    return startOf(async () => this.#first.shift() ?? this.#stream.read(), this.#settings, this.#masked);
  }

  close(): Promise<void> {
    return this.#stream.close();
  }
}
