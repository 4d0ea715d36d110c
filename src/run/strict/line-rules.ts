import { isLineEnd } from '../../scan/ascii.js';
import { Byte } from '../../scan/byte.js';
import { BYTE_ORDER_MARK, hasMarkAt } from '../../scan/characters.js';
import { findLineEnd } from '../../scan/line-end.js';
import type { Window } from '../../scan/window.js';
import { type Frame, Next } from '../../stream/framing/frame.js';
import type { PlacedIssue } from '../places/placed-issues.js';
import {
  CRLF_AMONG_LF,
  EMPTY_LINE,
  type Fault,
  LF_AMONG_CRLF,
  LONE_RETURN,
  LONGEST_LINE,
  NO_LINE_END,
} from './faults.js';

/** So much white space is held, to see whether its line is empty. */
const LONGEST_INDENT = 1024 * 1024;

function faultOfEnd(bytes: Uint8Array, at: number, isCrlf: boolean | undefined): Fault | undefined {
  if (bytes[at] === Byte.LineFeed) return isCrlf ? LF_AMONG_CRLF : undefined;
  if (bytes[at + 1] !== Byte.LineFeed) return LONE_RETURN;
  return isCrlf ? undefined : CRLF_AMONG_LF;
}

/** Looks at what stands between the values of NDJSON, which its framer would pass over. */
export class LineRules {
  readonly #window: Window;
  readonly #frame: Frame;
  /** Between items the window stays on the last line, since the framer may still be looking for the end of that. */
  #place: 'start' | 'inIndent' | 'inItem' | 'afterItem' = 'start';
  /** The input's offset of the line of the latest item. */
  #lineStart = 0;

  constructor(window: Window, frame: Frame) {
    this.#window = window;
    this.#frame = frame;
  }

  /** Frames the next line if it is empty. Gives nothing if that is the framer's to find. */
  takeEmptyLine(): Next.Item | Next.NeedMore | undefined {
    if (this.#place === 'inItem') return undefined;
    const window = this.#window;
    const { bytes, end, ended } = window;
    let { at: start, line } = window;
    if (this.#place === 'afterItem') {
      start = window.at = this.#lineEnd();
      start += bytes[start] === Byte.CarriageReturn && bytes[start + 1] === Byte.LineFeed ? 2 : 1;
      line++;
    }
    const isResumed = this.#place === 'inIndent';
    if (!isResumed) this.#lineStart = window.base + start;
    let at = start;
    while (bytes[at] === Byte.Space || bytes[at] === Byte.Tab || hasMarkAt(bytes, at))
      at += bytes[at] > Byte.Space ? BYTE_ORDER_MARK.length : 1;
    const isOpen = at >= end || (bytes[at] === BYTE_ORDER_MARK[0] && at + BYTE_ORDER_MARK.length > end);
    if (isOpen && !ended) {
      if (at - start >= LONGEST_INDENT) [window.at, window.line, this.#place] = [at, line, 'inIndent'];
      return Next.NeedMore;
    }
    const isEmpty = (start < end || isResumed) && (isLineEnd(bytes[at]) || (at === end && ended));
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

  /** Of the framed item's line, with its end. So long a line never comes in one chunk, and so never in a batch. */
  get isLong(): boolean {
    const { base, bytes } = this.#window;
    const at = this.#lineEnd();
    return base + at + (bytes[at] === Byte.CarriageReturn ? 2 : 1) - this.#lineStart > LONGEST_LINE;
  }

  /** What is wrong with the end of the framed item's line, given how the input's first line ends. */
  ending(isCrlf: boolean | undefined): PlacedIssue | undefined {
    const window = this.#window;
    const { bytes } = window;
    const { start, end, joined } = this.#frame;
    const at = this.#lineEnd();
    const issue = at === window.end ? NO_LINE_END : faultOfEnd(bytes, at, isCrlf);
    return (
      issue && (joined ? { issue, spot: window.spot(at) } : { issue, span: { start: end - start, end: end - start } })
    );
  }
}
