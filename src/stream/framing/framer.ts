import type { ItemBuilder } from '../../compile/compiler.js';
import { formatSize } from '../../limits/units.js';
import type { SyntaxChecker } from '../../scan/syntax.js';
import type { Window } from '../../scan/window.js';
import { GIVE_BACK } from '../../schema/acceleration.js';
import type { IssueData } from '../../schema/issues.js';
import { explainBadByte, explainNonFinite } from './explain.js';

export const enum Step {
  Item,
  NeedMore,
  Done,
}

export interface FramingSetup {
  readonly maxItemBytes: number;
  readonly maxDepth: number;
  readonly isMidFile: boolean;
  /** Absent where there is no scanner. */
  readonly builder: ItemBuilder | undefined;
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

  setScanned(start: number, end: number, line: number, value: unknown): void {
    this.start = start;
    this.end = end;
    this.line = line;
    this.value = value;
    this.flaw = undefined;
  }

  /** For an item that is left to the interpreter. */
  set(start: number, end: number, line: number, flaw?: IssueData): Step.Item {
    this.setScanned(start, end, line, GIVE_BACK);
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

/** Finds items in a window. It is synchronous, and does no I/O. */
export interface Framer {
  readonly window: Window;
  readonly frame: Frame;
  /** Throws a `StreamFailure` if no later item can be trusted. */
  next(): Step;
  /** Why the framed item is not JSON, for a framer that does not check that itself. */
  diagnose?(): IssueData | undefined;
}

export function tooLarge(what: string, maximum: number): IssueData {
  return {
    code: 'item_too_large',
    maximum,
    message: `The ${what} is larger than maxItemBytes (${formatSize(maximum)})`,
  };
}

export function tooDeep(what: string, maximum: number): IssueData {
  return { code: 'item_too_deep', maximum, message: `The ${what} is nested deeper than maxDepth (${maximum})` };
}

export function invalidJson(reason: string, byteInItem: number): IssueData {
  return { code: 'invalid_json', message: `Invalid JSON at byte ${byteInItem} of the item: ${reason}` };
}

/** The flaw of a value that the checker has been over, if it has one. `start` is the value's offset. */
export function flawOf(
  { badByte, nonFinite, deepest }: SyntaxChecker,
  start: number,
  maxDepth: number,
): IssueData | undefined {
  if (badByte) {
    const message = `Invalid encoding at byte ${badByte.offset - start} of the item: ${explainBadByte(badByte.byte, badByte.next)}`;
    return { code: 'invalid_encoding', message };
  }
  if (nonFinite) return invalidJson(explainNonFinite(nonFinite.word), nonFinite.offset - start);
  return deepest > maxDepth ? tooDeep('item', maxDepth) : undefined;
}
