// Buffers that carry valid items between threads go round, since new ones cost more than filling them does.

/** Room for a full batch, with the chunk that filled it. */
const BUFFER_BYTES = 1344 * 1024;
/** Enough for one part. */
const BUFFERS_FOR_PART = 8;

export class SpareBuffers {
  readonly #buffers: ArrayBuffer[];

  constructor(buffers: ArrayBuffer[] = []) {
    this.#buffers = buffers;
  }

  /** A copy that can be moved to another thread. */
  copyOf(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
    if (bytes.length < BUFFER_BYTES / 2 || bytes.length > BUFFER_BYTES) return new Uint8Array(bytes);
    const copy = new Uint8Array(this.#buffers.pop() ?? new ArrayBuffer(BUFFER_BYTES), 0, bytes.length);
    copy.set(bytes);
    return copy;
  }

  /** For a buffer that nobody reads any more. */
  keep(buffer: ArrayBuffer): void {
    if (buffer.byteLength === BUFFER_BYTES && this.#buffers.length < 4 * BUFFERS_FOR_PART) this.#buffers.push(buffer);
  }

  takeForPart(): ArrayBuffer[] {
    return this.#buffers.splice(0, BUFFERS_FOR_PART);
  }
}
