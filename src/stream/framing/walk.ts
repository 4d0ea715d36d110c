// What `DocumentFramer` asks of whoever knows which parts of a document are wanted.
import type { Spot, Window } from '../../scan/window.js';
import type { Check, Sized } from '../../schema/checks/check.js';
import type { PathKey } from '../../schema/issues.js';
import { defaultMessage } from '../../schema/messages.js';
import { StreamFailure } from '../errors.js';
import type { Frame } from './frame.js';

/** Hears of all of the document but the entries of its collections. */
export interface Recorder {
  /** Announces a member or an element. Its value follows, through `open` or `copy`. */
  entry(step: PathKey, isCollection: boolean): void;
  open(bracket: string, spot: Spot): void;
  close(bracket: string): void;
  /** A piece of a value that is nested `depth` deep so far. */
  copy(bytes: Uint8Array, depth: number, spot: Spot): void;
}

/** An array or object whose entries are items. */
export interface Collection {
  /** Before the entry `index`: how many may be taken from it on, or 0 until more of the input has come. */
  admit(index: number, window: Window): number;
  close(length: number, window: Window): void;
  /** For an element that is too large to hold, and whose path is `depth` long: the way through it, if there is one. */
  walkInto?(depth: number): Walk | undefined;
}

/** The way through one document, or through one large element. */
export interface Walk {
  readonly recorders: readonly Recorder[];
  /** What has to be awaited before reading on. The framer takes it. */
  pending?: (() => Promise<void>) | undefined;
  /** For the value at `path`, which begins at the window's position: whether to go into it, and if so as what. */
  select(path: readonly PathKey[], window: Window): boolean | Collection;
  /** For a root that is not gone into: the failure, or nothing while that is unclear. Without this it is passed over. */
  refuseRoot?(window: Window): StreamFailure | undefined;
  /** The container that is `depth` deep has nothing in it. */
  noteEmpty?(depth: number): void;
  /** At its end. Gives whether it has framed one more item. */
  conclude(frame: Frame, window: Window): boolean;
}

/** A collection whose length ends the stream if it breaks one of the checks. */
export function boundedBy(checks: readonly Check<Sized>[]): Collection {
  const longest = Math.floor(
    checks.reduce((most, { lengths }) => Math.min(most, lengths?.[1] ?? most), Number.POSITIVE_INFINITY),
  );
  const enforce = (length: number, isFinal: boolean, window: Window): void => {
    for (const { lengths, issue } of checks) {
      if (!lengths || (length <= lengths[1] && (length >= lengths[0] || !isFinal))) continue;
      const data = issue({ length });
      throw new StreamFailure('array_length', data.message ?? defaultMessage(data), window.position());
    }
  };
  return {
    admit: (index, window) => {
      enforce(index + 1, false, window);
      return longest - index;
    },
    close: (length, window) => enforce(length, true, window),
  };
}
