// Runs a parser, whoever has made it, and gives what the caller sees of that.
import type { IssueData, ValIssue } from '../issues.js';
import { isTooDeep, MAX_DEPTH } from './depth.js';
import { issuesOf } from './findings.js';
import { isPending, NotValid, settled } from './outcome.js';
import { type Finding, type Parser, type Place, ROOT, type Run, type Settings } from './run.js';

/** An invalid value. Its issues are worded only if someone asks. */
export class Rejection {
  constructor(
    readonly findings: readonly Finding[],
    private readonly settings: Settings,
  ) {}

  issues(): ValIssue[] {
    return issuesOf(this.findings, this.settings.errorMap);
  }
}

/** The rejection of a whole input, for a reason that no schema has a say in. */
export function rejectionOf(data: IssueData): Rejection {
  return new Rejection([{ data, place: ROOT, input: undefined, node: {} }], { async: false, maxIssues: 1 });
}

/** A validation that waits for a user's promise. `outcome` is the value or a `Rejection`. */
export class Deferred {
  constructor(readonly promise: Promise<{ outcome: unknown }>) {}
}

function rejectIfTooDeep(error: unknown, { session }: Run, input: unknown, place: Place): Rejection {
  if (!isTooDeep(error, session)) throw error;
  const data = { code: 'item_too_deep', maximum: MAX_DEPTH } as const;
  return new Rejection([{ data, place, input, node: {} }], session.settings);
}

function conclude(outcome: unknown, run: Run, input: unknown, place: Place): unknown {
  if (!(outcome instanceof NotValid)) return outcome;
  if (!isPending(outcome)) return new Rejection(run.findings, run.session.settings);
  return new Deferred(
    Promise.resolve(settled(outcome)).then(
      (box) => ({ outcome: conclude(box.outcome, run, input, place) }),
      (error) => ({ outcome: rejectIfTooDeep(error, run, input, place) }),
    ),
  );
}

/** Validates `input`. Gives the value, a `Rejection`, or a `Deferred` if the settings allow that. */
export function interpret(parser: Parser, input: unknown, settings: Settings, place: Place = ROOT): unknown {
  const run: Run = { session: { settings, recursions: 0 }, findings: [], trial: undefined };
  try {
    return conclude(parser(input, run, place), run, input, place);
  } catch (error) {
    return rejectIfTooDeep(error, run, input, place);
  }
}

/** Converts at once, or as soon as an async validation has ended. */
export function whenKnown<T>(outcome: unknown, convert: (outcome: unknown) => T): T | Promise<T> {
  return outcome instanceof Deferred ? outcome.promise.then((box) => convert(box.outcome)) : convert(outcome);
}
