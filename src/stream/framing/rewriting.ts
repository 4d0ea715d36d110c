import { Byte } from '../../scan/byte.js';
import { findLineEnd } from '../../scan/line-end.js';
import { SyntaxChecker } from '../../scan/syntax.js';
import { Window } from '../../scan/window.js';
import type { IssueData } from '../../schema/issues.js';
import type { Batch } from './batch.js';
import { tooLarge } from './flaws.js';
import { type Frame, Next } from './frame.js';
import type { Framer, FramingSetup } from './framer.js';
import { flawOfLine } from './line-flaw.js';
import { LineFramer } from './lines.js';
import { RawLines, type Rewriter } from './raw-lines.js';

/** With room for what is not the item: what stands before it, and Docker's timestamps within it. */
const longestLine = (maxItemBytes: number): number => maxItemBytes + 8 * 1024 + Math.ceil(maxItemBytes / 64);

/**
 * For formats that wrap JSON in lines. A `Rewriter` overwrites the wrapping with spaces, which leaves NDJSON with every
 * item in its place, for the scanner. An item in several pieces is blanked too, and comes as a joined text in its turn.
 */
export class RewritingFramer implements Framer {
  readonly input: Window;
  readonly window: Window;
  readonly frame: Frame;
  readonly batch: Batch | undefined;
  readonly #setup: FramingSetup;
  readonly #plain: LineFramer;
  readonly #lines: RawLines;
  readonly #rewriter: Rewriter;
  #hasReturns = false;
  /** How much of an unfinished line is known to hold no line end, so that a long one is searched once. */
  #searched = 0;
  /** Set in a line that was too long to wait for: whether the rest of it is to be kept. */
  #keepsRest: boolean | undefined;
  /** How many of the last joined items have been finished by the input's end, and not by a line end. */
  #openEnded = 0;

  constructor(setup: FramingSetup, makeRewriter: (lines: RawLines) => Rewriter) {
    this.#setup = setup;
    this.input = new Window(longestLine(setup.maxItemBytes), setup.newColumns?.());
    // What the first line holds says nothing of the input's kind here.
    this.#plain = new LineFramer({ ...setup, isMidFile: true });
    this.window = this.#plain.window;
    this.frame = this.#plain.frame;
    this.batch = this.#plain.batch;
    this.#lines = new RawLines(this.input, setup.maxItemBytes);
    this.#rewriter = makeRewriter(this.#lines);
  }

  next(holdsWindow: boolean): Next {
    const { input, window, frame } = this;
    const lines = this.#lines;
    frame.joined = undefined;
    for (;;) {
      const step = this.#plain.next();
      if (step === Next.Item) return step;
      const [text, flaw] = lines.joined.shift() ?? [];
      if (text)
        return frame.setJoined(window, text, text.isTooLarge ? tooLarge('item', this.#setup.maxItemBytes) : flaw);
      if (step === Next.Done && lines.failure) throw lines.failure;
      if (step === Next.Done || holdsWindow) return step;
      const start = input.at;
      this.#rewrite();
      if (input.at > start) window.append(input.bytes.subarray(start, input.at));
      window.ended = lines.isOver;
      if (input.at === start && !window.ended && lines.joined.length === 0) return Next.NeedMore;
    }
  }

  mayGoOn(): boolean {
    const { joined } = this.frame;
    return joined ? !joined.isTooLarge && this.#lines.joined.length < this.#openEnded : this.#plain.mayGoOn();
  }

  diagnose(): IssueData | undefined {
    const { joined } = this.frame;
    if (!joined) return this.#plain.diagnose();
    const { window, bytes } = joined;
    return flawOfLine(window, new SyntaxChecker(window), [0, bytes.length, window.end], this.#setup.maxDepth);
  }

  /** Goes over the lines that have come, as far as the next joined item. */
  #rewrite(): void {
    const { input } = this;
    const lines = this.#lines;
    const { bytes, end } = input;
    let { at } = input;
    let finished = 0;
    this.#setup.events?.clear();
    for (
      let lineEnd = findLineEnd(input, at + this.#searched);
      at < end && !lines.isOver;
      lineEnd = this.#lineEndFrom(at)
    ) {
      const isWhole = lineEnd < end;
      this.#searched = isWhole ? 0 : end - at;
      if (this.#keepsRest === false) lines.blank(at, lineEnd);
      if (this.#keepsRest === undefined) {
        if (!isWhole && !input.ended && end - at <= longestLine(this.#setup.maxItemBytes)) break;
        // The second half of a CRLF ends no line.
        if (lineEnd > at || input.beginsLineEnd(at)) this.#keepsRest = this.#takeLine(at, lineEnd);
      }
      this.#searched = 0;
      at = isWhole ? lineEnd + 1 : end;
      if (!isWhole) break;
      if (bytes[lineEnd] === Byte.CarriageReturn) input.beginsLineEnd(lineEnd);
      if (this.#keepsRest !== undefined) input.line++;
      this.#keepsRest = undefined;
      finished = lines.joined.length;
      if (finished > 0) break;
    }
    input.at = at;
    this.#rewriter.pause?.();
    if (at < end || !input.ended || lines.isOver) return;
    this.#rewriter.end();
    this.#openEnded = lines.joined.length - finished;
    lines.isOver = true;
  }

  #takeLine(start: number, end: number): boolean {
    if (this.#lines.refresh()) this.#hasReturns = this.#lines.text.includes('\r');
    return this.#rewriter.takeLine(start, end);
  }

  #lineEndFrom(at: number): number {
    const { input } = this;
    if (this.#lines.version !== input.version || this.#hasReturns) return findLineEnd(input, at);
    if (input.bytes[at] === Byte.LineFeed) return at;
    const found = this.#lines.text.indexOf('\n', at);
    return found < 0 ? input.end : found;
  }
}
