import { TooDeep } from '../../schema/interpret/depth.js';
import { ROOT } from '../../schema/interpret/run.js';
import type { IssueData } from '../../schema/issues.js';
import { Explanation, type Rule, Session } from './rule.js';

/** Also where the caller sets no limit. */
const MOST_ISSUES = 300;

/** A schema with many layers at each level can fill the stack before the deepest level that is allowed. */
const asTooDeep = (error: unknown): unknown => (error instanceof RangeError ? new TooDeep() : error);

/** `depth` is how deep the value lies in its item. */
export function passesUnder(rule: Rule, value: unknown, depth: number): boolean {
  try {
    return rule.passes(value, new Session(depth));
  } catch (error) {
    throw asTooDeep(error);
  }
}

/** None if the value is valid. */
export function issuesUnder(rule: Rule, value: unknown, most: number, depth: number): IssueData[] {
  const explanation = new Explanation(new Session(depth), Math.min(most, MOST_ISSUES));
  try {
    rule.check(value, ROOT, explanation);
  } catch (error) {
    throw asTooDeep(error);
  }
  return explanation.issues;
}
