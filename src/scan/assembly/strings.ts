// In this file `start` is the address after a string's opening quote.
import { Byte } from '../byte';
import { Kind, Slot } from '../layout';
import { byteAt, DOUBT, fill, get, overflows, set, tape, tapeEnd } from './memory';
import { fillVectorTables, utf8End, writeUnits } from './utf8';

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
  fillVectorTables();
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

/** From a byte that is not plain to the first one that is not part of an escape either. */
// @inline
function escapesEnd(from: u32): u32 {
  let at = from;
  while (byteAt(at) === Byte.Backslash) {
    if (escapedUnit(at) < 0) return DOUBT;
    if (byteAt(at + 1) !== Byte.LowerU) at += 2;
    else {
      at += 6;
      // These come in runs.
      if (byteAt(at) === Byte.Backslash) continue;
    }
    at = plainEnd(at);
  }
  return at;
}

/** Checks a string from a byte that is not plain. */
export function skipRichString(from: u32): u32 {
  // Said twice, so that a string of ASCII meets no loop with a call in it, for which V8 would spill the vectors.
  let at = escapesEnd(from);
  while (byteAt(at) >= <u32>Byte.FirstNonAscii) at = escapesEnd(plainEnd(utf8End(at)));
  return byteAt(at) === Byte.Quote ? at + 1 : DOUBT;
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
    } else if (special >= <u32>Byte.FirstNonAscii) {
      const end = utf8End(at);
      if (end === DOUBT) return DOUBT;
      out = writeUnits(at, end, out);
      at = end;
      if (byteAt(at) === Byte.Quote) break;
    } else if (special < <u32>Byte.Space) return DOUBT;
  }
  fill(slot, Kind.Units, tape, (out - tape) >> 1);
  return overflows((out - tape + 15) & ~15) ? DOUBT : at + 1;
}

/** Makes `Latin1` of sixteen or more `Units`, if they fit. The runtime would do so too, at a quarter of the speed. */
export function narrow(slot: u32): void {
  const first = get(slot, Slot.Start);
  const length = get(slot, Slot.Length);
  const last = first + (length << 1) - 32;
  for (let at = first; at < last + 32; at += 32) {
    const units = v128.or(v128.load(min(at, last)), v128.load(min(at, last), 16));
    if (v128.any_true(i16x8.shr_u(units, 8))) return;
  }
  for (let done: u32 = 0; done < length; done += 16) {
    const at = first + (done << 1);
    v128.store(first + done, i8x16.narrow_i16x8_u(v128.load(at), v128.load(at, 16)));
  }
  set(slot, Slot.Kind, Kind.Latin1);
}
