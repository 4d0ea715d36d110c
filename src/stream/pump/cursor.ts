import type { PathKey } from '../../schema/issues.js';
import type { Origin } from '../framing/frame.js';

/** Where an item is in the input. */
export interface StreamPosition {
  /** Counts items from 0, valid, invalid or skipped. */
  index: number;
  line: number;
  offset: number;
  /** Leads to the item in its document. It is empty for a line, a value or an event. */
  path: PathKey[];
}

/** An item with the place that it came from. */
export interface Sourced<T> {
  value: T;
  /** The item as it was written. */
  text: string;
  /** Counts items from 0, valid, invalid or skipped. */
  index: number;
  line: number;
  offset: number;
}

export function pathTo(origin: Origin | undefined, index: number, key: string | undefined): PathKey[] {
  return origin ? [...origin.path, key ?? index - origin.firstIndex] : [];
}

/** Notes where the latest valid item was, without making anything until that is asked. */
export class Cursor {
  /** Set while the stream runs, by a reader that saves the time to `set` it for every item. */
  catchUp: (() => void) | undefined;
  #index = -1;
  #line = 0;
  #offset = 0;
  #key: string | undefined;
  #origin: Origin | undefined;

  set(index: number, line: number, offset: number, key: string | undefined, origin: Origin | undefined): void {
    this.#index = index;
    this.#line = line;
    this.#offset = offset;
    this.#key = key;
    this.#origin = origin;
  }

  get position(): StreamPosition | undefined {
    this.catchUp?.();
    const index = this.#index;
    if (index < 0) return undefined;
    return { index, line: this.#line, offset: this.#offset, path: pathTo(this.#origin, index, this.#key) };
  }
}
