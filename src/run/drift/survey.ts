import { isSpace, opens } from '../../scan/ascii.js';
import { Item, Slot } from '../../scan/layout.js';
import type { Node } from '../../schema/node.js';
import type { Format } from '../../stream/calls/formats.js';
import type { RunListener } from '../../stream/framing/batch.js';
import type { Origin } from '../../stream/framing/frame.js';
import type { MakeFramer } from '../../stream/framing/framer.js';
import type { Stray, Tally } from '../types.js';
import { type Declaration, declarationOf } from './declarations.js';
import { fastWalker } from './fast-walker.js';
import { Room } from './layout.js';
import { type Notes, Place } from './places.js';
import { walkPlainly } from './plain-walk.js';

/** About what a place or a key takes on the heap, beside its text. */
const BYTES_OF_ENTRY = 300;
const MOST_BYTES_KEPT = 8 * 1024 * 1024;
const MOST_NOTES_IN_BATCH = 2000;

interface Surveyed {
  readonly bytes: Uint8Array;
  readonly line: number;
  readonly origin: Origin | undefined;
}

/**
 * Looks through the items of one part for drift. It leaves nothing out, so that the merging alone decides what is listed,
 * however the input was split. Its memory is bounded because it hands over what it has found, and then may forget it.
 */
export class Survey implements Notes {
  line = 0;
  readonly #schema: Declaration;
  #walker = fastWalker();
  /** How many items it has heard of, and how many of the first it is to leave out. */
  #items = 0;
  readonly #leftOut: number;
  #format: Format | undefined;
  #areElements = false;
  #root: Place | undefined;
  /** Where the items of the latest collection are. */
  #current: { origin: Origin | undefined; place: Place | undefined; address: number } | undefined;
  #bytesKept = 0;
  /** In the order in which they first came. */
  #strays: Stray[] = [];
  #found: Omit<Tally, 'items'> = { strays: [], declared: [], opaque: [] };
  #notesInBatch = 0;
  readonly #opaque = new Set<string>();
  #run: Parameters<RunListener> | undefined;

  constructor(schema: Node, leftOut: number) {
    this.#schema = declarationOf(schema);
    this.#leftOut = leftOut;
  }

  get isFull(): boolean {
    return this.#notesInBatch >= MOST_NOTES_IN_BATCH;
  }

  /** The same framer. Only it finds out whether the schema of an array describes each element or the whole input. */
  watching(make: MakeFramer, format: Format): MakeFramer {
    this.#format = format;
    if (format !== 'array') return make;
    return (setup) => {
      const useSchema = (item: Node): void => {
        this.#areElements = declarationOf(item) !== this.#schema;
        this.#current = undefined;
        setup.useSchema(item);
      };
      return make({ ...setup, useSchema });
    };
  }

  add({ bytes, line, origin }: Surveyed): void {
    let start = 0;
    while (isSpace(bytes[start])) start++;
    this.line = line;
    this.#walk(bytes, start, this.#load(bytes), origin);
  }

  /** For an item that is not JSON. */
  passOver(): void {
    this.#items++;
  }

  /** `addRun` must follow before the tape is used again. */
  readonly hearRun: RunListener = (...run) => {
    this.#run = run;
  };

  get hasRun(): boolean {
    return this.#run !== undefined;
  }

  /** Takes the run's last item. */
  addRun({ line, origin }: Surveyed): void {
    const [bytes, shift, tape, first, last] = this.#run as Parameters<RunListener>;
    this.#run = undefined;
    const address = tape[first + Item.Start];
    const text = bytes.subarray(address - shift, tape[last + Item.End] - shift);
    const isLoaded = this.#load(text);
    const toLine = line - tape[last + Item.StartLine];
    for (let item = first; ; item = tape[item + Slot.Next] >> 2) {
      this.line = toLine + tape[item + Item.StartLine];
      this.#walk(text, tape[item + Item.Start] - address, isLoaded, origin);
      if (item === last) return;
    }
  }

  /** What has been found since the last time. */
  take(): Tally {
    this.#collect();
    const tally = { ...this.#found, items: Math.max(this.#items, this.#leftOut) };
    this.#found = { strays: [], declared: [], opaque: [] };
    this.#notesInBatch = 0;
    return tally;
  }

  /** The last `take` may follow, but no item. */
  close(): void {
    this.#forget();
    this.#walker?.release();
    this.#walker = undefined;
  }

  grow(characters: number): void {
    this.#bytesKept += BYTES_OF_ENTRY + 2 * characters;
  }

  addStray(stray: Stray): void {
    this.#strays.push(stray);
    this.#notesInBatch++;
  }

  declare(path: string, isSeen: boolean): void {
    this.#found.declared.push([path, isSeen]);
    this.#notesInBatch++;
  }

  noteOpaque(path: string): void {
    if (!this.#opaque.has(path)) this.#found.opaque.push(path);
    this.#opaque.add(path);
  }

  #load(text: Uint8Array): boolean {
    if (!this.#walker || text.length > Room.Input) return false;
    this.#walker.load(text);
    return true;
  }

  #walk(text: Uint8Array, start: number, isLoaded: boolean, origin: Origin | undefined): void {
    if (this.#items++ < this.#leftOut || !opens(text[start])) return;
    if (this.#bytesKept > MOST_BYTES_KEPT || this.#walker?.isFull) this.#forget();
    if (!this.#current || this.#current.origin !== origin) {
      const place = this.#placeOf(origin);
      this.#current = { origin, place, address: (place && this.#walker?.addressOf(place)) ?? 0 };
    }
    const { place, address } = this.#current;
    if (place && isLoaded) this.#walker?.walk(start, address);
    else if (place) walkPlainly(text, start, place, Room.Depth);
  }

  #placeOf(origin: Origin | undefined): Place | undefined {
    this.#root ??= new Place(this, [this.#schema]);
    if (this.#areElements) return this.#root.elementsAsItems();
    if (this.#format !== 'document' || !origin) return this.#root;
    let place: Place | undefined = this.#root;
    for (const step of origin.path) {
      const inner: Place | undefined = typeof step === 'number' ? place?.enterArray() : place?.enterObject();
      const member: Place | Stray | undefined = inner === place ? inner?.member(step as string) : inner;
      place = member instanceof Place ? member : undefined;
    }
    return place?.enterArray();
  }

  #collect(): void {
    this.#walker?.collect();
    for (const stray of this.#strays) {
      if (stray.count > 0) this.#found.strays.push({ ...stray });
      stray.count = 0;
    }
  }

  #forget(): void {
    this.#collect();
    this.#walker?.clear();
    this.#opaque.clear();
    this.#root = this.#current = undefined;
    this.#strays = [];
    this.#bytesKept = 0;
  }
}
