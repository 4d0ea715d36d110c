import { Kind } from '../../scan/layout.js';
import type { Tape } from '../../scan/tape.js';
import { WrittenDigits } from '../../schema/digits.js';
import type { Digits } from '../../schema/interpret/run.js';
import { exactBigInt } from '../../schema/interpret/scalars.js';

export function digitsAt(tape: Tape, slot: number): Digits {
  return new WrittenDigits(() => tape.source(slot));
}

/** The number in the slot, exactly, if it is written without fraction or exponent. */
export function exactInteger(tape: Tape, slot: number): bigint | undefined {
  return tape.words[slot] === Kind.Spelled ? exactBigInt(tape.spelling(slot)) : undefined;
}
