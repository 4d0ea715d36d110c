// What servers write among events when they fail, and a reader that keeps to the standard would pass over.
import { Byte } from '../../scan/byte.js';
import { trimmedEnd } from '../../scan/line-end.js';
import { preview } from './explain.js';
import type { JoinedText } from './joined-text.js';
import type { RawLines } from './raw-lines.js';

const QUOTED_BYTES = 300;
export const LINE_FEED = /* @__PURE__ */ Uint8Array.of(Byte.LineFeed);

/** Makes invalid items of them. Only one waits at a time, so memory stays flat in an event that never ends. */
export class ServerErrors {
  /** Whether the error that waits is JSON that goes on in the next line. */
  isOpen = false;
  readonly #lines: RawLines;
  #waiting: JoinedText | undefined;

  constructor(lines: RawLines) {
    this.#lines = lines;
  }

  /** Takes the text of an error, or more of the open one. */
  take(start: number, end: number, isJson: boolean): void {
    const lines = this.#lines;
    const { bytes, line } = lines.window;
    const goesOn = this.isOpen;
    const endsLikeJson = '}]"'.includes(lines.text[trimmedEnd(bytes, end) - 1]);
    if (goesOn) this.#waiting?.add(LINE_FEED);
    else this.flush();
    this.#waiting = lines.move(start, end, line, this.#waiting);
    // The end of a line that is too large may not have come, so it must not decide.
    this.isOpen = goesOn || (isJson && !endsLikeJson && !this.#waiting.isTooLarge);
  }

  flush(): void {
    if (this.#waiting) this.report(this.#waiting);
    this.#waiting = undefined;
    this.isOpen = false;
  }

  report(text: JoinedText): void {
    const { bytes } = text;
    const message = `The server sent an error: ${preview(bytes, 0, bytes.length, QUOTED_BYTES)}`;
    this.#lines.joined.push([text, { code: 'error_event', message }]);
  }
}
