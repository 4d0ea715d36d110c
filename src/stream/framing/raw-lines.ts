import { isSpace } from '../../scan/ascii.js';
import { Byte } from '../../scan/byte.js';
import { BYTE_ORDER_MARK, hasMarkAt } from '../../scan/characters.js';
import { byteText } from '../../scan/text.js';
import type { Window } from '../../scan/window.js';
import type { IssueData } from '../../schema/issues.js';
import type { StreamFailure } from '../errors.js';
import { JoinedText } from './joined-text.js';

/** Takes the wrapping off the lines of one format. */
export interface Rewriter {
  /** Gives whether the line's end still belongs to an item in its place, which matters if it has not all come. */
  takeLine(start: number, end: number): boolean;
  /** The lines so far are about to be passed on, and cannot be changed after that. */
  pause?(): void;
  /** At the end of the input. */
  end(): void;
}

/** Up to this length a loop beats a call of `fill`. */
const SHORT = 64;
const FOUR_SPACES = 0x20202020;

/** The lines that a `Rewriter` works on, and where it leaves what does not stay in them. */
export class RawLines {
  /** A character for each byte of the window, as it was before any was blanked. */
  text = '';
  /** The window's version that `text` is of. */
  version = -1;
  #isAscii: boolean | undefined;
  /** Finished items, each with its flaw if it has one whatever it holds. */
  readonly joined: [JoinedText, IssueData?][] = [];
  /** Set once no more lines are wanted. */
  isOver = false;
  /** To be thrown after the items before it. */
  failure: StreamFailure | undefined;

  constructor(
    readonly window: Window,
    readonly maxItemBytes: number,
  ) {}

  /** Makes `text`, unless it is up to date. Gives whether it had to. */
  refresh(): boolean {
    const { bytes, end, version } = this.window;
    if (version === this.version) return false;
    this.version = version;
    this.text = byteText(bytes, 0, end);
    this.#isAscii = undefined;
    return true;
  }

  isAscii(): boolean {
    const { view, end } = this.window;
    if (this.#isAscii !== undefined) return this.#isAscii;
    let bits = 0;
    for (let at = 0; at < end; at += 8) bits |= view.getInt32(at, true) | view.getInt32(at + 4, true);
    this.#isAscii = (bits & 0x80808080) === 0;
    return this.#isAscii;
  }

  blank(start: number, end: number): void {
    const { bytes, view } = this.window;
    if (end - start > SHORT) bytes.fill(Byte.Space, start, end);
    else if (end - start < 4) for (let at = start; at < end; at++) bytes[at] = Byte.Space;
    else for (let at = start; at < end; at += 4) view.setInt32(Math.min(at, end - 4), FOUR_SPACES);
  }

  /** Where the line goes on after a byte-order mark, if one stands at `start`. */
  afterMark(start: number): number {
    return hasMarkAt(this.window.bytes, start) ? start + BYTE_ORDER_MARK.length : start;
  }

  /** Moves a piece of an item that stands on `line` into `text`, which begins where a line's item would. */
  move(start: number, end: number, line: number, text = new JoinedText(this.maxItemBytes)): JoinedText {
    const { window } = this;
    let at = start;
    while (!text.position && at < end && (isSpace(window.bytes[at]) || this.afterMark(at) > at))
      at = Math.max(at + 1, this.afterMark(at));
    if (at < end) text.add(window.bytes.subarray(at, end), window.spot(at, line));
    this.blank(start, end);
    return text;
  }

  fail(failure: StreamFailure): void {
    this.failure = failure;
    this.isOver = true;
  }
}
