import type { Build, ItemBuilder } from '../../compile/item-builders.js';
import type { KeyReader } from '../../compile/read/keys.js';
import { fitsIn, LARGEST_TAPE, largeScanner } from '../../scan/large-scanner.js';
import { Item, Limit, Report, Separator, ShapeRecord, Slot, Task } from '../../scan/layout.js';
import type { Packed } from '../../scan/packer.js';
import { type Scanner, SHARED_ROOM } from '../../scan/scanner.js';
import type { Window } from '../../scan/window.js';
import { AS_WRITTEN, GIVE_BACK, INVALID } from '../../schema/signals.js';
import type { Batch, ItemLimits, RunListener } from '../../stream/framing/batch.js';
import type { Frame } from '../../stream/framing/frame.js';
import { Added } from '../../stream/unique/seen.js';
import { MOST_PREPARED, type UniqueValues } from '../../stream/unique/unique-values.js';
import { Backoff } from './backoff.js';

/** Bytes of tape for one batch. So much stays in the fastest cache, and more gains nothing. */
const FULL_BUDGET = 8 * 1024;
/** Items that the rules have passed are not read from the tape, so it need not stay in the cache. */
const PASSED_PER_NOTED = 4;
const USUAL_ITEM_BYTES = 1024;
const LARGEST_COUNT = 2 ** 30;
/** Records take under twice their size on the tape, and pairs of one-digit numbers eleven times. */
const USUAL_TAPE_PER_BYTE = 2;
const MOST_TAPE_PER_BYTE = 12;
/** A scan that runs out of tape is lost, with its memory. From this size on that costs more than room that is never touched. */
const HUGE_INPUT = 16 * 1024 * 1024;
/** How many times its input room may go by before a scanner that was made for large items is dropped. */
const IDLE_ROOMS = 16;

/** The rules have paid if they passed so many items in a row. */
const RUN_THAT_PAYS = 3;
/** The tape has paid if no more than two in three of so many items had to be parsed again. */
const ITEMS_JUDGED = 96;

const mostTapeFor = (input: number): number => Math.min(MOST_TAPE_PER_BYTE * input, LARGEST_TAPE);

interface ScannerAndBuild {
  readonly scanner: Scanner;
  readonly build: Build;
}

/**
 * Items that the scanner has been over, waiting on its tape. Another stream may take the tape between any two of them,
 * so the window moves only as each is taken, and those that are lost are scanned again.
 */
export class TapeBatch implements Batch {
  readonly scanner: Scanner;
  readonly #window: Window;
  readonly #frame: Frame;
  readonly #maxItemBytes: number;
  readonly #levels: number;
  // `use` comes before the first item.
  #builder!: ItemBuilder;
  #reader!: ScannerAndBuild;
  /** For items that the shared scanner has no room for, and the input's offset at which it was last needed. */
  #own: ScannerAndBuild | undefined;
  #ownNeededAt = 0;
  #task = Task.Note;
  /** Whether the scanner's rules have passed the items, which are then not on the tape. */
  #arePassed = false;
  #passedRun = 0;
  /** While it lasts, items go on the tape without a try of the rules. */
  readonly #withoutRules = new Backoff(1, 4096);
  /** While it lasts, they are left to the framer and the plain engine's way. */
  readonly #withoutTape = new Backoff(1024, 65_536);
  /** Of the items since the tape's worth was last judged: how many, and how many of them were parsed again. */
  #noted = 0;
  #wasted = 0;
  #budget = FULL_BUDGET;
  #serial = -1;
  #scanned = 0;
  #left = 0;
  #hasKeys = false;
  #keys: KeyReader | undefined;
  #keyChecker: { readonly scanner: Scanner; readonly check: Build } | undefined;
  #unique: UniqueValues | undefined;
  #item = 0;
  /** What to add to a position in the window for its address. */
  #shift = 0;
  #firstLine = 0;
  #countedTo = 0;
  /** The item at which the last batch ended. If the window has come to it, it was not taken. */
  #lastTried = -1;
  #triedVersion = -1;

  constructor(window: Window, frame: Frame, scanner: Scanner, limits: ItemLimits) {
    this.#window = window;
    this.#frame = frame;
    this.scanner = scanner;
    this.#maxItemBytes = Math.min(limits.maxItemBytes, LARGEST_COUNT);
    this.#levels = Math.min(limits.maxDepth, Limit.Depth);
  }

  get isReady(): boolean {
    if (this.#left === 0) return false;
    if (this.#reader.scanner.serial === this.#serial) return true;
    // Streams that take turns item by item would otherwise scan a whole batch for each.
    this.#budget = 0;
    this.#drop();
    return false;
  }

  #drop(): void {
    this.#scanned -= this.#left;
    this.#left = 0;
    this.#lastTried = -1;
  }

  /** For the items from the next one on. */
  use(builder: ItemBuilder, keys: KeyReader | undefined, unique: UniqueValues | undefined, task: Task): void {
    this.#task = task;
    this.#unique = unique;
    this.#keys = keys;
    if (builder === this.#builder) return;
    this.#withoutTape.reset();
    this.#drop();
    this.#builder = builder;
    this.#reader = builder;
    this.#own = undefined;
  }

  build(): unknown {
    return this.#arePassed ? AS_WRITTEN : this.#reader.build(this.#item);
  }

  isNew(index: number, item = this.#item): boolean {
    if (this.#unique === undefined) return true;
    const { words } = this.#reader.scanner.tape;
    const start = words[item + Item.Start] - this.#shift;
    const end = words[item + Item.End] - this.#shift;
    const line = this.#firstLine + words[item + Item.StartLine];
    return this.#unique.add(this.#window.bytes, start, end, this.#window.base + start, line, index) === Added.New;
  }

  advance(): void {
    this.#moveOver(this.#item, 1);
  }

  take(): unknown {
    const value = this.build();
    this.advance();
    return value;
  }

  passValid(most: number, index: number, hear?: RunListener): number {
    const { scanner, build } = this.#reader;
    const { words } = scanner.tape;
    const arePassed = this.#arePassed;
    const limit = arePassed || this.#task !== Task.Copy ? Math.min(this.#left, most) : 0;
    const checkKey = this.#hasKeys ? this.#keyCheckOn(scanner) : undefined;
    let count = arePassed && !this.#unique && !this.#hasKeys ? limit : 0;
    let last = this.#item + (count - 1) * Item.Size;
    for (let item = this.#item; count < limit; item = words[item + Slot.Next] >> 2) {
      const value = arePassed ? AS_WRITTEN : build(item);
      if (value === GIVE_BACK || value === INVALID || checkKey?.(item + Item.Key) === GIVE_BACK) break;
      if (!this.isNew(index + count, item)) break;
      last = item;
      count++;
    }
    if (count === 0) return 0;
    hear?.(this.#window.bytes, this.#shift, words, this.#item, last);
    this.#moveOver(last, count);
    return count;
  }

  #keyCheckOn(scanner: Scanner): Build | undefined {
    if (this.#keyChecker?.scanner !== scanner)
      this.#keyChecker = this.#keys && { scanner, check: this.#keys.checkerOn(scanner.tape) };
    return this.#keyChecker?.check;
  }

  countTaken(): number {
    const taken = this.#scanned - this.#left;
    this.#scanned = this.#left;
    return taken;
  }

  #moveOver(last: number, count: number): void {
    const { tape } = this.#reader.scanner;
    const { words } = tape;
    const window = this.#window;
    const frame = this.#frame;
    if (this.#hasKeys) frame.key = tape.string(last + Item.Key);
    frame.start = words[last + Item.Start] - this.#shift;
    frame.end = window.at = words[last + Item.End] - this.#shift;
    frame.line = this.#firstLine + words[last + Item.StartLine];
    window.line = this.#firstLine + words[last + Item.EndLine];
    this.#item = words[last + Slot.Next] >> 2;
    this.#left -= count;
  }

  begin(separator: Separator, isFinal: boolean, mostItems = LARGEST_COUNT): boolean {
    const window = this.#window;
    if (this.#noted >= ITEMS_JUDGED) this.#judgeTape();
    if (this.isResting) return false;
    // Mostly the item that the chunk's end cuts off.
    if (window.at === this.#lastTried && window.version === this.#triedVersion && !isFinal) return false;
    const length = window.end - window.at;
    const own = this.#own;
    if (own && window.base - this.#ownNeededAt > IDLE_ROOMS * own.scanner.room.input) this.#own = undefined;
    // A window is much longer than a chunk only while it holds a large item.
    const isLarge = length > SHARED_ROOM.input / 2;
    let reader = this.#readerWith(length, 0, isLarge);
    while (reader) {
      if (this.#scan(reader, separator, isFinal, Math.min(mostItems, this.#unique ? MOST_PREPARED : LARGEST_COUNT))) {
        // The first item's key has been read before it.
        this.#hasKeys = false;
        this.#frame.value = this.take();
        this.#frame.flaw = this.#frame.text = undefined;
        this.#hasKeys = separator === Separator.CommaAndKey;
        this.#scanned = this.#left;
        return true;
      }
      const { tape, room } = reader.scanner;
      const mayFit = tape.words[Report.At + Report.TapeIsFull] === 1 && room.tape < mostTapeFor(length);
      reader = mayFit ? this.#readerWith(length, mostTapeFor(length), true) : undefined;
    }
    return false;
  }

  #scan(reader: ScannerAndBuild, separator: Separator, isFinal: boolean, mostItems: number): boolean {
    const window = this.#window;
    const { scanner } = reader;
    const shift = scanner.load(window, window.at);
    this.#reader = reader;
    this.#serial = scanner.claim();
    this.#shift = shift;
    this.#firstLine = window.line;
    this.#item = scanner.tapeStart >> 2;
    const { words } = scanner.tape;
    const run = (task: Task, rules: Packed | undefined, most: number): number => {
      // Placing either may drop the other.
      if (rules) scanner.addressOf(rules);
      const shape = scanner.addressOf(this.#builder.shape());
      return scanner.routines.scanItems(
        window.at + shift,
        isFinal ? window.end + shift : -1,
        separator,
        rules ? scanner.addressOf(rules) : shape,
        shape + 4 * ShapeRecord.Size,
        most,
        this.#maxItemBytes,
        this.#levels,
        rules ? PASSED_PER_NOTED * this.#budget : this.#budget,
        task,
      );
    };
    const rules = this.#withoutRules.left === 0 ? this.#rulesOn(scanner) : undefined;
    this.#left = rules ? run(this.#task, rules, mostItems) : 0;
    const wasRefused = rules !== undefined && words[Report.At + Report.WasRefused] !== 0;
    this.#passedRun += this.#left;
    if (wasRefused) {
      if (this.#passedRun >= RUN_THAT_PAYS) this.#withoutRules.reset();
      this.#withoutRules.begin();
      this.#passedRun = 0;
    }
    this.#arePassed = rules !== undefined && (this.#left > 0 || !wasRefused);
    if (!this.#arePassed) {
      this.#left = run(Task.Note, undefined, Math.min(mostItems, this.#withoutRules.left || mostItems));
      this.#withoutRules.pass(this.#left);
      // A large item counts as many.
      this.#builder.count(this.#left + (window.base + window.at - this.#countedTo) / USUAL_ITEM_BYTES);
    }
    this.#noted += this.#left;
    this.#countedTo = window.base + window.at;
    const mayDoBetter = words[Report.At + Report.TapeIsFull] === 1 || (wasRefused && this.#arePassed);
    this.#lastTried = mayDoBetter ? -1 : words[Report.At + Report.StoppedAt] - shift;
    this.#triedVersion = window.version;
    if (this.#left > 0) this.#frame.mayHaveLargeNumber = words[Report.At + Report.HasLargeNumber] !== 0;
    this.#budget = Math.min(2 * this.#budget + 64, FULL_BUDGET);
    if (this.#left > 0) this.#unique?.prepare(scanner, this.#item, this.#left, window.base - shift);
    return this.#left > 0;
  }

  #rulesOn({ room }: Scanner): Packed | undefined {
    const rules = this.#builder.rulesFor(this.#task);
    return rules && rules.words.byteLength + this.#builder.shape().words.byteLength <= room.shapes ? rules : undefined;
  }

  get isResting(): boolean {
    return this.#withoutTape.left > 0;
  }

  /** Hears of an item that has been parsed from its text. */
  noteParsed(): void {
    if (this.isResting) this.#withoutTape.pass(1);
    else this.#wasted++;
  }

  #judgeTape(): void {
    if (3 * this.#wasted > 2 * this.#noted) this.#withoutTape.begin();
    else this.#withoutTape.reset();
    this.#noted = this.#wasted = 0;
  }

  /** Gives nothing if the room cannot be had, and the item is then left to `JSON.parse`. */
  #readerWith(input: number, tape: number, prefersOwn: boolean): ScannerAndBuild | undefined {
    const builder = this.#builder;
    const needed = { input, tape, shapes: builder.shape().words.byteLength };
    const own = this.#own && fitsIn(needed, this.#own.scanner.room) ? this.#own : undefined;
    if (fitsIn(needed, SHARED_ROOM) && !(own && prefersOwn)) return builder;
    this.#ownNeededAt = this.#window.base;
    if (own) return own;
    const likelyTape = input < HUGE_INPUT ? USUAL_TAPE_PER_BYTE * input : mostTapeFor(input);
    const scanner = largeScanner(builder.scanner, { ...needed, tape: Math.max(tape, likelyTape) });
    const build = scanner && builder.buildOn(scanner.tape);
    this.#own = scanner && build && { scanner, build };
    return this.#own;
  }
}
