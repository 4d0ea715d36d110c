import { lineLengthIn } from '../../scan/line-end.js';
import { Window } from '../../scan/window.js';
import { Frame, Next } from '../../stream/framing/frame.js';
import type { Framer } from '../../stream/framing/framer.js';

/** Passes over a long first line to see whether another follows, which is much faster than looking into it. */
export class LongLineSniffer implements Framer {
  readonly window = new Window(0);
  readonly frame = new Frame();
  hasSecondLine = false;
  #state: 'before' | 'inside' | 'after' = 'before';

  next(): Next {
    const { window } = this;
    if (this.#state === 'before' && window.skipSpaceAndMarks()) this.#state = 'inside';
    if (this.#state === 'inside') {
      window.at += lineLengthIn(window.bytes.subarray(window.at, window.end));
      if (window.at < window.end) this.#state = 'after';
    }
    this.hasSecondLine = this.#state === 'after' && window.skipSpace();
    return this.hasSecondLine || window.ended ? Next.Done : Next.NeedMore;
  }
}
