import { Byte } from '../../scan/byte.js';
import { Separator } from '../../scan/layout.js';
import { Expect } from '../../scan/syntax.js';
import { itemText, lossyText } from '../../scan/text.js';
import { Window } from '../../scan/window.js';
import type { IssueData, PathKey } from '../../schema/issues.js';
import { EmptyInput, StreamFailure } from '../errors.js';
import type { Batch } from './batch.js';
import { explainBadByte, explainNonFinite } from './explain.js';
import { Frame, Next, type Origin } from './frame.js';
import type { Framer, FramingSetup } from './framer.js';
import { afterDocument, failOrWait, foreignOpening, unexpected } from './opening.js';
import { truncated, ValueTaker } from './value-taker.js';
import type { Collection, Walk } from './walk.js';

/** What the value that is being read is for. */
const enum Purpose {
  Item,
  Key,
  Other,
}

/** A collection that waits while one of its elements is walked. */
interface Waiting {
  readonly walk: Walk;
  readonly collection: Collection;
  readonly depth: number;
}

// A small `maxItemBytes` must not keep a path from matching.
const KEY_ALLOWANCE = 64 * 1024;

/** The entries of arrays or objects in a JSON document. It walks the containers on the way, and scans all else. */
export class DocumentFramer implements Framer {
  readonly window: Window;
  readonly frame = new Frame();
  readonly batch: Batch | undefined;
  readonly taker: ValueTaker;
  readonly #setup: FramingSetup;
  readonly #newWalk: () => Walk;
  readonly #takesMultiple: boolean;
  readonly #outer: { isObject: boolean; length: number }[] = [];
  /** Of the innermost open container. */
  readonly #path: PathKey[] = [];
  readonly #waiting: Waiting[] = [];
  #walk: Walk;
  #isConcluded = false;
  /** Set inside one. */
  #collection: Collection | undefined;
  #mostItems = 0;
  #earlierItems = 0;
  #level = { isObject: false, length: 0 };
  #state = Expect.Value;
  #purpose = Purpose.Item;
  #key = '';
  #keyFlaw: IssueData | undefined;

  constructor(setup: FramingSetup, newWalk: () => Walk, takesMultiple: boolean) {
    this.window = new Window(setup.maxItemBytes, setup.newColumns?.());
    this.#setup = setup;
    this.#newWalk = newWalk;
    this.#walk = newWalk();
    this.#takesMultiple = takesMultiple;
    this.taker = new ValueTaker(this.window, this.frame, setup);
    this.batch = this.taker.batch;
  }

  next(): Next {
    const { window } = this;
    this.frame.joined = undefined;
    this.#level.length += this.batch?.countTaken() ?? 0;
    let step = this.taker.isBusy ? this.#readValue() : undefined;
    while (step === undefined) {
      if (this.#walk.pending) return Next.Pause;
      if (this.#outer.length === 0) step = this.#outside();
      else if (window.skipSpace()) step = this.#inside(window.bytes[window.at]);
      else if (window.ended) throw truncated(window, window.line);
      else return Next.NeedMore;
    }
    return step;
  }

  async settle(): Promise<void> {
    const { pending } = this.#walk;
    this.#walk.pending = undefined;
    await pending?.();
  }

  // From here on, a method gives nothing if `next` is to go on.

  #outside(): Next | undefined {
    const { window } = this;
    const isAfter = this.#state === Expect.Nothing;
    const hasMore = window.skipSpaceAndMarks();
    // What is wrong after a single document counts before what is wrong in its envelope.
    if (isAfter && !this.#isConcluded && (this.#takesMultiple || (!hasMore && window.ended))) return this.#conclude();
    if (!hasMore && !window.ended) return Next.NeedMore;
    if (!hasMore && isAfter) return Next.Done;
    if (!hasMore) throw new EmptyInput('truncated', 'The input is empty: it holds no JSON document', window.position());
    if (isAfter && !this.#takesMultiple) return failOrWait(afterDocument(window));
    if (this.#takesMultiple && window.bytes[window.at] === Byte.RecordSeparator) {
      window.at++;
      return undefined;
    }
    if (isAfter) {
      this.#walk = this.#newWalk();
      this.#isConcluded = false;
      this.#state = Expect.Value;
    }
    return this.#beginRoot();
  }

  #beginRoot(): Next | undefined {
    const { window } = this;
    const walk = this.#walk;
    const selected = walk.select(this.#path, window);
    this.taker.numberMayEndInput = !selected;
    if (selected) return this.#open(selected);
    const failure = walk.refuseRoot ? walk.refuseRoot(window) : foreignOpening(window);
    if (failure !== false) return failOrWait(failure);
    this.#state = Expect.Nothing;
    this.#purpose = Purpose.Other;
    return this.#readValue();
  }

  #conclude(): Next | undefined {
    this.#isConcluded = true;
    if (!this.#walk.conclude(this.frame, this.window)) return undefined;
    this.frame.origin = undefined;
    this.#earlierItems++;
    return Next.Item;
  }

  #inside(byte: number): Next | undefined {
    const state = this.#state;
    const { isObject } = this.#level;
    const isAfterValue = state === Expect.CommaOrBracket || state === Expect.CommaOrBrace;
    if (isAfterValue ? byte === Byte.Comma : byte === Byte.Colon && state === Expect.Colon) {
      this.#state = !isAfterValue ? Expect.Value : isObject ? Expect.NextKey : Expect.NextElement;
      this.window.at++;
      return undefined;
    }
    if (byte === (isObject ? Byte.CloseBrace : Byte.CloseBracket)) {
      if (isAfterValue || state === Expect.FirstElement || state === Expect.FirstKey) return this.#close(byte);
    } else if (state <= Expect.NextElement) return this.#beginValue();
    else if (state <= Expect.NextKey && byte === Byte.Quote) {
      this.#state = Expect.Colon;
      this.#purpose = Purpose.Key;
      return this.#readValue();
    }
    return failOrWait(unexpected(this.window, state));
  }

  #beginValue(): Next | undefined {
    const level = this.#level;
    if (this.#collection) {
      this.#mostItems = this.#collection.admit(level.length, this.window);
      if (this.#mostItems === 0) return Next.NeedMore;
    }
    const index = level.length++;
    this.#state = level.isObject ? Expect.CommaOrBrace : Expect.CommaOrBracket;
    this.#purpose = this.#collection ? Purpose.Item : Purpose.Other;
    if (this.#collection) return this.#readValue();
    const step = level.isObject ? this.#key : index;
    this.#path.push(step);
    const selected = this.#walk.select(this.#path, this.window);
    for (const recorder of this.#walk.recorders) recorder.entry(step, typeof selected === 'object');
    if (selected) return this.#open(selected);
    this.#path.pop();
    return this.#readValue();
  }

  #open(selected: true | Collection): undefined {
    const { window } = this;
    const isObject = window.bytes[window.at] === Byte.OpenBrace;
    this.#outer.push(this.#level);
    this.#level = { isObject, length: 0 };
    if (selected !== true) {
      this.#collection = selected;
      this.frame.origin = { path: [...this.#path], firstIndex: this.#earlierItems };
    }
    for (const recorder of this.#walk.recorders) recorder.open(isObject ? '{' : '[', window.spot());
    this.#state = isObject ? Expect.FirstKey : Expect.FirstElement;
    window.at++;
  }

  #close(byte: number): Next | undefined {
    const { length } = this.#level;
    if (this.#collection) {
      this.#collection.close(length, this.window);
      this.#collection = undefined;
      this.#earlierItems = (this.frame.origin as Origin).firstIndex + length;
    } else if (length === 0) this.#walk.noteEmpty?.(this.#outer.length);
    this.#level = this.#outer.pop() ?? this.#level;
    this.#path.pop();
    for (const recorder of this.#walk.recorders) recorder.close(String.fromCharCode(byte));
    this.#state =
      this.#outer.length === 0 ? Expect.Nothing : this.#level.isObject ? Expect.CommaOrBrace : Expect.CommaOrBracket;
    this.window.at++;
    return this.#waiting.at(-1)?.depth === this.#outer.length ? this.#leaveElement() : undefined;
  }

  /** For an element that has turned out too large. All of it so far is still in the window. */
  #enterElement(): boolean {
    const collection = this.#collection as Collection;
    const index = this.#level.length - 1;
    const walk = collection.walkInto?.(this.#path.length + 1);
    const selected = walk?.select([...this.#path, index], this.window);
    if (!walk || !selected) return false;
    this.#waiting.push({ walk: this.#walk, collection, depth: this.#outer.length });
    this.#path.push(index);
    this.#earlierItems = (this.frame.origin as Origin).firstIndex + index;
    this.#walk = walk;
    this.#collection = undefined;
    this.taker.isBusy = this.taker.isDiscarding = false;
    this.#open(selected);
    return true;
  }

  /** What remains of the element is an item, in the element's place. */
  #leaveElement(): Next.Item {
    const { walk, collection } = this.#waiting.pop() as Waiting;
    this.#walk.conclude(this.frame, this.window);
    this.#walk = walk;
    this.#collection = collection;
    this.frame.origin = { path: [...this.#path], firstIndex: this.#earlierItems - (this.#level.length - 1) };
    return Next.Item;
  }

  #readValue(): Next | undefined {
    const { taker } = this;
    if (this.#purpose === Purpose.Other) return this.#passOver();
    if (taker.isDiscarding) return taker.discard() ? undefined : Next.NeedMore;
    if (this.#purpose === Purpose.Key) return this.#readKey();
    const { isObject } = this.#level;
    const step = taker.takeItem(isObject ? Separator.CommaAndKey : Separator.Comma, this.#mostItems);
    if (taker.isDiscarding && this.#enterElement()) return undefined;
    if (step === Next.Item && isObject) {
      const { frame } = this;
      frame.key = this.#key;
      if (this.#keyFlaw) frame.set(frame.start, frame.end, frame.line, this.#keyFlaw);
    }
    return step;
  }

  #readKey(): Next | undefined {
    const { taker } = this;
    if (taker.takeKey(Math.max(this.#setup.maxItemBytes, KEY_ALLOWANCE)) === Next.NeedMore) return Next.NeedMore;
    const { start, end, flaw } = this.frame;
    const { bytes, view } = this.window;
    this.#key = flaw ? lossyText(bytes, start + 1, end - 1) : JSON.parse(itemText(bytes, view, start, end));
    this.#keyFlaw = flaw && { ...flaw, message: `In the member's key: ${flaw.message}` };
    if (flaw && !this.#collection) {
      this.#refuseFlaws();
      throw new StreamFailure('format', 'A key outside the items is larger than maxItemBytes', this.window.position());
    }
    return taker.isDiscarding ? this.#readValue() : undefined;
  }

  #passOver(): Next | undefined {
    const { window } = this;
    const { checker } = this.taker;
    const isOver = this.taker.discard((start, end) => {
      this.#refuseFlaws();
      for (const recorder of this.#walk.recorders)
        recorder.copy(window.bytes.subarray(start, end), checker.deepest, window.spot());
    });
    return isOver ? undefined : Next.NeedMore;
  }

  /** Outside the collection there is no item to take the blame. */
  #refuseFlaws(): void {
    const { badByte, nonFinite } = this.taker.checker;
    if (nonFinite && nonFinite.offset < (badByte?.offset ?? Number.POSITIVE_INFINITY)) {
      const { word, ...position } = nonFinite;
      throw new StreamFailure('syntax', `Invalid JSON: ${explainNonFinite(word)}`, position);
    }
    if (!badByte) return;
    const { byte, next, ...position } = badByte;
    throw new StreamFailure('encoding', explainBadByte(byte, next), position);
  }
}
