import { Byte } from '../../scan/byte.js';
import { Item, Slot } from '../../scan/layout.js';
import { AS_WRITTEN } from '../../schema/signals.js';
import type { RunListener } from '../framing/batch.js';
import { type ItemTraits, JsonTexts } from './json-texts.js';

const LONG_TEXT = 256 * 1024;
const encoder = new TextEncoder();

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

/** Gathers valid items, each on one line and followed by a separator. A line end in an item can only be white space. */
export class JsonBytes {
  #length = 0;
  #buffer = new Uint8Array();
  readonly #separator: number;
  readonly #parsed: JsonTexts;

  constructor(separator: '\n' | ',') {
    this.#separator = separator.charCodeAt(0);
    this.#parsed = new JsonTexts(separator);
  }

  /** About the `length`, with nothing encoded for it. It is 0 only if there are no items. */
  get size(): number {
    return this.#length + this.#parsed.length;
  }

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
    buffer[length++] = this.#separator;
    this.#length = length;
  }

  /**
   * Items as they were written, in one copy. Where one byte stands between two, a separator takes its place. After a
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
      buffer[length++] = this.#separator;
      if (item === last) break;
    }
    this.#length = length;
  };

  /** The schema's output for the item that was given last. Throws if that cannot be written. */
  addParsed(value: unknown, from: ItemTraits & { readonly lastWritten: { readonly bytes: Uint8Array } }): void {
    if (value === AS_WRITTEN) this.addWritten(from.lastWritten.bytes, undefined, false);
    else this.#parsed.add(value, from);
  }

  /** Gives what has been gathered, which lasts until more is added. */
  take(): Uint8Array<ArrayBuffer> | undefined {
    const { length } = this;
    this.#length = 0;
    return length > 0 ? this.#buffer.subarray(0, length) : undefined;
  }

  /** Puts the bytes `gap` after what has been gathered, and gives where. */
  #copy(bytes: Uint8Array, gap = 0): number {
    const start = this.length + gap;
    this.#reserve(gap + bytes.length);
    this.#buffer.set(bytes, start);
    return start;
  }

  #addText(text: string): void {
    // Room for three bytes a character would be too much for a long text.
    const bytes = text.length < LONG_TEXT ? undefined : encoder.encode(text);
    this.#reserve(bytes?.length ?? 3 * text.length);
    if (bytes) this.#buffer.set(bytes, this.#length);
    this.#length += bytes?.length ?? encoder.encodeInto(text, this.#buffer.subarray(this.#length)).written;
  }

  /** With room for the bracket and the separator that end an item. */
  #reserve(more: number): void {
    if (this.#length + more + 2 <= this.#buffer.length) return;
    const larger = new Uint8Array(2 * this.#length + more + 2);
    larger.set(this.#buffer.subarray(0, this.#length));
    this.#buffer = larger;
  }
}
