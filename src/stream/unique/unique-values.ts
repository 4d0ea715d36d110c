import { Address, Found, Item, PathStep, Report, Slot } from '../../scan/layout.js';
import type { Scanner } from '../../scan/scanner.js';
import { checkedText } from '../../scan/text.js';
import { numberEach } from '../../schema/digits.js';
import { type Rejection, rejectionOf } from '../../schema/interpret/interpret.js';
import type { IssueData, PathKey } from '../../schema/issues.js';
import type { Members } from '../../schema/values.js';
import type { Segment } from '../calls/path.js';
import type { Written } from '../pump/rejects.js';
import { Digest } from './digest.js';
import { Added, type Occurrence, SeenValues, type ValueMemory } from './seen.js';

/** More than a batch has items. The last place is for an item that is in none. */
const PLACES = 256;

/** The value that the path leads to, if any. The steps that it took are added to `taken`. */
function valueAt(item: unknown, path: readonly Segment[], taken?: PathKey[]): unknown {
  let value = item;
  for (const { key, index } of path) {
    const step = Array.isArray(value) ? index : key;
    if (step === undefined || Object(value) !== value || !Object.hasOwn(value as Members, step)) return undefined;
    value = (value as Members)[step];
    taken?.push(step);
  }
  return value;
}

export function duplicateIssue(item: Uint8Array, segments: readonly Segment[], first: Occurrence): IssueData {
  const path: PathKey[] = [];
  // Only the item tells whether digits were a key or an index.
  if (segments.some(({ index }) => index !== undefined))
    valueAt(JSON.parse(checkedText(item, 0, item.length)), segments, path);
  else for (const { key } of segments) path.push(key as string);
  const message = `Duplicate of the value on line ${first.firstLine}${first.firstFile ? ` of ${first.firstFile}` : ''}`;
  return { code: 'duplicate', path, message, ...first };
}

/** The `PathStep`s, unless the scanner has no room for them. */
function packed(path: readonly Segment[]): Uint8Array | undefined {
  const bytes = new Uint8Array(Address.RepeatIsMade - Address.Path);
  const words = new Int32Array(bytes.buffer);
  let step = 0;
  for (const { key, index = -1 } of path) {
    const start = 4 * (step + PathStep.Key);
    const { written } = new TextEncoder().encodeInto(JSON.stringify(key)?.slice(1) ?? '', bytes.subarray(start));
    words[step + PathStep.Index] = Math.min(index, 2 ** 31);
    words[step + PathStep.KeyLength] = written || -1;
    step = (start + written + 3) >> 2;
    if (step >= words.length) return undefined;
  }
  return bytes.subarray(0, 4 * step);
}

/** Takes the value at a path from each valid item, as it was written, and hands its digest to a memory. */
export class UniqueValues {
  readonly #steps: Uint8Array | undefined;
  readonly #digest = new Digest();
  /** For the items of the latest batch: each one's digest, whether it has one, and where it begins and ends in the input. */
  readonly #digests = new Int32Array(3 * PLACES);
  readonly #hasValue: boolean[] = [];
  readonly #spans = new Float64Array(2 * PLACES);
  #next = 0;
  #count = 0;

  constructor(
    private readonly path: readonly Segment[],
    private readonly memory: ValueMemory = new SeenValues(),
  ) {
    this.#steps = packed(path);
  }

  /** Hears of items that have just been scanned. An address plus `toOffset` is an offset in the input. */
  prepare({ routines, tape: { bytes, words } }: Scanner, first: number, count: number, toOffset: number): void {
    if (!this.#steps) return;
    bytes.set(this.#steps, Address.Path);
    this.#next = 0;
    this.#count = Math.min(count, PLACES - 1);
    for (let place = 0, item = first; place < this.#count; place++, item = words[item + Slot.Next] >> 2) {
      const start = words[item + Item.Start];
      const end = words[item + Item.End];
      const found = routines.findValue(start, end, this.path.length);
      const foundEnd = words[Report.At + Report.StoppedAt];
      this.#spans[2 * place] = start + toOffset;
      this.#spans[2 * place + 1] = end + toOffset;
      if (found === Found.Doubt) this.#keep(place, this.#parsed(bytes, start, end, this.path));
      else if (found === Found.Nothing) this.#keep(place, undefined);
      else this.#keep(place, this.#digest.ofPlain(bytes, found, foundEnd) ?? this.#parsed(bytes, found, foundEnd, []));
    }
    for (let place = 0; place < this.#count; place++) this.memory.expect(this.#digests, 3 * place);
  }

  /** For a valid item, in order. Gives what the memory does. After anything but `New`, it may be asked again. */
  add(bytes: Uint8Array, start: number, end: number, offset: number, line: number, index: number): number {
    const spans = this.#spans;
    let place = this.#next;
    while (place < this.#count && spans[2 * place] < offset) place++;
    this.#next = place;
    if (place === this.#count || spans[2 * place] !== offset || spans[2 * place + 1] !== offset + end - start) {
      place = PLACES - 1;
      this.#keep(place, this.#parsed(bytes, start, end, this.path));
    }
    return this.#hasValue[place]
      ? this.memory.add(this.#digests, 3 * place, line, index, offset, end - start)
      : Added.New;
  }

  /** For an item of which `add` gave `entry`. */
  rejection(entry: number, { bytes, position }: Written): Rejection {
    return rejectionOf(duplicateIssue(bytes, this.path, this.memory.firstOf(entry, position)));
  }

  #keep(place: number, digest: Digest | undefined): void {
    this.#hasValue[place] = digest !== undefined;
    digest?.write(this.#digests, 3 * place);
  }

  /** This defines the value. The scanner only finds it faster. */
  #parsed(bytes: Uint8Array, start: number, end: number, path: readonly Segment[]): Digest | undefined {
    const text = checkedText(bytes, start, end);
    const value = valueAt(JSON.parse(text), path);
    if (value === undefined) return undefined;
    if (!this.#digest.ofValue(value).isRounded) return this.#digest;
    const { tree, numbers } = numberEach(text);
    return this.#digest.ofValue(valueAt(tree, path), numbers);
  }
}
