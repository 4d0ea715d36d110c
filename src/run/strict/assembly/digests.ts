// A key as 64 bits, the same however it is written.
import { Byte } from '../../../scan/byte';
import { Address, Room } from '../layout';

// @inline
function scramble(word: u64): u64 {
  const product = word * 0x9e3779b97f4a7c15;
  const twice = (product ^ (product >> 32)) * 0xd6e8feb86659fd93;
  return twice ^ (twice >> 32);
}

// @inline
function digestOfBytes(start: u32, length: u32, seed: u64): u64 {
  let digest = seed + <u64>length * 0x2545f4914f6cdd1d;
  let at = start;
  for (; start + length - at > 16; at += 16) digest = scramble(scramble(digest ^ load<u64>(at)) ^ load<u64>(at, 8));
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const rest = v128.and(v128.load(at), i8x16.lt_s(lanes, i8x16.splat(<i8>(start + length - at))));
  return scramble(scramble(digest ^ i64x2.extract_lane(rest, 0)) ^ i64x2.extract_lane(rest, 1));
}

/** Of the `\uXXXX` at `at`. A letter's low bits are its value less nine. */
function unitAt(at: u32): u32 {
  let unit: u32 = 0;
  for (let digit = at + 2; digit < at + 6; digit++)
    unit = (unit << 4) | ((load<u8>(digit) & 15) + 9 * (load<u8>(digit) >> 6));
  return unit;
}

function meaningOf(letter: u32): u32 {
  if (letter === Byte.LowerB) return Byte.Backspace;
  if (letter === Byte.LowerF) return Byte.FormFeed;
  if (letter === Byte.LowerN) return Byte.LineFeed;
  if (letter === Byte.LowerR) return Byte.CarriageReturn;
  return letter === Byte.LowerT ? Byte.Tab : letter;
}

/** Writes a code point as UTF-8, and gives where it ends. */
function encode(point: u32, to: u32): u32 {
  const more = u32(point >= 0x80) + u32(point >= 0x800) + u32(point >= 0x10000);
  store<u8>(to, more === 0 ? point : (0xff80 >> more) | (point >> (6 * more)));
  for (let index: u32 = 1; index <= more; index++) store<u8>(to + index, 0x80 | ((point >> (6 * (more - index))) & 63));
  return to + more + 1;
}

/** Gives the length. */
function decode(start: u32): u32 {
  let to: u32 = Address.Decoded;
  for (let at = start; to < <u32>(Address.Decoded + Room.Key) && load<u8>(at) !== Byte.Quote; ) {
    if (load<u8>(at) !== Byte.Backslash) store<u8>(to++, load<u8>(at++));
    else if (load<u8>(at, 1) !== Byte.LowerU) {
      store<u8>(to++, meaningOf(load<u8>(at, 1)));
      at += 2;
    } else {
      const unit = unitAt(at);
      const hasNext = load<u8>(at, 6) === Byte.Backslash && load<u8>(at, 7) === Byte.LowerU;
      const isPair = (unit & 0xfc00) === 0xd800 && hasNext && (unitAt(at + 6) & 0xfc00) === 0xdc00;
      to = encode(isPair ? 0x10000 + ((unit & 0x3ff) << 10) + (unitAt(at + 6) & 0x3ff) : unit, to);
      at += isPair ? 12 : 6;
    }
  }
  return to - Address.Decoded;
}

/** For the key whose text begins at `start`. */
// @inline
export function digestOfKey(start: u32, seed: u64): u64 {
  let length: u32 = 0;
  let stops: u32 = 0;
  do {
    const text = v128.load(start + length);
    stops = i8x16.bitmask(
      v128.or(i8x16.eq(text, i8x16.splat(<i8>Byte.Quote)), i8x16.eq(text, i8x16.splat(<i8>Byte.Backslash))),
    );
    length += ctz(stops | 0x10000);
  } while (stops === 0 && length < <u32>Room.Key);
  let from = start;
  if (load<u8>(start + length) === Byte.Backslash) {
    from = Address.Decoded;
    length = decode(start);
  }
  return digestOfBytes(from, min<u32>(length, Room.Key), seed);
}
