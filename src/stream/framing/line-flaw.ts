// Why the text of a line is not JSON.
import { isSpace, opens } from '../../scan/ascii.js';
import { Byte } from '../../scan/byte.js';
import { codePointAt } from '../../scan/characters.js';
import { Expect, type SyntaxChecker } from '../../scan/syntax.js';
import { lossyText } from '../../scan/text.js';
import type { Window } from '../../scan/window.js';
import type { IssueData } from '../../schema/issues.js';
import { explain, isProse, preview } from './explain.js';
import { flawOf, invalidJson } from './flaws.js';
import { prefixOf } from './prefixes.js';

const LONGEST_KNOWN_PREFIX = 256;

export const CUT_OFF = 'The line is cut off before its value ends';

/** For a line that ends before its value does. */
export function explainCut({ state }: SyntaxChecker, hasLineEnd: boolean): string {
  return state === Expect.Character && hasLineEnd
    ? 'The line ends inside a string. It is cut off, or the string holds a line break, which must be written \\n'
    : CUT_OFF;
}

export function explainRest(bytes: Uint8Array, at: number, end: number): string {
  const byte = bytes[at];
  if (opens(byte) || byte === Byte.Quote || codePointAt(bytes, at) === 0xfeff) {
    return 'The line holds more than one value; read such input with v.streamValues';
  }
  if (byte === Byte.Comma) {
    const place = at + 1 === end ? 'trailing comma' : 'comma between values';
    return `NDJSON allows no ${place}; if these are the elements of an array, its brackets are missing`;
  }
  return explain(bytes, at, Expect.Nothing);
}

function explainStart(bytes: Uint8Array, start: number, end: number): string | undefined {
  if (bytes[start] === Byte.RecordSeparator) return 'This is an RFC 7464 sequence; read it with v.streamValues';
  return isProse(bytes, start)
    ? `The line is text, such as a title or a log message: ${preview(bytes, start, end)}`
    : undefined;
}

/** For the text from `start` to `end`, which only white space follows until `lineEnd`. `checker` is on that window. */
export function flawOfLine(
  window: Window,
  checker: SyntaxChecker,
  [start, end, lineEnd]: number[],
  maxDepth: number,
): IssueData | undefined {
  const { bytes } = window;
  checker.reset(start);
  const result = checker.check(lineEnd, true);
  let { at } = checker;
  const isWhole = result === 'done' || (result === 'more' && checker.isBareNumber);
  if (isWhole) while (at < end && isSpace(bytes[at])) at++;
  if (checker.badByte === undefined && at < end && bytes[at] >= Byte.FirstNonAscii && codePointAt(bytes, at) < 0) {
    checker.badByte = { byte: bytes[at], next: bytes[at + 1], ...window.position(at) };
  }
  if (checker.badByte || (isWhole && at >= end)) return flawOf(checker, window.base + start, maxDepth);
  if (result === 'more') return invalidJson(explainCut(checker, lineEnd < window.end), end - start);
  const prefix =
    bytes[start] !== Byte.OpenBrace && prefixOf(lossyText(bytes, start, Math.min(end, start + LONGEST_KNOWN_PREFIX)));
  if (prefix) return invalidJson(`The line begins with the prefix of a log; read it with prefix: '${prefix}'`, 0);
  if (isWhole) return invalidJson(explainRest(bytes, at, end), at - start);
  return invalidJson(
    (at === start && explainStart(bytes, start, end)) || explain(bytes, at, checker.state),
    at - start,
  );
}
