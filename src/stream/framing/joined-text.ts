import { isSpace } from '../../scan/ascii.js';
import { type Spot, Window } from '../../scan/window.js';
import { keptEnd } from './flaws.js';

/** Where in the input the bytes of a text stood, from `at` on. */
export interface Anchor extends Spot {
  readonly at: number;
}

// Later pieces of a text that has more are placed as if they followed the last of these.
const MOST_ANCHORS = 20_000;

/** A text that is put together from pieces of the input, up to a limit. */
export class JoinedText {
  /** Only the first, unless columns are being counted. */
  readonly anchors: Anchor[] = [];
  isTooLarge = false;
  /** It holds the text from 0, and is padded as the routines that read bytes need. */
  readonly window: Window;
  readonly #maxBytes: number;

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
    this.window = new Window(maxBytes);
    this.window.ended = true;
  }

  /** Where its first byte stood. */
  get position(): Anchor | undefined {
    return this.anchors[0];
  }

  /** Without white space at its end. Of a text that is too large, only the start. */
  get bytes(): Uint8Array {
    const { bytes } = this.window;
    let { end } = this.window;
    while (!this.isTooLarge && isSpace(bytes[end - 1])) end--;
    return bytes.subarray(0, end);
  }

  /** Adds bytes that stand at `spot` in the input, if anywhere. */
  add(piece: Uint8Array, spot?: Spot): void {
    const { window } = this;
    if (this.isTooLarge) return;
    if (spot && this.anchors.length < (spot.column === undefined ? 1 : MOST_ANCHORS))
      this.anchors.push({ ...spot, at: window.end });
    this.isTooLarge = window.end + piece.length > this.#maxBytes;
    window.append(piece.subarray(0, this.#maxBytes + 1 - window.end));
    if (!this.isTooLarge) return;
    window.end = keptEnd(window.bytes, 0, this.#maxBytes);
    window.append(new Uint8Array());
  }
}
