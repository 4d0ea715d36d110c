import { Byte } from '../byte';
import { Kind, Report, Slot } from '../layout';
import { byteAt, DOUBT, fill, report, set } from './memory';

// Up to 10^22 each is exact as a double, so one division by it is correctly rounded.
const MOST_PLACES: u32 = 22;
const POWERS = memory.data(8 * (MOST_PLACES + 1), 8);
const WHOLE_POWERS = memory.data<u32>([1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000]);
/** As many as fit in 63 bits. */
const MOST_DIGITS: u32 = 18;
const MOST_EXACT: u64 = (1 << 53) - 1;

export function fillNumberTables(): void {
  let power: f64 = 1;
  for (let places: u32 = 0; places <= MOST_PLACES; places++, power *= 10) store<f64>(POWERS + (places << 3), power);
}

/** One bit for each of sixteen bytes that is no digit. A loop over the digits is mispredicted at every number's end. */
// @inline
function nonDigitsAt(at: u32): u32 {
  // Adding 0x46 moves the digits 0x30 to 0x39 to the top of the signed bytes, 0x76 to 0x7f.
  return i8x16.bitmask(i8x16.lt_s(i8x16.add(v128.load(at), i8x16.splat(0x46)), i8x16.splat(0x76)));
}

/** Gives DOUBT if there is no digit. */
function skipDigits(start: u32): u32 {
  let at = start;
  while (nonDigitsAt(at) === 0) at += 16;
  at += ctz(nonDigitsAt(at));
  return at === start ? DOUBT : at;
}

/** Eight digits, the first in the lowest byte. Each step joins neighbours: 1 2 3 4 5 6 7 8, 12 34 56 78, 1234 5678. */
// @inline
function valueOfEight(digits: u64): u64 {
  const twos = ((digits & 0x0f0f0f0f0f0f0f0f) * ((10 << 8) + 1)) >> 8;
  const fours = ((twos & 0x00ff00ff00ff00ff) * ((100 << 16) + 1)) >> 16;
  return ((fours & 0x0000ffff0000ffff) * ((10_000 << 32) + 1)) >> 32;
}

/** `value` with the digits from `start` to `end` written after it. There is at least one. */
// @inline
function withDigits(value: u64, start: u32, end: u32): u64 {
  let result = value;
  let at = start;
  for (; end - at > 8; at += 8) result = result * 100_000_000 + valueOfEight(load<u64>(at));
  const count = end - at;
  return result * load<u32>(WHOLE_POWERS + (count << 2)) + valueOfEight(load<u64>(at) << (64 - (count << 3)));
}

// @inline
function isExponentMark(at: u32): bool {
  return (byteAt(at) | Byte.CaseBit) === Byte.LowerE;
}

/** The upper half of a double's bits, so that products of halves are exact (Veltkamp). */
// @inline
function upperHalf(value: f64): f64 {
  const scaled = value * 134_217_729;
  return scaled - (scaled - value);
}

/**
 * For the 16 or 17 digits of a double as programs print it. It works in pairs of doubles (Dekker), good to about 100
 * bits, and gives NaN if even that cannot tell which way the result rounds.
 */
function divideLong(digits: i64, scale: f64): f64 {
  const head = <f64>digits;
  const tail = <f64>(digits - <i64>head);
  const quotient = head / scale;
  const back = quotient * scale;
  const a = upperHalf(quotient);
  const b = upperHalf(scale);
  const error = a * b - back + a * (scale - b) + (quotient - a) * b + (quotient - a) * (scale - b);
  const correction = (head - back - error + tail) / scale;
  const doubt = quotient * 1e-24;
  const result = quotient + (correction + doubt);
  return result === quotient + (correction - doubt) ? result : f64.NaN;
}

// @inline
function fillDouble(slot: u32, size: f64, isNegative: bool): void {
  set(slot, Slot.Kind, Kind.Double);
  store<u64>(slot + Slot.Start * 4, reinterpret<u64>(size) | (u64(isNegative) << 63));
}

/** Any number. It is converted if there is a `slot`, and if that can be done exactly. */
function scanAnyNumber(start: u32, slot: u32): u32 {
  const isNegative = byteAt(start) === Byte.Minus;
  const first = start + u32(isNegative);
  const point = byteAt(first) === Byte.Zero ? first + 1 : skipDigits(first);
  const digitsEnd = byteAt(point) === Byte.Point ? skipDigits(point + 1) : point;
  const sign = byteAt(digitsEnd + 1);
  const exponent = digitsEnd + (sign === Byte.Plus || sign === Byte.Minus ? 2 : 1);
  const end = isExponentMark(digitsEnd) ? skipDigits(exponent) : digitsEnd;
  if (point - first > 15 || (digitsEnd < end && sign !== Byte.Minus)) report(Report.HasLargeNumber, 1);
  if (slot === 0) return end;
  fill(slot, Kind.Spelled, start, end - start);
  if (end === DOUBT || end - digitsEnd > 5) return end;
  let significant = first;
  while (significant < digitsEnd && byteAt(significant) <= <u32>Byte.Zero) significant++;
  if (digitsEnd - significant - u32(significant < point && point < digitsEnd) > MOST_DIGITS) return end;

  let digits = withDigits(0, first, point);
  let places: u32 = 0;
  if (point < digitsEnd) {
    digits = withDigits(digits, point + 1, digitsEnd);
    places = digitsEnd - point - 1;
  }
  if (digitsEnd < end) {
    const shift = <u32>withDigits(0, exponent, end);
    places += sign === Byte.Minus ? shift : -shift;
  }
  // Fewer than none wrap around, and are too many as well.
  if (places > MOST_PLACES) return end;
  const scale = load<f64>(POWERS + (places << 3));
  const size = digits <= MOST_EXACT ? <f64>(<i64>digits) / scale : divideLong(digits, scale);
  if (size <= <f64>MOST_EXACT) fillDouble(slot, size, isNegative);
  return end;
}

/**
 * Checks a number, and if it `converts`, or is unusual and has a `slot`, puts it there. The caller judges the byte that follows. One vector tells both
 * ends of a short number: for `-12.5,` the bits 0, 3 and 5 are set, and the sign's is then cleared.
 */
// @inline
export function scanNumber(start: u32, slot: u32, converts: bool): u32 {
  const isNegative = byteAt(start) === Byte.Minus;
  const first = start + u32(isNegative);
  const others = (nonDigitsAt(start) | 0x30000) & ~u32(isNegative);
  const point = start + ctz(others);
  const points = i8x16.bitmask(i8x16.eq(v128.load(start), i8x16.splat(<i8>Byte.Point)));
  const end = start + ctz(others ^ (others & -others & points));
  const hasLeadingZero = u32(byteAt(first) === Byte.Zero) & u32(point - first > 1);
  const lacksDigits = u32(point === first) | u32(end === point + 1);
  if (hasLeadingZero | lacksDigits | u32(end - start > 15) | u32(isExponentMark(end))) {
    return scanAnyNumber(start, slot);
  }
  if (!converts) return end;
  const whole = withDigits(0, first, point);
  if (point < end) {
    const digits = withDigits(whole, point + 1, end);
    fillDouble(slot, <f64>(<i64>digits) / load<f64>(POWERS + ((end - point - 1) << 3)), isNegative);
  } else if (whole - u64(isNegative) < 1 << 30) {
    // Minus zero is no integer: for it the subtraction has wrapped around.
    set(slot, Slot.Kind, Kind.Integer);
    set(slot, Slot.Start, select(-(<u32>whole), <u32>whole, isNegative));
  } else fillDouble(slot, <f64>(<i64>whole), isNegative);
  return end;
}
