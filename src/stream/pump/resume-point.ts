import type { StreamStats } from './stats.js';

const NONE = Number.POSITIVE_INFINITY;

/**
 * How many items are done with. That is all that `stats` counts, up to the first that has not reached the user, so an
 * item that goes straight through costs nothing here. Each mark is the number of items before such a one.
 */
export class ResumePoint {
  readonly #stats: StreamStats;
  /** The first item of a batch, an array or a piece of text that is still being filled. */
  #held = NONE;
  /** An item for which `filter` or `map` is waiting. */
  #suspended = NONE;
  /** An item that will not arrive. */
  #lost = NONE;
  /** An invalid item of which only the stream's error tells. The batch before it is delivered first. */
  #inError = NONE;
  #isErrorThrown = false;

  constructor(stats: StreamStats) {
    this.#stats = stats;
  }

  /** Without the skipped items. */
  get count(): number {
    const inError = this.#isErrorThrown ? NONE : this.#inError;
    return Math.min(this.#stats.items, this.#held, this.#suspended, this.#lost, inError);
  }

  /** The latest item, and those after it, wait for `release`. */
  hold(): void {
    this.#held = this.#stats.items - 1;
  }

  release(): void {
    this.#held = NONE;
  }

  /** The latest item waits for `resume`, whatever becomes of those that are held. */
  suspend(): void {
    this.#suspended = this.#stats.items - 1;
  }

  resume(): void {
    this.#suspended = NONE;
  }

  /** The latest item could not be handed over, or has not been seen whole. */
  lose(): void {
    this.#lost = Math.min(this.#lost, this.#stats.items - 1);
  }

  /** The latest item waits for `releaseError`. */
  holdError(): void {
    this.#inError = this.#stats.items - 1;
  }

  releaseError(): void {
    this.#isErrorThrown = true;
  }

  /** For a web stream that is cancelled, which then swallows an error that is on its way. */
  loseError(): void {
    this.#lost = Math.min(this.#lost, this.#inError);
  }
}
