// Finds a key or a word in a shape's table. A text is ASCII bytes, or UTF-16 if it `isWide`.
import { Byte } from '../byte';
import { Entry, Slot, Table } from '../layout';
import { byteAt, DOUBT, get, SLOT_BYTES } from './memory';
import { decodeString, plainEnd } from './strings';

// @inline
function unitAt(text: u32, index: u32, isWide: bool): u32 {
  return isWide ? load<u16>(text + (index << 1)) : byteAt(text + index);
}

/** `hashOf` in shape.ts computes the same. */
// @inline
function hashOf(text: u32, length: u32, isWide: bool): u32 {
  if (length === 0) return 0;
  const ends = unitAt(text, 0, isWide) + (unitAt(text, length - 1, isWide) << 7);
  const inner = unitAt(text, length >> 1, isWide) + (unitAt(text, length - 1 - u32(length > 1), isWide) << 7);
  return ((ends + (inner << 14) + (length << 27)) * 0x9e3779b1) >> 16;
}

// @inline
function sameEight(text: u32, index: u32, isWide: bool, entry: u32): v128 {
  const units = isWide ? v128.load(text + (index << 1)) : v128.load8x8_u(text + index);
  return i16x8.eq(units, v128.load(entry + Entry.Units * 4 + (index << 1)));
}

// @inline
function isTextOf(entry: u32, text: u32, length: u32, isWide: bool): bool {
  if (get(entry, Entry.Length) !== length) return false;
  let index: u32 = 0;
  while (true) {
    const both = i8x16.narrow_i16x8_s(sameEight(text, index, isWide, entry), sameEight(text, index + 8, isWide, entry));
    const same = <u32>ctz(~i8x16.bitmask(both));
    if (index + same >= length) return true;
    if (same < 16) return false;
    index += 16;
  }
}

/** The entry, or 0. */
// @inline
export function lookUp(table: u32, text: u32, length: u32, isWide: bool): u32 {
  let entry = get(table, Table.Buckets + (hashOf(text, length, isWide) & get(table, Table.Mask)));
  while (entry !== 0 && !isTextOf(entry, text, length, isWide)) entry = get(entry, Entry.NextInBucket);
  return entry;
}

export function lookUpUnits(table: u32, units: u32, length: u32): u32 {
  return lookUp(table, units, length, true);
}

/** Where the string that `findString` was given ends. */
export let stringEnd: u32 = 0;
const STRING_SLOT = <u32>memory.data(SLOT_BYTES, 16);

/** The entry in `table` of the string at `start`, or 0. */
// @inline
export function findString(start: u32, table: u32): u32 {
  const end = plainEnd(start);
  if (byteAt(end) === Byte.Quote) {
    stringEnd = end + 1;
    return lookUp(table, start, end - start, false);
  }
  stringEnd = decodeString(start, STRING_SLOT);
  if (stringEnd === DOUBT) return 0;
  return lookUpUnits(table, get(STRING_SLOT, Slot.Start), get(STRING_SLOT, Slot.Length));
}
