import { WORK_OF_ITEM } from '../../limits/turns.js';
import { Watch } from '../../limits/watch.js';
import { checkedText, itemText } from '../../scan/text.js';
import type { Position } from '../../scan/window.js';
import { MAY_BE_ROUNDED, type Numbered, numberEach } from '../../schema/digits.js';
import { Deferred, Rejection } from '../../schema/interpret/interpret.js';
import { GIVE_BACK, INVALID } from '../../schema/signals.js';
import { isThenable } from '../../schema/values.js';
import type { StreamSettings } from '../calls/options.js';
import { ItemError, StreamFailure } from '../errors.js';
import type { Batch, RunListener } from '../framing/batch.js';
import { Next } from '../framing/frame.js';
import type { Framer } from '../framing/framer.js';
import { Feeder } from '../source/feeder.js';
import type { Source } from '../source/source.js';
import type { ValueMemory } from '../unique/seen.js';
import { UniqueValues, uniquePathsOf } from '../unique/unique-values.js';
import type { Sourced } from './cursor.js';
import { FramedItems, type Framing } from './framed-items.js';
import type { Wanted } from './item-validator.js';
import { Ledger } from './ledger.js';
import { expired, tooFewItems } from './limit-failures.js';
import { type Decided, LookAhead } from './look-ahead.js';
import type { RejectPolicy, Written } from './rejects.js';
import type { StreamStats } from './stats.js';

/** One stream: what to read, how, and where to keep the score. */
export interface Job extends Framing {
  readonly source: Source;
  readonly stats: StreamStats;
  readonly rejects: RejectPolicy;
  /** For `unique`, if it is not to have one of its own. */
  readonly memory?: ValueMemory | undefined;
}

export const WAIT = Symbol('wait');
export const END = Symbol('end');
/** Says that a step has given nothing for the consumer, and that the next is to be taken. */
const AGAIN = Symbol('again');

/**
 * Drives a stream. `poll` does all that needs no waiting, so an item that is already in memory costs no promise, and
 * nothing is validated ahead of the consumer unless the schema is async.
 */
export class Pump {
  readonly items: FramedItems;
  readonly ledger: Ledger;
  readonly #rejects: RejectPolicy;
  readonly #settings: StreamSettings;
  readonly #stats: StreamStats;
  readonly #framer: Framer;
  readonly #watch: Watch;
  readonly #feeder: Feeder;
  readonly #ahead = new LookAhead();
  /** Set after a valid item, while the next ones can be taken from this batch. The frame is then the cursor. */
  #batch: Batch | undefined;
  #started = false;
  /** The index at which to see whether the event loop is due a turn, and the count at which the lane ends for that. */
  #nextLook = 0;
  #nextStop = 0;
  #lastQueued: Written | undefined;
  /** What `wait` has to do, if it is not to read. */
  #task: (() => unknown) | undefined;
  /** An error that the consumer has yet to get. */
  #failure: { reason: unknown } | undefined;
  #closed: Promise<void> | undefined;

  constructor(job: Job, wanted: Wanted) {
    const { source, settings, stats } = job;
    this.#settings = settings;
    this.#stats = stats;
    this.#rejects = job.rejects;
    const paths = uniquePathsOf(settings);
    this.ledger = new Ledger(stats, paths && new UniqueValues(paths, !settings.unique, job.memory));
    this.items = new FramedItems(job, wanted, this.ledger);
    this.#framer = this.items.framer;
    this.#watch = new Watch(
      settings,
      (limit) => expired(limit, settings[limit], stats.bytes),
      (reason) => this.fail(reason),
    );
    this.#feeder = new Feeder(source, settings, this.#watch);
  }

  /**
   * Gives the next valid item; WAIT, after which `wait` must be called; or END, after which `finish` must. The clock is
   * read after a wait, and wherever the user's code has run: `wasAway` says that it may have since the last call.
   */
  poll(wasAway = true): unknown {
    const { validator } = this.items;
    if ((wasAway || !validator.isPure) && this.#watch.isLate) this.fail(this.#watch.expired('timeout'));
    const batch = this.#batch;
    if (batch === undefined || !batch.isReady || this.#stats.items >= this.#nextStop) return this.#seek(false);
    const value = batch.build();
    if (validator.batchIsAll && value !== GIVE_BACK && value !== INVALID && batch.isNew(this.ledger.index)) {
      batch.advance();
      this.ledger.countValid(1, true);
      return value;
    }
    this.#leaveBatch();
    batch.advance();
    this.#framer.frame.value = value;
    return this.#seek(true);
  }

  /** Like `poll` for a consumer that wants no items. It gives only WAIT or END. */
  pass(): typeof WAIT | typeof END {
    for (;;) {
      this.passRun();
      const outcome = this.poll(false);
      if (outcome === WAIT || outcome === END) return outcome;
    }
  }

  /** Counts the next items as far as the tape alone shows them valid, which may be none. `hear` is not told of keys. */
  passRun(hear?: RunListener): void {
    const batch = this.#batch;
    const { isPure, batchIsAll } = this.items.validator;
    if (!batch?.isReady || !(hear ? batchIsAll : isPure)) return;
    const { ledger } = this;
    ledger.countValid(batch.passValid(this.#settings.maxItems - this.#stats.items, ledger.index, hear), true);
  }

  /** Does what the batch has left of the framed item, if there is one, and goes on until an item is valid. */
  #seek(isFramed: boolean): unknown {
    this.#leaveBatch();
    try {
      let outcome = isFramed ? this.#validateFramed() : this.#next();
      for (; outcome === AGAIN; outcome = this.#next()) this.#watch.checkDeadline();
      return outcome;
    } catch (error) {
      if (error instanceof StreamFailure && error.code === 'path_not_found' && this.#settings.path.length > 0) {
        this.#task = async () => this.fail(Object.assign(error, { body: await this.#feeder.start() }));
        return WAIT;
      }
      this.fail(error);
      return END;
    }
  }

  async wait(): Promise<void> {
    const task = this.#task;
    this.#task = undefined;
    try {
      if (task) await task();
      else await this.#feeder.feed(this.#framer.input ?? this.#framer.window);
      this.#stats.bytes = this.#feeder.bytes;
      this.#watch.checkDeadline();
    } catch (error) {
      this.fail(error);
    }
    this.#stats.sourceBytes = this.#feeder.chunks.bytes;
  }

  /** Stops or restarts the timers of a `wait` that goes on while the consumer works. */
  pauseTimers(isPaused: boolean): void {
    this.#watch.pause(isPaused);
  }

  /** Resolves once the source is tidied away, or rejects with what ended the stream. */
  async finish(): Promise<void> {
    const failure = this.#failure;
    this.#failure = undefined;
    await this.#closed;
    // After any other stop, a read or a validation may still be under way.
    if (this.#stats.stoppedBy === 'end') this.#framer.window.release();
    if (failure?.reason instanceof ItemError) this.ledger.resumePoint.releaseError();
    if (failure) throw failure.reason;
  }

  stop(stoppedBy: NonNullable<StreamStats['stoppedBy']>): Promise<void> {
    if (this.#closed === undefined) {
      this.#stats.stoppedBy = stoppedBy;
      this.#leaveBatch();
      this.ledger.cursor.catchUp = undefined;
      // Set first, since cancelling runs the user's code, which may come back here.
      this.#closed = Promise.resolve();
      this.#watch.stop(END);
      this.#closed = this.#feeder.close();
    }
    return this.#closed;
  }

  /** The valid item that `poll` has just given, as it stood in the input. */
  get lastWritten(): Pick<Written, 'bytes' | 'origin'> & { key?: string | undefined; line: number } {
    const queued = this.#lastQueued;
    if (queued) return { ...queued, ...queued.position };
    const { frame, window } = this.#framer;
    return { bytes: frame.bytesIn(window), key: frame.key, line: frame.line, origin: frame.origin };
  }

  /** The numbers of that item as they were written, if it may have lost digits of one. */
  get lastNumbers(): Numbered | undefined {
    if (!this.#lastQueued && !this.#framer.frame.mayHaveLargeNumber) return undefined;
    const { bytes, key } = this.lastWritten;
    const text = checkedText(bytes, 0, bytes.length);
    return MAY_BE_ROUNDED.test(text) ? numberEach(key === undefined ? text : `[null,${text}]`) : undefined;
  }

  /** Whether `JSON.stringify` needs no help with the items. */
  get givesOnlyJson(): boolean {
    return this.items.areOnlyJson;
  }

  /** Whether an item can be written as JSON some time after it was given, with the same outcome and no failure. */
  get mayWriteLater(): boolean {
    return this.items.areOnlyJson && this.items.areShallow;
  }

  /** Where the item is on which a callback of the schema threw, if that ended the stream. */
  get throwingItem(): Position | undefined {
    const isOwn = this.items.validator.isValidating && !this.#ahead.isSealed;
    return isOwn ? this.#written().position : this.#ahead.throwingItem;
  }

  /** `value` with the text and the place of the item that `poll` has just given. */
  protected lastAs(value: unknown): Sourced<unknown> {
    const index = this.ledger.index - 1;
    const { frame, window } = this.#framer;
    if (!this.#lastQueued && !frame.joined) {
      const text = itemText(window.bytes, window.view, frame.start, frame.end);
      return { value, text, index, line: frame.line, offset: window.base + frame.start };
    }
    const { bytes, position } = this.#lastQueued ?? this.#written();
    return { value, text: checkedText(bytes, 0, bytes.length), index, line: position.line, offset: position.offset };
  }

  protected get isClosed(): boolean {
    return this.#closed !== undefined;
  }

  /** Has the next `wait` wait for the user's code, under the stream's timeout and signal. */
  protected waitFor(work: Promise<unknown>): void {
    this.#task = () => this.#watch.wait(() => work, false);
  }

  #start(): void {
    this.#started = true;
    this.ledger.cursor.catchUp = () => this.#markFramed();
    this.#watch.start();
  }

  protected fail(reason: unknown): void {
    if (this.#closed !== undefined) return;
    this.#failure = { reason };
    this.stop('error');
  }

  #markFramed(): void {
    if (this.#batch) this.items.mark();
  }

  #leaveBatch(): void {
    this.#markFramed();
    this.#batch = undefined;
  }

  #lookAtClock(): void {
    const { turns } = this.#watch;
    if (this.#nextLook > 0 && turns.isDue(WORK_OF_ITEM * turns.items)) this.#task = () => turns.take();
    this.#nextLook = this.ledger.index + turns.items;
    this.#nextStop = Math.min(this.#stats.items + turns.items, this.#settings.maxItems);
  }

  #end(): void {
    const failure = tooFewItems(this.ledger.index, this.#settings, this.items.progress.bytes);
    if (failure) throw failure;
    this.stop('end');
  }

  // These give a valid item, WAIT, END, or AGAIN.

  #next(): unknown {
    if (this.#closed !== undefined) return END;
    if (!this.#started) this.#start();
    if (this.ledger.index >= this.#nextLook && !this.#task) this.#lookAtClock();
    if (this.#task) return WAIT;
    return this.#ahead.length > 0 ? this.#nextQueued() : this.#nextFramed();
  }

  #nextFramed(): unknown {
    this.#lastQueued = undefined;
    const step = this.#stats.items < this.#settings.maxItems ? this.items.next(false) : undefined;
    if (step === Next.NeedMore) return WAIT;
    if (step === undefined) this.stop('maxItems');
    else if (step === Next.Done) this.#end();
    else if (step === Next.Pause) this.#task = () => this.#watch.wait(() => this.#framer.settle?.(), false);
    else if (!this.items.skip()) return this.#validateFramed();
    return AGAIN;
  }

  #validateFramed(): unknown {
    const { ledger } = this;
    const { validator } = this.items;
    const framer = this.#framer;
    if (framer.frame.value === INVALID && validator.isPure && this.#rejects.ignores?.(this.#stats.invalid + 1)) {
      ledger.countInvalid(false, framer.mayGoOn?.() === true);
      return AGAIN;
    }
    const outcome = validator.validate();
    if (outcome instanceof Deferred) {
      this.#ahead.add(this.#decided(outcome));
      return AGAIN;
    }
    // Most items need no more than counting, and to say where one stood takes longer than that.
    const isPlain = !ledger.unique && !(outcome instanceof Rejection);
    if (isPlain) ledger.countValid(1, validator.compiled);
    else if (this.#settle(this.#decided(outcome)) === AGAIN) return AGAIN;
    if (this.#closed === undefined) this.#batch = framer.batch;
    if (!this.#batch) this.items.mark();
    return outcome;
  }

  #nextQueued(): unknown {
    const decided = this.#ahead.take();
    this.#lastQueued = decided?.written;
    if (decided) return this.#settle(decided);
    this.#readAhead();
    this.#task = () => this.#watch.wait(() => this.#ahead.whenReady(), false);
    return WAIT;
  }

  /** Uses only what is in the window: waiting for the source would hold up the items that are under way. */
  #readAhead(): void {
    const ahead = this.#ahead;
    const room = Math.min(this.#settings.highWaterMark, this.#settings.maxItems - this.#stats.items);
    try {
      while (ahead.length < room && !ahead.isSealed && this.items.next(true) === Next.Item) {
        ahead.add(this.#decided(this.items.validator.validate()));
      }
    } catch (error) {
      ahead.addThrown(error, this.items.validator.isValidating ? this.#written().position : undefined);
    }
  }

  #written(): Written {
    return this.items.written(this.#ahead.length);
  }

  /** The window stays as it is while verdicts are queued, so their bytes need no copy. */
  #decided(outcome: unknown): Decided {
    return { outcome, written: this.#written(), compiled: this.items.validator.compiled };
  }

  #settle({ outcome, written, compiled }: Decided): unknown {
    const rejection = outcome instanceof Rejection ? outcome : this.ledger.admit(written, compiled);
    if (!rejection) return outcome;
    this.ledger.countInvalid(compiled, written.mayGoOn);
    this.#report(rejection, written);
    return AGAIN;
  }

  #report(rejection: Rejection, written: Written): void {
    const stats = this.#stats;
    const enforce = (): void => this.#rejects.enforce?.(rejection, written, stats.invalid);
    if (this.#settings.onError === 'throw' && !this.#settings.onInvalid) this.ledger.resumePoint.holdError();
    let answer: unknown;
    try {
      answer = this.#rejects.report(rejection, written);
    } catch (error) {
      this.ledger.resumePoint.lose();
      throw error;
    }
    if (isThenable(answer)) {
      const heard = Promise.resolve(answer);
      // Not left to the task: if the stream is aborted first, nobody waits for it.
      heard.catch(() => this.ledger.resumePoint.lose());
      this.#task = () => this.#watch.wait(() => heard, false).then(enforce);
    } else enforce();
  }
}
