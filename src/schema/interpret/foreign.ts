import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { IssueData, PathKey } from '../issues.js';
import { ABORTED, afterCallback } from './outcome.js';
import type { Parsers } from './parsers.js';
import { report } from './run.js';

function keyOf(segment: PropertyKey | StandardSchemaV1.PathSegment): PathKey {
  const key = typeof segment === 'object' && segment !== null ? segment.key : segment;
  return typeof key === 'number' ? key : String(key);
}

/** Zod's issues are plain data with codes much like ours, so they keep their fields. Others may hold the whole input. */
function adopt(issue: StandardSchemaV1.Issue, vendor: string): IssueData {
  const fields = vendor === 'zod' || vendor === 'jsonweir' ? issue : undefined;
  return { code: 'custom', ...fields, path: Array.from(issue.path ?? [], keyOf), message: issue.message };
}

export const foreignParsers: Parsers<'foreign'> = {
  foreign: (node) => {
    const standard = node.adapted ? undefined : node.schema['~standard'];
    const { vendor } = (node.adapted ?? standard) as { vendor: string };
    return (input, run, place) =>
      afterCallback(
        standard ? standard.validate(input) : node.adapted?.validate(input, run.session.settings, place),
        run,
        (answer) => {
          const result = answer as StandardSchemaV1.Result<unknown>;
          if (!result.issues) return result.value;
          for (const issue of result.issues) report(run, node, place, input, adopt(issue, vendor));
          if (result.issues.length === 0) report(run, node, place, input, { code: 'custom' });
          return ABORTED;
        },
      );
  },
};
