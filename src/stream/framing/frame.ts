import type { Window } from '../../scan/window.js';
import type { IssueData, PathKey } from '../../schema/issues.js';
import { GIVE_BACK } from '../../schema/signals.js';
import { keptEnd, tooLarge } from './flaws.js';
import type { JoinedText } from './joined-text.js';

export const enum Next {
  Item,
  NeedMore,
  /** `settle` has to be awaited first. */
  Pause,
  Done,
}

/** The collection that an item belongs to. */
export interface Origin {
  readonly path: readonly PathKey[];
  /** The index among all items of its first entry. */
  readonly firstIndex: number;
}

/** The item that was found last. Its positions in the window hold until the framer is called again. */
export class Frame {
  start = 0;
  end = 0;
  line = 0;
  /** Set if the framer has decoded it already. It may end in white space, and must not be kept. */
  text: string | undefined;
  /** What the batch made of it: its value, GIVE_BACK or INVALID. */
  value: unknown = GIVE_BACK;
  /** Why the item is invalid whatever the schema says. */
  flaw: IssueData | undefined;
  /** Unless it is set, the item is known to have no number whose digits `JSON.parse` would round. */
  mayHaveLargeNumber = true;
  /** For a member of a record. */
  key: string | undefined;
  /** Unset for an item that is a document itself. */
  origin: Origin | undefined;
  /** The text of an item that does not stand in one piece. `start` is then only its position. */
  joined: JoinedText | undefined;

  /** For an item that is left to the interpreter. */
  set(start: number, end: number, line: number, flaw?: IssueData): Next.Item {
    this.start = start;
    this.end = end;
    this.line = line;
    this.value = GIVE_BACK;
    this.flaw = flaw;
    this.text = undefined;
    this.mayHaveLargeNumber = true;
    return Next.Item;
  }

  setTooLarge(window: Window, maximum: number): Next.Item {
    return this.set(window.at, keptEnd(window.bytes, window.at, maximum), window.line, tooLarge('item', maximum));
  }

  /** The framer must unset `joined` again before the next item. */
  setJoined(window: Window, joined: JoinedText, flaw?: IssueData): Next.Item {
    const { line, offset } = joined.position ?? window.position();
    this.joined = joined;
    return this.set(offset - window.base, offset - window.base, line, flaw);
  }

  bytesIn(window: Window): Uint8Array {
    return this.joined?.bytes ?? window.bytes.subarray(this.start, this.end);
  }
}
