// What makes an item invalid whatever the schema says.

import { formatSize } from '../../limits/units.js';
import { isContinuation } from '../../scan/characters.js';
import type { SyntaxChecker } from '../../scan/syntax.js';
import type { IssueData } from '../../schema/issues.js';
import { explainBadByte, explainNonFinite } from './explain.js';

export function tooLarge(what: string, maximum: number): IssueData {
  return {
    code: 'item_too_large',
    maximum,
    message: `The ${what} is larger than maxItemBytes (${formatSize(maximum)})`,
  };
}

export function tooDeep(what: string, maximum: number): IssueData {
  return { code: 'item_too_deep', maximum, message: `The ${what} is nested deeper than maxDepth (${maximum})` };
}

export function invalidJson(reason: string, byteInItem: number): IssueData {
  return { code: 'invalid_json', message: `Invalid JSON at byte ${byteInItem} of the item: ${reason}` };
}

/** The flaw of a value that the checker has been over, if it has one. `start` is the value's offset. */
export function flawOf(
  { badByte, nonFinite, deepest }: SyntaxChecker,
  start: number,
  maxDepth: number,
): IssueData | undefined {
  if (badByte) {
    const message = `Invalid encoding at byte ${badByte.offset - start} of the item: ${explainBadByte(badByte.byte, badByte.next)}`;
    return { code: 'invalid_encoding', message };
  }
  if (nonFinite) return invalidJson(explainNonFinite(nonFinite.word), nonFinite.offset - start);
  return deepest > maxDepth ? tooDeep('item', maxDepth) : undefined;
}

const START_OF_LARGE_ITEM = 1024;

/** Only the start of an item that is too large is kept, cut between characters. */
export function keptEnd(bytes: Uint8Array, start: number, maximum: number): number {
  let end = start + Math.min(maximum, START_OF_LARGE_ITEM);
  for (let steps = 0; steps < 3 && end > start && isContinuation(bytes[end]); steps++) end--;
  return end;
}

/** The byte of its item that the message of a flaw names. */
export function byteOfFlaw({ code, message = '' }: { code: string; message?: string }): number | undefined {
  const found = /^invalid_(json|encoding)$/.test(code) ? /^Invalid \w+ at byte (\d+)/.exec(message) : null;
  return found ? Number(found[1]) : undefined;
}
