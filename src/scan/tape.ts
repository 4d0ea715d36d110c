// Makes values of what the scanner has noted. A slot is named by the index of its first word.
import { Byte } from './byte.js';
import { Address, Body, Kind, Limit, Report, Slot, Tag } from './layout.js';
import { asciiText, checkedText, unitsText } from './text.js';

export class Tape {
  readonly bytes: Uint8Array;
  readonly units: Uint16Array;
  readonly words: Int32Array;
  readonly doubles: Float64Array;
  readonly #repeats: string[] = new Array(Limit.Repeats).fill('');
  #gathered: unknown[] | undefined;

  constructor(memory: ArrayBuffer) {
    this.bytes = new Uint8Array(memory);
    this.units = new Uint16Array(memory);
    this.words = new Int32Array(memory);
    this.doubles = new Float64Array(memory);
  }

  /** Lets go of the values of a batch that is over. */
  forgetBatch(): void {
    this.#gathered = undefined;
  }

  string(slot: number): string {
    const { words } = this;
    const kind = words[slot];
    if (kind === Kind.Ascii) return asciiText(this.bytes, words[slot + Slot.Start], words[slot + Slot.Length]);
    const repeat = kind >> Tag.NumberShift;
    return kind & Kind.Repeated && this.bytes[Address.RepeatIsMade + repeat] === 1
      ? this.#repeats[repeat]
      : this.#otherString(slot);
  }

  #otherString(slot: number): string {
    const { bytes, words } = this;
    const kind = words[slot];
    const start = words[slot + Slot.Start];
    const length = words[slot + Slot.Length];
    const text =
      (kind & Kind.Units) === Kind.Units
        ? unitsText(this.units, bytes, start, length)
        : asciiText(bytes, start, length);
    if (kind & Kind.Repeated) {
      this.#repeats[kind >> Tag.NumberShift] = text;
      bytes[Address.RepeatIsMade + (kind >> Tag.NumberShift)] = 1;
    }
    return text;
  }

  /** The text of a `Spelled` number. */
  spelling(slot: number): string {
    return asciiText(this.bytes, this.words[slot + Slot.Start], this.words[slot + Slot.Length]);
  }

  /** What `JSON.parse` would give, or `undefined` for a missing key. */
  value(slot: number): unknown {
    const { words } = this;
    const kind = words[slot];
    switch (kind) {
      case Kind.Object:
      case Kind.Array: {
        const index = words[(words[slot + Slot.Start] >> 2) + Body.Gathered];
        return index < 0 ? JSON.parse(this.source(slot)) : (this.#gathered ?? this.#parseGathered())[index];
      }
      case Kind.Missing:
        return undefined;
      case Kind.Null:
        return null;
      case Kind.False:
      case Kind.True:
        return kind === Kind.True;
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

  #parseGathered(): unknown[] {
    const end = this.words[Report.At + Report.GatheredEnd];
    this.bytes[end - 1] = Byte.CloseBracket;
    const values: unknown[] = JSON.parse(checkedText(this.bytes, Address.Gathered, end));
    this.#gathered = values;
    return values;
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
