// In this file `start` is the position after a string's opening quote.
import { countCodePoints } from '../../schema/checks/size.js';
import { Byte, ESCAPES, HEX_VALUES } from './ascii.js';
import { type Cursor, FAILED } from './cursor.js';
import { asciiText, decodeUtf8, UNITS, unitsText } from './text.js';

/**
 * Sets the top bit of the first of four bytes that is not plain: a quote, a backslash, a control or a non-ASCII byte.
 *
 * Subtracting from a byte sets its top bit if the byte was smaller. `^ 0x02` turns the quote 0x22 into 0x20 and leaves
 * controls below that, so `- 0x21` flags them all; `^ 0x5c` turns a backslash into 0, which `- 1` flags. A non-ASCII
 * byte keeps its top bit in at least one of the two. For `ab"c`, the word 0x63226261 gives 0x00800000: byte 2. A borrow
 * only travels to later bytes, so the first flag is always right.
 */
function flagsOf(word: number): number {
  return (((word ^ 0x02020202) - 0x21212121) | ((word ^ 0x5c5c5c5c) - 0x01010101)) & 0x80808080;
}

const firstFlagged = (flags: number): number => (31 - Math.clz32(flags & -flags)) >> 3;

/** The position of the first byte that is not plain, looking at four bytes at a time. */
export function plainEnd(view: DataView, start: number): number {
  for (let at = start; ; at += 4) {
    const flags = flagsOf(view.getInt32(at, true));
    if (flags !== 0) return at + firstFlagged(flags);
  }
}

/** The code unit of the four hexadecimal digits at `at`; negative if they are not that. */
function hexUnit(bytes: Uint8Array, at: number): number {
  return (
    (HEX_VALUES[bytes[at]] << 12) |
    (HEX_VALUES[bytes[at + 1]] << 8) |
    (HEX_VALUES[bytes[at + 2]] << 4) |
    HEX_VALUES[bytes[at + 3]]
  );
}

/** The code point of the UTF-8 sequence at `at`, or FAILED for a stray, overlong, surrogate or too large one. */
export function codePointAt(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  // A continuation byte is 10xxxxxx, so flipping its top bit leaves a value under 0x40.
  const second = bytes[at + 1] ^ 0x80;
  if (lead < 0xe0) return lead >= 0xc2 && second < 0x40 ? ((lead & 0x1f) << 6) | second : FAILED;
  const third = bytes[at + 2] ^ 0x80;
  if (lead < 0xf0) {
    const point = ((lead & 0x0f) << 12) | (second << 6) | third;
    return (second | third) < 0x40 && point >= 0x800 && (point & 0xf800) !== 0xd800 ? point : FAILED;
  }
  const fourth = bytes[at + 3] ^ 0x80;
  const point = ((lead & 0x0f) << 18) | (second << 12) | (third << 6) | fourth;
  return (second | third | fourth) < 0x40 && point >= 0x10000 && point <= 0x10ffff ? point : FAILED;
}

export function utf8Length(point: number): number {
  return point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
}

/** Checks a string from its first byte that is not plain. Gives the position after it. */
function skipRich(cursor: Cursor, from: number): number {
  const { bytes, view } = cursor;
  let at = from;
  for (;;) {
    const byte = bytes[at];
    if (byte === Byte.Quote) return at + 1;
    if (byte >= Byte.FirstNonAscii) {
      const point = codePointAt(bytes, at);
      if (point < 0) return FAILED;
      at += utf8Length(point);
    } else if (byte !== Byte.Backslash) {
      if (byte < Byte.Space) return FAILED;
      at = plainEnd(view, at);
    } else if (ESCAPES[bytes[at + 1]] !== 0) at += 2;
    else if (bytes[at + 1] === Byte.LowerU && hexUnit(bytes, at + 2) >= 0) at += 6;
    else return FAILED;
  }
}

/** Checks a string and gives the position after it. */
export function skipString(cursor: Cursor, start: number): number {
  const end = plainEnd(cursor.view, start);
  return cursor.bytes[end] === Byte.Quote ? end + 1 : skipRich(cursor, end);
}

function readLong(cursor: Cursor, start: number): string | undefined {
  const end = skipString(cursor, start);
  if (end < 0) return undefined;
  cursor.end = end;
  return JSON.parse(decodeUtf8(cursor.bytes, start - 1, end));
}

function readRich(cursor: Cursor, start: number): string | undefined {
  const { bytes, view } = cursor;
  const units = UNITS;
  let at = start;
  for (let length = 0; length < units.length - 4; ) {
    const word = view.getInt32(at, true);
    const byte = word & 0xff;
    if (byte >= Byte.FirstNonAscii) {
      const point = codePointAt(bytes, at);
      if (point < 0) return undefined;
      at += utf8Length(point);
      if (point > 0xffff) units[length++] = 0xd7c0 + (point >> 10);
      units[length++] = point > 0xffff ? 0xdc00 | (point & 0x3ff) : point;
    } else if (byte === Byte.Backslash) {
      const letter = (word >> 8) & 0xff;
      const unit = letter === Byte.LowerU ? hexUnit(bytes, at + 2) : ESCAPES[letter] || FAILED;
      if (unit < 0) return undefined;
      units[length++] = unit;
      at += letter === Byte.LowerU ? 6 : 2;
    } else if (byte === Byte.Quote) {
      cursor.end = at + 1;
      return unitsText(length);
    } else {
      if (byte < Byte.Space) return undefined;
      // All four are written, and those that are not plain are then written over.
      units[length] = byte;
      units[length + 1] = (word >> 8) & 0xff;
      units[length + 2] = (word >> 16) & 0xff;
      units[length + 3] = word >>> 24;
      const flags = flagsOf(word);
      const plain = flags === 0 ? 4 : firstFlagged(flags);
      length += plain;
      at += plain;
    }
  }
  return readLong(cursor, start);
}

/** Gives the string and sets `cursor.end`, or gives `undefined`. */
export function readString(cursor: Cursor, start: number): string | undefined {
  const end = plainEnd(cursor.view, start);
  if (cursor.bytes[end] !== Byte.Quote) return readRich(cursor, start);
  cursor.end = end + 1;
  return asciiText(cursor.bytes, start, end);
}

/** Gives the string's length and sets `cursor.end`, or gives FAILED. A plain string is not built. */
export function measureString(cursor: Cursor, start: number, inCodePoints: boolean): number {
  const end = plainEnd(cursor.view, start);
  if (cursor.bytes[end] !== Byte.Quote) {
    const text = readRich(cursor, start);
    return text === undefined ? FAILED : inCodePoints ? countCodePoints(text) : text.length;
  }
  cursor.end = end + 1;
  return end - start;
}
