// Writes records as they will stand in a scanner's memory.
import { Entry, Table } from './layout.js';

/** Its addresses count from its start. */
export interface Packed {
  readonly words: Int32Array;
  /** Which of the words are addresses. */
  readonly pointers: readonly number[];
  /** Where a scanner has last put it, and until when it stays there. */
  address: number;
  stay: object | undefined;
}

/** `hashOf` in assembly/tables.ts computes the same. */
function hashOf(text: string): number {
  const { length } = text;
  if (length === 0) return 0;
  const ends = text.charCodeAt(0) + (text.charCodeAt(length - 1) << 7);
  const inner = text.charCodeAt(length >> 1) + (text.charCodeAt(Math.max(0, length - 2)) << 7);
  return Math.imul(ends + (inner << 14) + (length << 27), 0x9e3779b1) >>> 16;
}

/** Room enough for most schemas, of which one may be made for each request. */
const scratch = /* @__PURE__ */ new Int32Array(4096);

/** A place is the index of a word. Each `Part` gets one record. */
export class Packer<Part> {
  words = scratch;
  #size = 0;
  readonly #pointers: number[] = [];
  readonly #places = new Map<Part, number>();
  readonly #recordSize: number;

  constructor(recordSize: number) {
    this.#recordSize = recordSize;
  }

  /** The `roots` stand first. `write` is called for them, and for every part that is pointed to. */
  pack(roots: readonly Part[], write: (part: Part, place: number) => void): Packed {
    for (const root of roots) this.#placeOf(root);
    for (const [part, place] of this.#places) write(part, place);
    return { words: this.words.slice(0, this.#size), pointers: this.#pointers, address: 0, stay: undefined };
  }

  #placeOf(part: Part): number {
    const place = this.#places.get(part) ?? this.allocate(this.#recordSize);
    this.#places.set(part, place);
    return place;
  }

  allocate(size: number): number {
    const place = this.#size;
    this.#size += size;
    if (this.#size > this.words.length) {
      const larger = new Int32Array(2 * this.#size);
      larger.set(this.words);
      this.words = larger;
    }
    this.words.fill(0, place, this.#size);
    return place;
  }

  point(word: number, place: number): void {
    this.words[word] = 4 * place;
    this.#pointers.push(word);
  }

  pointTo(word: number, part: Part | undefined): void {
    if (part) this.point(word, this.#placeOf(part));
  }

  /** Gives the places of the entries. Most buckets stay empty, so that a key which is not wanted is seldom compared. */
  table(
    word: number,
    texts: Iterable<string>,
    firstNumber: number,
    parts?: ReadonlyMap<string, Part | undefined>,
  ): number[] {
    const all = [...texts];
    const buckets = 2 ** Math.ceil(Math.log2(8 * all.length + 1));
    const table = this.allocate(Table.Buckets + buckets);
    this.point(word, table);
    this.words[table + Table.Mask] = buckets - 1;
    return all.map((text, index) => {
      const entry = this.allocate(Entry.Units + Math.ceil(text.length / 2));
      const { words } = this;
      words[entry + Entry.Number] = firstNumber + index;
      words[entry + Entry.Length] = text.length;
      for (let at = 0; at < text.length; at++) {
        words[entry + Entry.Units + (at >> 1)] |= text.charCodeAt(at) << (16 * (at & 1));
      }
      let link = table + Table.Buckets + (hashOf(text) & (buckets - 1));
      while (words[link] !== 0) link = words[link] / 4 + Entry.NextInBucket;
      this.point(link, entry);
      this.pointTo(entry + Entry.Shape, parts?.get(text));
      return entry;
    });
  }
}
