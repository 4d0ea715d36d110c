import { Byte } from '../../scan/byte.js';
import { stringify } from '../../stream/reader.js';

/** Gathers valid items as NDJSON. */
export class ValidLines {
  length = 0;
  #buffer = Buffer.alloc(0);

  /** The item as it was written. A line end in it can only be white space, so it is safe to remove. */
  addWritten(bytes: Uint8Array, key: string | undefined, mayHoldLineEnds: boolean): void {
    if (key !== undefined) this.#addText(`[${JSON.stringify(key)},`);
    this.#reserve(bytes.length + 2);
    const buffer = this.#buffer;
    let { length } = this;
    if (mayHoldLineEnds) {
      for (let at = 0; at < bytes.length; at++) {
        const byte = bytes[at];
        if (byte !== Byte.LineFeed && byte !== Byte.CarriageReturn) buffer[length++] = byte;
      }
    } else {
      buffer.set(bytes, length);
      length += bytes.length;
    }
    if (key !== undefined) buffer[length++] = Byte.CloseBracket;
    buffer[length++] = Byte.LineFeed;
    this.length = length;
  }

  addParsed(value: unknown): void {
    this.#addText(`${stringify(value)}\n`);
  }

  /** Gives what has been gathered, in a buffer of its own that can be moved to another thread. */
  take(): Uint8Array | undefined {
    const { length } = this;
    this.length = 0;
    return length > 0 ? new Uint8Array(this.#buffer.subarray(0, length)) : undefined;
  }

  #addText(text: string): void {
    this.#reserve(Buffer.byteLength(text));
    this.length += this.#buffer.write(text, this.length);
  }

  #reserve(more: number): void {
    if (this.length + more <= this.#buffer.length) return;
    const larger = Buffer.allocUnsafe(2 * this.length + more);
    this.#buffer.copy(larger, 0, 0, this.length);
    this.#buffer = larger;
  }
}
