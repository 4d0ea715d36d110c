import type { PathKey } from '../../schema/issues.js';
import type { StoredIssue } from '../types.js';

/** A refinement may have put something else under that name. */
export function causeIn({ cause }: StoredIssue): StoredIssue | undefined {
  return Array.isArray(cause?.path) && typeof cause.message === 'string' ? cause : undefined;
}

/** `keys` lead to the issue, in the format `document` from the root. These lead to its cause from the same start. */
export function keysOfCause(issue: StoredIssue, cause: StoredIssue, keys: readonly PathKey[]): PathKey[] {
  return [...keys.slice(0, keys.length - issue.path.length), ...cause.path];
}
