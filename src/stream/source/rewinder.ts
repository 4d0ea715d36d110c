import type { ByteStream } from './byte-stream.js';
import { concatenate } from './text.js';

const NO_BYTES: Uint8Array = new Uint8Array();

/** A byte stream that can be looked into, and can take back what was read too early. */
export class Rewinder implements ByteStream {
  readonly #stream: ByteStream;
  #held: Uint8Array | undefined;
  #ended = false;

  constructor(stream: ByteStream) {
    this.#stream = stream;
  }

  read(): Promise<Uint8Array | undefined> {
    const held = this.#held;
    this.#held = undefined;
    return held || this.#ended ? Promise.resolve(held) : this.#stream.read();
  }

  prepare(): boolean {
    return this.#held !== undefined || (!this.#ended && this.#stream.prepare?.() === true);
  }

  /** Takes back the end of the piece that was read last. */
  unread(rest: Uint8Array): void {
    this.#held = rest.length > 0 ? rest : undefined;
  }

  /** The bytes at the front, read until there are some and they are `enough`, or the stream ends. They stay to be read. */
  async peek(enough: (head: Uint8Array) => boolean): Promise<Uint8Array> {
    let head = this.#held ?? NO_BYTES;
    while (!this.#ended && (head.length === 0 || !enough(head))) {
      // A piece is valid only until the next read.
      if (head.length > 0) head = head.slice();
      const piece = await this.#stream.read();
      if (!piece) this.#ended = true;
      else head = head.length > 0 ? concatenate([head, piece]) : piece;
    }
    this.unread(head);
    return head;
  }
}
