// What the readers of the tape have in common. In them `words` is the scanner's memory, and a slot an index into it.
import { Body, Slot, Want } from '../../scan/layout.js';
import type { Tape } from '../../scan/tape.js';
import type { Kind, Node } from '../../schema/node.js';
import type { GIVE_BACK } from '../../schema/signals.js';
import type { Place } from '../plan/places.js';

/** Gives the output for the value in a slot, or GIVE_BACK. It never reports. */
export type Read = (slot: number) => unknown;

/** A reader that is made later, so that a schema may lead back to itself and an option may never be needed. */
export interface Later {
  read: Read;
}

/** How the reader of one kind gets those of its parts. Making a reader tells its place what the scanner is to note. */
export interface TapeReading {
  readonly tape: Tape;
  /** Set by a reader that leaves something to be finished in the item. */
  leavesWork: boolean;
  /** Set in its place if that is only to call functions whose answers cannot make the value invalid. */
  leavesCalls: boolean;
  /** Unless it `builds`, the reader only checks, and its output means nothing. */
  of(node: Node, place: Place, builds: boolean): Read;
  later(node: Node, place: Place, builds: boolean): Later;
  /** Leaves the whole item to the interpreter, whatever a later option makes of it. */
  doubt(): typeof GIVE_BACK;
  /** Before going over a value once more. Nothing is remembered, so recursive choices could take exponential time. */
  mayRepeat(slot: number): boolean;
  /** Whether a function of the user is left to be called on some part of what `node` gives. */
  isUnfinished(node: Node): boolean;
  /** Whether what `node` gives may hold an object or array of the input itself, and not a copy. */
  holdsInput(node: Node): boolean;
  /** Whether such a function may get one of those, as that of a `preprocess` does, and so change the input. */
  lendsInput(node: Node): boolean;
}

export type Readers<Kinds extends Kind> = {
  [K in Kinds]: (reading: TapeReading, node: Node<K>, place: Place, builds: boolean) => Read;
};

/** The slot of a container's first field or element. */
export const firstIn = (words: Int32Array, slot: number): number => (words[slot + Slot.Start] >> 2) + Body.Size;

/** Gives what `JSON.parse` would. */
export function valueReader({ tape }: TapeReading, place: Place): Read {
  place.want(Want.Text | Want.Number | Want.Whole);
  return (slot) => tape.value(slot);
}
