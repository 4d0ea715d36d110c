import { originOf } from '../../schema/interpret/findings.js';
import type { Annotations, ValIssue } from '../../schema/issues.js';
import type { ExecutionIssue } from './types.js';

/** Gives a node's issues the code `step:reason`, and the user's message if there is one. */
export function coded(code: string, message?: string): Annotations {
  return { note: code, errorMap: message === undefined ? undefined : () => message };
}

function convert(issue: ValIssue): ExecutionIssue {
  const { code, path, message, params, ...details } = issue as ValIssue & { params?: Record<string, unknown> };
  const { stepCode, ...more } = params ?? {};
  const origin = originOf(issue);
  const own = code === 'unrecognized_keys' ? 'strictObject:unexpected_keys' : (stepCode ?? origin?.note);
  return {
    code: typeof own === 'string' ? own : `use:${code}`,
    message,
    path,
    payload: { value: origin?.input, ...details, ...more },
  };
}

/** A union gives the issues of all its options. A chain stops at its first failure, so a value has only one. */
export function executionIssues(issues: readonly ValIssue[], seen = new Set<ValIssue>()): ExecutionIssue[] {
  return issues.flatMap((issue, index) => {
    if (seen.has(issue)) return [];
    seen.add(issue);
    if (issue.code === 'invalid_union' && issue.unionErrors?.length > 0) {
      return issue.unionErrors.flatMap((error) => executionIssues(error.issues, seen));
    }
    const before = issues[index - 1]?.path;
    const repeats =
      originOf(issue) && before?.length === issue.path.length && before.every((key, at) => key === issue.path[at]);
    return repeats ? [] : [convert(issue)];
  });
}
