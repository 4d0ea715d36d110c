import { isDigit } from '../../compile/bytes/ascii.js';
import { EVERY_KEY } from '../../compile/bytes/skip.js';
import { skipMembers } from '../../compile/bytes/values.js';
import { GIVE_BACK } from '../../schema/acceleration.js';
import { StreamFailure } from '../errors.js';
import { canExplain, explain } from './explain.js';
import { type Frame, type FramingSetup, flawOf, Step } from './framer.js';
import { endsNumber, Scanner } from './scanner.js';
import type { Window } from './window.js';

const SMALL_ITEM = 2048;

export function truncated(window: Window, line: number): StreamFailure {
  const reason = 'The input ends in the middle of the document: it is truncated';
  return new StreamFailure('truncated', reason, window.position(window.end, line));
}

/** Takes the value at the window's position where only JSON's own syntax tells its end. */
export class ValueTaker {
  readonly scanner: Scanner;
  /** Whether a number that the input ends with is whole. Inside a document it may be cut. */
  numberMayEndInput = false;
  /** Set from the first look at a value until its end. */
  isBusy = false;
  /** Set in a value that is being passed over. */
  isDiscarding = false;
  readonly #window: Window;
  readonly #frame: Frame;
  readonly #setup: FramingSetup;
  #lastLength = 0;

  constructor(window: Window, frame: Frame, setup: FramingSetup) {
    this.#window = window;
    this.#frame = frame;
    this.#setup = setup;
    this.scanner = new Scanner(window);
  }

  /** Frames the value as an item. If that is too large, `isDiscarding` is set, and `discard` must follow. */
  take(read: FramingSetup['read'], maxItemBytes: number): Step.Item | Step.NeedMore {
    const window = this.#window;
    const { scanner } = this;
    const { maxDepth } = this.#setup;
    const waited = this.isBusy;
    if (!waited) {
      if (this.#takeFast(read, maxItemBytes)) return Step.Item;
      scanner.reset(window.at);
      this.isBusy = true;
    }
    const result = scanner.scan(window.end, window.ended);
    const { at: start, line } = window;
    if (scanner.at - start > maxItemBytes) {
      this.isDiscarding = true;
      return this.#frame.setTooLarge(window, maxItemBytes);
    }
    if (!this.#conclude(result)) return Step.NeedMore;
    const flaw = flawOf(scanner, window.base + start, maxDepth);
    window.cursor.beginItem(start);
    // The first attempt may have failed only because the item had not arrived whole.
    const value = read && !flaw && (waited || window.ended) ? read(window.cursor, start) : GIVE_BACK;
    this.#moveOn();
    return this.#frame.set(start, window.at, line, value, flaw);
  }

  #takeFast(read: FramingSetup['read'], maxItemBytes: number): boolean {
    const window = this.#window;
    const { cursor, at: start } = window;
    // An item that is cut off would send the reader down branches that it never takes, and V8 would compile it anew.
    const mayBeCut = read !== undefined && window.end - start < 2 * Math.min(this.#lastLength, SMALL_ITEM);
    if (mayBeCut && skipMembers(cursor, start, 0, EVERY_KEY) < 0) return false;
    cursor.beginItem(start);
    const value = read ? read(cursor, start) : GIVE_BACK;
    const end = value === GIVE_BACK ? skipMembers(cursor, start, 0, EVERY_KEY) : cursor.end;
    if (end < 0 || end - start > maxItemBytes) return false;
    if (isDigit(cursor.bytes[end - 1]) && !endsNumber(cursor.bytes[end])) return false;
    this.#frame.set(start, end, window.line, value);
    this.#lastLength = end - start;
    window.at = end;
    window.line += cursor.lineEnds;
    return true;
  }

  /** Checks the value, or the rest of it, and keeps none of it. Gives true at its end. */
  discard(passed?: (start: number, end: number) => void): boolean {
    const window = this.#window;
    const { scanner } = this;
    if (!this.isBusy) scanner.reset(window.at);
    this.isBusy = true;
    this.isDiscarding = true;
    const result = scanner.scan(window.end, window.ended);
    passed?.(window.at, scanner.at);
    this.#moveOn();
    return this.#conclude(result);
  }

  #moveOn(): void {
    this.#window.at = this.scanner.at;
    this.#window.line = this.scanner.line;
  }

  #conclude(result: ReturnType<Scanner['scan']>): boolean {
    const window = this.#window;
    const { scanner } = this;
    if (result === 'broken') {
      if (!canExplain(window, scanner.at)) return false;
      const reason = `Invalid JSON: ${explain(window.cursor.bytes, scanner.at, scanner.state)}`;
      throw new StreamFailure('syntax', reason, window.position(scanner.at, scanner.line));
    }
    if (result === 'more') {
      if (!window.ended) return false;
      if (!this.numberMayEndInput || !scanner.isBareNumber) throw truncated(window, scanner.line);
    }
    this.isBusy = false;
    this.isDiscarding = false;
    return true;
  }
}
