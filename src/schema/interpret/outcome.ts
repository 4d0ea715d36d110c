import type { Annotations, IssueData } from '../issues.js';
import { handled, isThenable } from '../values.js';
import { type Place, type Run, report } from './run.js';

/** A promise would unwrap an outcome that is itself a promise, as `v.unknown()` allows, so it travels in a box. */
interface Box {
  outcome: unknown;
}

/**
 * Any outcome but a valid value. `dirty` has the right type and broke a rule, so refinements still run on it; `aborted`
 * has no usable value; `pending` waits for a user's promise, which is how one interpreter serves sync and async.
 */
export class NotValid {
  constructor(
    readonly status: 'dirty' | 'aborted' | 'pending',
    readonly value?: unknown,
  ) {}
}

export const ABORTED = new NotValid('aborted');

export function dirty(value: unknown): NotValid {
  return new NotValid('dirty', value);
}

export function abort(run: Run, node: Annotations, place: Place, input: unknown, data: IssueData): NotValid {
  report(run, node, place, input, data);
  return ABORTED;
}

export function isPending(outcome: unknown): outcome is NotValid & { status: 'pending' } {
  return outcome instanceof NotValid && outcome.status === 'pending';
}

export function settled(outcome: unknown): Box | Promise<Box> {
  return isPending(outcome) ? (outcome.value as Promise<Box>) : { outcome };
}

function pending<T>(wait: T | PromiseLike<T>, next: (value: T) => unknown): NotValid {
  return new NotValid('pending', handled(Promise.resolve(wait).then((value) => settled(next(value)))));
}

/** Goes on with an outcome: at once, unless it is pending. */
export function after(outcome: unknown, next: (outcome: unknown) => unknown): unknown {
  return isPending(outcome) ? pending(settled(outcome), (box) => next(box.outcome)) : next(outcome);
}

/** Goes on with what a user's callback returned. */
export function afterCallback(answer: unknown, run: Run, next: (answer: unknown) => unknown): unknown {
  if (!isThenable(answer)) return next(answer);
  if (run.session.settings.async) return pending(answer, next);
  handled(Promise.resolve(answer));
  throw new Error('A refinement or transform returned a promise; use parseAsync or safeParseAsync');
}

/** Builds a whole from the outcomes of its parts. It is as bad as the worst of them. */
export function combine(parts: unknown[], broken: boolean, build: (values: unknown[]) => unknown): unknown {
  if (parts.some(isPending)) {
    const outcomes = (boxes: Box[]): unknown[] => boxes.map((box) => box.outcome);
    return pending(Promise.all(parts.map(settled)), (boxes) => combine(outcomes(boxes), broken, build));
  }
  let anyDirty = broken;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index];
    if (!(part instanceof NotValid)) continue;
    if (part === ABORTED) return ABORTED;
    anyDirty = true;
    parts[index] = part.value;
  }
  const whole = build(parts);
  return anyDirty && !(whole instanceof NotValid) ? dirty(whole) : whole;
}
