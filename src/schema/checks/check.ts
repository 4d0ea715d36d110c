import type { IssueData } from '../issues.js';

export type Keywords = Record<string, unknown>;
export type Message = string | { message?: string | undefined } | undefined;

export interface Sized {
  readonly length: number;
}

/** One rule, whole: the interpreter and all generated code call the same `passes`. */
export interface Check<T> {
  readonly name: string;
  readonly passes: (value: T) => boolean;
  readonly issue: (value: T) => IssueData;
  /** The rule in JSON Schema. Without it the rule cannot be exported. */
  readonly keywords?: Keywords | undefined;
  /** Set when only the length matters, so that it can be checked without building the value. */
  readonly lengths?: readonly [min: number, max: number];
  /** Set when `lengths` count code points and not UTF-16 units. */
  readonly inCodePoints?: boolean;
  /** Set when whatever this matches passes, so that a string can be passed by its bytes. */
  readonly pattern?: RegExp | undefined;
  /** Set when all strings but these pass. */
  readonly exceptions?: readonly string[];
  /** The limit of a `min` or `max` check. */
  readonly limit?: number | bigint;
}

/** A step that changes the value for the checks after it, such as `trim`. */
export interface Rewrite<T> {
  readonly name: string;
  readonly rewrite: (value: T) => T;
}

export type CheckOrRewrite<T> = Check<T> | Rewrite<T>;

export function textOf(message: Message): string | undefined {
  return typeof message === 'string' ? message : message?.message;
}

export function assertNumber(name: string, value: unknown): void {
  if (typeof value === 'bigint' || (typeof value === 'number' && !Number.isNaN(value))) return;
  throw new TypeError(`${name}() takes a number, not ${Number.isNaN(value) ? 'NaN' : typeof value}`);
}
