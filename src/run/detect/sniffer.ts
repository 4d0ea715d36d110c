import { Byte } from '../../scan/byte.js';
import { findLineEnd } from '../../scan/line-end.js';
import { SyntaxChecker } from '../../scan/syntax.js';
import { lossyText } from '../../scan/text.js';
import { Window } from '../../scan/window.js';
import type { Format } from '../../stream/calls/formats.js';
import { MOST_CUT_LINES } from '../../stream/framing/first-line.js';
import { Frame, Next } from '../../stream/framing/frame.js';
import type { Framer } from '../../stream/framing/framer.js';
import { beginsWithEvents } from '../../stream/framing/opening.js';
import type { StreamInput } from '../../stream/source/input.js';

export const LOOK_AHEAD = 1024 * 1024;
const MOST_LINES_ABOVE_DATA = 10;
/** NDJSON whose first line is cut off breaks by this line; a document that has come further is one. */
const LINES_TO_TELL = 3;

/** `[INFO]`, `[2026-01-01 10:00]`, `[12:00:01]`, `[1] worker`: a line of a log, not a broken array. */
const LOG_TAG = /^\[(?!true|false|null|NaN|Infinity|None)([a-z]|\d+[-:/]\d|[\d. ]+\] +[^\s[{])/i;
const LONGEST_TAG = 32;

export interface Hints {
  /** What the name says: `.ndjson` and `.jsonl` are lines, `.json` is a document. */
  readonly named: 'lines' | 'document' | undefined;
  /** Set for a file, of which more can be read without waiting, and from its start again. */
  readonly reopen: (() => StreamInput) | undefined;
  /** Set if a document of one line must not pass for NDJSON, even if that means waiting for a second. */
  readonly isStrict?: boolean | undefined;
}

/** Whether an array of objects begins there, which as the only line of NDJSON is hardly meant to be one item. */
export const opensRows = (bytes: Uint8Array, at: number): boolean => /^\[\s*\{/.test(lossyText(bytes, at, at + 16));

/** A framer that finds no items: it looks at the start of the input until it knows the format. */
export class FormatSniffer implements Framer {
  readonly window: Window;
  readonly frame = new Frame();
  /** The best guess so far. */
  format: Format;
  /** Set if the first value is on a line that is too long to be held. */
  hasLongLine = false;
  /** The format if nothing follows the first value. */
  ifAlone: Format | undefined;
  readonly #hints: Hints;
  readonly #checker: SyntaxChecker;
  readonly #lookAhead: number;
  #isScanning = false;
  #linesAbove = 0;

  constructor(hints: Hints, lookAhead = LOOK_AHEAD) {
    this.window = new Window(lookAhead);
    this.#checker = new SyntaxChecker(this.window);
    this.#lookAhead = lookAhead;
    this.#hints = hints;
    this.format = hints.named === 'document' ? 'array' : 'lines';
  }

  next(): Next {
    const { window } = this;
    if (this.#decide() || window.ended) return Next.Done;
    const isOver = window.base + window.end >= this.#lookAhead;
    this.hasLongLine = isOver && this.#checker.line === window.line;
    return isOver ? Next.Done : Next.NeedMore;
  }

  #decide(): boolean {
    const { window } = this;
    while (!this.#isScanning) {
      if (!window.skipSpaceAndMarks()) return false;
      const byte = window.bytes[window.at];
      if (byte === Byte.RecordSeparator) return this.#settle('values');
      if (byte === Byte.OpenBrace) break;
      const isEvents = this.#linesAbove === 0 && beginsWithEvents(window);
      if (isEvents !== false) return isEvents !== undefined && this.#settle('events');
      if (byte === Byte.OpenBracket) {
        const start = lossyText(window.bytes, window.at, Math.min(window.end, window.at + LONGEST_TAG));
        if (!/[,{"\r\n]/.test(start) && window.end - window.at < LONGEST_TAG && !window.ended) return false;
        if (!LOG_TAG.test(start)) break;
      }
      // A title, a comment or a line of a log. What follows decides whether it spoils a document or is one bad line.
      this.format = 'lines';
      const lineEnd = findLineEnd(window, window.at);
      if (lineEnd === window.end) return false;
      const isValue = /^(["\d-]|true|false|null)/.test(lossyText(window.bytes, window.at, window.at + 5));
      if (isValue || !this.#hints.reopen || ++this.#linesAbove > MOST_LINES_ABOVE_DATA) return true;
      window.at = lineEnd;
    }
    if (!this.#isScanning) this.#checker.reset(window.at);
    this.#isScanning = true;
    return this.#decideByFirstValue();
  }

  #decideByFirstValue(): boolean {
    const { window } = this;
    const checker = this.#checker;
    const { named, reopen } = this.#hints;
    const { bytes } = window;
    const isArray = bytes[window.at] === Byte.OpenBracket;
    const document = isArray ? 'array' : 'values';
    if (this.#hints.isStrict && this.#linesAbove === 0)
      this.ifAlone = named !== 'lines' || opensRows(bytes, window.at) ? document : undefined;
    const result = checker.check(window.end, window.ended);
    const lines = checker.line - window.line + 1;
    const opensAlone = lines > 1 && lossyText(bytes, window.at + 1, findLineEnd(window, window.at)).trim() === '';
    if (lines > 1 && result === 'done') return this.#settle(document);
    if (lines > LINES_TO_TELL && !this.#mayBeCutLines(lines)) return this.#settle(document);
    if (opensAlone && (isArray || named !== 'lines')) return this.#settle(document);
    if (isArray && named !== 'lines' && !reopen) return this.#settle('array');
    this.format = isArray && named !== 'lines' ? 'array' : 'lines';
    if (result === 'broken') return true;
    if (result === 'more') {
      if (named === 'document' && lines === 1) this.format = document;
      return false;
    }
    return this.#decideByWhatFollows(isArray);
  }

  /** Whether the first value's `lines` so far all begin as it does, like items that are cut off one after another. */
  #mayBeCutLines(lines: number): boolean {
    const { named } = this.#hints;
    if (named === 'document' || lines > MOST_CUT_LINES) return false;
    const text = lossyText(this.window.bytes, this.window.at, this.#checker.at);
    // Rows that are written one to a line begin alike too, but have commas between them.
    if (named !== 'lines' && /[}\]],\s*[\r\n]/.test(text)) return false;
    return text.split(/[\r\n]+/).every((line) => line === '' || line[0] === text[0]);
  }

  #decideByWhatFollows(isArray: boolean): boolean {
    const { window } = this;
    const following = /^[ \t]*([\r\n]\s*)?(.?)/.exec(
      lossyText(window.bytes, this.#checker.at, Math.min(window.end, this.#checker.at + 1024)),
    );
    const [, lineEnd, next] = following as RegExpExecArray;
    if (next === '' && this.ifAlone) {
      this.format = this.ifAlone;
      return false;
    }
    if (this.#hints.named === 'lines' || (lineEnd && !isArray)) return this.#settle('lines');
    if (/[[{]/.test(next)) return this.#settle(lineEnd ? 'lines' : 'values');
    return next !== '';
  }

  #settle(format: Format): true {
    this.format = format;
    return true;
  }
}
