// `JSON.parse` makes 1e999 infinite. That still compares rightly with a bound, but it is not the number that was written,
// so `type` and `multipleOf` refuse it. Such a refusal is a doubt, which must not count in the value's favour elsewhere.
import type { IssueData } from '../../schema/issues.js';
import { type Keyword, type Session, simple } from './rule.js';

const TOO_LARGE = 'too large: the limit is about ±1.8e308';

const overflows = (value: number): boolean => Math.abs(value) === Number.POSITIVE_INFINITY;

/** A keyword that needs a number's digits. `passes` must refuse an infinite one. */
export function onDigits(passes: (value: number) => boolean, issue: (value: number) => IssueData): Keyword<number> {
  return simple(
    (value, session) => {
      if (passes(value)) return true;
      if (overflows(value)) session.doubts++;
      return false;
    },
    (value) => (overflows(value) ? { ...issue(value), message: `Number is ${TOO_LARGE}` } : issue(value)),
  );
}

/** For a keyword that can pass because a subschema fails, such as `not`. */
export function beyondDoubt<Value>(keyword: Keyword<Value>): Keyword<Value> {
  const passes = (value: Value, session: Session): boolean => {
    const { doubts } = session;
    return keyword.passes(value, session) && session.doubts === doubts;
  };
  return {
    passes,
    explain: (value, place, explanation) => {
      const { session } = explanation;
      const { doubts } = session;
      if (!keyword.passes(value, session)) keyword.explain(value, place, explanation);
      else if (session.doubts !== doubts) {
        const message = `${typeof value === 'number' ? 'Number is' : 'Holds a number that is'} ${TOO_LARGE}`;
        explanation.add(place, { code: 'not_finite', message });
      }
    },
    mark: (value, marks) => keyword.mark?.(value, marks),
  };
}
