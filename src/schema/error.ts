import type { IssueFields, PathKey } from './issue-codes.js';
import { formatPath, printable } from './text.js';
import { defineMember } from './values.js';

export type ValIssue = IssueFields<ValError> & { path: PathKey[]; message: string; fatal?: boolean };

type FormattedMembers<T, U> = T extends readonly unknown[]
  ? { [index: number]: FormattedError<T[number], U> | undefined }
  : T extends object
    ? { [Key in keyof T]?: FormattedError<T[Key], U> }
    : unknown;

export type FormattedError<T, U = string> = { _errors: U[] } & FormattedMembers<NonNullable<T>, U>;

type KeysOf<T> = unknown extends T ? string : T extends unknown ? keyof T : never;

export interface FlattenedError<T, U = string> {
  formErrors: U[];
  fieldErrors: { [Key in KeysOf<T>]?: U[] };
}

interface Branch {
  _errors: unknown[];
  [key: PathKey]: Branch | unknown[];
}

// A registered symbol also identifies errors made by another copy of the package.
const BRAND = Symbol.for('jsonweir.ValError');
const ISSUES_IN_MESSAGE = 10;
const messageOf = (issue: ValIssue): string => issue.message;

type Worded = Pick<ValIssue, 'path' | 'message'>;

function lineOf({ path, message }: Worded): string {
  const place = path.length > 0 ? `${printable(formatPath(path), 200)}: ` : '';
  return place + printable(String(message), 500);
}

export function summarize(issues: readonly Worded[]): string {
  if (issues.length === 1) return lineOf(issues[0]);
  const lines = issues.slice(0, ISSUES_IN_MESSAGE).map(lineOf);
  if (issues.length > lines.length) lines.push(`and ${issues.length - lines.length} more`);
  return lines.join('\n');
}

/** Nested unions share their issues, so without `seen` this walk would take exponential time. */
function* leaves(issues: readonly ValIssue[], seen: Set<ValIssue>): Generator<ValIssue> {
  for (const issue of issues) {
    if (issue.code !== 'invalid_union' || !issue.unionErrors) yield issue;
    else if (!seen.has(issue)) {
      seen.add(issue);
      for (const error of issue.unionErrors) yield* leaves(error.issues, seen);
    }
  }
}

/** Says why a value is invalid. `T` is the schema's input type. */
export class ValError<out T = unknown> extends Error {
  // `T` reaches format() and flatten() through `this`, which keeps this class and every schema covariant.
  declare protected readonly inputType?: T;
  readonly issues: ValIssue[];

  constructor(issues: readonly ValIssue[], message: string = summarize(issues)) {
    super(message);
    this.issues = [...issues];
  }

  static isValError(value: unknown): value is ValError {
    return typeof value === 'object' && value !== null && BRAND in value;
  }

  static fromValIssues(issues: readonly ValIssue[]): ValError {
    return new ValError(issues);
  }

  get firstError(): ValIssue | undefined {
    return this.issues[0];
  }

  get errors(): ValIssue[] {
    return this.issues;
  }

  get isEmpty(): boolean {
    return this.issues.length === 0;
  }

  get formErrors(): FlattenedError<unknown> {
    return (this as ValError).flatten();
  }

  /** The messages as a tree with the shape of the data. */
  format<Data, U = string>(this: ValError<Data>, mapper?: (issue: ValIssue) => U): FormattedError<Data, U>;
  format(mapper: (issue: ValIssue) => unknown = messageOf): unknown {
    const root: Branch = { _errors: [] };
    for (const issue of leaves(this.issues, new Set())) {
      let branch = root;
      for (const key of issue.path) {
        if (key === '_errors') continue;
        if (!Object.hasOwn(branch, key)) defineMember(branch, key, { _errors: [] });
        branch = branch[key] as Branch;
      }
      branch._errors.push(mapper(issue));
    }
    return root;
  }

  /** The messages grouped by the first key of their path. */
  flatten<Data, U = string>(this: ValError<Data>, mapper?: (issue: ValIssue) => U): FlattenedError<Data, U>;
  flatten(mapper: (issue: ValIssue) => unknown = messageOf): unknown {
    const formErrors: unknown[] = [];
    const fieldErrors: Record<PathKey, unknown[]> = {};
    for (const issue of this.issues) {
      const [key] = issue.path;
      if (key !== undefined && !Object.hasOwn(fieldErrors, key)) defineMember(fieldErrors, key, []);
      (key === undefined ? formErrors : fieldErrors[key]).push(mapper(issue));
    }
    return { formErrors, fieldErrors };
  }

  errorsAt(path: readonly PathKey[]): ValIssue[] {
    return this.issues.filter(
      (issue) => issue.path.length === path.length && issue.path.every((key, index) => key === path[index]),
    );
  }

  hasErrorAt(path: readonly PathKey[]): boolean {
    return this.errorsAt(path).length > 0;
  }

  addIssue(issue: ValIssue): ValError<T> {
    return this.addIssues([issue]);
  }

  addIssues(issues: readonly ValIssue[]): ValError<T> {
    return new ValError([...this.issues, ...issues]);
  }
}

Object.defineProperties(ValError.prototype, {
  name: { value: 'ValError', writable: true, configurable: true },
  [BRAND]: { value: true },
});

/** For errors that are kept and not thrown: a stack costs more than validating an item, and keeps its frames alive. */
export function stacklessError(issues: readonly ValIssue[]): ValError {
  const engine = Error as { stackTraceLimit?: number };
  const limit = engine.stackTraceLimit;
  if (limit === undefined) return new ValError(issues);
  const message = summarize(issues);
  try {
    engine.stackTraceLimit = 0;
  } catch {
    // The built-ins are frozen.
    return new ValError(issues, message);
  }
  try {
    return new ValError(issues, message);
  } finally {
    engine.stackTraceLimit = limit;
  }
}
