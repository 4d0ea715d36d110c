// Every routine takes the address of a byte and gives the address after what it has read, or DOUBT. The byte at that
// address is a zero, which no token holds, so a caller that goes on from there fails by itself.
import { Report, Slot } from '../layout';

export const DOUBT: u32 = 0;
export const SLOT_BYTES: u32 = Slot.Size * 4;

// @inline
export function byteAt(at: u32): u32 {
  return load<u8>(at);
}

// @inline
export function vectorHas(at: u32, byte: u32): v128 {
  return i8x16.eq(v128.load(at), i8x16.splat(<i8>byte));
}

/** Sixteen bytes from `offset` on, with zeros in place of those beyond `length`. */
// @inline
export function padded(text: u32, offset: i8, length: u32): v128 {
  const indexes = i8x16.add(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), i8x16.splat(offset));
  return v128.and(v128.load(text + offset), i8x16.lt_s(indexes, i8x16.splat(<i8>length)));
}

// @inline
export function get(record: u32, word: u32): u32 {
  return load<u32>(record + (word << 2));
}

// @inline
export function set(record: u32, word: u32, value: u32): void {
  store<u32>(record + (word << 2), value);
}

// @inline
export function reported(word: u32): u32 {
  return get(Report.At * 4, word);
}

// @inline
export function report(word: u32, value: u32): void {
  set(Report.At * 4, word, value);
}

// @inline
export function fill(slot: u32, kind: u32, start: u32, length: u32): void {
  set(slot, Slot.Kind, kind);
  set(slot, Slot.Start, start);
  set(slot, Slot.Length, length);
}

/** The first free byte of the tape, and its last usable one. */
export let tape: u32 = 0;
export let tapeEnd: u32 = 0;

// @inline
export function useTape(start: u32, end: u32): void {
  tape = start;
  tapeEnd = end;
}

/** Takes `bytes` of the tape. Gives true if there is no room for them, which then stays so. */
// @inline
export function overflows(bytes: u32): bool {
  tape += bytes;
  return tape > tapeEnd;
}
