import { Tokenizer, TokenType } from '@streamparser/json';
import { keyAt, spanAt } from '../../scan/spans.js';
import { lossyText } from '../../scan/text.js';
import type { IssueData, PathKey } from '../../schema/issues.js';
import { printable } from '../../schema/text.js';
import type { PlacedIssue } from '../places/placed-issues.js';

/** For one item, as many as a schema would give. */
export const MOST_REPEATS = 100;

/** The key at the start of `bytes`. One that is cut or broken is given as it was written. */
export function keyIn(bytes: Uint8Array): string {
  const span = spanAt(bytes, 0);
  try {
    return keyAt(bytes, span);
  } catch {
    return lossyText(bytes, 1, span.end);
  }
}

export const repeatedKey = (key: string, path: PathKey[]): IssueData & { message: string } => ({
  code: 'duplicate_key',
  key,
  path,
  message: `The key "${printable(key, 100)}" stands twice in its object, and loaders differ on which value counts. Remove or rename one`,
});

/** Each key of a JSON text that has come before in its object. */
export function repeatedKeysIn(bytes: Uint8Array): PlacedIssue[] {
  const found: PlacedIssue[] = [];
  /** For each open container its keys, unless it is an array, and the step that is being taken into it. */
  const levels: (Set<string> | undefined)[] = [];
  const path: PathKey[] = [];
  let lastString = 0;
  const tokenizer = new Tokenizer();
  tokenizer.onToken = ({ token, offset }) => {
    const keys = levels.at(-1);
    if (token === TokenType.STRING) lastString = offset;
    else if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) {
      levels.push(token === TokenType.LEFT_BRACE ? new Set() : undefined);
      path.push(0);
    } else if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) {
      levels.pop();
      path.pop();
    } else if (token === TokenType.COMMA && !keys) (path[path.length - 1] as number)++;
    else if (token === TokenType.COLON && keys) {
      const span = spanAt(bytes, lastString);
      const key = keyAt(bytes, span);
      path[path.length - 1] = key;
      if (keys.has(key) && found.length < MOST_REPEATS) found.push({ issue: repeatedKey(key, [...path]), span });
      keys.add(key);
    }
  };
  tokenizer.write(bytes);
  return found;
}
