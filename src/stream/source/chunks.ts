import { WORK_OF_ITEM } from '../../limits/turns.js';
import type { Watch } from '../../limits/watch.js';
import { ignore, typeName } from '../../schema/values.js';
import { type ByteStream, MAX_PIECE } from './byte-stream.js';
import { isBuffer, isInput, SEVERAL_INPUTS } from './input.js';
import type { Pulled, Source } from './source.js';
import { TextPieces } from './text.js';

function bytesOf(chunk: unknown): Uint8Array {
  if (ArrayBuffer.isView(chunk)) return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
  if (isBuffer(chunk)) return new Uint8Array(chunk);
  if (isInput(chunk)) throw new TypeError(SEVERAL_INPUTS);
  throw new TypeError(`A chunk must be bytes or a string, not ${typeName(chunk)}. For parsed values, use safeParse`);
}

/** A source's chunks as bytes, read under the time limits. */
export class Chunks implements ByteStream {
  /** Whether the source gave strings, which need no decoding. */
  isText = false;
  /** How many bytes it has given. */
  bytes = 0;
  readonly #source: Source;
  readonly #watch: Watch;
  readonly #text = new TextPieces();
  #chunk: Uint8Array | string = '';
  #at = 0;
  #state: 'idle' | 'reading' | 'over' = 'idle';
  /** A read that nobody waits for yet, and so is under no time limit. */
  #early: { step: Promise<Pulled>; hasChunk: boolean } | undefined;

  constructor(source: Source, watch: Watch) {
    this.#source = source;
    this.#watch = watch;
  }

  async read(): Promise<Uint8Array | undefined> {
    for (;;) {
      const chunk = this.#chunk;
      if (this.#text.isHolding && (this.#state === 'over' || typeof chunk !== 'string')) {
        return this.#count(this.#text.encode('', true));
      }
      if (this.#at < chunk.length) {
        const start = this.#at;
        const most = this.#source.pieceBytes ?? MAX_PIECE;
        this.#at += most;
        if (typeof chunk !== 'string')
          return this.#count(chunk.length > most ? chunk.subarray(start, this.#at) : chunk);
        const bytes = this.#text.encode(chunk.slice(start, this.#at), false);
        if (bytes.length > 0) return this.#count(bytes);
      } else if (this.#state === 'over' && !this.#early) return undefined;
      else {
        this.#accept(await this.#watch.wait(this.#pull, true));
        // Nothing further on would hear of empty chunks, of which there may be no end.
        if (this.#chunk.length === 0 && this.#state === 'idle') await this.#watch.checkIn(WORK_OF_ITEM);
      }
    }
  }

  #count(piece: Uint8Array): Uint8Array {
    this.bytes += piece.length;
    return piece;
  }

  prepare(): boolean {
    if (this.#at < this.#chunk.length) return true;
    if (!this.#early && this.#state === 'idle') {
      const early = { step: (async () => this.#pull())(), hasChunk: false };
      early.step.then(({ value }) => {
        early.hasChunk = ArrayBuffer.isView(value) && value.byteLength > 0;
      }, ignore);
      this.#early = early;
    }
    return this.#early?.hasChunk === true;
  }

  readonly #pull = (): Promise<Pulled> => {
    const early = this.#early;
    this.#early = undefined;
    if (early) return early.step;
    try {
      const step = Promise.resolve(this.#source.read());
      if (this.#state === 'idle') this.#state = 'reading';
      step.then(undefined, this.#noteFailure);
      return step;
    } catch (error) {
      this.#noteFailure();
      throw error;
    }
  };

  readonly #noteFailure = (): void => {
    this.#state = 'over';
  };

  #accept({ done, value }: Pulled): void {
    if (this.#state !== 'over') this.#state = done ? 'over' : 'idle';
    this.isText ||= !done && typeof value === 'string';
    this.#chunk = done ? '' : typeof value === 'string' ? value : bytesOf(value);
    this.#at = 0;
  }

  /** Cancels the source unless it is over. A failure to cancel must not hide the reason for cancelling. */
  async close(): Promise<void> {
    const state = this.#state;
    this.#state = 'over';
    this.#chunk = '';
    this.#early = undefined;
    let timer: ReturnType<typeof setTimeout> | undefined;
    try {
      const cancelled = state === 'over' ? undefined : this.#source.cancel(state === 'reading');
      const tidied = Promise.resolve(cancelled).catch(ignore);
      this.#source.release?.();
      // A stalled generator, or one branch of a teed stream, may never finish cancelling.
      if (cancelled) await Promise.race([tidied, new Promise((resolve) => (timer = setTimeout(resolve)))]);
    } catch {
      // The source is no longer ours to worry about.
    } finally {
      if (timer !== undefined) clearTimeout(timer);
    }
  }
}
