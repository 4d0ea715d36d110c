import type { PathKey } from '../issues.js';
import type { Effect } from '../node.js';
import { isThenable } from '../values.js';

export interface CustomIssueParams {
  message?: string | undefined;
  path?: PathKey[];
  params?: Record<string, unknown>;
  /** Keeps later refinements from running. */
  fatal?: boolean;
}

export type RefineMessage<T> = string | CustomIssueParams | ((value: T) => string | CustomIssueParams);

export function assertFunction(method: string, value: unknown): void {
  if (typeof value !== 'function') throw new TypeError(`${method}() takes a function, not ${typeof value}`);
}

/** Turns a predicate, sync or async, into an effect that reports one `custom` issue. */
export function predicateEffect<T>(
  predicate: (value: T) => unknown,
  message: RefineMessage<T> | undefined,
  defaults?: CustomIssueParams,
): Effect {
  assertFunction('refine', predicate);
  return (value, context) => {
    const conclude = (passed: unknown): void => {
      if (passed) return;
      const params = typeof message === 'function' ? message(value as T) : message;
      context.addIssue({ code: 'custom', ...defaults, ...(typeof params === 'string' ? { message: params } : params) });
    };
    const answer = predicate(value as T);
    return isThenable(answer) ? answer.then(conclude) : conclude(answer);
  };
}
