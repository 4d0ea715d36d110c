import { type Room, type Scanner, SHARED_ROOM } from './scanner.js';

/** Together they keep every address under 2^31, since the tape's words are read with a sign. */
const LARGEST_INPUT = 2 ** 29;
export const LARGEST_TAPE = 2 ** 30;

/** Held weakly, so that the memory goes back once no stream needs it, and yet the next request may find it warm. */
let recent: WeakRef<Scanner> | undefined;

export function fitsIn(needed: Room, room: Room): boolean {
  return needed.input <= room.input && needed.tape <= room.tape && needed.shapes <= room.shapes;
}

/** A scanner with more room than the `shared` one, or nothing if that cannot be had. */
export function largeScanner(shared: Scanner, needed: Room): Scanner | undefined {
  const last = recent?.deref();
  if (last && fitsIn(needed, last.room)) return last;
  // With some to spare, so that slowly growing items do not each need a new one.
  const size = (part: keyof Room): number => {
    const present = (last?.room ?? SHARED_ROOM)[part];
    return needed[part] <= present ? present : Math.ceil((1.25 * needed[part]) / 16) * 16;
  };
  const room = { input: size('input'), tape: Math.min(size('tape'), LARGEST_TAPE), shapes: size('shapes') };
  const scanner = room.input <= LARGEST_INPUT ? shared.withRoom(room) : undefined;
  if (scanner && typeof WeakRef === 'function') recent = new WeakRef(scanner);
  return scanner;
}
