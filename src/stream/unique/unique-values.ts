import { Address, Found, Item, PathStep, Report, Slot } from '../../scan/layout.js';
import type { Scanner } from '../../scan/scanner.js';
import { checkedText } from '../../scan/text.js';
import { numberEach } from '../../schema/digits.js';
import { type Rejection, rejectionOf } from '../../schema/interpret/interpret.js';
import type { IssueData, PathKey } from '../../schema/issues.js';
import type { Members } from '../../schema/values.js';
import type { StreamSettings } from '../calls/options.js';
import { type Segment, showPath } from '../calls/path.js';
import type { Written } from '../pump/rejects.js';
import { Digest } from './digest.js';
import { Added, type Occurrence, SeenValues, type ValueMemory } from './seen.js';

type Path = readonly Segment[];

/** So many items a batch may have. One more place is for an item that is in none. */
export const MOST_PREPARED = 255;
const PLACES = MOST_PREPARED + 1;

/** The value that the path leads to, if any. The steps that it took are added to `taken`. */
function valueAt(item: unknown, path: Path, taken?: PathKey[]): unknown {
  let value = item;
  for (const { key, index } of path) {
    const step = Array.isArray(value) ? index : key;
    if (step === undefined || Object(value) !== value || !Object.hasOwn(value as Members, step)) return undefined;
    value = (value as Members)[step];
    taken?.push(step);
  }
  return value;
}

const parse = (item: Uint8Array): unknown => JSON.parse(checkedText(item, 0, item.length));

function keysOf(segments: Path, item: Uint8Array): PathKey[] {
  const taken: PathKey[] = [];
  // Only the item tells whether digits were a key or an index.
  if (segments.some(({ index }) => index !== undefined)) valueAt(parse(item), segments, taken);
  return segments.map(({ key, index }, step) => taken[step] ?? key ?? index);
}

export function duplicateIssue(item: Uint8Array, paths: readonly Path[], first: Occurrence): IssueData {
  const isOne = paths.length === 1;
  const what = isOne ? 'value' : `key (${paths.map(showPath).join(', ')})`;
  const message = `Duplicate of the ${what} on line ${first.firstLine}${first.firstFile ? ` of ${first.firstFile}` : ''}`;
  return { code: 'duplicate', path: isOne ? keysOf(paths[0], item) : [], message, ...first };
}

function missingKeyIssue(item: Uint8Array, paths: readonly Path[]): IssueData {
  const value = parse(item);
  const path = paths.find((each) => (valueAt(value, each) ?? null) === null) as Path;
  const message = `The primary key needs a value here, but it is ${valueAt(value, path) === null ? 'null' : 'missing'}`;
  return { code: 'missing_key', path: keysOf(path, item), message };
}

/** The paths whose values no two items may share, if there are any. */
export const uniquePathsOf = ({ unique, primaryKey }: StreamSettings): readonly Path[] | undefined =>
  unique ? [unique] : primaryKey;

/** The `PathStep`s, unless the scanner has no room for them. */
function packed(path: Path): Uint8Array | undefined {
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

/** Takes the values at some paths from each valid item, as they were written, and hands their digest to a memory. */
export class UniqueValues {
  readonly #steps: readonly (Uint8Array | undefined)[];
  /** For the items of the latest batch: each one's digest, whether it has one, and where it begins and ends in the input. */
  readonly #digests = new Int32Array(3 * PLACES);
  readonly #lacksValue = new Uint8Array(PLACES);
  readonly #spans = new Float64Array(2 * PLACES);
  readonly #digest = new Digest(this.#digests);
  #next = 0;
  #count = 0;

  /** If they are a primary key, `null` is no value, and an item without one is invalid. */
  constructor(
    private readonly paths: readonly Path[],
    private readonly isPrimary: boolean,
    private readonly memory: ValueMemory = new SeenValues(),
  ) {
    this.#steps = paths.map(packed);
  }

  /** Hears of items that have just been scanned. An address plus `toOffset` is an offset in the input. */
  prepare({ routines, tape: { bytes, words } }: Scanner, first: number, count: number, toOffset: number): void {
    if (this.#steps.includes(undefined)) return;
    const digest = this.#digest;
    this.#next = 0;
    this.#count = count;
    this.#clear(0, this.#count);
    for (let nth = 0; nth < this.paths.length; nth++) {
      const path = this.paths[nth];
      bytes.set(this.#steps[nth] as Uint8Array, Address.Path);
      for (let place = 0, item = first; place < this.#count; place++, item = words[item + Slot.Next] >> 2) {
        const start = words[item + Item.Start];
        const end = words[item + Item.End];
        const found = routines.findValue(start, end, path.length);
        const foundEnd = words[Report.At + Report.StoppedAt];
        this.#spans[2 * place] = start + toOffset;
        this.#spans[2 * place + 1] = end + toOffset;
        digest.after = 3 * place;
        if (found === Found.Doubt) this.#keep(place, this.#parsed(bytes, start, end, path));
        else if (found === Found.Nothing) this.#keep(place, undefined);
        else this.#keep(place, digest.ofPlain(bytes, found, foundEnd) ?? this.#parsed(bytes, found, foundEnd, []));
      }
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
      place = MOST_PREPARED;
      this.#clear(place, PLACES);
      this.#digest.after = 3 * place;
      for (const path of this.paths) this.#keep(place, this.#parsed(bytes, start, end, path));
    }
    if (this.#lacksValue[place]) return this.isPrimary ? Added.NoKey : Added.New;
    return this.memory.add(this.#digests, 3 * place, line, index, offset, end - start);
  }

  /** For an item of which `add` gave `entry`. */
  rejection(entry: number, { bytes, position }: Written): Rejection {
    return rejectionOf(
      entry === Added.NoKey
        ? missingKeyIssue(bytes, this.paths)
        : duplicateIssue(bytes, this.paths, this.memory.firstOf(entry, position)),
    );
  }

  #clear(from: number, to: number): void {
    this.#digests.fill(0, 3 * from, 3 * to);
    this.#lacksValue.fill(0, from, to);
  }

  #keep(place: number, digest: Digest | undefined): void {
    if (digest) digest.write(this.#digests, 3 * place);
    else this.#lacksValue[place] = 1;
  }

  /** This defines the value. The scanner only finds it faster. */
  #parsed(bytes: Uint8Array, start: number, end: number, path: Path): Digest | undefined {
    const text = checkedText(bytes, start, end);
    const value = valueAt(JSON.parse(text), path);
    if (value === undefined || (value === null && this.isPrimary)) return undefined;
    if (!this.#digest.ofValue(value).isRounded) return this.#digest;
    const { tree, numbers } = numberEach(text);
    return this.#digest.ofValue(valueAt(tree, path), numbers);
  }
}
