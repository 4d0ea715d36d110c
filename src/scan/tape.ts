// Makes values of what the scanner has noted. A slot is named by the index of its first word.
import { Address, Body, Kind, Limit, Slot, Tag } from './layout.js';
import { checkedText, latin1Text, type TextMaker, textMakers } from './text.js';

const ORDINARY = { writable: true, enumerable: true, configurable: true };
const MOST_ASSIGNED_KEYS = 16;
const MOST_KEYS_IN_LAYOUT = 128;

export class Tape {
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  readonly doubles: Float64Array;
  readonly ascii: TextMaker;
  readonly #wide: TextMaker;
  readonly #repeats: string[] = new Array(Limit.Repeats).fill('');
  /** Objects that keep the layouts of wide ones alive, by the number of their last key. */
  readonly #layouts: (object | undefined)[] = new Array(64).fill(undefined);

  constructor(memory: ArrayBuffer, isShared: boolean) {
    this.bytes = new Uint8Array(memory);
    this.words = new Int32Array(memory);
    this.doubles = new Float64Array(memory);
    const { ascii, wide } = textMakers(this.bytes, isShared);
    this.ascii = ascii;
    this.#wide = wide;
  }

  string(slot: number): string {
    const kind = this.words[slot];
    const repeat = kind >> Tag.NumberShift;
    return kind & Kind.Repeated && this.bytes[Address.RepeatIsMade + repeat] === 1
      ? this.#repeats[repeat]
      : this.#newString(slot);
  }

  #newString(slot: number): string {
    const { words } = this;
    const kind = words[slot];
    const start = words[slot + Slot.Start];
    const length = words[slot + Slot.Length];
    if (kind === Kind.Latin1) return latin1Text(this.bytes, start, length);
    const text = (kind & Kind.Units) === Kind.Units ? this.#wide(start >> 1, length) : this.ascii(start, length);
    if (kind & Kind.Repeated) {
      this.#repeats[kind >> Tag.NumberShift] = text;
      this.bytes[Address.RepeatIsMade + (kind >> Tag.NumberShift)] = 1;
    }
    return text;
  }

  /** The text of a `Spelled` number. */
  spelling(slot: number): string {
    return this.ascii(this.words[slot + Slot.Start], this.words[slot + Slot.Length]);
  }

  /** What `JSON.parse` would give, or `undefined` for a missing key. */
  value(slot: number): unknown {
    const { words } = this;
    const kind = words[slot];
    if (kind === Kind.Ascii) return this.ascii(words[slot + Slot.Start], words[slot + Slot.Length]);
    switch (kind) {
      case Kind.Missing:
        return undefined;
      case Kind.Null:
        return null;
      case Kind.False:
      case Kind.True:
        return kind === Kind.True;
      case Kind.Object:
      case Kind.Array: {
        const body = words[slot + Slot.Start] >> 2;
        if (words[body + Body.IsWhole] === 0) return JSON.parse(this.source(slot));
        const length = words[slot + Slot.Length];
        return kind === Kind.Array ? this.#array(body, length) : this.#object(body, length);
      }
      case Kind.Integer:
        return words[slot + Slot.Start];
      case Kind.Double:
        return this.doubles[(slot + Slot.Start) >> 1];
      case Kind.Spelled:
        return Number(this.spelling(slot));
      default:
        return this.string(slot);
    }
  }

  #array(body: number, length: number): unknown[] {
    const array = new Array(length);
    for (let index = 0, slot = body + Body.Size; index < length; index++, slot = this.words[slot + Slot.Next] >> 2) {
      array[index] = this.value(slot);
    }
    return array;
  }

  #object(body: number, length: number): object {
    const { words } = this;
    const object: Record<string, unknown> = {};
    let last = 0;
    for (let member = words[body + Body.Members] >> 2; member !== 0; member = words[member + Slot.Next] >> 2) {
      const key = this.string(member);
      const value = this.value(member + Slot.Size);
      // Plain assignment would change the prototype.
      if (key.length === 9 && key === '__proto__') Object.defineProperty(object, key, { ...ORDINARY, value });
      else object[key] = value;
      last = member;
    }
    if (length > MOST_ASSIGNED_KEYS && length < MOST_KEYS_IN_LAYOUT) this.#teachLayout(object, body, last);
    return object;
  }

  /** V8 makes a wide object a hash table if its keys are assigned one by one, unless it already knows that layout. */
  #teachLayout(object: object, body: number, lastKey: number): void {
    const { words } = this;
    const isWorthIt = words[lastKey] & Kind.Repeated && words[body + Body.End] - words[body + Body.Start] < 16_384;
    const number = (words[lastKey] >> Tag.NumberShift) % this.#layouts.length;
    if (!isWorthIt || Object.hasOwn(this.#layouts[number] ?? {}, this.string(lastKey))) return;
    this.#layouts[number] = Object.fromEntries(Object.keys(object).map((key) => [key, null]));
  }

  /** A JSON text of the value. Containers and `Spelled` numbers are as they were written. */
  source(slot: number): string {
    const { words } = this;
    const kind = words[slot];
    if (kind === Kind.Spelled) return this.spelling(slot);
    if (kind !== Kind.Object && kind !== Kind.Array) return JSON.stringify(this.value(slot));
    const body = words[slot + Slot.Start] >> 2;
    return checkedText(this.bytes, words[body + Body.Start], words[body + Body.End]);
  }

  /** The bytes that a container takes. A scalar counts as one. */
  sizeOf(slot: number): number {
    const { words } = this;
    const body = words[slot + Slot.Start] >> 2;
    return (words[slot] | 1) === Kind.Array ? words[body + Body.End] - words[body + Body.Start] : 1;
  }

  /** Whether two of the object's listed members that are no fields have the same key. */
  repeatsKey(object: number): boolean {
    const { words } = this;
    const keys = new Set<string>();
    const first = words[(words[object + Slot.Start] >> 2) + Body.Members];
    for (let member = first >> 2; member !== 0; member = words[member + Slot.Next] >> 2) {
      if (words[member] !== Kind.Field) keys.add(this.string(member));
    }
    return keys.size < words[object + Slot.Length];
  }
}
