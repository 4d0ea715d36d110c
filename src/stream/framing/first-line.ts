import { isLineEnd, isSpace, opens } from '../../scan/ascii.js';
import { Byte } from '../../scan/byte.js';
import { findLineEnd, trimmedEnd } from '../../scan/line-end.js';
import { SyntaxChecker } from '../../scan/syntax.js';
import type { Window } from '../../scan/window.js';
import { StreamFailure } from '../errors.js';
import { refusalOf, tarIn } from '../source/signatures.js';

const LONGEST_LOOK_AHEAD = 64 * 1024;
/** So many lines at the start of NDJSON may be cut off, and yet read like the start of one document. */
export const MOST_CUT_LINES = 16;

/**
 * Tells a document that spans lines from NDJSON whose first line is cut off. It is a document if the second line
 * continues the first, is no item by itself, and does not look like another item that is cut off. Only a first line
 * that ends as a formatter would end it has to wait.
 */
export class FirstLineCheck {
  /** Whether the first line ends inside a container. Unset until it has been looked at. */
  isOpen: boolean | undefined;
  readonly #window: Window;
  readonly #checker: SyntaxChecker;
  readonly #lookAhead: number;
  /** How far past the first line's end the search for a later line's has come, and where that line starts. */
  #searched = 0;
  #laterStart: number | undefined;
  #cutLines = 0;

  constructor(window: Window, maxItemBytes: number) {
    this.#window = window;
    this.#checker = new SyntaxChecker(window);
    this.#lookAhead = Math.min(maxItemBytes, LONGEST_LOOK_AHEAD);
  }

  /** For the line from the window's position to `lineEnd`. Throws if it begins a document. */
  needsMore(lineEnd: number): boolean {
    const window = this.#window;
    const { bytes } = window;
    const archive = this.isOpen === undefined && tarIn(bytes.subarray(window.at, lineEnd));
    if (archive) throw new StreamFailure('format', refusalOf(archive), window.position());
    this.isOpen ??= this.#mayContinue(lineEnd);
    let verdict = this.isOpen ? undefined : false;
    while (verdict === undefined) verdict = this.#needsLater(lineEnd);
    return verdict;
  }

  /** Looks at one of the lines after the first. Gives nothing if that leaves it to the next. */
  #needsLater(lineEnd: number): boolean | undefined {
    const window = this.#window;
    const { bytes } = window;
    let at = lineEnd + this.#searched;
    if (this.#laterStart === undefined) {
      while (isSpace(bytes[at])) at++;
      if (at < window.end) this.#laterStart = at - lineEnd;
    }
    at = findLineEnd(window, at);
    this.#searched = at - lineEnd;
    if (this.#searched > this.#lookAhead) return false;
    if (at === window.end && !window.ended) return true;
    if (this.#laterStart === undefined) return false;

    const start = lineEnd + this.#laterStart;
    const alone = this.#scan(start, at);
    const isWhole = alone === 'done' || (alone === 'more' && this.#checker.isBareNumber);
    // An array's last element has no comma, and so is whole. But no line of NDJSON that holds objects begins `[{`.
    const isLastElement = this.#opensObjects && bytes[start] === Byte.OpenBrace;
    const isItem = !isLastElement && isWhole && this.#checker.at >= trimmedEnd(bytes, at);
    if (isItem || this.#scan(window.at, at) === 'broken') return false;
    // A formatter would have indented the line, or have put the bracket on one of its own.
    const isCutItem = alone === 'more' && bytes[start] === bytes[window.at] && isLineEnd(bytes[start - 1]);
    if (!isCutItem || at === start + 1) throw this.#failure();
    this.#laterStart = undefined;
    return ++this.#cutLines < MOST_CUT_LINES ? undefined : false;
  }

  get #opensObjects(): boolean {
    const { bytes, at } = this.#window;
    return bytes[at] === Byte.OpenBracket && bytes[at + 1] === Byte.OpenBrace;
  }

  /** Goes over the whole first line, so it must not run again for each chunk of the second. */
  #mayContinue(lineEnd: number): boolean {
    const window = this.#window;
    const { bytes } = window;
    const end = trimmedEnd(bytes, lineEnd);
    const startsArray = bytes[window.at] === Byte.OpenBracket;
    if (startsArray && end === window.at + 1 && lineEnd < window.end) throw this.#failure();
    const last = bytes[end - 1];
    if (!startsArray && !opens(last) && last !== Byte.Comma) return false;
    return this.#scan(window.at, lineEnd) === 'more' && this.#checker.depth > 0;
  }

  #scan(start: number, limit: number): ReturnType<SyntaxChecker['check']> {
    this.#checker.reset(start);
    return this.#checker.check(limit, true);
  }

  #failure(): StreamFailure {
    const window = this.#window;
    const advice =
      window.bytes[window.at] === Byte.OpenBracket
        ? 'Read an array with v.stream'
        : 'Read a collection in it with v.stream and its path option, or whole values with v.streamValues';
    return new StreamFailure(
      'format',
      `The input is JSON that spans several lines, not NDJSON. ${advice}`,
      window.position(),
    );
  }
}
