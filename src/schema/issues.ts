import type { ValError } from './error.js';
import type { IssueFields, PathKey } from './issue-codes.js';

export type { ValIssue } from './error.js';
export { type PathKey, type Primitive, type StringValidation, ValIssueCode } from './issue-codes.js';

/** An issue as a check or a refinement states it: its path is relative, and its message may be left to the error maps. */
export type IssueData = IssueFields<ValError> & { path?: PathKey[]; message?: string | undefined; fatal?: boolean };

export type ErrorMap = (
  issue: IssueData & { path: PathKey[] },
  context: { defaultError: string; data: unknown },
) => string | { message: string } | undefined;

export interface Annotations {
  errorMap?: ErrorMap | undefined;
  description?: string | undefined;
  /** For a notation with errors of its own form: `originOf` gives it back for each issue of this node. */
  note?: unknown;
}
