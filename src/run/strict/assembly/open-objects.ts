// The digests of the keys of all open objects, in one table. A stack has their slots, and a zero where an object begins.
// Keys leave the table in the reverse of their coming, so taking one out never breaks the probing for another.
import { Address, Room } from '../layout';

const FIRST_CAPACITY: u32 = 2048;
/** With its table, so many take 3 GB. */
const LARGEST_CAPACITY: u32 = 1 << 27;

export let depth: u32 = 0;
let top: u32 = Address.Keys;
/** Where the stack ends and the table begins, which has two slots for each of its entries. */
let table: u32 = Address.Keys;
let mask: u32 = 0;
let shift: u64 = 0;

/** The slot that holds the digest, or the empty one that would. */
// @inline
function slotOf(digest: u64): u32 {
  let offset = <u32>(digest >> shift) & mask;
  while (load<u64>(table + offset) !== 0) {
    if (load<u64>(table + offset) === digest) break;
    offset = (offset + 8) & mask;
  }
  return table + offset;
}

function grow(): bool {
  const bytes = max<u32>(8 * FIRST_CAPACITY, 2 * (table - Address.Keys));
  const pages = <i32>((Address.Keys + 3 * bytes + 0xffff) >> 16) - memory.size();
  if (bytes > 8 * LARGEST_CAPACITY || (pages > 0 && memory.grow(pages) < 0)) return false;
  // The stack keeps the digests while there is no table.
  for (let at: u32 = Address.Keys; at < top; at += 8) if (load<u64>(at) !== 0) store<u64>(at, load<u64>(load<u32>(at)));
  table = Address.Keys + bytes;
  mask = 2 * bytes - 8;
  shift = 32 + clz(mask);
  memory.fill(table, 0, 2 * bytes);
  for (let at: u32 = Address.Keys; at < top; at += 8) {
    const digest = load<u64>(at);
    if (digest === 0) continue;
    store<u64>(at, slotOf(digest));
    store<u64>(load<u32>(at), digest);
  }
  return true;
}

/** Makes sure of room for all that a block of 64 bytes can bring. */
// @inline
export function hasRoom(): bool {
  return top + 8 * 64 <= table || grow();
}

// @inline
export function open(): void {
  if (depth++ >= <u32>Room.Depth) return;
  store<u64>(top, 0);
  top += 8;
}

/** Gives whether the innermost object now has one more digest. */
// @inline
export function add(digest: u64): bool {
  const slot = slotOf(digest | 1);
  if (load<u64>(slot) !== 0) return false;
  store<u64>(slot, digest | 1);
  store<u64>(top, slot);
  top += 8;
  return true;
}

// @inline
export function close(): void {
  if (depth > <u32>Room.Depth) {
    depth--;
    return;
  }
  // To wipe a large table is much faster than to visit its slots.
  if (top - Address.Keys > max<u32>(8 * FIRST_CAPACITY, mask / 16) && depth === 1) {
    memory.fill(table, 0, mask + 8);
    top = Address.Keys + 8;
  }
  let at = top - 8;
  for (; load<u32>(at) !== 0; at -= 8) store<u64>(load<u32>(at), 0);
  top = at;
  depth--;
}

export function closeAll(): void {
  while (depth > 0) close();
}
