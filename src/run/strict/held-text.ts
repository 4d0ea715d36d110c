// The closer look at an item whose text is at hand, which also gives each fault its path.
import { Tokenizer, TokenType } from '@streamparser/json';
import { keyAt, type Span, spanAt } from '../../scan/spans.js';
import { lossyText } from '../../scan/text.js';
import type { PathKey } from '../../schema/issues.js';
import { printable } from '../../schema/text.js';
import type { PlacedIssue } from '../places/placed-issues.js';
import type { Fault } from './faults.js';
import { faultOfEscape, faultOfNumber, firstBadEscape, UNICODE_ESCAPE_BYTES } from './scalars.js';

/** For one item, as many as a schema would give. */
export const MOST_ISSUES = 100;

/** The key at the start of `bytes`. One that is cut or broken is given as it was written. */
export function keyIn(bytes: Uint8Array): string {
  const span = spanAt(bytes, 0);
  try {
    return keyAt(bytes, span);
  } catch {
    return lossyText(bytes, 1, span.end);
  }
}

export const repeatedKey = (key: string): Fault => ({
  code: 'duplicate_key',
  key,
  message: `The key "${printable(key, 100)}" stands twice in its object, and loaders differ on which value counts. Remove or rename one`,
});

/** Each key of a JSON text that has come before in its object, and each string and number that a loader refuses. */
export function faultsIn(bytes: Uint8Array): PlacedIssue[] {
  const found: PlacedIssue[] = [];
  /** For each open container its keys, unless it is an array, and the step that is being taken into it. */
  const levels: (Set<string> | undefined)[] = [];
  const path: PathKey[] = [];
  let isKeyNext = false;
  const note = (fault: Fault | undefined, span: Span): void => {
    if (fault && found.length < MOST_ISSUES) found.push({ issue: { ...fault, path: [...path] }, span });
  };
  const takeString = (span: Span, keys: Set<string> | undefined): void => {
    if (keys) {
      const key = keyAt(bytes, span);
      path[path.length - 1] = key;
      if (keys.has(key)) note(repeatedKey(key), span);
      keys.add(key);
    }
    const start = firstBadEscape(bytes, span.start, span.end);
    if (start !== undefined) note(faultOfEscape(bytes, start), { start, end: start + UNICODE_ESCAPE_BYTES });
  };
  const tokenizer = new Tokenizer();
  tokenizer.onToken = ({ token, offset }) => {
    const keys = levels.at(-1);
    if (token === TokenType.STRING) takeString(spanAt(bytes, offset), isKeyNext ? keys : undefined);
    else if (token === TokenType.NUMBER) {
      const span = spanAt(bytes, offset);
      note(faultOfNumber(bytes, span.start, span.end), span);
    } else if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) {
      levels.push(token === TokenType.LEFT_BRACE ? new Set() : undefined);
      path.push(0);
    } else if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) {
      levels.pop();
      path.pop();
    } else if (token === TokenType.COMMA && !keys) (path[path.length - 1] as number)++;
    isKeyNext = token === TokenType.LEFT_BRACE || token === TokenType.COMMA;
  };
  tokenizer.write(bytes);
  tokenizer.end();
  return found;
}
