import { closes, opens } from '../../scan/ascii.js';
import { findLineEnd, trimmedEnd } from '../../scan/line-end.js';
import { Window } from '../../scan/window.js';
import { Frame, Step } from '../framing/frame.js';
import type { Framer } from '../framing/framer.js';

/** Passes over a long first line to see what follows. Within one document, no line that ends a value precedes one that begins another. */
export class LongLineSniffer implements Framer {
  readonly window = new Window(0);
  readonly frame = new Frame();
  isLines = false;
  #state: 'before' | 'inside' | 'after' = 'before';
  #last = 0;

  next(): Step {
    const { window } = this;
    const more = window.ended ? Step.Done : Step.NeedMore;
    if (this.#state === 'before' && window.skipSpaceAndMarks()) this.#state = 'inside';
    if (this.#state === 'inside') {
      const lineEnd = findLineEnd(window, window.at);
      const end = trimmedEnd(window.bytes, lineEnd);
      if (end > window.at) this.#last = window.bytes[end - 1];
      window.at = lineEnd;
      if (lineEnd < window.end) this.#state = 'after';
    }
    if (this.#state !== 'after' || !window.skipSpace()) return more;
    this.isLines = closes(this.#last) && opens(window.bytes[window.at]);
    return Step.Done;
  }
}
