// The steps that call the user's functions. Whatever those throw or reject with becomes an issue.
import { assertFunction } from '../../schema/builders/refinements.js';
import type { IssueData } from '../../schema/issues.js';
import { type CatchContext, type Effect, type Node, REFUSED, UNKNOWN } from '../../schema/node.js';
import { isThenable } from '../../schema/values.js';
import { chained } from './chain.js';
import { coded, executionIssues } from './issues.js';
import type { ExecutionIssue, Step } from './types.js';

type Callback = (value: unknown) => unknown;

/** Calls `work`, sync or async, and goes on with what it gave or with what it threw. */
function attempt(work: () => unknown, gave: Callback, threw: Callback): unknown {
  try {
    const answer = work();
    return isThenable(answer) ? answer.then(gave, threw) : gave(answer);
  } catch (error) {
    return threw(error);
  }
}

function issueFor(error: unknown, message: string | undefined): IssueData {
  return {
    code: 'custom',
    message: message ?? (error instanceof Error ? error.message : undefined),
    params: { error },
  };
}

function transformed(before: Node | undefined, step: string, convert: Callback, message?: string): Node {
  assertFunction(step, convert);
  const effect: Effect = (value, { addIssue }) =>
    attempt(
      () => convert(value),
      (result) => result,
      (error) => addIssue(issueFor(error, message)),
    );
  return { kind: 'transform', inner: before ?? UNKNOWN, effect, ...coded(`${step}:failed`) };
}

/** A `catch` cannot fail, so what its function threw is carried to a step that can. */
class Thrown {
  constructor(readonly error: unknown) {}
}

export const transform: Step<'transform'> = {
  name: 'transform',
  add: (before, convert: Callback, message?: string) => transformed(before, 'transform', convert, message),
};

export const toSorted: Step<'toSorted'> = {
  name: 'toSorted',
  add: (before, compare?: (a: unknown, b: unknown) => number) =>
    transformed(before, 'toSorted', (list) => (list as unknown[]).toSorted(compare)),
};

export const toFiltered: Step<'toFiltered'> = {
  name: 'toFiltered',
  add: (before, keeps: Callback) => transformed(before, 'toFiltered', (list) => (list as unknown[]).filter(keeps)),
};

/** It waits first, so that even a failure comes as a promise. */
export const toAsync: Step<'toAsync'> = {
  name: 'toAsync',
  add: (before) => ({ kind: 'preprocess', inner: before ?? UNKNOWN, effect: async (value) => value }),
};

export const check: Step<'check'> = {
  name: 'check',
  add: (before, predicate: Callback, message?: string) => {
    assertFunction('check', predicate);
    const effect: Effect = (value, { addIssue }) => {
      const conclude = (answer: unknown): void => {
        if (answer === false || typeof answer === 'string') addIssue({ code: 'custom', message: answer || message });
      };
      return attempt(
        () => predicate(value),
        conclude,
        (error) => addIssue(issueFor(error, message)),
      );
    };
    return chained(before, { kind: 'refine', inner: UNKNOWN, effect, ...coded('check:failed') });
  },
};

export const fallback: Step<'fallback'> = {
  name: 'fallback',
  add: (before, getValue: (issues: ExecutionIssue[]) => unknown, message?: string) => {
    assertFunction('fallback', getValue);
    const recover = ({ error }: CatchContext): unknown =>
      attempt(
        () => getValue(executionIssues(error.issues)),
        (value) => value,
        (thrown) => new Thrown(thrown),
      );
    return chained(
      { kind: 'catch', inner: before ?? UNKNOWN, fallback: recover },
      {
        kind: 'step',
        name: 'fallback',
        apply: (value) => (value instanceof Thrown ? REFUSED : value),
        issue: (value) => issueFor((value as Thrown).error, message),
        ...coded('fallback:failed'),
      },
    );
  },
};
