import { isLineEnd } from '../../scan/ascii.js';
import { Byte } from '../../scan/byte.js';
import { BYTE_ORDER_MARK, hasMarkAt } from '../../scan/characters.js';
import { findLineEnd } from '../../scan/line-end.js';
import type { Window } from '../../scan/window.js';
import { type Frame, Step } from '../../stream/reader.js';
import type { PlacedIssue } from '../places/placed-issues.js';
import { EMPTY_LINE, type Fault, LONE_RETURN, NO_LINE_END } from './faults.js';

const LONGEST_INDENT = 1024 * 1024;

/** Looks at what stands between the values of NDJSON, which its framer would pass over. */
export class LineRules {
  readonly #window: Window;
  readonly #frame: Frame;
  /** Between items the window stays on the last line, since the framer may still be looking for the end of that. */
  #place: 'start' | 'inItem' | 'afterItem' = 'start';

  constructor(window: Window, frame: Frame) {
    this.#window = window;
    this.#frame = frame;
  }

  /** Frames the next line if it is empty. Gives nothing if that is the framer's to find. */
  takeEmptyLine(): Step.Item | Step.NeedMore | undefined {
    if (this.#place === 'inItem') return undefined;
    const window = this.#window;
    const { bytes, end, ended } = window;
    let { at: start, line } = window;
    if (this.#place === 'afterItem') {
      start = window.at = this.#lineEnd();
      start += bytes[start] === Byte.CarriageReturn && bytes[start + 1] === Byte.LineFeed ? 2 : 1;
      line++;
    }
    let at = start;
    while (bytes[at] === Byte.Space || bytes[at] === Byte.Tab || hasMarkAt(bytes, at))
      at += bytes[at] > Byte.Space ? BYTE_ORDER_MARK.length : 1;
    const isOpen = at >= end || (bytes[at] === BYTE_ORDER_MARK[0] && at + BYTE_ORDER_MARK.length > end);
    if (isOpen && !ended && at - start < LONGEST_INDENT) return Step.NeedMore;
    const isEmpty = start < end && (isLineEnd(bytes[at]) || (at === end && ended));
    this.#place = isEmpty ? 'afterItem' : 'inItem';
    if (!isEmpty) return undefined;
    window.at = at;
    window.line = line;
    return this.#frame.set(start, at, line, EMPTY_LINE);
  }

  /** For an item that has just been framed. If its line ends in a CR with nothing after it yet, it is framed again later. */
  mustWait(): boolean {
    const window = this.#window;
    const frame = this.#frame;
    const isOpen = !window.ended && !frame.flaw && window.bytes[window.end - 1] === Byte.CarriageReturn;
    const waits = isOpen && this.#lineEnd() === window.end - 1;
    if (waits) window.at = frame.start;
    else this.#place = 'afterItem';
    return waits;
  }

  #lineEnd(): number {
    const window = this.#window;
    return isLineEnd(window.bytes[window.at]) ? window.at : findLineEnd(window, window.at);
  }

  /** What is wrong with the end of the framed item's line. */
  ending(): PlacedIssue | undefined {
    const window = this.#window;
    const { bytes } = window;
    const { start, end, joined } = this.#frame;
    const at = this.#lineEnd();
    const isLone = bytes[at] === Byte.CarriageReturn && bytes[at + 1] !== Byte.LineFeed;
    const issue: Fault | undefined = at === window.end ? NO_LINE_END : isLone ? LONE_RETURN : undefined;
    return (
      issue && (joined ? { issue, spot: window.spot(at) } : { issue, span: { start: end - start, end: end - start } })
    );
  }
}
