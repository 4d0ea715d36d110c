// The issues of a choice's options in one form, whichever library made them.
import type { PathKey } from '../../schema/issues.js';
import { listValues } from '../../schema/messages.js';

export interface Lead {
  /** Its own `path` is in its library's terms. */
  readonly issue: { readonly code: string; readonly message: string };
  /** From the item. */
  readonly path: readonly PathKey[];
  /** Set if the value is not the type, the one literal or among the values that `texts` name. */
  readonly wanted?: { readonly kind: 'type' | 'literal' | 'enum'; readonly texts: readonly string[] } | undefined;
  /** How many keys it refuses as unknown. */
  readonly strayKeys?: number | undefined;
  /** For a failed choice, the leads of each option. Nested choices share their issues, so they are read on demand. */
  readonly options?: (() => Lead[][]) | undefined;
}

/** An issue of ours, of Zod 3 or of Zod 4. */
export interface CodedIssue {
  readonly code: string;
  readonly message: string;
  readonly path?: readonly PathKey[];
  readonly expected?: unknown;
  readonly options?: unknown;
  readonly values?: unknown;
  readonly keys?: unknown;
  readonly unionErrors?: unknown;
  readonly errors?: unknown;
  readonly issues?: unknown;
}

export const valueText = (value: unknown): string =>
  typeof value === 'object' ? JSON.stringify(value) : listValues([value]) || String(value);

/** A refinement may put anything in a field. */
const listIn = <T>(field: unknown): readonly T[] => (Array.isArray(field) ? field : []);

function wantedBy({ code, expected, options, values }: CodedIssue): Lead['wanted'] {
  if (code === 'invalid_type') return expected ? { kind: 'type', texts: String(expected).split(' | ') } : undefined;
  if (code === 'invalid_literal') return { kind: 'literal', texts: [valueText(expected)] };
  const texts = listIn(options ?? values).map(valueText);
  if (texts.length === 0) return undefined;
  return { kind: texts.length === 1 || code.startsWith('invalid_union') ? 'literal' : 'enum', texts };
}

/** `root` is where the schema stands that made the issue. Paths under `unionErrors` start there, and Zod 4's at the choice. */
export function codedLead(issue: CodedIssue, root: readonly PathKey[], start = root): Lead {
  const path = [...start, ...listIn<PathKey>(issue.path)];
  const leadsOf = (issues: unknown, from: readonly PathKey[]): Lead[] =>
    listIn<CodedIssue>(issues).map((each) => codedLead(each, root, from));
  let options: Lead['options'];
  if (issue.code === 'invalid_key' || issue.code === 'invalid_element') options = () => [leadsOf(issue.issues, path)];
  else if (issue.code === 'invalid_union')
    options = () => [
      ...listIn<CodedIssue>(issue.unionErrors).map(({ issues }) => leadsOf(issues, root)),
      ...listIn(issue.errors).map((issues) => leadsOf(issues, path)),
    ];
  return { issue, path, wanted: wantedBy(issue), strayKeys: listIn(issue.keys).length, options };
}

export interface ArkError {
  readonly code: string;
  readonly path: readonly PathKey[];
  readonly message: string;
  /** The message without the path. */
  readonly problem?: string;
  readonly expected: string;
  readonly errors?: readonly ArkError[];
}

const ARK_KINDS: Readonly<Record<string, 'type' | 'literal'>> = { domain: 'type', proto: 'type', unit: 'literal' };

/** ArkType gives the first error of each option. */
export function arkLead(error: ArkError, root: readonly PathKey[]): Lead {
  const { code, errors } = error;
  const kind = ARK_KINDS[code];
  return {
    issue: { code: 'custom', message: error.problem ?? error.message },
    path: [...root, ...error.path],
    wanted: kind && { kind, texts: [error.expected] },
    options: code === 'union' && errors ? () => errors.map((each) => [arkLead(each, root)]) : undefined,
  };
}
