// Numbers the short strings that come again and again, so that JavaScript makes each of them once.
import { Address, Kind, Limit, ShapeRecord, Slot, Tag } from '../layout';
import { get, padded, set } from './memory';

// Looking pays only if nearly all are found, since each miss is also a mispredicted branch. A place that has used up its
// credit rests, and then tries again. Each rest is twice the last, because the strings that a vain try keeps outlive the young
// generation, and V8 answers a steady trickle of those by enlarging it.
const COST_OF_MISS = 4;
const FIRST_CREDIT = 2048;
const MOST_CREDIT = 4096;
const FIRST_REST = 65_536;
const LONGEST_REST = 8_388_608;

let batch: u32 = 0;

// @inline
export function beginBatch(): void {
  batch++;
}

/** Gives whether the text has come before. */
// @inline
function markIfKnown(text: u32, length: u32, slot: u32): bool {
  const low = padded(text, 0, length);
  const high = padded(text, 16, length);
  const both = i64x2.add(low, high);
  const mixed = <u64>i64x2.extract_lane(both, 0) * 0x9e3779b97f4a7c15 + <u64>i64x2.extract_lane(both, 1);
  const number = <u32>((mixed * 0xc2b2ae3d27d4eb4f) >> (64 - ctz(Limit.Repeats)));
  const known = Address.RepeatTexts + number * Limit.ShortText;
  const isKnown = !v128.any_true(v128.or(v128.xor(low, v128.load(known)), v128.xor(high, v128.load(known, 16))));
  if (isKnown) {
    set(slot, Slot.Kind, get(slot, Slot.Kind) | Kind.Repeated | (number << Tag.NumberShift));
    set(Address.RepeatBatches, number, batch);
  } else if (get(Address.RepeatBatches, number) !== batch) {
    // No slot of this batch has the number, so it can be given to another text.
    v128.store(known, low);
    v128.store(known, high, 16);
    store<u8>(Address.RepeatIsMade + number, 0);
  }
  return isKnown;
}

/** Gives the negative credit that counts the rest down. */
function beginRest(shape: u32): i32 {
  const rest = max(FIRST_REST, min(2 * <i32>get(shape, ShapeRecord.Rest), LONGEST_REST));
  set(shape, ShapeRecord.Rest, rest);
  return -rest;
}

/** For the string in `slot`, which is written as the `length` bytes at `text`. */
// @inline
export function noteRepeat(text: u32, length: u32, shape: u32, slot: u32): void {
  const credit = <i32>get(shape, ShapeRecord.Credit);
  let next: i32;
  if (credit < 0) next = credit === -1 ? FIRST_CREDIT : credit + 1;
  else if (length - 1 < <u32>Limit.ShortText && markIfKnown(text, length, slot)) {
    next = min(credit + 1, MOST_CREDIT);
    if (next === MOST_CREDIT) set(shape, ShapeRecord.Rest, 0);
  } else next = credit < COST_OF_MISS ? beginRest(shape) : credit - COST_OF_MISS;
  set(shape, ShapeRecord.Credit, next);
}
