// The test of behaviour. Code that looks like a library's own is run on the values at which meanings part, and is lowered
// only if it does there what we would do in its place.
import { REFUSED } from '../schema/node.js';
import type { Members } from '../schema/values.js';

/** Gives the output for a value, or `REFUSED`. */
export type Meaning = (value: never) => unknown;

/** Runs the library's code. Gives nothing if the value is invalid. */
export type Attempt = (value: unknown) => { value: unknown } | undefined;

/** What a meaning gives for a value that is left to the library in any case. */
export const UNCLAIMED = Symbol();

function isSame(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return Object.is(a, b);
  if (a.constructor !== b.constructor || Object.isFrozen(a) !== Object.isFrozen(b)) return false;
  if (a instanceof Date) return Number(a) === Number(b);
  const keys = Object.keys(a);
  const others = Object.keys(b);
  return (
    keys.length === others.length &&
    keys.every((key, index) => key === others[index] && isSame((a as Members)[key], (b as Members)[key]))
  );
}

/** `values` is called for each side, since the library may change what it is given. */
export function agrees(values: () => readonly unknown[], meaning: Meaning, attempt: Attempt): boolean {
  const theirs = values();
  return values().every((value, index) => {
    const expected = meaning(value as never);
    if (expected === UNCLAIMED) return true;
    const result = attempt(theirs[index]);
    return result ? isSame(expected, result.value) : expected === REFUSED;
  });
}

/** Throws at any look at it, and so shows that code only hands it on. */
export function unreadable(): object {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  return proxy;
}

const outcomes = new WeakMap<object, Map<string, boolean>>();

/**
 * Holds `trial` once for each use of a piece of code. `code` stands for one text in one copy of a library: the text alone
 * would not do, since the same text may call other helpers in another copy.
 */
export function passes(code: object, use: string, trial: () => boolean): boolean {
  const known = outcomes.get(code) ?? new Map<string, boolean>();
  let outcome = known.get(use);
  if (outcome === undefined) {
    try {
      outcome = trial();
    } catch {
      outcome = false;
    }
    outcomes.set(code, known.set(use, outcome));
  }
  return outcome;
}
