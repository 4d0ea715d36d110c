import { Byte } from '../../scan/byte.js';
import { Separator } from '../../scan/layout.js';
import { Expect } from '../../scan/syntax.js';
import { itemText, lossyText } from '../../scan/text.js';
import { Window } from '../../scan/window.js';
import type { Check, Sized } from '../../schema/checks/check.js';
import type { IssueData, PathKey } from '../../schema/issues.js';
import { defaultMessage } from '../../schema/messages.js';
import { StreamFailure } from '../errors.js';
import type { Segment } from '../path.js';
import type { Batch } from './batch.js';
import { explainBadByte, explainNonFinite } from './explain.js';
import { Frame, Step } from './frame.js';
import type { Framer, FramingSetup } from './framer.js';
import { afterDocument, failOrWait, unexpected, wrongOpening } from './opening.js';
import { Route } from './route.js';
import { truncated, ValueTaker } from './value-taker.js';

/** Hears of all of the document but the collection. */
export interface Recorder {
  /** Announces a member or an element. Its value follows, through `open` or `copy`. */
  entry(step: PathKey): void;
  open(bracket: string): void;
  close(bracket: string): void;
  /** A piece of a value that is nested `depth` deep so far. */
  copy(bytes: Uint8Array, depth: number): void;
}

export interface Collection {
  readonly path: readonly Segment[];
  readonly isRecord: boolean;
  readonly checks: readonly Check<Sized>[];
  readonly recorder: Recorder | undefined;
}

/** What the value that is being read is for. */
const enum Purpose {
  Item,
  Key,
  Other,
}

// A small `maxItemBytes` must not keep a path from matching.
const KEY_ALLOWANCE = 64 * 1024;

/** The entries of an array or object in a JSON document. It walks the containers on the way, and scans all else. */
export class DocumentFramer implements Framer {
  readonly window: Window;
  readonly frame = new Frame();
  readonly batch: Batch | undefined;
  readonly #setup: FramingSetup;
  readonly #collection: Collection;
  readonly #route: Route;
  readonly #taker: ValueTaker;
  /** The most entries that the collection may have, beyond which no batch may go. */
  readonly #longest: number;
  readonly #outer: { isObject: boolean; length: number }[] = [];
  #level = { isObject: false, length: 0 };
  #state = Expect.Value;
  #purpose = Purpose.Item;
  #key = '';
  #keyFlaw: IssueData | undefined;

  constructor(setup: FramingSetup, collection: Collection) {
    this.window = new Window(setup.maxItemBytes);
    this.#setup = setup;
    this.#collection = collection;
    this.#longest = Math.floor(Math.min(...collection.checks.flatMap(({ lengths }) => lengths?.[1] ?? [])));
    this.#route = new Route(collection.path, collection.isRecord);
    this.#taker = new ValueTaker(this.window, this.frame, setup);
    this.batch = this.#taker.batch;
  }

  next(): Step {
    const { window } = this;
    this.#level.length += this.batch?.countTaken() ?? 0;
    let step = this.#taker.isBusy ? this.#readValue() : undefined;
    while (step === undefined) {
      const isOutside = this.#outer.length === 0;
      if (!(isOutside ? window.skipSpaceAndMarks() : window.skipSpace())) return this.#outOfData();
      const byte = window.bytes[window.at];
      step = isOutside ? this.#outside(byte) : this.#inside(byte);
    }
    return step;
  }

  get #inCollection(): boolean {
    return this.#outer.length > this.#route.length;
  }

  // From here on, a method gives nothing if `next` is to go on.

  #outside(byte: number): Step | undefined {
    if (this.#state === Expect.Nothing) return failOrWait(afterDocument(this.window));
    if (!this.#route.entersRoot(byte)) return failOrWait(wrongOpening(this.window, this.#route.wanted));
    return this.#open(byte);
  }

  #inside(byte: number): Step | undefined {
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
    } else if (state <= Expect.NextElement) return this.#beginValue(byte);
    else if (state <= Expect.NextKey && byte === Byte.Quote) {
      this.#state = Expect.Colon;
      this.#purpose = Purpose.Key;
      return this.#readValue();
    }
    return failOrWait(unexpected(this.window, state));
  }

  #beginValue(byte: number): Step | undefined {
    const level = this.#level;
    const index = level.length++;
    this.#state = level.isObject ? Expect.CommaOrBrace : Expect.CommaOrBracket;
    if (this.#inCollection) {
      if (this.#collection.checks.length > 0) this.#checkLength(false);
      this.#purpose = Purpose.Item;
      return this.#readValue();
    }
    const step = level.isObject ? this.#key : index;
    const depth = this.#outer.length;
    const enters = this.#route.enters(depth, step, byte, this.window.position());
    // The collection's key is left out of the envelope. In an array it stays, empty, so that later indexes hold.
    if (!(enters && depth === this.#route.length && level.isObject)) this.#collection.recorder?.entry(step);
    if (enters) return this.#open(byte);
    this.#purpose = Purpose.Other;
    return this.#readValue();
  }

  #open(byte: number): undefined {
    const parent = this.#level;
    this.#outer.push(parent);
    this.#level = { isObject: byte === Byte.OpenBrace, length: 0 };
    if (!(this.#inCollection && parent.isObject)) this.#collection.recorder?.open(String.fromCharCode(byte));
    this.#state = this.#level.isObject ? Expect.FirstKey : Expect.FirstElement;
    this.window.at++;
  }

  #close(byte: number): undefined {
    const wasCollection = this.#inCollection;
    if (wasCollection) this.#checkLength(true);
    else if (this.#level.length === 0) this.#route.noteEmpty(this.#outer.length);
    this.#level = this.#outer.pop() ?? this.#level;
    const { isObject } = this.#level;
    if (!(wasCollection && isObject)) this.#collection.recorder?.close(String.fromCharCode(byte));
    this.#state = this.#outer.length === 0 ? Expect.Nothing : isObject ? Expect.CommaOrBrace : Expect.CommaOrBracket;
    this.window.at++;
  }

  #readValue(): Step | undefined {
    const taker = this.#taker;
    if (this.#purpose === Purpose.Other) return this.#passOver();
    if (taker.isDiscarding) return taker.discard() ? undefined : Step.NeedMore;
    if (this.#purpose === Purpose.Key) return this.#readKey();
    const { isObject, length } = this.#level;
    const step = taker.takeItem(isObject ? Separator.CommaAndKey : Separator.Comma, this.#longest - length + 1);
    if (step === Step.Item && isObject) {
      const { frame } = this;
      frame.key = this.#key;
      if (this.#keyFlaw) frame.set(frame.start, frame.end, frame.line, this.#keyFlaw);
    }
    return step;
  }

  #readKey(): Step | undefined {
    const taker = this.#taker;
    if (taker.takeKey(Math.max(this.#setup.maxItemBytes, KEY_ALLOWANCE)) === Step.NeedMore) return Step.NeedMore;
    const { start, end, flaw } = this.frame;
    const { bytes, view } = this.window;
    this.#key = flaw ? lossyText(bytes, start + 1, end - 1) : JSON.parse(itemText(bytes, view, start, end));
    this.#keyFlaw = flaw && { ...flaw, message: `In the member's key: ${flaw.message}` };
    if (flaw && !this.#inCollection) {
      this.#refuseFlaws();
      throw new StreamFailure('format', 'A key outside the items is larger than maxItemBytes', this.window.position());
    }
    return taker.isDiscarding ? this.#readValue() : undefined;
  }

  #passOver(): Step | undefined {
    const { recorder } = this.#collection;
    const { checker } = this.#taker;
    const isOver = this.#taker.discard((start, end) => {
      this.#refuseFlaws();
      recorder?.copy(this.window.bytes.subarray(start, end), checker.deepest);
    });
    return isOver ? undefined : Step.NeedMore;
  }

  /** Outside the collection there is no item to take the blame. */
  #refuseFlaws(): void {
    const { badByte, nonFinite } = this.#taker.checker;
    if (nonFinite && nonFinite.offset < (badByte?.offset ?? Number.POSITIVE_INFINITY)) {
      const { word, ...position } = nonFinite;
      throw new StreamFailure('syntax', `Invalid JSON: ${explainNonFinite(word)}`, position);
    }
    if (!badByte) return;
    const { byte, next, ...position } = badByte;
    throw new StreamFailure('encoding', explainBadByte(byte, next), position);
  }

  #checkLength(isFinal: boolean): void {
    const { length } = this.#level;
    for (const { lengths, issue } of this.#collection.checks) {
      if (!lengths || (length <= lengths[1] && (length >= lengths[0] || !isFinal))) continue;
      const data = issue({ length });
      throw new StreamFailure('array_length', data.message ?? defaultMessage(data), this.window.position());
    }
  }

  #outOfData(): Step {
    const { window } = this;
    if (!window.ended) return Step.NeedMore;
    if (this.#outer.length > 0) throw truncated(window, window.line);
    if (this.#state !== Expect.Nothing) {
      throw new StreamFailure('truncated', 'The input is empty: it holds no JSON document', window.position());
    }
    this.#route.conclude();
    return Step.Done;
  }
}
