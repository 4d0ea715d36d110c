// The key counter. It goes over a text 64 bytes at a time, with a bit for each byte, and stops where an object has more
// keys than digests, and at an odd escape, number or line end. It checks no syntax: that is the scanner's job, and what
// is broken is refused there.
import { Byte } from '../../../scan/byte';
import { Address, Boundary, Room, Stop } from '../layout';
import { digestOfKey, digestOfPlain } from './digests';
import { add, close, closeAll, depth, hasRoom, open } from './open-objects';
import { areDigits, badEscapes, forgetPair, hasOddExponent, lastOfNumber } from './scalars';

const MARK_START = 0xef;
/** The letter d. */
const SURROGATE_DIGIT = 0x64;

let boundary: Boundary = Boundary.RecordMark;
let seed: u64 = 0;
let isCrlf = false;
/** At the end of the last block: all bits if a string was open, and 1 if a backslash was waiting for its letter. */
let wasInString: u64 = 0;
let wasEscaping: u64 = 0;
/** The opening quote of the latest string. */
let lastString: u32 = Address.Carried;
let stoppedAt: u32 = 0;

export function begin(kind: Boundary, low: u32, high: u32): void {
  closeAll();
  boundary = kind;
  seed = ((<u64>high) << 32) | low;
  wasInString = 0;
  wasEscaping = 0;
  lastString = Address.Carried;
}

export function expectCrlf(isExpected: bool): void {
  isCrlf = isExpected;
}

export function stopAddress(): u32 {
  return stoppedAt;
}

export function stringAddress(): u32 {
  return lastString;
}

export function noteCarried(): void {
  lastString = Address.Carried;
}

// @inline
function is(text: v128, byte: u32): v128 {
  return i8x16.eq(text, i8x16.splat(<i8>byte));
}

// @inline
function bitsOf(a: v128, b: v128, c: v128, d: v128): u64 {
  const low = <u32>(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
  return ((<u64>(<u32>(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16)))) << 32) | low;
}

// @inline
function signsIn(text: v128, at: u32): v128 {
  // Before the `e` of true and false stands a letter.
  const isAfterDigit = i8x16.lt_s(v128.load(at - 1), i8x16.splat(<i8>Byte.Colon));
  const exponents = v128.and(is(v128.or(text, i8x16.splat(<i8>Byte.CaseBit)), Byte.LowerE), isAfterDigit);
  const braces = v128.or(is(text, Byte.OpenBrace), is(text, Byte.CloseBrace));
  return v128.or(v128.or(braces, exponents), v128.or(is(text, Byte.Colon), is(text, MARK_START)));
}

/** The bytes that would begin `udXXX` or `uX00X`, if they were the letter of an escape. Most escapes are neither. */
// @inline
function oddUnitsAt(at: u32): v128 {
  const isSurrogate = is(v128.or(v128.load(at, 1), i8x16.splat(<i8>Byte.CaseBit)), SURROGATE_DIGIT);
  return v128.or(isSurrogate, is(v128.or(v128.load(at, 2), v128.load(at, 3)), Byte.Zero));
}

// @inline
function either(text: v128, first: v128, second: v128): v128 {
  return v128.or(i8x16.eq(text, first), i8x16.eq(text, second));
}

/** The bytes that follow a backslash which is not escaped itself. `last` is the block's last byte of input. */
// @inline
function escapedBy(backslashes: u64, last: u32): u64 {
  let escaped = wasEscaping;
  if ((backslashes & ((backslashes << 1) | escaped)) === 0) {
    wasEscaping = backslashes >> last;
    return (backslashes << 1) | escaped;
  }
  wasEscaping = 0;
  for (let left = backslashes & ~escaped; left !== 0; ) {
    const bit = left & (0 - left);
    escaped |= bit << 1;
    wasEscaping = bit >> last;
    left &= ~(bit | (bit << 1));
  }
  return escaped;
}

/** Sets the bits from each opening quote up to its closing one: read from the right, 010010 gives 001110. */
// @inline
function between(quotes: u64): u64 {
  let bits = quotes ^ (quotes << 1);
  bits ^= bits << 2;
  bits ^= bits << 4;
  bits ^= bits << 8;
  bits ^= bits << 16;
  return bits ^ (bits << 32);
}

// @inline
function isOddLineEnd(at: u32): bool {
  const before = <u32>load<u8>(at - 1);
  if (load<u8>(at) === Byte.LineFeed) return isCrlf ? before !== Byte.CarriageReturn : before <= <u32>Byte.Space;
  return before <= <u32>Byte.Space || load<u8>(at, 1) !== Byte.LineFeed;
}

/** Counting goes on after `at`, and outside any string. */
function stop(reason: Stop, at: u32, openingsBefore: u64, block: u32): Stop {
  if (openingsBefore !== 0) lastString = block + 63 - <u32>clz(openingsBefore);
  stoppedAt = at;
  wasInString = 0;
  wasEscaping = 0;
  return reason;
}

export function count(start: u32, end: u32): Stop {
  const isLines = boundary !== Boundary.RecordMark;
  const first = i8x16.splat(<i8>(isLines ? Byte.LineFeed : Byte.RecordSeparator));
  const second = i8x16.splat(<i8>(isLines ? Byte.CarriageReturn : Byte.RecordSeparator));
  // Of the earlier blocks. What came before `start` is not known.
  let lastEscape = start - 1;
  forgetPair();
  for (let block = start; block < end; block += 64) {
    if (!hasRoom()) return Stop.Full;
    const a = v128.load(block);
    const b = v128.load(block, 16);
    const c = v128.load(block, 32);
    const d = v128.load(block, 48);
    const backslashes = bitsOf(
      is(a, Byte.Backslash),
      is(b, Byte.Backslash),
      is(c, Byte.Backslash),
      is(d, Byte.Backslash),
    );
    const escaped = escapedBy(backslashes, min<u32>(end - block, 64) - 1);
    const quotes = bitsOf(is(a, Byte.Quote), is(b, Byte.Quote), is(c, Byte.Quote), is(d, Byte.Quote)) & ~escaped;
    const inString = between(quotes) ^ wasInString;
    const openings = quotes & inString;
    const ends = bitsOf(
      either(a, first, second),
      either(b, first, second),
      either(c, first, second),
      either(d, first, second),
    );
    const signs = bitsOf(signsIn(a, block), signsIn(b, block + 16), signsIn(c, block + 32), signsIn(d, block + 48));
    if ((signs | inString) === 0 && areDigits(a, b, c, d)) return stop(Stop.Number, lastOfNumber(block), 0, block);
    let left = (signs & ~inString) | ends;
    if (escaped !== 0) {
      const odd = bitsOf(oddUnitsAt(block), oddUnitsAt(block + 16), oddUnitsAt(block + 32), oddUnitsAt(block + 48));
      left |= badEscapes(escaped & odd, block);
    }
    for (; left !== 0; left &= left - 1) {
      const at = block + <u32>ctz(left);
      const before = openings & (left - 1) & ~left;
      const byte = <u32>load<u8>(at);
      if (byte === Byte.Colon) {
        if (depth - 1 >= <u32>Room.Depth) continue;
        const key = select<u32>(block + 63 - <u32>clz(before), lastString, before !== 0);
        const escapes = backslashes & (left - 1) & ~left;
        // Of two sets of bits that share none, the one with the latest byte is the greater.
        const isPlain = u32(key > lastEscape) & u32(escapes <= before) & u32(load<u8>(at - 1) === Byte.Quote);
        const salt = seed * (2 * <u64>depth + 1);
        if (!add(isPlain ? digestOfPlain(key, at - 1, salt) : digestOfKey(key, salt)))
          return stop(Stop.Repeat, at, before, block);
      } else if (byte === Byte.OpenBrace) {
        open();
        if (depth === Room.Depth + 1) return stop(Stop.Deep, at, before, block);
      } else if (byte === Byte.CloseBrace) {
        if (depth > 0) close();
      } else if ((byte | Byte.CaseBit) === Byte.LowerE) {
        if (hasOddExponent(at)) return stop(Stop.Number, lastOfNumber(at), before, block);
      } else if (byte === Byte.LowerU) {
        stop(Stop.Escape, at, before, block);
        wasInString = 0 - ((inString >> ctz(left)) & 1);
        return Stop.Escape;
      } else if (byte === MARK_START) return stop(Stop.Mark, at, before, block);
      else {
        if (depth > 0) closeAll();
        if ((inString & left & (0 - left)) !== 0) return stop(Stop.OpenString, at, before, block);
        if (boundary === Boundary.NdjsonLine && isOddLineEnd(at)) return stop(Stop.LineEnd, at, before, block);
      }
    }
    lastString = select<u32>(block + 63 - <u32>clz(openings), lastString, openings !== 0);
    lastEscape = select<u32>(block + 63 - <u32>clz(backslashes), lastEscape, backslashes !== 0);
    wasInString = <u64>(<i64>inString >> 63);
  }
  return Stop.End;
}
