import { isSpace } from '../../scan/ascii.js';
import { type Position, Window } from '../../scan/window.js';
import { keptEnd } from './flaws.js';

/** A text that is put together from pieces of the input, up to a limit. */
export class JoinedText {
  /** Where its first byte stood. */
  position: Position | undefined;
  isTooLarge = false;
  /** It holds the text from 0, and is padded as the routines that read bytes need. */
  readonly window: Window;
  readonly #maxBytes: number;

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
    this.window = new Window(maxBytes);
    this.window.ended = true;
  }

  /** Without white space at its end. Of a text that is too large, only the start. */
  get bytes(): Uint8Array {
    const { bytes } = this.window;
    let { end } = this.window;
    while (!this.isTooLarge && isSpace(bytes[end - 1])) end--;
    return bytes.subarray(0, end);
  }

  /** Adds bytes that stand at `position` in the input, if anywhere. */
  add(piece: Uint8Array, position?: Position): void {
    const { window } = this;
    if (this.isTooLarge) return;
    this.position ??= position;
    this.isTooLarge = window.end + piece.length > this.#maxBytes;
    window.append(piece.subarray(0, this.#maxBytes + 1 - window.end));
    if (!this.isTooLarge) return;
    window.end = keptEnd(window.bytes, 0, this.#maxBytes);
    window.append(new Uint8Array());
  }
}
