import { closeStoredNow, type StoredFile } from '../../node/stored-file.js';
import { ignore } from '../../schema/values.js';
import { openInput } from '../inputs/open.js';
import type { Batch, Failure, Part } from '../types.js';
import { failureOf } from './failure.js';
import { partsOf, type Splitting } from './split.js';

export type Batches = AsyncIterator<Batch, void>;

/** Threads or machines that validate parts ahead of the merging. */
export interface Workers extends Splitting {
  /** How many parts may be under way or waiting to be merged. This bounds the memory. */
  readonly capacity: number;
  /** Set if small inputs are not to be offered, since handing one over takes longer than reading it. */
  readonly leavesSmallInputs?: boolean;
  /** Starts the part at once, or gives nothing if it has to be read here. `signal` calls it off. */
  start(part: Part, signal: AbortSignal): Batches | undefined;
}

export function failedBatch(failure: Failure): Batch {
  return { format: undefined, items: 0, bytes: 0, rejects: [], transferred: 0, ending: { lineEnds: 0, failure } };
}

async function* failing(failure: Failure): Batches {
  yield failedBatch(failure);
}

interface Entry {
  readonly input: number;
  readonly part: Part;
  readonly stopper: AbortController;
  batches: Batches | undefined;
}

/** The parts of all inputs in order, of which a bounded number are under way. It opens each file, and closes it. */
export class Schedule {
  readonly #inputs: readonly Part[];
  readonly #readHere: (part: Part, signal: AbortSignal) => Batches;
  readonly #workers: Workers | undefined;
  readonly #entries: Entry[] = [];
  readonly #files = new Map<number, StoredFile>();
  /** The input that is being split, and the one that is being merged. */
  #splitting: { input: number; entries?: AsyncIterator<Entry, void> } = { input: 0 };
  #merging = -1;

  constructor(
    inputs: readonly Part[],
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
      splitting.entries ??= this.#entriesOf(splitting.input);
      const { value: entry } = await splitting.entries.next();
      // A time limit may have moved the merging on during that wait.
      if (splitting !== this.#splitting) return;
      if (entry) {
        entry.batches ??= this.#workers?.start(entry.part, entry.stopper.signal);
        this.#entries.push(entry);
      } else this.#splitting = { input: splitting.input + 1 };
      if (merging !== this.#merging) return;
    }
  }

  async *#entriesOf(input: number): AsyncGenerator<Entry, void> {
    const whole = this.#inputs[input];
    const entry = (part: Part, batches?: Batches): Entry => ({ input, part, batches, stopper: new AbortController() });
    if (whole.failure) return yield entry(whole, failing(whole.failure));
    try {
      const file = openInput(whole);
      if (file) this.#files.set(input, file);
      for await (const part of partsOf({ ...whole, file }, this.#workers)) yield entry(part);
    } catch (error) {
      yield entry(whole, failing(failureOf(error)));
    }
  }

  #dropUpTo(input: number): void {
    if (this.#splitting.input <= input) this.#splitting = { input: input + 1 };
    while (this.#entries.length > 0 && this.#entries[0].input <= input) {
      const { stopper, batches } = this.#entries.shift() as Entry;
      stopper.abort();
      batches?.return?.().catch(ignore);
    }
    // A part that has been called off may read on for a moment, but nobody hears what it finds.
    for (const [index, file] of this.#files) {
      if (index > input) break;
      this.#files.delete(index);
      closeStoredNow(file);
    }
  }
}
