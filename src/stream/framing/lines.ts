import { Separator } from '../../scan/layout.js';
import { findLineEnd, trimmedEnd } from '../../scan/line-end.js';
import { SyntaxChecker } from '../../scan/syntax.js';
import { Window } from '../../scan/window.js';
import type { IssueData } from '../../schema/issues.js';
import type { Batch } from './batch.js';
import { FirstLineCheck } from './first-line.js';
import { Frame, Next } from './frame.js';
import type { Framer, FramingSetup } from './framer.js';
import { flawOfLine } from './line-flaw.js';
import { LineTexts } from './line-texts.js';
import { failOrWait, otherKindFailure } from './opening.js';

/** NDJSON: a line is an item, whatever it holds, so a broken one never harms the next. */
export class LineFramer implements Framer {
  readonly window: Window;
  readonly frame = new Frame();
  readonly batch: Batch | undefined;
  readonly #setup: FramingSetup;
  readonly #checker: SyntaxChecker;
  #firstLine: FirstLineCheck | undefined;
  #texts: LineTexts | undefined;
  /** How much of an unfinished line is known to hold no line end, so that a long one is searched once. */
  #searched = 0;
  /** Set in a line that has been reported as too large. */
  #discarding = false;

  constructor(setup: FramingSetup) {
    this.window = new Window(setup.maxItemBytes, setup.newColumns?.());
    this.#setup = setup;
    this.#checker = new SyntaxChecker(this.window);
    this.batch = setup.batchFor(this.window, this.frame, setup);
    if (!setup.isMidFile) this.#firstLine = new FirstLineCheck(this.window, setup.maxItemBytes);
  }

  next(): Next {
    const { window } = this;
    if (this.#discarding) {
      window.at = findLineEnd(window, window.at);
      this.#discarding = window.at === window.end;
    }
    if (!window.skipSpaceAndMarks()) return window.ended ? Next.Done : Next.NeedMore;
    return this.#searched === 0 && (this.#scan() || this.#cutFromText()) ? Next.Item : this.#findLine();
  }

  /** The scanner finds the lines' ends itself, so a valid line is gone over once. */
  #scan(): boolean {
    if (!this.batch?.begin(Separator.LineEnd, this.window.ended)) return false;
    this.#searched = 0;
    this.#firstLine = undefined;
    return true;
  }

  #cutFromText(): boolean {
    const { window, frame, batch } = this;
    if (this.#firstLine || (batch && !batch.isResting)) return false;
    this.#texts ??= new LineTexts(window);
    const lineEnd = this.#texts.find();
    if (lineEnd < 0 || lineEnd - window.at > this.#setup.maxItemBytes) return false;
    frame.set(window.at, trimmedEnd(window.bytes, lineEnd), window.line);
    frame.text = this.#texts.line;
    window.at = lineEnd;
    return true;
  }

  #findLine(): Next {
    const { window, frame } = this;
    const { at: start } = window;
    const { maxItemBytes } = this.#setup;
    const failure = this.#firstLine !== undefined && otherKindFailure(window);
    if (failure !== false) return failOrWait(failure);
    const waited = this.#searched > 0;
    const lineEnd = findLineEnd(window, start + this.#searched);
    this.#searched = lineEnd - start;
    const isTooLarge = lineEnd - start > maxItemBytes;
    if (!isTooLarge && lineEnd === window.end && !window.ended) return Next.NeedMore;
    // Before the check of the first line, which is slow on a long one and needless on a valid one.
    if (!isTooLarge && waited && !this.#firstLine?.isOpen && this.#scan()) return Next.Item;
    if (!isTooLarge && this.#firstLine?.needsMore(lineEnd)) return Next.NeedMore;
    this.#searched = 0;
    this.#firstLine = undefined;
    if (isTooLarge) {
      frame.setTooLarge(window, maxItemBytes);
      this.#discarding = true;
    } else frame.set(start, trimmedEnd(window.bytes, lineEnd), window.line);
    window.at = lineEnd;
    return Next.Item;
  }

  mayGoOn(): boolean {
    const { window, frame } = this;
    return window.ended && !this.#discarding && findLineEnd(window, frame.end) === window.end;
  }

  diagnose(): IssueData | undefined {
    const { window, frame } = this;
    return flawOfLine(window, this.#checker, [frame.start, frame.end, window.at], this.#setup.maxDepth);
  }
}
