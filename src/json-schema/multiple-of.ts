import { decimalMultiple } from '../schema/checks/number.js';

/** Four to eight units in the last place, which a few steps of arithmetic may have cost the writer, as in 0.1 + 0.2. */
const RELATIVE_SLACK = 4 * Number.EPSILON;
/** Far from zero those units grow as large as the step, and would let every number pass. */
const MOST_SLACK_IN_STEPS = 0.01;

export function multipleTest(step: number): (value: number) => boolean {
  const isExact = decimalMultiple(step);
  return (value) => {
    const slack = Math.abs(value) * RELATIVE_SLACK;
    const isNear = slack < step * MOST_SLACK_IN_STEPS && Math.abs(value - Math.round(value / step) * step) <= slack;
    return isNear || isExact(value);
  };
}
