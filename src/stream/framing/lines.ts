import { Byte } from '../../compile/bytes/ascii.js';
import { codePointAt } from '../../compile/bytes/strings.js';
import { GIVE_BACK } from '../../schema/acceleration.js';
import type { IssueData } from '../../schema/issues.js';
import { explain, isProse, preview } from './explain.js';
import { FirstLineCheck } from './first-line.js';
import { Frame, type Framer, type FramingSetup, flawOf, invalidJson, Step } from './framer.js';
import { findLastLineStart, findLineEnd, trimmedEnd } from './line-end.js';
import { failOrWait, markupFailure } from './opening.js';
import { Expect, Scanner } from './scanner.js';
import { Window } from './window.js';

/** NDJSON: a line is an item, whatever it holds, so a broken one never harms the next. */
export class LineFramer implements Framer {
  readonly window: Window;
  readonly frame = new Frame();
  readonly #setup: FramingSetup;
  readonly #scanner: Scanner;
  #firstLine: FirstLineCheck | undefined;
  /** How much of an unfinished line is known to hold no line end, so that a long one is searched once. */
  #searched = 0;
  /** Set in a line that has been reported as too large. */
  #discarding = false;
  #lastLineStart = 0;
  #measuredVersion = -1;

  constructor(setup: FramingSetup) {
    this.window = new Window(setup, false);
    this.#setup = setup;
    this.#scanner = new Scanner(this.window);
    if (!setup.isMidFile) this.#firstLine = new FirstLineCheck(this.window, setup.maxItemBytes);
  }

  next(): Step {
    const { window } = this;
    if (this.#discarding) {
      window.at = findLineEnd(window, window.at);
      this.#discarding = window.at === window.end;
    }
    if (!window.skipSpaceAndMarks()) return window.ended ? Step.Done : Step.NeedMore;
    return this.#searched === 0 && this.#hasArrived() && this.#readFast() ? Step.Item : this.#findLine();
  }

  /** A line that is cut off would send the reader down branches that it never takes, and V8 would compile it anew. */
  #hasArrived(): boolean {
    const { window } = this;
    if (this.#measuredVersion !== window.cursor.version) {
      this.#measuredVersion = window.cursor.version;
      this.#lastLineStart = findLastLineStart(window);
    }
    return window.at < this.#lastLineStart || window.ended;
  }

  /** The reader finds the line's end itself, so a valid line is gone over once. */
  #readFast(): boolean {
    const { window } = this;
    const { cursor, at: start } = window;
    const { read, maxItemBytes } = this.#setup;
    if (!read) return false;
    cursor.beginItem(start);
    const value = read(cursor, start);
    if (value === GIVE_BACK) return false;
    const { bytes, end } = cursor;
    let lineEnd = end;
    while (bytes[lineEnd] === Byte.Space || bytes[lineEnd] === Byte.Tab) lineEnd++;
    const byte = bytes[lineEnd];
    if (byte !== Byte.LineFeed && byte !== Byte.CarriageReturn && !(window.ended && lineEnd === window.end))
      return false;
    if (lineEnd - start > maxItemBytes) return false;
    this.frame.set(start, end, window.line, value);
    this.#firstLine = undefined;
    window.at = lineEnd;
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
    } else if (waited && this.#readFast()) return Step.Item;
    else frame.set(start, trimmedEnd(window.cursor.bytes, lineEnd), window.line, GIVE_BACK);
    window.at = lineEnd;
    return Step.Item;
  }

  diagnose(): IssueData | undefined {
    const { start, end } = this.frame;
    const { bytes } = this.window.cursor;
    const scanner = this.#scanner;
    scanner.reset(start);
    const result = scanner.scan(this.window.at, true);
    let { at } = scanner;
    const isWhole = result === 'done' || (result === 'more' && scanner.isBareNumber);
    if (isWhole) while (at < end && (bytes[at] === Byte.Space || bytes[at] === Byte.Tab)) at++;
    if (scanner.badByte === undefined && at < end && bytes[at] >= Byte.FirstNonAscii && codePointAt(bytes, at) < 0) {
      scanner.badByte = { byte: bytes[at], next: bytes[at + 1], ...this.window.position(at) };
    }
    if (scanner.badByte || (isWhole && at >= end))
      return flawOf(scanner, this.window.base + start, this.#setup.maxDepth);
    if (result === 'more') return invalidJson('The line is cut off before its value ends', end - start);
    return invalidJson(isWhole ? this.#explainRest(at) : this.#explainBreak(at), at - start);
  }

  #explainRest(at: number): string {
    const { bytes } = this.window.cursor;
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
    const { bytes } = this.window.cursor;
    if (at === start && bytes[at] === Byte.RecordSeparator)
      return 'This is an RFC 7464 sequence; read it with v.streamValues';
    if (at === start && isProse(bytes, at)) {
      return `The line is text, such as a title or a log message: ${preview(bytes, start, end)}`;
    }
    return explain(bytes, at, this.#scanner.state);
  }
}
