import { Byte } from './ascii.js';

/** Zero bytes that must follow the data. No token holds a zero, so every routine stops there without a bounds check. */
export const PADDING = 8;

/** Deeper items are left to the interpreter, which keeps the recursion of generated code shallow. */
export const MAX_READER_DEPTH = 512;

/** What the routines that give a position return when the bytes are not what they should be. */
export const FAILED = -1;

let serial = 0;

function nextSerial(): number {
  // Kept small, so that the engine keeps it an integer.
  serial = (serial + 1) % 2 ** 30;
  return serial;
}

/** The bytes being read, and what a routine has to say beside its return value. */
export class Cursor {
  readonly id = nextSerial();
  bytes: Uint8Array;
  view: DataView;
  /** Where the data ends, and a number that differs from that of all other data, for those who keep a copy. */
  dataEnd = 0;
  version = 0;
  /** Where the value that was last read ends. */
  end = 0;
  /** Line ends passed so far, and the position of the last, so that reading a part twice counts them once. */
  lineEnds = 0;
  lastLineEnd = -1;
  itemStart = 0;
  /** Bytes of this item that were passed over in search of a tag, and will be read again. */
  searched = 0;

  constructor(
    bytes: Uint8Array,
    readonly maxDepth: number,
    /** Whether a line end is white space. In NDJSON it is the end of the item. */
    readonly multiline: boolean,
  ) {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }

  use(bytes: Uint8Array): void {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }

  /** For whoever has changed the bytes. */
  noteData(end: number): void {
    this.dataEnd = end;
    this.version = nextSerial();
  }

  beginItem(start: number): void {
    this.itemStart = start;
    this.searched = 0;
    this.lineEnds = 0;
    this.lastLineEnd = -1;
  }
}

const FOUR_SPACES = 0x20202020;

function skipLongSpace(cursor: Cursor, start: number): number {
  const { bytes, view } = cursor;
  for (let at = start; ; at++) {
    const byte = bytes[at];
    if (byte === Byte.Space || byte === Byte.Tab) continue;
    if ((byte !== Byte.LineFeed && byte !== Byte.CarriageReturn) || !cursor.multiline) return at;
    if (at > cursor.lastLineEnd && (byte === Byte.CarriageReturn || bytes[at - 1] !== Byte.CarriageReturn)) {
      cursor.lineEnds++;
      cursor.lastLineEnd = at;
    }
    while (view.getInt32(at + 1, true) === FOUR_SPACES) at += 4;
  }
}

/** For a position that holds a space or a control byte. Small, so that the common single space is inlined. */
export function skipSpace(cursor: Cursor, at: number): number {
  const { bytes } = cursor;
  return bytes[at] === Byte.Space && bytes[at + 1] > Byte.Space ? at + 1 : skipLongSpace(cursor, at);
}
