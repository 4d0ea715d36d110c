import type { Separator } from '../../scan/layout.js';
import type { Scanner } from '../../scan/scanner.js';

export interface ItemLimits {
  readonly maxItemBytes: number;
  readonly maxDepth: number;
}

/** Hears of the items from `first` to `last` on the `tape`. Their addresses less `shift` are positions in `bytes`. */
export type RunListener = (bytes: Uint8Array, shift: number, tape: Int32Array, first: number, last: number) => void;

/** Items that an engine has been over, and knows to be JSON. The window moves on as each is taken. */
export interface Batch {
  /** For passing over values faster. */
  readonly scanner: Scanner;
  /** Whether `build` and `take` may be called. */
  readonly isReady: boolean;
  /**
   * Goes on from the window's position, and frames the first item if it can vouch for it. `isFinal` says that the window's
   * end is also that of a value.
   */
  begin(separator: Separator, isFinal: boolean, mostItems?: number): boolean;
  /** What the engine makes of the next item: its value, or a signal. `advance` must follow at once. */
  build(): unknown;
  /** Whether that item, which is valid and has this index, is no duplicate. It is then remembered. */
  isNew(index: number): boolean;
  /** Frames that item, and moves the window to its end. */
  advance(): void;
  /** Both `build` and `advance`. */
  take(): unknown;
  /** Moves over up to `most` items for as long as they are valid, and gives how many it did. The first has `index`. */
  passValid(most: number, index: number, hear?: RunListener): number;
  /** How many items have been taken after those that `begin` framed, since this was last asked. */
  countTaken(): number;
  /** Whether `begin` leaves the next items to the framer in any case. */
  readonly isResting: boolean;
}
