import { keyAt } from '../../scan/spans.js';
import { acceleration } from '../../schema/acceleration.js';
import { once } from '../../schema/values.js';
import type { Stray } from '../types.js';
import { walkerBinary } from './binary.js';
import { Address, KeyRecord, Link, PlaceRecord, Room } from './layout.js';
import { Place } from './places.js';

const compiled = once(() => new WebAssembly.Module(walkerBinary()));
/** A process has address space for only some thousands of memories, and a folder may have more files. */
let spare: FastWalker | undefined;

/** Answers the questions of assembly/index.ts, and keeps its table. */
export class FastWalker {
  readonly #bytes: Uint8Array;
  readonly #words: Int32Array;
  readonly #walk: (start: number, place: number, levels: number) => number;
  readonly #addresses = new Map<Place, number>();
  readonly #places = new Map<number, Place>();
  /** By the first word of their records. A key has one for each way in which it was spelled. */
  readonly #strays = new Map<number, Stray>();
  #free: number = Address.Table;

  constructor() {
    const memory = new WebAssembly.Memory({ initial: Room.Memory, maximum: Room.Memory });
    const index = {
      linkOf: (place: number, isObject: number) => this.#linkOf(place, isObject !== 0),
      addKey: (place: number, start: number, end: number) => this.#addKey(place, start, end),
    };
    const { walk } = new WebAssembly.Instance(compiled(), { env: { memory }, index }).exports;
    this.#walk = walk as (start: number, place: number, levels: number) => number;
    this.#bytes = new Uint8Array(memory.buffer);
    this.#words = new Int32Array(memory.buffer);
  }

  get isFull(): boolean {
    return this.#free > Address.Table + Room.Table;
  }

  /** At most `Room.Input` bytes. */
  load(text: Uint8Array): void {
    this.#bytes.set(text, Address.Input);
  }

  addressOf(place: Place): number {
    let address = this.#addresses.get(place);
    if (address === undefined) {
      address = this.#allocate(PlaceRecord.Size);
      this.#addresses.set(place, address);
      this.#places.set(address, place);
    }
    return address;
  }

  /** For an object or an array that begins there in what was loaded. */
  walk(start: number, address: number): void {
    this.#walk(Address.Input + start, address, Room.Depth);
  }

  /** Moves the counts to their strays. */
  collect(): void {
    const words = this.#words;
    for (const [record, stray] of this.#strays) {
      stray.count += words[record + KeyRecord.Count];
      stray.types |= words[record + KeyRecord.Types];
      words[record + KeyRecord.Count] = 0;
    }
  }

  clear(): void {
    this.#bytes.fill(0, Address.Buckets, Address.Buckets + 4 * Room.Buckets).fill(0, Address.Table, this.#free);
    this.#free = Address.Table;
    for (const known of [this.#addresses, this.#places, this.#strays]) known.clear();
  }

  release(): void {
    this.clear();
    spare = this;
  }

  #allocate(words: number): number {
    this.#free += 4 * words;
    return this.#free - 4 * words;
  }

  #linkOf(address: number, isObject: boolean): number {
    const place = this.#places.get(address) as Place;
    const inner = isObject ? place.enterObject() : place.enterArray();
    return inner === place ? Link.ByKey : inner ? this.addressOf(inner) : Link.Nowhere;
  }

  #addKey(owner: number, start: number, end: number): number {
    const member = (this.#places.get(owner) as Place).member(keyAt(this.#bytes, { start, end }));
    const record = this.#allocate(KeyRecord.Text + Math.ceil((end - start) / 4)) / 4;
    const words = this.#words;
    words[record + KeyRecord.Owner] = owner;
    words[record + KeyRecord.Value] = member instanceof Place ? this.addressOf(member) : Link.Nowhere;
    words[record + KeyRecord.Length] = end - start;
    this.#bytes.copyWithin(4 * (record + KeyRecord.Text), start, end);
    if (!(member instanceof Place)) this.#strays.set(record, member);
    return 4 * record;
  }
}

/** Gives nothing where WebAssembly, SIMD or the memory is not to be had. */
export function fastWalker(): FastWalker | undefined {
  try {
    if (!acceleration.codegen) return undefined;
    const walker = spare ?? new FastWalker();
    spare = undefined;
    return walker;
  } catch {
    return undefined;
  }
}
