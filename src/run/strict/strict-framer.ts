import type { Window } from '../../scan/window.js';
import { GIVE_BACK } from '../../schema/acceleration.js';
import { type Format, type Frame, type Framer, Step } from '../../stream/reader.js';
import { flawFor } from '../places/placed-issues.js';
import { Doubts } from './doubts.js';
import { NO_LINE_END } from './faults.js';
import { Inspector } from './inspector.js';
import { Boundary } from './layout.js';
import { type LayoutRule, layoutRule } from './layout-rules.js';
import { LineRules } from './line-rules.js';

export interface Strictness {
  readonly format: Format;
  /** Whether the format was detected, and not the user's choice. */
  readonly isDetected: boolean;
  readonly isNamedLines: boolean;
  readonly isMidFile: boolean;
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
  /** Has no items, but passes on which builder to use. */
  readonly #closedBatch: Framer['batch'];
  readonly #doubts: Doubts;
  readonly #inspector: Inspector;
  readonly #lines: LineRules | undefined;
  readonly #layout: LayoutRule | undefined;
  /** Set while the input may be a document of one line, which needs no line end. */
  #mayBeDocument: boolean;

  constructor(inner: Framer, strictness: Strictness) {
    const { format, isDetected, isNamedLines, isMidFile } = strictness;
    const { window, input, frame, batch } = inner;
    this.window = window;
    this.input = input ?? window;
    this.frame = frame;
    this.#inner = inner;
    this.#closedBatch = batch && ({ isReady: false, use: batch.use.bind(batch) } as typeof batch);
    this.#lines = format === 'lines' && !input ? new LineRules(window, frame) : undefined;
    this.#layout = isDetected ? layoutRule(format, isNamedLines, () => !inner.taker?.numberMayEndInput) : undefined;
    this.#mayBeDocument = isDetected && !isNamedLines && !isMidFile;
    const boundary = this.#lines ? Boundary.NdjsonLine : input ? Boundary.Line : Boundary.RecordMark;
    this.#doubts = new Doubts(this.input, boundary);
    this.#inspector = new Inspector(inner, this.#doubts, format, strictness.isWide);
  }

  get batch(): Framer['batch'] {
    const { base, at, ended } = this.window;
    return base + at <= this.#doubts.last || ended || this.#layout ? this.#closedBatch : this.#inner.batch;
  }

  next(holdsWindow: boolean): Step {
    this.#doubts.catchUp();
    this.frame.joined = undefined;
    const step = this.#inspector.passRest() ? (this.#lines?.takeEmptyLine() ?? this.#take(holdsWindow)) : Step.NeedMore;
    if (step === Step.Item) this.#inspect();
    else if (step === Step.NeedMore) this.#doubts.placePassed();
    else if (step === Step.Done) {
      this.#doubts.release();
      this.#inspector.conclude(this.#layout?.ifEmpty);
    }
    return step;
  }

  async settle(): Promise<void> {
    await this.#inner.settle?.();
  }

  diagnose(): ReturnType<NonNullable<Framer['diagnose']>> {
    return this.#inner.diagnose?.();
  }

  #take(holdsWindow: boolean): Step {
    const { frame } = this;
    const { batch } = this.#inner;
    if (batch?.isReady) {
      frame.value = batch.take();
      frame.flaw = undefined;
    } else {
      const step = this.#inner.next(holdsWindow);
      if (step !== Step.Item) return step;
    }
    return this.#lines?.mustWait() ? Step.NeedMore : Step.Item;
  }

  #inspect(): void {
    const { frame, window } = this;
    // An empty line is fault enough, and one that is too large has not yet ended.
    let ending = frame.flaw ? undefined : this.#lines?.ending();
    if (this.#mayBeDocument && ending?.issue === NO_LINE_END) ending = undefined;
    this.#mayBeDocument = false;
    const misplaced = this.#layout?.faultOf(frame, window);
    const issues = this.#inspector.issuesOfItem(misplaced ? { issue: misplaced } : ending);
    if (issues.length === 0) return;
    const isCut = frame.joined?.isTooLarge === true || frame.flaw?.code === 'item_too_large';
    frame.flaw = flawFor({ issues, isCut });
    frame.value = GIVE_BACK;
  }
}
