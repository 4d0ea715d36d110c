import type { Position } from '../../scan/window.js';
import { Deferred } from '../../schema/interpret/interpret.js';
import type { Written } from './rejects.js';

export interface Decided {
  readonly outcome: unknown;
  readonly written: Written;
  readonly compiled: boolean;
}

/** The verdict on an item, or what was thrown in its place. */
type Result = Decided | { readonly thrown: unknown; readonly at?: Position | undefined };

interface Entry {
  result: Result | undefined;
  ready?: Promise<void>;
}

/** Items of an async schema that are being validated side by side. They leave in the order in which they came. */
export class LookAhead {
  readonly #entries: Entry[] = [];
  #sealed = false;
  /** Where the item is on which the schema threw what `take` has thrown. */
  throwingItem: Position | undefined;

  get length(): number {
    return this.#entries.length;
  }

  /** Whether an exception is queued, after which nothing may be added. */
  get isSealed(): boolean {
    return this.#sealed;
  }

  add(verdict: Decided): void {
    const { outcome } = verdict;
    const entry: Entry = { result: outcome instanceof Deferred ? undefined : verdict };
    if (outcome instanceof Deferred) {
      const settle = (result: Result): void => {
        entry.result = result;
      };
      entry.ready = outcome.promise.then(
        (box) => settle({ ...verdict, outcome: box.outcome }),
        (thrown) => settle({ thrown, at: verdict.written.position }),
      );
    }
    this.#entries.push(entry);
  }

  addThrown(thrown: unknown, at: Position | undefined): void {
    this.#entries.push({ result: { thrown, at } });
    this.#sealed = true;
  }

  /** The oldest verdict, if it is known. */
  take(): Decided | undefined {
    const { result } = this.#entries[0];
    if (!result) return undefined;
    this.#entries.shift();
    if (!('thrown' in result)) return result;
    this.throwingItem = result.at;
    throw result.thrown;
  }

  whenReady(): Promise<void> | undefined {
    return this.#entries[0].ready;
  }
}
