// Finds the ends of values in a text that is known to be JSON. Brackets differ from braces only in the case bit.
import { Byte } from '../../../scan/byte';

// @inline
export function byteAt(at: u32): u32 {
  return load<u8>(at);
}

// @inline
function has(bytes: v128, byte: u32): v128 {
  return i8x16.eq(bytes, i8x16.splat(<i8>byte));
}

// @inline
function folded(bytes: v128): v128 {
  return v128.or(bytes, i8x16.splat(<i8>Byte.CaseBit));
}

// @inline
export function skipSpace(start: u32): u32 {
  let at = start;
  while (byteAt(at) <= <u32>Byte.Space) at++;
  return at;
}

// @inline
export function stringEnd(start: u32): u32 {
  let at = start + 1;
  while (true) {
    const bytes = v128.load(at);
    const stops = i8x16.bitmask(v128.or(has(bytes, Byte.Quote), has(bytes, Byte.Backslash)));
    if (stops === 0) at += 16;
    else {
      at += ctz(stops);
      if (byteAt(at) === Byte.Quote) break;
      at += 2;
    }
  }
  return at + 1;
}

/** For one inside a container. It passes the white space after it too. */
// @inline
export function scalarEnd(start: u32): u32 {
  let at = start - 16;
  let stops = 0;
  while (stops === 0) {
    at += 16;
    const bytes = v128.load(at);
    stops = i8x16.bitmask(v128.or(has(bytes, Byte.Comma), has(folded(bytes), Byte.CloseBrace)));
  }
  return at + ctz(stops);
}

export function containerEnd(start: u32): u32 {
  let depth = 0;
  /** All bits if the last 16 bytes ended inside a string. */
  let wasInString = 0;
  let at = start;
  while (true) {
    const bytes = v128.load(at);
    // What follows a backslash is left to the next round, which begins after the escaped letter.
    const length = ctz(i8x16.bitmask(has(bytes, Byte.Backslash)) | 0x10000);
    const counting = (1 << length) - 1;
    // Each bit becomes the sum of the quotes up to it.
    let inString = i8x16.bitmask(has(bytes, Byte.Quote)) & counting;
    inString ^= inString << 1;
    inString ^= inString << 2;
    inString ^= inString << 4;
    inString ^= (inString << 8) ^ wasInString;
    const either = v128.or(has(folded(bytes), Byte.OpenBrace), has(folded(bytes), Byte.CloseBrace));
    for (let brackets = i8x16.bitmask(either) & counting & ~inString; brackets !== 0; brackets &= brackets - 1) {
      const bracket = at + ctz(brackets);
      depth += (byteAt(bracket) | Byte.CaseBit) === Byte.OpenBrace ? 1 : -1;
      if (depth === 0) return bracket + 1;
    }
    wasInString = (inString << 16) >> 31;
    if (length === 16) at += 16;
    else at += length + 2;
  }
}
