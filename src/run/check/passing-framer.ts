import type { Window } from '../../scan/window.js';
import { type Frame, Next } from '../../stream/framing/frame.js';
import type { Framer, FramingSetup } from '../../stream/framing/framer.js';
import { JoinedText } from '../../stream/framing/joined-text.js';
import { flawFor, type PlacedIssue } from '../places/placed-issues.js';
import { LargeEntry, LargeLine, type LargeValue } from './large-value.js';

/** Frames an item that has been checked already, and of which `text` may be only the start. */
export function frameChecked(frame: Frame, window: Window, text: JoinedText, flaw: PlacedIssue | undefined): Next.Item {
  frame.setJoined(window, text, flaw && flawFor({ issues: [flaw], isCut: text.isTooLarge }));
  // Without a schema any value will do.
  if (!flaw) frame.value = null;
  return Next.Item;
}

/** Where there is no schema, an item that is too large to hold is no fault: it is checked as it passes. */
export class PassingFramer implements Framer {
  readonly window: Window;
  readonly frame: Frame;
  readonly batch: Framer['batch'];
  readonly taker: Framer['taker'];
  readonly #inner: Framer;
  readonly #setup: FramingSetup;
  #large: { value: LargeValue; text: JoinedText } | undefined;

  constructor(inner: Framer, setup: FramingSetup) {
    this.#inner = inner;
    this.#setup = setup;
    this.window = inner.window;
    this.frame = inner.frame;
    this.batch = inner.batch;
    this.taker = inner.taker;
  }

  next(holdsWindow: boolean): Next {
    const { window, frame, taker } = this;
    frame.joined = undefined;
    if (!this.#large) {
      const step = this.#inner.next(holdsWindow);
      // A record's key is needed whole, and by now has been passed over.
      if (step !== Next.Item || frame.flaw?.code !== 'item_too_large' || taker?.isDiscarding === false) return step;
      const start = window.spot(frame.start, frame.line);
      const text = new JoinedText(frame.end - frame.start);
      text.add(frame.bytesIn(window), start);
      text.isTooLarge = true;
      this.#large = {
        text,
        value: taker ? new LargeEntry(window, taker, start) : new LargeLine(this.#inner, this.#setup, start),
      };
    }
    const { value, text } = this.#large;
    if (!value.pass()) return Next.NeedMore;
    this.#large = undefined;
    return frameChecked(frame, window, text, value.flaw(this.#setup.maxDepth));
  }

  diagnose(): ReturnType<NonNullable<Framer['diagnose']>> {
    return this.frame.joined ? undefined : this.#inner.diagnose?.();
  }
}
