// A shape tells the scanner what is wanted at one place of an item, and at the places below it.
import { Entry, Limit, ShapeRecord, Table, Want } from './layout.js';

const NONE: ReadonlyMap<string, never> = new Map<string, never>();

export class Shape {
  /** `Want` flags. */
  wants = 0;
  /** The members that get a slot each, in the order of the slots. */
  fields: ReadonlyMap<string, Shape> = NONE;
  element: Shape | undefined;
  /** For the other members. Without it they are only counted. */
  extras: { readonly key: Shape; readonly value: Shape } | undefined;
  /** The strings that get a number, from 1. */
  words: ReadonlyMap<string, number> = NONE;
  /** In place of fields: the shapes that objects get by the text of their tag, which are numbered from 1. */
  choice: { readonly key: string; readonly options: ReadonlyMap<string, Shape | undefined> } | undefined;
}

/** Shapes as they will stand in a scanner's memory, with addresses that count from their start. */
export interface PackedShape {
  readonly words: Int32Array;
  /** Which of the words are addresses. */
  readonly pointers: readonly number[];
  /** Where a scanner has last put it, and until when it stays there. */
  address: number;
  stay: object | undefined;
}

const encoder = new TextEncoder();
const spelling = new Uint8Array(Limit.ShortText + 4);

/** `hashOf` in assembly/tables.ts computes the same. */
function hashOf(text: string): number {
  const { length } = text;
  if (length === 0) return 0;
  const ends = text.charCodeAt(0) + (text.charCodeAt(length - 1) << 7);
  const inner = text.charCodeAt(length >> 1) + (text.charCodeAt(Math.max(0, length - 2)) << 7);
  return Math.imul(ends + (inner << 14) + (length << 27), 0x9e3779b1) >>> 16;
}

const ANY_KEY = new Shape();
ANY_KEY.wants = Want.Text | Want.Repeats;

/** For values that are kept as they are. */
export const ANY_VALUE = new Shape();
ANY_VALUE.wants = Want.Text | Want.Number | Want.Whole;

/** Settles wants that contradict each other. */
function settled(shape: Shape): Omit<Shape, 'choice'> {
  let refused = shape.wants & Want.Spelling ? Want.Number : 0;
  // A slot has room for one number.
  if (shape.words.size > 0) refused |= Want.Repeats;
  // Listing is faster with no fields to look for.
  if (shape.extras && shape.fields.size === 0) refused |= Want.Fields;
  // What is noted for a schema is not all, so the whole value then comes from `JSON.parse`.
  if (shape.wants & Want.Fields || shape.element || shape.choice) refused |= Want.Whole;
  const wants = shape.wants & ~refused;
  const { fields, words } = shape;
  if (!(wants & Want.Whole)) return { wants, fields, element: shape.element, extras: shape.extras, words };
  return { wants, fields, element: ANY_VALUE, extras: { key: ANY_KEY, value: ANY_VALUE }, words };
}

/** Room enough for most schemas, of which one may be made for each request. */
const scratch = /* @__PURE__ */ new Int32Array(4096);

class Packer {
  words = scratch;
  size = 0;
  readonly pointers: number[] = [];
  readonly places = new Map<Shape, number>();

  placeOf(shape: Shape): number {
    const place = this.places.get(shape) ?? this.#allocate(ShapeRecord.Size);
    this.places.set(shape, place);
    return place;
  }

  write(shape: Shape, place: number): void {
    const { wants, fields, element, extras, words } = settled(shape);
    this.words[place + ShapeRecord.Wants] = wants;
    this.words[place + ShapeRecord.Credit] = -1;
    if (element) this.#point(place + ShapeRecord.Element, this.placeOf(element));
    if (extras) {
      this.#point(place + ShapeRecord.ExtraKey, this.placeOf(extras.key));
      this.#point(place + ShapeRecord.Extra, this.placeOf(extras.value));
    }
    if (words.size > 0) this.#table(place + ShapeRecord.Words, [...words.keys()], 1);
    if (wants & Want.Fields) this.#fields(place, fields);
    if (shape.choice) this.#choice(place, shape.choice);
  }

  #choice(place: number, { key, options }: NonNullable<Shape['choice']>): void {
    this.#table(place + ShapeRecord.Fields, [key], 0);
    const entries = this.#table(place + ShapeRecord.Options, [...options.keys()], 1);
    for (const [index, shape] of [...options.values()].entries()) {
      if (shape) this.#point(entries[index] + Entry.Shape, this.placeOf(shape));
    }
  }

  #allocate(size: number): number {
    const place = this.size;
    this.size += size;
    if (this.size > this.words.length) {
      const larger = new Int32Array(2 * this.size);
      larger.set(this.words);
      this.words = larger;
    }
    this.words.fill(0, place, this.size);
    return place;
  }

  #point(word: number, place: number): void {
    this.words[word] = 4 * place;
    this.pointers.push(word);
  }

  #fields(place: number, fields: Shape['fields']): void {
    const entries = this.#table(place + ShapeRecord.Fields, [...fields.keys()], 0);
    // With no field to guess, the guess is an entry that never matches.
    const first = entries[0] ?? this.#entry('');
    this.words[place + ShapeRecord.FieldCount] = fields.size;
    this.#point(place + ShapeRecord.Guess, first);
    let index = 0;
    for (const [key, shape] of fields) {
      const entry = entries[index++];
      this.#point(entry + Entry.Shape, this.placeOf(shape));
      this.#point(entry + Entry.Guess, entries[index] ?? first);
      // It has room for a whole character more, so a spelling that was cut is too long.
      const { written } = encoder.encodeInto(`${JSON.stringify(key)}:`, spelling);
      if (written > Limit.ShortText) continue;
      this.words[entry + Entry.SpellingLength] = written;
      for (let at = 0; at < written; at++)
        this.words[entry + Entry.Spelling + (at >> 2)] |= spelling[at] << (8 * (at & 3));
    }
  }

  #entry(text: string): number {
    const entry = this.#allocate(Entry.Units + Math.ceil(text.length / 2));
    this.words[entry + Entry.SpellingLength] = Limit.ShortText + 1;
    this.words[entry + Entry.Length] = text.length;
    for (let at = 0; at < text.length; at++) {
      this.words[entry + Entry.Units + (at >> 1)] |= text.charCodeAt(at) << (16 * (at & 1));
    }
    return entry;
  }

  /** Gives the places of the entries. Most buckets stay empty, so that a key which is not wanted is seldom compared. */
  #table(word: number, texts: readonly string[], firstNumber: number): number[] {
    const buckets = 2 ** Math.ceil(Math.log2(8 * texts.length + 1));
    const table = this.#allocate(Table.Buckets + buckets);
    this.#point(word, table);
    this.words[table + Table.Mask] = buckets - 1;
    return texts.map((text, index) => {
      const entry = this.#entry(text);
      this.words[entry + Entry.Number] = firstNumber + index;
      let link = table + Table.Buckets + (hashOf(text) & (buckets - 1));
      while (this.words[link] !== 0) link = this.words[link] / 4 + Entry.NextInBucket;
      this.#point(link, entry);
      return entry;
    });
  }
}

/** The root stands first, and after it the shape for the keys of a streamed record. */
export function pack(root: Shape): PackedShape {
  const packer = new Packer();
  const key = new Shape();
  key.wants = Want.Text;
  packer.placeOf(root);
  packer.placeOf(key);
  for (const [shape, place] of packer.places) packer.write(shape, place);
  return { words: packer.words.slice(0, packer.size), pointers: packer.pointers, address: 0, stay: undefined };
}
