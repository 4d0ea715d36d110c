import { Byte } from './byte.js';
import { BYTE_ORDER_MARK } from './characters.js';

export interface Position {
  /** From 1. */
  line: number;
  /** In bytes of UTF-8, from 0. */
  offset: number;
}

/** With a column if columns are being counted. */
export interface Spot extends Position {
  column: number | undefined;
}

/** Follows a window, to say in which column a byte stands however long ago its line began. */
export interface Columns {
  /** From 1, in characters. */
  at(window: Window, at: number): number;
  /** Hears that what lies before the window's position is about to be dropped. */
  drop(window: Window): void;
}

/** Zero bytes that follow the data. No token holds a zero, so every routine stops there without a bounds check. */
const PADDING = 8;
const LARGEST_IDLE_BUFFER = 1024 * 1024;

const EMPTY = new DataView(new ArrayBuffer(PADDING));
const NO_BYTES = new Uint8Array(EMPTY.buffer);

let lastVersion = 0;
/** The buffer that was released last, all zeros. To allocate one takes longer than to read a short input. */
let spare = EMPTY;

/** The part of the input that is in memory: from the start of the item being read to the last byte received. */
export class Window {
  bytes = NO_BYTES;
  view = EMPTY;
  /** Differs from that of all other contents of any window, for those who keep a copy. */
  version = -1;
  /** What lies before `at` is done with, and is dropped when more comes. */
  at = 0;
  end = 0;
  /** The input's offset of the buffer's first byte. */
  base = 0;
  /** The line that `at` is on. */
  line = 1;
  ended = false;
  /** The input's offset just after the last CR, where an LF would be part of the same line end. */
  #afterReturn = -1;
  /** No byte from here on has been written. */
  #furthestEnd = 0;
  readonly #maxItemBytes: number;
  readonly #columns: Columns | undefined;

  constructor(maxItemBytes: number, columns?: Columns) {
    this.#maxItemBytes = maxItemBytes;
    this.#columns = columns;
  }

  append(piece: Uint8Array): void {
    const { at, end } = this;
    const kept = end - at;
    this.#columns?.drop(this);
    const needed = kept + piece.length + PADDING;
    const room = this.bytes.length;
    if (needed > room || (room > LARGEST_IDLE_BUFFER && needed < room / 8)) {
      // Doubling keeps a long item linear, but there is no use for much more than the largest item allowed.
      // Outgrown buffers stay until they are collected, while untouched room costs nothing, so the middle sizes are left out.
      const growth = needed > LARGEST_IDLE_BUFFER && needed < 32 * LARGEST_IDLE_BUFFER ? 8 : 2;
      const size = Math.min(growth * needed, Math.max(needed, this.#maxItemBytes) + LARGEST_IDLE_BUFFER);
      this.view = spare.byteLength >= needed ? spare : new DataView(new ArrayBuffer(size));
      if (this.view === spare) spare = EMPTY;
      const bytes = new Uint8Array(this.view.buffer);
      bytes.set(this.bytes.subarray(at, end));
      this.bytes = bytes;
    } else if (at > 0) this.bytes.copyWithin(0, at, end);
    this.bytes.set(piece, kept);
    this.base += at;
    this.at = 0;
    this.end = kept + piece.length;
    this.#furthestEnd = Math.max(this.#furthestEnd, this.end);
    this.bytes.fill(0, this.end, this.end + PADDING);
    // Kept small, so that the engine keeps it an integer.
    lastVersion = (lastVersion + 1) % 2 ** 30;
    this.version = lastVersion;
  }

  /** Leaves the buffer to the next window. Nobody may hold a part of it, or read this window again. */
  release(): void {
    const { bytes, view } = this;
    if (bytes.length > LARGEST_IDLE_BUFFER || bytes.length <= spare.byteLength) return;
    // One input must never show in what is said about another.
    bytes.fill(0, 0, this.#furthestEnd);
    spare = view;
    this.bytes = NO_BYTES;
    this.view = EMPTY;
  }

  /** Whether the CR or LF at `at` begins a line end, and is not the second half of one. */
  beginsLineEnd(at: number): boolean {
    if (this.bytes[at] === Byte.LineFeed) return this.base + at !== this.#afterReturn;
    this.#afterReturn = this.base + at + 1;
    return true;
  }

  /** Moves over white space. Gives false if the data ran out. */
  skipSpace(): boolean {
    const { bytes } = this;
    let { at } = this;
    for (let byte = bytes[at]; byte <= Byte.Space; byte = bytes[++at]) {
      if (byte === Byte.LineFeed || byte === Byte.CarriageReturn) {
        if (this.beginsLineEnd(at)) this.line++;
      } else if (byte !== Byte.Space && byte !== Byte.Tab) break;
    }
    this.at = at;
    return at < this.end;
  }

  /** The same where a file may begin, and so a byte-order mark may stand: files get joined. */
  skipSpaceAndMarks(): boolean {
    while (this.skipSpace()) {
      const { bytes } = this;
      if (bytes[this.at] !== BYTE_ORDER_MARK[0]) return true;
      const differs = BYTE_ORDER_MARK.findIndex((byte, index) => bytes[this.at + index] !== byte);
      if (differs >= 0) return this.at + differs < this.end || this.ended;
      this.at += BYTE_ORDER_MARK.length;
    }
    return false;
  }

  position(at = this.at, line = this.line): Position {
    return { line, offset: this.base + at };
  }

  spot(at = this.at, line = this.line): Spot {
    return { line, offset: this.base + at, column: this.#columns?.at(this, at) };
  }
}
