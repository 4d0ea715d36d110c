const FEWEST_TO_TELL = 20;
/** Seconds since 1970 have been more since 2001. */
const EARLIEST_EPOCH = 1e9;

type Scalar = string | number | boolean;

const isTime = (value: Scalar): boolean =>
  typeof value === 'number' ? value >= EARLIEST_EPOCH : /^\d{4}-\d\d-\d\d/.test(String(value));

/** Whether the values at one place come sorted. */
export class Trend {
  #count = 0;
  #last: Scalar | undefined;
  #rises = 0;
  #falls = 0;
  #areTimes = true;
  #areIntegers = true;

  add(value: Scalar): void {
    if (Math.min(this.#rises, this.#falls) >= FEWEST_TO_TELL && !this.#isSorted) return;
    const last = this.#last ?? value;
    this.#count++;
    this.#last = value;
    if (value > last) this.#rises++;
    else if (value < last) this.#falls++;
    this.#areTimes &&= isTime(value);
    this.#areIntegers &&= Number.isInteger(value);
  }

  /** A few may be out of line, since not everyone compares strings alike. */
  get #isSorted(): boolean {
    return (
      this.#count >= FEWEST_TO_TELL && 10 * Math.min(this.#rises, this.#falls) < Math.max(this.#rises, this.#falls)
    );
  }

  /** `'arrival'` is by time or by a running number, which says nothing of the other values. */
  get order(): 'arrival' | 'value' | undefined {
    if (!this.#isSorted) return undefined;
    const isRunning = this.#areIntegers && Math.max(this.#rises, this.#falls) === this.#count - 1;
    // Rows that are sorted by something else keep the order of their times only in stretches.
    const isThroughout = 100 * Math.min(this.#rises, this.#falls) < this.#count;
    return this.#areTimes ? (isThroughout ? 'arrival' : undefined) : isRunning ? 'arrival' : 'value';
  }
}
