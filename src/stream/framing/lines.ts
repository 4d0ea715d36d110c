import { Byte } from '../../scan/byte.js';
import { codePointAt } from '../../scan/characters.js';
import { Separator } from '../../scan/layout.js';
import { findLineEnd, trimmedEnd } from '../../scan/line-end.js';
import { Expect, SyntaxChecker } from '../../scan/syntax.js';
import { Window } from '../../scan/window.js';
import type { IssueData } from '../../schema/issues.js';
import type { Batch } from './batch.js';
import { explain, isProse, preview } from './explain.js';
import { FirstLineCheck } from './first-line.js';
import { flawOf, invalidJson } from './flaws.js';
import { Frame, Step } from './frame.js';
import { batchFor, type Framer, type FramingSetup } from './framer.js';
import { failOrWait, markupFailure } from './opening.js';

/** NDJSON: a line is an item, whatever it holds, so a broken one never harms the next. */
export class LineFramer implements Framer {
  readonly window: Window;
  readonly frame = new Frame();
  readonly batch: Batch | undefined;
  readonly #setup: FramingSetup;
  readonly #checker: SyntaxChecker;
  #firstLine: FirstLineCheck | undefined;
  /** How much of an unfinished line is known to hold no line end, so that a long one is searched once. */
  #searched = 0;
  /** Set in a line that has been reported as too large. */
  #discarding = false;

  constructor(setup: FramingSetup) {
    this.window = new Window(setup.maxItemBytes);
    this.#setup = setup;
    this.#checker = new SyntaxChecker(this.window);
    this.batch = batchFor(this.window, this.frame, setup);
    if (!setup.isMidFile) this.#firstLine = new FirstLineCheck(this.window, setup.maxItemBytes);
  }

  next(): Step {
    const { window } = this;
    if (this.#discarding) {
      window.at = findLineEnd(window, window.at);
      this.#discarding = window.at === window.end;
    }
    if (!window.skipSpaceAndMarks()) return window.ended ? Step.Done : Step.NeedMore;
    return this.#searched === 0 && this.#scan() ? Step.Item : this.#findLine();
  }

  /** The scanner finds the lines' ends itself, so a valid line is gone over once. */
  #scan(): boolean {
    if (!this.batch?.begin(Separator.LineEnd, this.window.ended)) return false;
    this.#firstLine = undefined;
    return true;
  }

  #findLine(): Step {
    const { window, frame } = this;
    const { at: start } = window;
    const { maxItemBytes } = this.#setup;
    const markup = this.#firstLine !== undefined && markupFailure(window);
    if (markup !== false) return failOrWait(markup);
    const waited = this.#searched > 0;
    const lineEnd = findLineEnd(window, start + this.#searched);
    this.#searched = lineEnd - start;
    const isTooLarge = lineEnd - start > maxItemBytes;
    if (!isTooLarge && lineEnd === window.end && !window.ended) return Step.NeedMore;
    if (!isTooLarge && this.#firstLine?.needsMore(lineEnd)) return Step.NeedMore;
    this.#searched = 0;
    this.#firstLine = undefined;
    if (isTooLarge) {
      frame.setTooLarge(window, maxItemBytes);
      this.#discarding = true;
    } else if (waited && this.#scan()) return Step.Item;
    else frame.set(start, trimmedEnd(window.bytes, lineEnd), window.line);
    window.at = lineEnd;
    return Step.Item;
  }

  diagnose(): IssueData | undefined {
    const { start, end } = this.frame;
    const { bytes } = this.window;
    const checker = this.#checker;
    checker.reset(start);
    const result = checker.check(this.window.at, true);
    let { at } = checker;
    const isWhole = result === 'done' || (result === 'more' && checker.isBareNumber);
    if (isWhole) while (at < end && (bytes[at] === Byte.Space || bytes[at] === Byte.Tab)) at++;
    if (checker.badByte === undefined && at < end && bytes[at] >= Byte.FirstNonAscii && codePointAt(bytes, at) < 0) {
      checker.badByte = { byte: bytes[at], next: bytes[at + 1], ...this.window.position(at) };
    }
    if (checker.badByte || (isWhole && at >= end))
      return flawOf(checker, this.window.base + start, this.#setup.maxDepth);
    if (result === 'more') return invalidJson('The line is cut off before its value ends', end - start);
    return invalidJson(isWhole ? this.#explainRest(at) : this.#explainBreak(at), at - start);
  }

  #explainRest(at: number): string {
    const { bytes } = this.window;
    const byte = bytes[at];
    if (
      byte === Byte.OpenBrace ||
      byte === Byte.OpenBracket ||
      byte === Byte.Quote ||
      codePointAt(bytes, at) === 0xfeff
    ) {
      return 'The line holds more than one value; read such input with v.streamValues';
    }
    if (byte === Byte.Comma && at + 1 === this.frame.end) {
      return 'NDJSON allows no trailing comma; if these are the elements of an array, its brackets are missing';
    }
    return explain(bytes, at, Expect.Nothing);
  }

  #explainBreak(at: number): string {
    const { start, end } = this.frame;
    const { bytes } = this.window;
    if (at === start && bytes[at] === Byte.RecordSeparator)
      return 'This is an RFC 7464 sequence; read it with v.streamValues';
    if (at === start && isProse(bytes, at)) {
      return `The line is text, such as a title or a log message: ${preview(bytes, start, end)}`;
    }
    return explain(bytes, at, this.#checker.state);
  }
}
