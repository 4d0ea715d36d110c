// Finds the escapes that a loader refuses, and the numbers that it may. None of them is cut by the end of the input.
import { Byte } from '../../../scan/byte';

/** `u000`, as a little-endian word. */
const NULL_START: u32 = 0x30303075;
/** `uD`, and what leaves only that of a word that begins with `ud` or `uD`. */
const SURROGATE_START: u32 = 0x4475;
const SURROGATE_MASK: u32 = 0xdfff;
const LARGEST_EXPONENT: u32 = 308;

const enum Half {
  None = 0,
  High = 2,
  Low = 3,
}

/** The letter of the second half of the latest pair. */
let pairedAt: u32 = 0;

export function forgetPair(): void {
  pairedAt = 0;
}

// @inline
function isDigit(byte: u32): bool {
  return byte - Byte.Zero < 10;
}

// @inline
function isInNumber(byte: u32): bool {
  const isSign = byte === Byte.Minus || byte === Byte.Plus;
  return isDigit(byte) || byte === Byte.Point || isSign || (byte | Byte.CaseBit) === Byte.LowerE;
}

/** For the four bytes from an escape's letter on. The second digit tells: 8 to B is the high half, and C to F the low. */
// @inline
function halfOf(word: u32): u32 {
  const digit = ((word >> 16) & 15) + 9 * ((word >> 22) & 1);
  return (word & SURROGATE_MASK) === SURROGATE_START && digit >= 8 ? digit >> 2 : Half.None;
}

/** Of a block's escaped bytes, those that begin `u0000` or half a pair. */
// @inline
export function badEscapes(escaped: u64, block: u32): u64 {
  let bad: u64 = 0;
  for (let left = escaped; left !== 0; left &= left - 1) {
    const at = block + <u32>ctz(left);
    const word = load<u32>(at);
    if (word === NULL_START) {
      if (load<u8>(at, 4) === Byte.Zero) bad |= left & (0 - left);
    } else if ((word & SURROGATE_MASK) === SURROGATE_START && at !== pairedAt) {
      const half = halfOf(word);
      if (half === Half.High && load<u8>(at, 5) === Byte.Backslash && halfOf(load<u32>(at, 6)) === Half.Low)
        pairedAt = at + 6;
      else if (half !== Half.None) bad |= left & (0 - left);
    }
  }
  return bad;
}

function hasLargeValue(letter: u32, digits: u32): bool {
  let magnitude: u32 =
    100 * <u32>(load<u8>(digits) & 15) + 10 * <u32>(load<u8>(digits, 1) & 15) + (load<u8>(digits, 2) & 15);
  // Under 127 digits stand before the point, or the number would have filled a block.
  if (magnitude + 127 <= LARGEST_EXPONENT) return false;
  let at = letter - 1;
  while (isDigit(load<u8>(at))) at--;
  if (load<u8>(at) !== Byte.Point) at = letter;
  while (isDigit(load<u8>(--at))) magnitude++;
  return magnitude > LARGEST_EXPONENT;
}

/** For the `e` of a number. */
// @inline
export function hasOddExponent(letter: u32): bool {
  const sign = <u32>load<u8>(letter, 1);
  const digits = letter + 1 + u32(sign < <u32>Byte.Zero);
  if (!(u32(isDigit(load<u8>(digits, 1))) & u32(isDigit(load<u8>(digits, 2))))) return false;
  if (!isDigit(load<u8>(digits))) return false;
  return isDigit(load<u8>(digits, 3)) || (sign !== Byte.Minus && hasLargeValue(letter, digits));
}

// @inline
export function areDigits(a: v128, b: v128, c: v128, d: v128): bool {
  const least = i8x16.min_u(i8x16.min_u(a, b), i8x16.min_u(c, d));
  const most = i8x16.max_u(i8x16.max_u(a, b), i8x16.max_u(c, d));
  return i8x16.all_true(
    v128.and(i8x16.ge_u(least, i8x16.splat(<i8>Byte.Zero)), i8x16.le_u(most, i8x16.splat(<i8>Byte.Nine))),
  );
}

export function lastOfNumber(inside: u32): u32 {
  let at = inside;
  while (isInNumber(load<u8>(at, 1))) at++;
  return at;
}
