import { ignore } from '../../schema/values.js';

/**
 * Writes blocks in order while the caller goes on. They may be made side by side, as gzip members are. Once a block has
 * failed no later one is written, and `add` and `drain` throw why.
 */
export class WriteQueue {
  readonly #write: (block: Uint8Array) => Promise<void>;
  readonly #room: number;
  /** For each block that the caller has not waited for: the end of its write. */
  readonly #writes: Promise<void>[] = [];
  #last = Promise.resolve();

  /** `room` is how many blocks may be unwritten while the caller goes on. This bounds the memory. */
  constructor(write: (block: Uint8Array) => Promise<void>, room: number) {
    this.#write = write;
    this.#room = room;
  }

  async add(block: Uint8Array | Promise<Uint8Array>): Promise<void> {
    this.#last = Promise.all([block, this.#last]).then(([bytes]) => this.#write(bytes));
    this.#last.catch(ignore);
    this.#writes.push(this.#last);
    if (this.#writes.length > this.#room) await this.#writes.shift();
  }

  drain(): Promise<void> {
    return this.#last;
  }
}
