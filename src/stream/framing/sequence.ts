import { Byte } from '../../scan/byte.js';
import { Separator } from '../../scan/layout.js';
import { Window } from '../../scan/window.js';
import { StreamFailure } from '../errors.js';
import type { Batch } from './batch.js';
import { Frame, Step } from './frame.js';
import type { Framer, FramingSetup } from './framer.js';
import { failOrWait, foreignOpening } from './opening.js';
import { ValueTaker } from './value-taker.js';

/** Values one after another: glued, on lines of their own, pretty-printed, or each after an RFC 7464 separator. */
export class SequenceFramer implements Framer {
  readonly window: Window;
  readonly frame = new Frame();
  readonly batch: Batch | undefined;
  readonly #taker: ValueTaker;
  #isFirst = true;

  constructor(setup: FramingSetup) {
    this.window = new Window(setup.maxItemBytes);
    this.#taker = new ValueTaker(this.window, this.frame, setup);
    this.batch = this.#taker.batch;
    this.#taker.numberMayEndInput = true;
  }

  next(): Step {
    const { window } = this;
    const taker = this.#taker;
    if (taker.isDiscarding && !taker.discard()) return Step.NeedMore;
    while (!taker.isBusy) {
      if (!window.skipSpaceAndMarks()) return window.ended ? Step.Done : Step.NeedMore;
      const byte = window.bytes[window.at];
      if (byte === Byte.Comma) {
        const reason =
          'Invalid JSON: A comma stands between values; the elements of an array need its brackets, and v.stream';
        throw new StreamFailure('syntax', reason, window.position());
      }
      if (byte !== Byte.RecordSeparator) {
        const failure = this.#isFirst && foreignOpening(window);
        if (failure !== false) return failOrWait(failure);
        this.#isFirst = false;
        break;
      }
      // RFC 7464 ends every record with a line feed, so that a number without one is known to be cut.
      taker.numberMayEndInput = false;
      window.at++;
    }
    return taker.takeItem(taker.numberMayEndInput ? Separator.Space : Separator.RecordMark);
  }
}
