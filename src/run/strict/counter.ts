import type { Fault } from './faults.js';
import type { Stop } from './layout.js';

/**
 * Hears where the counter has stopped, by the input's offset. With a repeat comes the start of its key as that was
 * written, which lasts only as long as the call.
 */
export type Hear = (reason: Stop, offset: number, key: Uint8Array) => void;

/** Hears of what is wrong beyond doubt, if it stands in JSON. */
export type Blame = (fault: Fault, offset: number) => void;

/** Counts the keys of each object in a text that comes in pieces, to learn cheaply where a closer look is due. */
export interface KeyCounter {
  /** A piece has at most `Room.Input` bytes, and comes from `WholeTokens`. */
  count(piece: Uint8Array, offset: number): void;
  /** Before the first LF is counted. */
  expectCrlf?(isExpected: boolean): void;
  /** At the end of the text. */
  release?(): void;
}
