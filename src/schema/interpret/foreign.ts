import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { IssueData, PathKey, ValIssue } from '../issues.js';
import { isThenable } from '../values.js';
import { ABORTED, afterCallback } from './outcome.js';
import type { Parsers } from './parsers.js';
import { keep, type Place, type Run, report } from './run.js';

function keyOf(segment: PropertyKey | StandardSchemaV1.PathSegment): PathKey {
  const key = typeof segment === 'object' && segment !== null ? segment.key : segment;
  return typeof key === 'number' ? key : String(key);
}

/** Zod's issues are plain data with codes much like ours, so they keep their fields. Others may hold the whole input. */
function adopt(issue: StandardSchemaV1.Issue, vendor: string): IssueData {
  // A spread followed by further members is slow in V8.
  const data: IssueData = Object.assign(
    { code: 'custom' as const },
    vendor === 'zod' || vendor === 'jsonweir' ? issue : {},
  );
  data.path = issue.path ? [...issue.path].map(keyOf) : [];
  data.message = issue.message;
  return data;
}

export const foreignParsers: Parsers<'foreign'> = {
  foreign: (node) => {
    const standard = node.adapted ? undefined : node.schema['~standard'];
    const { vendor } = (node.adapted ?? standard) as { vendor: string };
    const conclude = (result: StandardSchemaV1.Result<unknown>, input: unknown, run: Run, place: Place): unknown => {
      if (!result.issues) return result.value;
      for (const issue of result.issues) {
        const data = adopt(issue, vendor);
        // At the root it is an issue as it stands, and needs no second copy.
        const isWhole = !place.parent && node.note === undefined && typeof data.message === 'string';
        keep(run, { data, place, input, node, source: issue, issue: isWhole ? (data as ValIssue) : undefined });
      }
      if (result.issues.length === 0) report(run, node, place, input, { code: 'custom' });
      return ABORTED;
    };
    const concludeLater = (answer: unknown, input: unknown, run: Run, place: Place): unknown =>
      afterCallback(answer, run, (result) => conclude(result as StandardSchemaV1.Result<unknown>, input, run, place));
    return (input, run, place) => {
      const answer = standard ? standard.validate(input) : node.adapted?.validate(input, run.session.settings, place);
      return (isThenable(answer) ? concludeLater : conclude)(
        answer as StandardSchemaV1.Result<unknown>,
        input,
        run,
        place,
      );
    };
  },
};
