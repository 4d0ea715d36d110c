import { DecodingFailure } from '../errors.js';
import type { ByteStream } from './byte-stream.js';
import type { Deflated } from './inflaters.js';
import { concatenate } from './text.js';

/** Compressed input, read in the amounts that its container asks for. */
export class Compressed implements Deflated {
  readonly #stream: ByteStream;
  readonly #unit: string;
  /** Read but unused, the next last. */
  readonly #held: Uint8Array[] = [];

  #isFresh = false;

  /** `unit` names what the input would end in the middle of. */
  constructor(stream: ByteStream, unit: string) {
    this.#unit = unit;
    this.#stream = stream;
  }

  /** A copy, so that reading ahead leaves it valid. */
  #read(): Promise<Uint8Array | undefined> {
    this.#isFresh = true;
    return this.#stream.read().then((piece) => piece && new Uint8Array(piece));
  }

  prepare(): boolean {
    return this.#held.length > 0 || this.#stream.prepare?.() === true;
  }

  async next(most: number): Promise<Uint8Array> {
    const piece = this.#held.pop() ?? (await this.#read());
    if (!piece)
      throw new DecodingFailure('truncated', `The input ends in the middle of ${this.#unit}: it is truncated`);
    this.giveBack(piece.subarray(most));
    return piece.subarray(0, most);
  }

  giveBack(rest: Uint8Array): void {
    if (rest.length > 0) this.#held.push(rest);
  }

  async take(count: number): Promise<DataView> {
    const taken = new Uint8Array(count);
    for (let at = 0; at < count; ) {
      const piece = await this.next(count - at);
      taken.set(piece, at);
      at += piece.length;
    }
    return new DataView(taken.buffer);
  }

  /** All that is at hand, but only once for each piece that has been read. */
  takeFresh(): Uint8Array | undefined {
    const isFresh = this.#isFresh;
    this.#isFresh = false;
    return isFresh ? concatenate(this.#held.splice(0).reverse()) : undefined;
  }

  /** Moves to the first byte that passes `test`. Gives false if the input ends first. */
  async seek(test: (byte: number) => boolean): Promise<boolean> {
    for (;;) {
      const piece = this.#held.pop() ?? (await this.#read());
      if (!piece) return false;
      const at = piece.findIndex(test);
      if (at < 0) continue;
      this.giveBack(piece.subarray(at));
      return true;
    }
  }
}
