import { Byte } from '../../compile/bytes/ascii.js';
import type { Check, Sized } from '../../schema/checks/check.js';
import { defaultMessage } from '../../schema/messages.js';
import { StreamFailure } from '../errors.js';
import { Frame, type Framer, type FramingSetup, Step } from './framer.js';
import { afterDocument, unexpected, wrongOpening } from './opening.js';
import { Expect } from './scanner.js';
import { truncated, ValueTaker } from './value-taker.js';
import { Window } from './window.js';

function failOrWait(failure: StreamFailure | undefined): Step.NeedMore {
  if (failure) throw failure;
  return Step.NeedMore;
}

/** The elements of a JSON array. */
export class DocumentFramer implements Framer {
  readonly window: Window;
  readonly frame = new Frame();
  readonly #setup: FramingSetup;
  readonly #checks: readonly Check<Sized>[];
  readonly #taker: ValueTaker;
  #state = Expect.Value;
  #length = 0;

  constructor(setup: FramingSetup, checks: readonly Check<Sized>[]) {
    this.window = new Window(setup, true);
    this.#setup = setup;
    this.#checks = checks;
    this.#taker = new ValueTaker(this.window, this.frame, setup);
  }

  next(): Step {
    const { window } = this;
    const taker = this.#taker;
    if (taker.isDiscarding && !taker.discard()) return Step.NeedMore;
    if (taker.isBusy) return taker.take(this.#setup.read);
    for (;;) {
      const state = this.#state;
      const outside = state === Expect.Value || state === Expect.Nothing;
      if (!(outside ? window.skipSpaceAndMarks() : window.skipSpace())) return this.#outOfData();
      const byte = window.cursor.bytes[window.at];
      if (state === Expect.Nothing) return failOrWait(afterDocument(window));
      if (state === Expect.Value) {
        if (byte !== Byte.OpenBracket) return failOrWait(wrongOpening(window, 'an array'));
        this.#state = Expect.FirstElement;
      } else if (byte === Byte.CloseBracket && state !== Expect.NextElement) {
        this.#checkLength(0);
        this.#state = Expect.Nothing;
      } else if (state === Expect.CommaOrBracket && byte === Byte.Comma) this.#state = Expect.NextElement;
      else if (state === Expect.CommaOrBracket || byte === Byte.CloseBracket)
        return failOrWait(unexpected(window, state));
      else {
        this.#length++;
        this.#checkLength(1);
        this.#state = Expect.CommaOrBracket;
        return taker.take(this.#setup.read);
      }
      window.at++;
    }
  }

  #checkLength(side: 0 | 1): void {
    const length = this.#length;
    for (const { lengths, issue } of this.#checks) {
      if (!lengths || (side === 0 ? length >= lengths[0] : length <= lengths[1])) continue;
      const data = issue({ length });
      throw new StreamFailure('array_length', data.message ?? defaultMessage(data), this.window.position());
    }
  }

  #outOfData(): Step {
    const { window } = this;
    if (!window.ended) return Step.NeedMore;
    if (this.#state === Expect.Nothing) return Step.Done;
    if (this.#state !== Expect.Value) throw truncated(window, window.line);
    throw new StreamFailure('truncated', 'The input is empty: it holds no JSON document', window.position());
  }
}
