// Checks and decodes UTF-8, sixteen bytes at a time and without a branch on the length of a character.
import { Byte } from '../byte';
import { Address } from '../layout';
import { DOUBT, tapeEnd } from './memory';

// The check is Keiser and Lemire's, from "Validating UTF-8 in less than one instruction per byte". Each bit stands for a
// way in which a pair of bytes can be wrong. Three of the pair's nibbles each look up the ways that they could be part
// of, and what all three have is a fault: for ED A0, E has SURROGATE among its bits, and so have D and A.
const CUT: i8 = 1; // A lead, and then no continuation.
const STRAY: i8 = 2; // ASCII, and then a continuation.
const LONG_2: i8 = 4; // C0 or C1, and a continuation.
const LONG_3: i8 = 8; // E0, and 80 to 9F.
const SURROGATE: i8 = 16; // ED, and A0 to BF.
const BAD_4_LOW: i8 = 32; // F0 or F5 to FF, and 80 to 8F.
const BAD_4_HIGH: i8 = 64; // F4 to FF, and 90 to BF.
const TWO_TAILS: i8 = -128; // Two continuations, which is right just where the second is a third or fourth byte.

const ANY: i8 = CUT | STRAY | TWO_TAILS;
const PAST_F4: i8 = ANY | BAD_4_LOW | BAD_4_HIGH;
const TAIL: i8 = STRAY | LONG_2 | TWO_TAILS;

// biome-ignore format: four nibbles to a row
const BY_FIRST_HIGH = memory.data<i8>([
  STRAY, STRAY, STRAY, STRAY,
  STRAY, STRAY, STRAY, STRAY,
  TWO_TAILS, TWO_TAILS, TWO_TAILS, TWO_TAILS,
  CUT | LONG_2, CUT, CUT | LONG_3 | SURROGATE, CUT | BAD_4_LOW | BAD_4_HIGH,
], 16);
// biome-ignore format: four nibbles to a row
const BY_FIRST_LOW = memory.data<i8>([
  ANY | LONG_2 | LONG_3 | BAD_4_LOW, ANY | LONG_2, ANY, ANY,
  ANY | BAD_4_HIGH, PAST_F4, PAST_F4, PAST_F4,
  PAST_F4, PAST_F4, PAST_F4, PAST_F4,
  PAST_F4, PAST_F4 | SURROGATE, PAST_F4, PAST_F4,
], 16);
// biome-ignore format: four nibbles to a row
const BY_SECOND_HIGH = memory.data<i8>([
  CUT, CUT, CUT, CUT,
  CUT, CUT, CUT, CUT,
  TAIL | LONG_3 | BAD_4_LOW, TAIL | LONG_3 | BAD_4_HIGH, TAIL | SURROGATE | BAD_4_HIGH, TAIL | SURROGATE | BAD_4_HIGH,
  CUT, CUT, CUT, CUT,
], 16);

/** A vector of one byte. It is loaded, since newer V8 builds a constant anew at each use, in three instructions. */
// @inline
function each(byte: u32): v128 {
  return v128.load(Address.Splats + (byte << 4));
}

// @inline
function highNibbles(bytes: v128): v128 {
  return v128.and(i16x8.shr_u(bytes, 4), each(0x0f));
}

/** Not 0 at each byte that cannot follow those before it. */
// @inline
function faultsIn(bytes: v128, previous: v128): v128 {
  const oneBack = i8x16.shuffle(previous, bytes, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
  const twoBack = i8x16.shuffle(previous, bytes, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29);
  const threeBack = i8x16.shuffle(previous, bytes, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28);
  const ofFirst = v128.and(
    i8x16.swizzle(v128.load(BY_FIRST_HIGH), highNibbles(oneBack)),
    i8x16.swizzle(v128.load(BY_FIRST_LOW), v128.and(oneBack, each(0x0f))),
  );
  const ofPairs = v128.and(ofFirst, i8x16.swizzle(v128.load(BY_SECOND_HIGH), highNibbles(bytes)));
  // The top bit is left two bytes after a lead from E0 on, and three after one from F0 on.
  const isLate = v128.or(i8x16.sub_sat_u(twoBack, each(0xe0 - 0x80)), i8x16.sub_sat_u(threeBack, each(0xf0 - 0x80)));
  return v128.xor(ofPairs, v128.and(isLate, each(0x80)));
}

/** After so many vectors of ASCII in a row, a text is left to the routines for plain bytes, which are faster. */
const PLAIN_VECTORS = 16;

// The bytes at which it is not enough to count continuations. Such a byte's two nibbles look up a common bit.
const WHOLE_ROW: i8 = 1; // 00 to 1F, and F0 to FF.
const QUOTE: i8 = 2;
const BACKSLASH: i8 = 4;
const C0_C1: i8 = 8;
const E0_ED: i8 = 16;

// biome-ignore format: four nibbles to a row
const UNUSUAL_BY_HIGH = memory.data<i8>([
  WHOLE_ROW, WHOLE_ROW, QUOTE, 0,
  0, BACKSLASH, 0, 0,
  0, 0, 0, 0,
  C0_C1, 0, E0_ED, WHOLE_ROW,
], 16);
// biome-ignore format: four nibbles to a row
const UNUSUAL_BY_LOW = memory.data<i8>([
  WHOLE_ROW | C0_C1 | E0_ED, WHOLE_ROW | C0_C1, WHOLE_ROW | QUOTE, WHOLE_ROW,
  WHOLE_ROW, WHOLE_ROW, WHOLE_ROW, WHOLE_ROW,
  WHOLE_ROW, WHOLE_ROW, WHOLE_ROW, WHOLE_ROW,
  WHOLE_ROW | BACKSLASH, WHOLE_ROW | E0_ED, WHOLE_ROW, WHOLE_ROW,
], 16);

// @inline
function hasUnusual(bytes: v128): bool {
  const byHigh = i8x16.swizzle(v128.load(UNUSUAL_BY_HIGH), highNibbles(bytes));
  return v128.any_true(v128.and(byHigh, i8x16.swizzle(v128.load(UNUSUAL_BY_LOW), v128.and(bytes, each(0x0f)))));
}

/** The greatest byte that `utf8End` last saw in each lane. */
const GREATEST = memory.data(16, 16);

/**
 * Checks from a byte that is not ASCII to the next quote, backslash or control, or into a long stretch of ASCII. Gives
 * the address of a character.
 */
export function utf8End(start: u32): u32 {
  let at = start;
  let previous = each(0);
  let greatest = previous;
  let plainEnough = at;
  // Most text needs only a continuation in each place that a lead asks for, and in no other. Those places are bits.
  let owed: u32 = 0;
  do {
    const bytes = v128.load(at);
    if (hasUnusual(bytes)) break;
    const high = <u32>i8x16.bitmask(bytes);
    const leads = high & i8x16.bitmask(i16x8.shl(bytes, 1));
    const tails = owed | (leads << 1) | ((leads & i8x16.bitmask(i16x8.shl(bytes, 2))) << 2);
    if (<u16>tails !== <u16>(high ^ leads)) break;
    owed = tails >> 16;
    greatest = i8x16.max_u(greatest, bytes);
    previous = bytes;
    at += 16;
    plainEnough = select(at + 16 * PLAIN_VECTORS, plainEnough, high);
  } while (at < plainEnough);
  // The full check takes over at the vector that was in doubt.
  do {
    const bytes = v128.load(at);
    const faults = faultsIn(bytes, previous);
    greatest = i8x16.max_u(greatest, bytes);
    // With one bit flipped, a quote comes right after the controls. These are not 0 at a stop.
    const quotesAndControls = i8x16.sub_sat_u(each(Byte.Space + 1), v128.xor(bytes, each(Byte.Quote ^ Byte.Space)));
    const stops = v128.or(quotesAndControls, i8x16.eq(bytes, each(Byte.Backslash)));
    if (v128.any_true(v128.or(faults, stops))) {
      const stop = ctz(~i8x16.bitmask(i8x16.eq(stops, each(0))));
      const fault = ctz(~i8x16.bitmask(i8x16.eq(faults, each(0))));
      // A character that is cut short shows at the stop itself.
      at = select(at + stop, DOUBT, stop < fault);
      break;
    }
    previous = bytes;
    at += 16;
    plainEnough = select(at + 16 * PLAIN_VECTORS, plainEnough, i8x16.bitmask(bytes));
  } while (at < plainEnough);
  v128.store(GREATEST, greatest);
  return at;
}

/** The vectors of `each`, and for each set of eight lanes the swizzle that moves them to the front. */
export function fillVectorTables(): void {
  for (let lanes: u32 = 0; lanes < 256; lanes++) {
    v128.store(lanes << 4, i8x16.splat(<i8>lanes), Address.Splats);
    let at = Address.Gathers + (lanes << 4);
    for (let left = lanes; left !== 0; left &= left - 1, at += 2) store<u16>(at, ctz(left) * 0x202 + 0x100);
  }
}

/** Writes eight units, of which those in `lanes` come first, and gives where those end. */
// @inline
function gather(out: u32, units: v128, lanes: u32): u32 {
  v128.store(out, i8x16.swizzle(units, v128.load(lanes << 4, Address.Gathers)));
  return out + (popcnt(lanes) << 1);
}

/** As signed bytes, continuations are the least of all. */
// @inline
function areTails(bytes: v128): v128 {
  return i8x16.lt_s(bytes, each(0xc0));
}

// @inline
function hasSeen(lead: u32): bool {
  return v128.any_true(i8x16.sub_sat_u(v128.load(GREATEST), each(lead - 1)));
}

/**
 * Writes what `utf8End` has just checked as UTF-16, and gives where that ends, which is beyond the tape if it does not
 * fit. Each lane works out the unit that would end at its byte, and those where one does end are kept.
 */
export function writeUnits(start: u32, end: u32, firstOut: u32): u32 {
  // Asked once for all vectors, so that the branches are predicted.
  const hasThrees = hasSeen(0xe0);
  const hasFours = hasSeen(0xf0);
  let out = firstOut;
  for (let at = start; at < end; at += 16) {
    if (out + 32 > tapeEnd) return out + 32;
    const bytes = v128.load(at);
    const oneBack = v128.load(at - 1);
    const isTail = areTails(bytes);
    // 110xxxyy 10zzzzzz is 00000xxx yyzzzzzz.
    let low = v128.bitselect(i16x8.shl(oneBack, 6), bytes, v128.and(isTail, each(0xc0)));
    let high = v128.and(i16x8.shr_u(oneBack, 2), each(0x0f));
    // The top bit says that no unit ends here: at a lead, or right after one from E0 on.
    let goesOn = v128.andnot(bytes, isTail);
    if (hasThrees) {
      // 1110wwww 10xxxxyy 10zzzzzz is wwwwxxxx yyzzzzzz.
      const twoBack = v128.load(at - 2);
      const followsTail = areTails(oneBack);
      high = v128.or(high, v128.and(i16x8.shl(v128.and(twoBack, each(0x0f)), 4), followsTail));
      goesOn = v128.or(goesOn, i8x16.sub_sat_u(oneBack, each(0xe0 - 0x80)));
      if (hasFours) {
        // At the third byte of four, that makes the top 15 bits of the code point. Less the first plane, their top ten
        // are those of the first surrogate. At the fourth byte, the lowest ten are those of the second.
        const isThird = v128.and(isTail, i8x16.ge_u(twoBack, each(0xf0)));
        const isFourth = v128.and(followsTail, areTails(twoBack));
        const planes = i8x16.sub(high, each(4));
        low = v128.bitselect(v128.bitselect(i16x8.shl(planes, 4), i16x8.shr_u(low, 4), each(0xf0)), low, isThird);
        high = v128.bitselect(v128.or(highNibbles(planes), each(0xd8)), high, isThird);
        high = v128.bitselect(each(0xdc), high, v128.and(isFourth, each(0xfc)));
      }
    }
    high = v128.and(high, isTail);
    const lanes = ~i8x16.bitmask(goesOn) & ((1 << min<u32>(end - at, 16)) - 1);
    out = gather(out, i8x16.shuffle(low, high, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23), lanes & 0xff);
    out = gather(
      out,
      i8x16.shuffle(low, high, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31),
      lanes >> 8,
    );
  }
  return out;
}
