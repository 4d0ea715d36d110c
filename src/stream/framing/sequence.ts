import { isDigit, isLineEnd, isSpace } from '../../scan/ascii.js';
import { Byte } from '../../scan/byte.js';
import { Separator } from '../../scan/layout.js';
import { Window } from '../../scan/window.js';
import type { IssueData } from '../../schema/issues.js';
import { StreamFailure } from '../errors.js';
import type { Batch } from './batch.js';
import { invalidJson } from './flaws.js';
import { Frame, Next } from './frame.js';
import type { Framer, FramingSetup } from './framer.js';
import { failOrWait, foreignOpening, missingBrackets } from './opening.js';
import { ValueTaker } from './value-taker.js';

interface BrokenRecord {
  /** Unset once it has been reported. */
  readonly flaw: IssueData | undefined;
  searched: number;
}

/** Values one after another: glued, on lines of their own, pretty-printed, or each after an RFC 7464 separator. */
export class SequenceFramer implements Framer {
  readonly window: Window;
  readonly frame = new Frame();
  readonly batch: Batch | undefined;
  readonly taker: ValueTaker;
  readonly #maxItemBytes: number;
  #isFirst = true;
  /** The line on which the last item ended, until a separator has come. It is 0 until that line has been looked up. */
  #endLine: number | undefined;
  #broken: BrokenRecord | undefined;

  constructor(setup: FramingSetup) {
    this.window = new Window(setup.maxItemBytes, setup.newColumns?.());
    this.taker = new ValueTaker(this.window, this.frame, setup);
    this.#maxItemBytes = setup.maxItemBytes;
    this.batch = this.taker.batch;
    this.taker.numberMayEndInput = true;
  }

  next(): Next {
    if (this.#broken) return this.#skipRecord(this.#broken);
    try {
      return this.#nextValue();
    } catch (error) {
      const { taker } = this;
      if (!this.#hasSeparators || !(error instanceof StreamFailure) || error.code !== 'syntax') throw error;
      const byteInItem = (error.offset as number) - this.window.position().offset;
      const flaw = taker.isDiscarding
        ? undefined
        : invalidJson(error.reason.replace(/^Invalid JSON: /, ''), byteInItem);
      taker.isBusy = taker.isDiscarding = false;
      this.#broken = { flaw, searched: 0 };
      return this.#skipRecord(this.#broken);
    }
  }

  #nextValue(): Next {
    const { window, frame } = this;
    const { taker } = this;
    if (taker.isDiscarding && !taker.discard()) return Next.NeedMore;
    if (this.#endLine === 0 && !taker.isBusy) this.#endLine = window.line;
    while (!taker.isBusy) {
      if (!window.skipSpaceAndMarks()) return window.ended ? Next.Done : Next.NeedMore;
      const byte = window.bytes[window.at];
      if (byte === Byte.Comma) throw missingBrackets(window);
      if (byte !== Byte.RecordSeparator) {
        if (this.#hasSeparators && window.line === this.#endLine)
          throw new StreamFailure('syntax', 'More follows the value of the record', window.position());
        const failure = this.#isFirst && !this.#hasSeparators && foreignOpening(window);
        if (failure !== false) return failOrWait(failure);
        this.#isFirst = false;
        break;
      }
      // RFC 7464 ends every record with a line feed, so that a number without one is known to be cut.
      taker.numberMayEndInput = false;
      this.#endLine = undefined;
      window.at++;
    }
    const step = taker.takeItem(this.#hasSeparators ? Separator.RecordMark : Separator.Space);
    const { bytes } = window;
    if (step === Next.Item) this.#endLine = 0;
    if (
      step === Next.Item &&
      !frame.flaw &&
      bytes[frame.end] === Byte.RecordSeparator &&
      isDigit(bytes[frame.end - 1])
    ) {
      frame.set(
        frame.start,
        frame.end,
        frame.line,
        invalidJson('The number may be cut off: no line feed ends its record', 0),
      );
    }
    return step;
  }

  mayGoOn(): boolean {
    const { window, frame } = this;
    return window.ended && frame.end === window.end && isDigit(window.bytes[frame.end - 1]);
  }

  get #hasSeparators(): boolean {
    return !this.taker.numberMayEndInput;
  }

  /** No JSON holds a separator, so the next one is a certain boundary. */
  #skipRecord(broken: BrokenRecord): Next {
    const { window, frame } = this;
    const { bytes, at: start, line } = window;
    const found = bytes.subarray(0, window.end).indexOf(Byte.RecordSeparator, start + broken.searched);
    const end = found < 0 ? window.end : found;
    const isOver = found >= 0 || window.ended;
    const { flaw } = broken;
    const isTooLarge = end - start > this.#maxItemBytes;
    broken.searched = end - start;
    if (flaw && !isOver && !isTooLarge) return Next.NeedMore;
    let textEnd = end;
    while (textEnd > start && isSpace(bytes[textEnd - 1])) textEnd--;
    if (flaw && isTooLarge) frame.setTooLarge(window, this.#maxItemBytes);
    else if (flaw) frame.set(start, textEnd, line, flaw);
    for (let at = start; at < end; at++) {
      if (isLineEnd(bytes[at]) && window.beginsLineEnd(at)) window.line++;
    }
    window.at = end;
    this.#broken = isOver ? undefined : { flaw: undefined, searched: 0 };
    return flaw ? Next.Item : isOver ? this.next() : Next.NeedMore;
  }
}
