import type { Window } from '../../scan/window.js';
import { GIVE_BACK } from '../../schema/acceleration.js';
import type { IssueData } from '../../schema/issues.js';
import { tooLarge } from './flaws.js';

export const enum Step {
  Item,
  NeedMore,
  Done,
}

/** The item that was found last. Its positions in the window hold until the framer is called again. */
export class Frame {
  start = 0;
  end = 0;
  line = 0;
  /** What the builder made of it: its value, GIVE_BACK or INVALID. */
  value: unknown = GIVE_BACK;
  /** Why the item is invalid whatever the schema says. */
  flaw: IssueData | undefined;
  /** For a member of a record. */
  key: string | undefined;

  /** For an item that is left to the interpreter. */
  set(start: number, end: number, line: number, flaw?: IssueData): Step.Item {
    this.start = start;
    this.end = end;
    this.line = line;
    this.value = GIVE_BACK;
    this.flaw = flaw;
    return Step.Item;
  }

  /** Only the start of an item that is too large is kept, cut between characters. */
  setTooLarge(window: Window, maximum: number): Step.Item {
    let end = window.at + Math.min(maximum, START_OF_LARGE_ITEM);
    for (let steps = 0; steps < 3 && end > window.at && (window.bytes[end] & 0xc0) === 0x80; steps++) end--;
    return this.set(window.at, end, window.line, tooLarge('item', maximum));
  }
}

const START_OF_LARGE_ITEM = 1024;
