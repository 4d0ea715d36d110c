import type { Position } from '../../scan/window.js';
import { Added, type Occurrence, SeenValues, type ValueMemory } from '../../stream/unique/seen.js';

/** The values of all inputs of a run. It is told of them in the order of the merging, by their places in a part. */
export class RunMemory implements ValueMemory {
  readonly #seen: SeenValues;
  /** The inputs so far, each with its first entry. */
  readonly #inputs: { name: string; first: number }[] = [];
  /** What precedes the current part: items and line ends in its input, and entries. */
  #part = { items: 0, lineEnds: 0, first: 0 };
  /** The indexes of the latest entries' items, which the merging may yet leave out. */
  #unmerged = new Float64Array(1024);
  #unmergedCount = 0;

  constructor(seen = new SeenValues()) {
    this.#seen = seen;
  }

  get isEmpty(): boolean {
    return this.#seen.size === 0;
  }

  beginInput(name: string): void {
    const first = this.#seen.size;
    this.#inputs.push({ name, first });
    this.#part = { items: 0, lineEnds: 0, first };
    this.noteMerged();
  }

  endPart(items: number, lineEnds: number): void {
    const part = this.#part;
    this.#part = { items: part.items + items, lineEnds: part.lineEnds + lineEnds, first: this.#seen.size };
  }

  /** For a part that is to be read again. */
  forgetPart(): void {
    this.#seen.size = this.#part.first;
    this.noteMerged();
  }

  noteMerged(): void {
    this.#unmergedCount = 0;
  }

  /** An input that fails may end in the middle of a batch. What lies beyond its first `items` has not been seen. */
  endInput(items: number): void {
    for (; this.#unmergedCount > 0 && this.#unmerged[this.#unmergedCount - 1] >= items; this.#unmergedCount--)
      this.#seen.size--;
  }

  expect(digests: Int32Array, at: number): void {
    this.#seen.expect(digests, at);
  }

  add(digests: Int32Array, at: number, line: number, index: number): number {
    const entry = this.#seen.add(digests, at, this.#part.lineEnds + line);
    if (entry !== Added.New) return entry;
    if (this.#unmergedCount === this.#unmerged.length) {
      const larger = new Float64Array(2 * this.#unmergedCount);
      larger.set(this.#unmerged);
      this.#unmerged = larger;
    }
    this.#unmerged[this.#unmergedCount++] = this.#part.items + index;
    return entry;
  }

  firstOf(entry: number, position?: Position): Occurrence {
    const first = this.#seen.firstOf(entry, position);
    const inputs = this.#inputs;
    // The last input that begins at the entry or before it.
    let low = 0;
    for (let high = inputs.length; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if (inputs[middle].first <= entry) low = middle;
      else high = middle;
    }
    return low === inputs.length - 1 ? first : { firstLine: first.firstLine, firstFile: inputs[low].name };
  }
}
