import { Byte } from '../../scan/byte.js';
import { Item, Slot } from '../../scan/layout.js';
import { type ItemTraits, JsonTexts, type RunListener } from '../../stream/reader.js';

const LONG_TEXT = 256 * 1024;

/** Moves the bytes in `[start, end)` back to `to`, without their line ends. Gives where they end then. */
function moveAsOneLine(buffer: Uint8Array, to: number, start: number, end: number): number {
  let length = to;
  for (let at = start; at < end; at++) {
    const byte = buffer[at];
    if (byte !== Byte.LineFeed && byte !== Byte.CarriageReturn) buffer[length++] = byte;
  }
  return length;
}

/** How many items follow another with nothing between, as in `{}{}`. Each needs a byte more than it had. */
function touchingIn(tape: Int32Array, first: number, last: number): number {
  let count = 0;
  for (let item = first; item !== last; ) {
    const end = tape[item + Item.End];
    item = tape[item + Slot.Next] >> 2;
    if (tape[item + Item.Start] === end) count++;
  }
  return count;
}

/** Gathers valid items as NDJSON. A line end in an item can only be white space, so it is safe to remove. */
export class ValidLines {
  #length = 0;
  #buffer = Buffer.alloc(0);
  readonly #parsed = new JsonTexts('\n');

  /** In bytes, so the parsed items are encoded first. */
  get length(): number {
    if (this.#parsed.length > 0) this.#addText(this.#parsed.take());
    return this.#length;
  }

  /** The item as it was written. */
  addWritten(bytes: Uint8Array, key: string | undefined, mayHoldLineEnds: boolean): void {
    if (key !== undefined) this.#addText(`[${JSON.stringify(key)},`);
    const start = this.#copy(bytes);
    const end = start + bytes.length;
    const buffer = this.#buffer;
    let length = mayHoldLineEnds ? moveAsOneLine(buffer, start, start, end) : end;
    if (key !== undefined) buffer[length++] = Byte.CloseBracket;
    buffer[length++] = Byte.LineFeed;
    this.#length = length;
  }

  /**
   * Items as they were written, in one copy. Where one byte stands between two, a line feed takes its place. After a
   * longer gap, the items are moved up to close it.
   */
  readonly addRun: RunListener = (bytes, shift, tape, first, last) => {
    const address = tape[first + Item.Start];
    const run = bytes.subarray(address - shift, tape[last + Item.End] - shift);
    const toBuffer = this.#copy(run, touchingIn(tape, first, last)) - address;
    const buffer = this.#buffer;
    let length = this.#length;
    for (let item = first; ; item = tape[item + Slot.Next] >> 2) {
      const start = tape[item + Item.Start] + toBuffer;
      const end = tape[item + Item.End] + toBuffer;
      if (tape[item + Item.StartLine] !== tape[item + Item.EndLine]) length = moveAsOneLine(buffer, length, start, end);
      else {
        if (start !== length) buffer.copyWithin(length, start, end);
        length += end - start;
      }
      buffer[length++] = Byte.LineFeed;
      if (item === last) break;
    }
    this.#length = length;
  };

  addParsed(value: unknown, traits: ItemTraits): void {
    this.#parsed.add(value, traits);
  }

  /** Gives what has been gathered, which lasts until more is added. */
  take(): Uint8Array | undefined {
    const { length } = this;
    this.#length = 0;
    return length > 0 ? this.#buffer.subarray(0, length) : undefined;
  }

  /** Puts the bytes `gap` after what has been gathered, and gives where. */
  #copy(bytes: Uint8Array, gap = 0): number {
    this.#reserve(gap + bytes.length);
    this.#buffer.set(bytes, this.#length + gap);
    return this.#length + gap;
  }

  #addText(text: string): void {
    // Counting the bytes is a pass of its own, which only a long text is worth.
    this.#reserve(text.length < LONG_TEXT ? 3 * text.length : Buffer.byteLength(text));
    this.#length += this.#buffer.write(text, this.#length);
  }

  /** With room for the bracket and the line feed that end an item. */
  #reserve(more: number): void {
    if (this.#length + more + 2 <= this.#buffer.length) return;
    const larger = Buffer.allocUnsafe(2 * this.#length + more + 2);
    this.#buffer.copy(larger, 0, 0, this.#length);
    this.#buffer = larger;
  }
}
