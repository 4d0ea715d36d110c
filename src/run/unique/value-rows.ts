// A part that is read ahead of the merging cannot know what came before it. So it passes every value, and lists them.
import { Added, type Occurrence, type ValueMemory } from '../../stream/unique/seen.js';
import type { Reject } from '../types.js';

/** A row has a digest and its item's length as four words, and then that item's position as three doubles. */
const enum Row {
  Bytes = 40,
  Words = 10,
  Doubles = 5,
  LengthWord = 3,
}

/** In doubles. */
const enum Column {
  Line = 2,
  Index,
  Offset,
}

/** How many rows the memory hears of at once. */
const EXPECTED = 64;

export type Placed = Pick<Reject, 'index' | 'line' | 'offset' | 'length'>;

export class ValueRows {
  readonly count: number;
  readonly words: Int32Array;
  readonly doubles: Float64Array;
  #next = 0;

  /** The bytes begin at a multiple of eight. */
  constructor({ buffer, byteOffset, length }: Uint8Array) {
    this.count = length / Row.Bytes;
    this.words = new Int32Array(buffer, byteOffset, length / 4);
    this.doubles = new Float64Array(buffer, byteOffset, length / 8);
  }

  /** Goes on adding rows until one is not `New`, and gives the memory's answer to that. Gives `New` at the end. */
  addTo(memory: ValueMemory): number {
    const { words, doubles, count } = this;
    for (let row = this.#next; row < count; row++) {
      if (row % EXPECTED === 0)
        for (let later = row; later < Math.min(row + EXPECTED, count); later++) memory.expect(words, Row.Words * later);
      const at = Row.Doubles * row;
      const entry = memory.add(words, Row.Words * row, doubles[at + Column.Line], doubles[at + Column.Index], 0, 0);
      this.#next = row + 1;
      if (entry !== Added.New) return entry;
    }
    return Added.New;
  }

  /** The item of the row that was added last. */
  get latest(): Placed {
    const row = this.#next - 1;
    const [index, line, offset] = [Column.Index, Column.Line, Column.Offset].map(
      (at) => this.doubles[Row.Doubles * row + at],
    );
    return { index, line, offset, length: this.words[Row.Words * row + Row.LengthWord] };
  }
}

/** The rows of the items before `index`, and the others. */
export function cutRows(bytes: Uint8Array | undefined, index: number): (Uint8Array | undefined)[] {
  if (!bytes) return [];
  const { doubles, count } = new ValueRows(bytes);
  let row = 0;
  while (row < count && doubles[Row.Doubles * row + Column.Index] < index) row++;
  return [bytes.subarray(0, Row.Bytes * row), bytes.subarray(Row.Bytes * row)];
}

export class ValueLister implements ValueMemory {
  #rows = new ValueRows(new Uint8Array(Row.Bytes));
  #count = 0;

  get length(): number {
    return Row.Bytes * this.#count;
  }

  expect(): void {}

  add(digests: Int32Array, at: number, line: number, index: number, offset: number, length: number): number {
    if (this.#count === this.#rows.count) {
      const larger = new ValueRows(new Uint8Array(2 * this.length));
      larger.words.set(this.#rows.words);
      this.#rows = larger;
    }
    const { words, doubles } = this.#rows;
    const row = this.#count++;
    for (let word = 0; word < 3; word++) words[Row.Words * row + word] = digests[at + word];
    words[Row.Words * row + Row.LengthWord] = length;
    doubles[Row.Doubles * row + Column.Line] = line;
    doubles[Row.Doubles * row + Column.Index] = index;
    doubles[Row.Doubles * row + Column.Offset] = offset;
    return Added.New;
  }

  firstOf(): Occurrence {
    throw new Error('A list refuses no value');
  }

  /** Gives the rows so far, which last until more are added. */
  take(): Uint8Array | undefined {
    const { length } = this;
    this.#count = 0;
    return length > 0 ? new Uint8Array(this.#rows.words.buffer, 0, length) : undefined;
  }
}
