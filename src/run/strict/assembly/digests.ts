// A key as 64 bits, the same however it is written.
import { Byte } from '../../../scan/byte';
import { Address, Room } from '../layout';

// @inline
function scramble(word: u64): u64 {
  const product = word * 0x9e3779b97f4a7c15;
  const twice = (product ^ (product >> 32)) * 0xd6e8feb86659fd93;
  return twice ^ (twice >> 32);
}

/** For a key without escapes, from its opening quote up to its closing one. The top bits are the best. */
// @inline
export function digestOfPlain(quote: u32, end: u32, seed: u64): u64 {
  const length = min<u32>(end - quote, Room.Key);
  // The lowest byte is the quote or zero, so the length can go there.
  let digest = scramble(seed ^ (load<u64>(quote) << (64 - 8 * min<u32>(length, 8))) ^ (length & 0xff));
  if (length > 16) {
    digest = scramble(digest + length);
    for (let at: u32 = 8; at + 8 < length; at += 8) digest = scramble(digest ^ load<u64>(quote + at));
  }
  return (digest ^ select<u64>(load<u64>(quote + length - 8), 0, length > 8)) * 0x2545f4914f6cdd1d;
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

/** For any key. */
export function digestOfKey(quote: u32, seed: u64): u64 {
  store<u8>(Address.Decoded, Byte.Quote);
  let to: u32 = Address.Decoded + 1;
  for (let at = quote + 1; to < <u32>(Address.Decoded + Room.Key) && load<u8>(at) !== Byte.Quote; ) {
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
  return digestOfPlain(Address.Decoded, to, seed);
}
