import type { Separator } from '../../scan/layout.js';
import { SyntaxChecker } from '../../scan/syntax.js';
import type { Window } from '../../scan/window.js';
import { StreamFailure } from '../errors.js';
import type { Batch } from './batch.js';
import { canExplain, explain, explainBadByte } from './explain.js';
import { flawOf } from './flaws.js';
import { type Frame, Next } from './frame.js';
import type { FramingSetup } from './framer.js';

export function truncated(window: Window, line: number, hint = ''): StreamFailure {
  const reason = `The input ends in the middle of the document: it is truncated${hint}`;
  return new StreamFailure('truncated', reason, window.position(window.end, line));
}

/** In Shift-JIS, Big5 or GBK the second byte of a character can be a backslash, which then breaks the syntax. */
function encodingHint({ badByte }: SyntaxChecker): string {
  return badByte
    ? `. The cause may lie earlier, at offset ${badByte.offset}: ${explainBadByte(badByte.byte, badByte.next)}`
    : '';
}

/** Takes the value at the window's position where only JSON's own syntax tells its end. */
export class ValueTaker {
  readonly checker: SyntaxChecker;
  readonly batch: Batch | undefined;
  /** Whether a number that the input ends with is whole. Inside a document it may be cut. */
  numberMayEndInput = false;
  /** Set from the first look at a value until its end. */
  isBusy = false;
  /** Set in a value that is being passed over. */
  isDiscarding = false;
  readonly #window: Window;
  readonly #frame: Frame;
  readonly #setup: FramingSetup;

  constructor(window: Window, frame: Frame, setup: FramingSetup) {
    this.#window = window;
    this.#frame = frame;
    this.#setup = setup;
    this.batch = setup.batchFor(window, frame, setup);
    this.checker = new SyntaxChecker(window, this.batch?.scanner);
  }

  /**
   * Frames the value as an item, and leaves those after it in the batch, up to `mostItems` in all. If it is too large,
   * `isDiscarding` is set, and `discard` must follow.
   */
  takeItem(separator: Separator, mostItems?: number): Next.Item | Next.NeedMore {
    const window = this.#window;
    const { batch } = this;
    const waited = this.isBusy;
    if (!waited && batch?.begin(separator, false, mostItems)) return Next.Item;
    const step = this.#find(this.#setup.maxItemBytes);
    if (step === Next.NeedMore || this.isDiscarding) return step;
    // The first attempt may have failed only because the item had not arrived whole.
    const isFinal = window.ended && this.numberMayEndInput;
    if (this.#frame.flaw || !batch?.begin(separator, isFinal, mostItems)) this.#moveOn();
    return step;
  }

  /** The same for a key, which is only framed. */
  takeKey(maxBytes: number): Next.Item | Next.NeedMore {
    const step = this.#find(maxBytes);
    if (step === Next.Item && !this.isDiscarding) this.#moveOn();
    return step;
  }

  #find(maxBytes: number): Next.Item | Next.NeedMore {
    const window = this.#window;
    const { checker } = this;
    const { at: start, line } = window;
    if (!this.isBusy) checker.reset(start);
    this.isBusy = true;
    const result = checker.check(window.end, window.ended);
    if (checker.at - start > maxBytes) {
      this.isDiscarding = true;
      return this.#frame.setTooLarge(window, maxBytes);
    }
    if (!this.#conclude(result)) return Next.NeedMore;
    return this.#frame.set(start, checker.at, line, flawOf(checker, window.base + start, this.#setup.maxDepth));
  }

  /** Checks the value, or the rest of it, and keeps none of it. Gives true at its end. */
  discard(passed?: (start: number, end: number) => void): boolean {
    const window = this.#window;
    const { checker } = this;
    if (!this.isBusy) checker.reset(window.at);
    this.isBusy = true;
    this.isDiscarding = true;
    const result = checker.check(window.end, window.ended);
    passed?.(window.at, checker.at);
    this.#moveOn();
    return this.#conclude(result);
  }

  #moveOn(): void {
    this.#window.at = this.checker.at;
    this.#window.line = this.checker.line;
  }

  #conclude(result: ReturnType<SyntaxChecker['check']>): boolean {
    const window = this.#window;
    const { checker } = this;
    if (result === 'broken') {
      if (!canExplain(window, checker.at)) return false;
      const reason = `Invalid JSON: ${explain(window.bytes, checker.at, checker.state)}${encodingHint(checker)}`;
      throw new StreamFailure('syntax', reason, window.position(checker.at, checker.line));
    }
    if (result === 'more') {
      if (!window.ended) return false;
      if (!this.numberMayEndInput || !checker.isBareNumber)
        throw truncated(window, checker.line, encodingHint(checker));
    }
    this.isBusy = false;
    this.isDiscarding = false;
    return true;
  }
}
