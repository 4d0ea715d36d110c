// In this file `start` is the address after a string's opening quote.
import { Byte } from '../byte';
import { Kind } from '../layout';
import { byteAt, DOUBT, fill, overflows, tape, tapeEnd } from './memory';

/** One bit for each byte that is not plain. As signed bytes, controls and all that is not ASCII are less than a space. */
// @inline
function specialsIn(bytes: v128): u32 {
  const marks = v128.or(i8x16.eq(bytes, i8x16.splat(<i8>Byte.Quote)), i8x16.eq(bytes, i8x16.splat(<i8>Byte.Backslash)));
  return i8x16.bitmask(v128.or(marks, i8x16.lt_s(bytes, i8x16.splat(<i8>Byte.Space))));
}

/** The first quote, backslash, control or non-ASCII byte. */
// @inline
export function plainEnd(start: u32): u32 {
  let at = start;
  let specials = specialsIn(v128.load(at));
  // Most strings end in the first vector, and so are spared the check of the stack that heads every loop.
  if (specials !== 0) return at + ctz(specials);
  do {
    at += 16;
    specials = specialsIn(v128.load(at));
  } while (specials === 0);
  return at + ctz(specials);
}

const ESCAPES = memory.data(256);
const HEX_VALUES = memory.data(256);

export function fillStringTables(): void {
  store<u8>(ESCAPES + Byte.Quote, Byte.Quote);
  store<u8>(ESCAPES + Byte.Backslash, Byte.Backslash);
  store<u8>(ESCAPES + Byte.Slash, Byte.Slash);
  store<u8>(ESCAPES + Byte.LowerB, Byte.Backspace);
  store<u8>(ESCAPES + Byte.LowerF, Byte.FormFeed);
  store<u8>(ESCAPES + Byte.LowerN, Byte.LineFeed);
  store<u8>(ESCAPES + Byte.LowerR, Byte.CarriageReturn);
  store<u8>(ESCAPES + Byte.LowerT, Byte.Tab);
  for (let byte: u32 = 0; byte < 256; byte++) {
    const digit = byte - Byte.Zero;
    const letter = (byte | Byte.CaseBit) - Byte.LowerA;
    store<i8>(HEX_VALUES + byte, digit < 10 ? digit : letter < 6 ? letter + 10 : -1);
  }
}

// @inline
function hexAt(at: u32): i32 {
  return load<i8>(HEX_VALUES + byteAt(at));
}

/** The code unit of the escape at `at`; negative if it is none. */
// @inline
function escapedUnit(at: u32): i32 {
  if (byteAt(at + 1) === Byte.LowerU) {
    return (hexAt(at + 2) << 12) | (hexAt(at + 3) << 8) | (hexAt(at + 4) << 4) | hexAt(at + 5);
  }
  const unit = <i32>byteAt(<u32>ESCAPES + byteAt(at + 1));
  return select(unit, -1, unit);
}

// @inline
function escapeLength(at: u32): u32 {
  return byteAt(at + 1) === Byte.LowerU ? 6 : 2;
}

// These take the four bytes from a lead byte on, and give the code point, or 0 for a stray, overlong, surrogate or too
// large sequence. The masks pick the fixed bits: C3 A9 is the word 0xa9c3, which matches 110xxxxx 10xxxxxx.

// @inline
function pointOfTwo(word: u32): u32 {
  const point = ((word & 0x1f) << 6) | ((word >> 8) & 0x3f);
  return (word & 0xc0e0) === 0x80c0 && point >= 0x80 ? point : 0;
}

// @inline
function pointOfThree(word: u32): u32 {
  const point = ((word & 0x0f) << 12) | ((word >> 2) & 0xfc0) | ((word >> 16) & 0x3f);
  return (word & 0xc0c0f0) === 0x8080e0 && point >= 0x800 && (point & 0xf800) !== 0xd800 ? point : 0;
}

// @inline
function pointOfFour(word: u32): u32 {
  const point = ((word & 7) << 18) | ((word << 4) & 0x3f000) | ((word >> 10) & 0xfc0) | ((word >> 24) & 0x3f);
  return (word & 0xc0c0c0f8) === 0x808080f0 && point - 0x10000 <= 0xfffff ? point : 0;
}

/** Checks a string from a byte that is not plain. */
export function skipRichString(from: u32): u32 {
  let at = from;
  while (true) {
    const word = load<u32>(at);
    const lead = word & 0xff;
    if (lead < <u32>Byte.FirstNonAscii) {
      if (lead === Byte.Quote) return at + 1;
      if (lead === Byte.Backslash) {
        if (escapedUnit(at) < 0) return DOUBT;
        at += escapeLength(at);
      } else if (lead < <u32>Byte.Space) return DOUBT;
      at = plainEnd(at);
    } else if (lead < 0xe0) {
      if (pointOfTwo(word) === 0) return DOUBT;
      at += 2;
    } else if (lead < 0xf0) {
      if (pointOfThree(word) === 0) return DOUBT;
      at += 3;
    } else {
      if (pointOfFour(word) === 0) return DOUBT;
      at += 4;
    }
  }
}

// @inline
export function skipString(start: u32): u32 {
  const end = plainEnd(start);
  return byteAt(end) === Byte.Quote ? end + 1 : skipRichString(end);
}

/** Checks a string and writes it to the tape as UTF-16. */
export function decodeString(start: u32, slot: u32): u32 {
  let at = start;
  let out = tape;
  while (true) {
    // What one round may write. Taking it fails below.
    if (out + 48 > tapeEnd) {
      out += 48;
      break;
    }
    const word = load<u32>(at);
    const lead = word & 0xff;
    if (lead < <u32>Byte.FirstNonAscii) {
      // All sixteen are written, and those that are not plain are then written over.
      const bytes = v128.load(at);
      v128.store(out, i16x8.extend_low_i8x16_u(bytes));
      v128.store(out, i16x8.extend_high_i8x16_u(bytes), 16);
      const plain = ctz(specialsIn(bytes) | 0x10000);
      at += plain;
      out += plain << 1;
      const special = byteAt(at);
      if (special === Byte.Quote) break;
      if (special === Byte.Backslash) {
        const unit = escapedUnit(at);
        if (unit < 0) return DOUBT;
        store<u16>(out, unit);
        at += escapeLength(at);
        out += 2;
      } else if (special < <u32>Byte.Space) return DOUBT;
    } else if (lead < 0xe0) {
      const point = pointOfTwo(word);
      if (point === 0) return DOUBT;
      store<u16>(out, point);
      at += 2;
      out += 2;
    } else if (lead < 0xf0) {
      const point = pointOfThree(word);
      if (point === 0) return DOUBT;
      store<u16>(out, point);
      at += 3;
      out += 2;
    } else {
      const point = pointOfFour(word);
      if (point === 0) return DOUBT;
      store<u16>(out, 0xd7c0 + (point >> 10));
      store<u16>(out, 0xdc00 | (point & 0x3ff), 2);
      at += 4;
      out += 4;
    }
  }
  fill(slot, Kind.Units, tape, (out - tape) >> 1);
  return overflows((out - tape + 15) & ~15) ? DOUBT : at + 1;
}
