/** Leaves a way of reading out for a number of items, and for twice as many each time that it still does not pay. */
export class Backoff {
  /** How many items it is yet to be left out for. */
  left = 0;
  #next: number;
  readonly #shortest: number;
  readonly #longest: number;

  constructor(shortest: number, longest: number) {
    this.#next = this.#shortest = shortest;
    this.#longest = longest;
  }

  begin(): void {
    this.left = this.#next;
    this.#next = Math.min(2 * this.#next, this.#longest);
  }

  pass(items: number): void {
    this.left = Math.max(0, this.left - items);
  }

  /** For when it has paid, or is to be tried anew. */
  reset(): void {
    this.left = 0;
    this.#next = this.#shortest;
  }
}
