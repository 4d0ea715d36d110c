import type { Window } from '../../scan/window.js';
import { GIVE_BACK } from '../../schema/signals.js';
import type { Format } from '../../stream/calls/formats.js';
import { StreamFailure } from '../../stream/errors.js';
import { type Frame, Next } from '../../stream/framing/frame.js';
import type { Framer, FramingSetup, MakeFramer } from '../../stream/framing/framer.js';
import { flawFor, type PlacedIssue } from '../places/placed-issues.js';
import { Doubts } from './doubts.js';
import { LONG_LINE, MOST_LEVELS, NO_LINE_END } from './faults.js';
import { Inspector } from './inspector.js';
import { Boundary } from './layout.js';
import { type LayoutRule, layoutRule } from './layout-rules.js';
import { LineRules } from './line-rules.js';

export interface Strictness {
  readonly format: Format;
  /** Whether the format was detected, and not the user's choice. */
  readonly isDetected: boolean;
  readonly isNamedLines: boolean;
  /** Whether it is a file, for which detection has looked beyond a long first line. */
  readonly isStored: boolean;
  /** For a part of a file: whether the file's first line ends in CRLF. */
  readonly isCrlf: boolean | undefined;
  /** Known once the first bytes have been read. */
  readonly isWide: () => boolean;
}

/**
 * Refuses what the format's own framer forgives. All input goes through the key counter first. Where that has no doubt,
 * items go by in batches as ever, and until the last doubt each comes through `next`.
 */
export class StrictFramer implements Framer {
  readonly window: Window;
  readonly input: Window;
  readonly frame: Frame;
  readonly #inner: Framer;
  readonly #doubts: Doubts;
  readonly #inspector: Inspector;
  readonly #lines: LineRules | undefined;
  readonly #layout: LayoutRule | undefined;
  /** Set while the input may be a document of one line, which needs no line end. */
  #mayBeDocument: boolean;
  readonly #isStored: boolean;
  /** Set after a long first line from a pipe, which is a fault only if the input turns out to be NDJSON. */
  #longFirstLine: 'alone' | 'followed' | undefined;
  /** Whether the user's `maxDepth` lets more through than a loader does. */
  readonly #limitsDepth: boolean;

  constructor(make: MakeFramer, setup: FramingSetup, strictness: Strictness) {
    const { format, isDetected, isNamedLines } = strictness;
    const inner = make({ ...setup, maxDepth: Math.min(setup.maxDepth, MOST_LEVELS) });
    const { window, input, frame } = inner;
    this.window = window;
    this.input = input ?? window;
    this.frame = frame;
    this.#inner = inner;
    this.#lines = format === 'lines' && !input ? new LineRules(window, frame) : undefined;
    this.#layout = isDetected ? layoutRule(format, isNamedLines, () => !inner.taker?.numberMayEndInput) : undefined;
    this.#mayBeDocument = isDetected && !isNamedLines && !setup.isMidFile;
    this.#isStored = strictness.isStored;
    this.#limitsDepth = setup.maxDepth > MOST_LEVELS;
    const boundary = this.#lines ? Boundary.NdjsonLine : input ? Boundary.Line : Boundary.RecordMark;
    this.#doubts = new Doubts(this.input, boundary, strictness.isCrlf);
    this.#inspector = new Inspector(inner, this.#doubts, format, strictness.isWide);
  }

  get batch(): Framer['batch'] {
    const { base, at, ended } = this.window;
    return base + at <= this.#doubts.last || ended || this.#layout ? undefined : this.#inner.batch;
  }

  next(holdsWindow: boolean): Next {
    this.#doubts.catchUp();
    this.frame.joined = undefined;
    const step = this.#inspector.passRest() ? (this.#lines?.takeEmptyLine() ?? this.#take(holdsWindow)) : Next.NeedMore;
    if (step === Next.Item) this.#inspect();
    else if (step === Next.NeedMore) this.#doubts.placePassed();
    else if (step === Next.Done) {
      this.#doubts.release();
      this.#inspector.conclude(this.#layout?.ifEmpty);
      if (this.#longFirstLine === 'followed')
        throw new StreamFailure('format', LONG_LINE.message, { line: 1, offset: 0 });
    }
    return step;
  }

  async settle(): Promise<void> {
    await this.#inner.settle?.();
  }

  diagnose(): ReturnType<NonNullable<Framer['diagnose']>> {
    return this.#inner.diagnose?.();
  }

  #take(holdsWindow: boolean): Next {
    const { frame } = this;
    const { batch } = this.#inner;
    if (batch?.isReady) {
      frame.value = batch.take();
      frame.flaw = undefined;
    } else {
      const step = this.#inner.next(holdsWindow);
      if (step !== Next.Item) return step;
    }
    return this.#lines?.mustWait() ? Next.NeedMore : Next.Item;
  }

  #inspect(): void {
    const { frame, window } = this;
    this.#longFirstLine &&= 'followed';
    // An empty line is fault enough, and one that is too large has not yet ended.
    const ofLine = this.#lines && !frame.flaw ? this.#issuesOfLine(this.#lines) : [];
    this.#mayBeDocument = false;
    const misplaced = this.#layout?.faultOf(frame, window);
    // No batch holds so deep an item.
    const mayBeTooDeep = this.#limitsDepth && (frame.flaw !== undefined || frame.bytesIn(window).length > MOST_LEVELS);
    const issues = this.#inspector.issuesOfItem(misplaced ? [{ issue: misplaced }] : ofLine, mayBeTooDeep);
    if (issues.length === 0) return;
    const isCut = frame.joined?.isTooLarge === true || frame.flaw?.code === 'item_too_large';
    frame.flaw = flawFor({ issues, isCut });
    frame.value = GIVE_BACK;
  }

  #issuesOfLine(lines: LineRules): PlacedIssue[] {
    const issues: PlacedIssue[] = [];
    if (lines.isLong) {
      if (this.#mayBeDocument && !this.#isStored) this.#longFirstLine = 'alone';
      else issues.push({ issue: LONG_LINE });
    }
    const ending = lines.ending(this.#doubts.isCrlf);
    if (ending && !(this.#mayBeDocument && ending.issue === NO_LINE_END)) issues.push(ending);
    return issues;
  }
}
