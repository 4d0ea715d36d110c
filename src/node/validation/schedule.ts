import { ignore } from '../../stream/source/input.js';
import type { Batch, Failure, Part } from './types.js';

export type Batches = AsyncIterator<Batch, void>;

/** Threads or machines that validate parts ahead of the merging. */
export interface Workers {
  /** How many parts may be under way or waiting to be merged. This bounds the memory. */
  readonly capacity: number;
  /** How large a part of a file of this size should be. */
  readonly partBytes: (fileBytes: number) => number;
  /** Starts the part at once, or gives nothing if it has to be read here. `signal` calls it off. */
  start(part: Part, signal: AbortSignal): Batches | undefined;
}

export function failedBatch(failure: Failure): Batch {
  return { format: undefined, items: 0, bytes: 0, rejects: [], transferred: 0, ending: { lineEnds: 0, failure } };
}

interface Entry {
  readonly input: number;
  readonly part: Part;
  readonly stopper: AbortController;
  batches: Batches | undefined;
}

/** The parts of all inputs in order, of which a bounded number are under way. */
export class Schedule {
  readonly #inputs: readonly (() => AsyncIterator<Part, void>)[];
  readonly #readHere: (part: Part, signal: AbortSignal) => Batches;
  readonly #workers: Workers | undefined;
  readonly #entries: Entry[] = [];
  /** The input that is being split, and the one that is being merged. */
  #splitting: { input: number; parts?: AsyncIterator<Part, void> } = { input: 0 };
  #merging = -1;

  constructor(
    inputs: readonly (() => AsyncIterator<Part, void>)[],
    readHere: (part: Part, signal: AbortSignal) => Batches,
    workers: Workers | undefined,
  ) {
    this.#inputs = inputs;
    this.#readHere = readHere;
    this.#workers = workers;
  }

  /** `nextBatch` gives nothing at the input's end. `abandon` must follow, whether or not that was reached. */
  nextInput(): { nextBatch: () => Promise<Batch | undefined>; abandon: () => void } {
    const input = ++this.#merging;
    return { nextBatch: () => this.#nextBatch(input), abandon: () => this.#dropUpTo(input) };
  }

  close(): void {
    this.#dropUpTo(this.#inputs.length);
  }

  async #nextBatch(input: number): Promise<Batch | undefined> {
    for (;;) {
      await this.#fill(input);
      const entry = this.#entries[0];
      if (entry?.input !== input) return undefined;
      entry.batches ??= this.#readHere(entry.part, entry.stopper.signal);
      const { value } = await entry.batches.next();
      if (value) return value;
      if (this.#entries[0] === entry) this.#entries.shift();
    }
  }

  async #fill(merging: number): Promise<void> {
    while (this.#entries.length < (this.#workers?.capacity ?? 1) && this.#splitting.input < this.#inputs.length) {
      const splitting = this.#splitting;
      splitting.parts ??= this.#inputs[splitting.input]();
      const { value: part } = await splitting.parts.next();
      // A time limit may have moved the merging on during that wait.
      if (splitting !== this.#splitting) return;
      if (part) {
        const stopper = new AbortController();
        this.#entries.push({
          input: splitting.input,
          part,
          stopper,
          batches: this.#workers?.start(part, stopper.signal),
        });
      } else this.#splitting = { input: splitting.input + 1 };
      if (merging !== this.#merging) return;
    }
  }

  #dropUpTo(input: number): void {
    if (this.#splitting.input <= input) this.#splitting = { input: input + 1 };
    while (this.#entries.length > 0 && this.#entries[0].input <= input) {
      const { stopper, batches } = this.#entries.shift() as Entry;
      stopper.abort();
      batches?.return?.().catch(ignore);
    }
  }
}
