import { stacklessError } from '../error.js';
import { messageFor } from '../error-map.js';
import type { ErrorMap, IssueData, PathKey, ValIssue } from '../issues.js';
import { type Finding, pathOf } from './run.js';

export interface Origin {
  readonly note: unknown;
  /** The value that was refused. */
  readonly input: unknown;
}

// Registered, since the issue may come from another copy of the package.
const ORIGIN = Symbol.for('jsonweir.origin');

/** Where an issue comes from, if its node has a `note`. */
export function originOf(issue: ValIssue): Origin | undefined {
  return Reflect.get(issue, ORIGIN);
}

function issueOf(finding: Finding, callMap: ErrorMap | undefined): ValIssue {
  const { data, branches } = finding;
  const path = pathOf(finding.place);
  // A spread followed by further members is slow in V8.
  const issue = Object.assign({}, data) as IssueData & { path: PathKey[] };
  issue.path = data.path ? path.concat(data.path) : path;
  if (branches && issue.code === 'invalid_union') {
    issue.unionErrors = branches.map((branch) => stacklessError(issuesOf(branch, callMap)));
  }
  issue.message ??= messageFor(issue, finding.input, finding.node.errorMap, callMap);
  if (finding.node.note !== undefined) {
    Object.defineProperty(issue, ORIGIN, { value: { note: finding.node.note, input: finding.input } });
  }
  return issue as ValIssue;
}

/** Gives findings their paths and messages, once each: nested unions share them. */
export function issuesOf(findings: readonly Finding[], callMap: ErrorMap | undefined): ValIssue[] {
  return findings.map((finding) => {
    finding.issue ??= issueOf(finding, callMap);
    return finding.issue;
  });
}
