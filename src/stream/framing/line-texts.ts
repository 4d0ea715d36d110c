import { Byte } from '../../scan/byte.js';
import { decodeUtf8 } from '../../scan/text.js';
import type { Window } from '../../scan/window.js';

/** More is in the window only with a large item, which is not to be held twice. */
const MOST_BYTES = 128 * 1024;

/** Decodes the whole lines in a window at once, and finds their ends in that text. Both are far slower line by line. */
export class LineTexts {
  /** Of the line that `find` has found, without its line end. It is a slice, so it must not be kept. */
  line = '';
  readonly #window: Window;
  #version = -1;
  #text = '';
  /** Where the latest line ended, in the text and in the window. */
  #textAt = 0;
  #byteAt = 0;

  constructor(window: Window) {
    this.#window = window;
  }

  /** Where the line ends that begins at the window's position, or -1 if that is to be found in another way. */
  find(): number {
    const { bytes, at, version } = this.#window;
    if (version !== this.#version) this.#decode();
    // Unless only a line end lies between the two lines, they may be further apart in bytes than in characters.
    else if (at - this.#byteAt > 2)
      for (const byte of bytes.subarray(this.#byteAt, at)) if (byte > 127) this.#text = '';
    const start = this.#textAt + at - this.#byteAt;
    let end = this.#text.indexOf('\n', start);
    if (end < 0) return -1;
    // A character takes at least one byte.
    let lineEnd = at + end - start;
    while (bytes[lineEnd] !== Byte.LineFeed) lineEnd++;
    if (bytes[lineEnd - 1] === Byte.CarriageReturn) {
      lineEnd--;
      end--;
    }
    this.line = this.#text.slice(start, end);
    this.#textAt = end;
    this.#byteAt = lineEnd;
    return lineEnd;
  }

  #decode(): void {
    const { bytes, at, end, version } = this.#window;
    this.#version = version;
    this.#textAt = 0;
    this.#byteAt = at;
    this.#text = '';
    if (end - at > MOST_BYTES) return;
    try {
      const text = decodeUtf8(bytes, at, at + bytes.subarray(at, end).lastIndexOf(Byte.LineFeed) + 1);
      if (!text.includes('\r') || !/\r(?!\n)/.test(text)) this.#text = text;
    } catch {
      // Each line is then decoded alone, and the one at fault is named.
    }
  }
}
