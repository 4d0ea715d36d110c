import { MAY_BE_ROUNDED, type Numbered, numberEach } from '../compile/digits.js';
import { WORK_OF_ITEM } from '../limits/turns.js';
import { Watch } from '../limits/watch.js';
import { checkedText } from '../scan/text.js';
import type { Position } from '../scan/window.js';
import { GIVE_BACK, INVALID } from '../schema/acceleration.js';
import { Deferred, Rejection } from '../schema/interpret/interpreter.js';
import { isThenable } from '../schema/values.js';
import { Cursor } from './cursor.js';
import { expired, ItemError, StreamFailure, tooFewItems } from './errors.js';
import { Feeder } from './feeder.js';
import { FramedItems, type Wanted } from './framed-items.js';
import type { Batch, RunListener } from './framing/batch.js';
import { Step } from './framing/frame.js';
import type { Framer, FramingSetup } from './framing/framer.js';
import { LookAhead, type Verdict } from './look-ahead.js';
import type { StreamSettings } from './options.js';
import type { Plan } from './plan.js';
import type { RejectPolicy, Written } from './rejects.js';
import { ResumePoint } from './resume-point.js';
import type { Source } from './source/source.js';
import type { StreamStats } from './stats.js';
import { Added, type ValueMemory } from './unique/seen.js';
import { UniqueValues } from './unique/unique-values.js';

/** One stream: what to read, how, and where to keep the score. */
export interface Job extends Plan {
  readonly source: Source;
  readonly settings: StreamSettings;
  readonly stats: StreamStats;
  readonly rejects: RejectPolicy;
  readonly newColumns?: FramingSetup['newColumns'];
  /** For `unique`, if it is not to have one of its own. */
  readonly memory?: ValueMemory | undefined;
}

export const WAIT = Symbol('wait');
export const END = Symbol('end');

/**
 * Drives a stream. `poll` does all that needs no waiting, so an item that is already in memory costs no promise, and
 * nothing is validated ahead of the consumer unless the schema is async.
 */
export class Pump {
  readonly items: FramedItems;
  readonly cursor = new Cursor();
  readonly resumePoint: ResumePoint;
  readonly #rejects: RejectPolicy;
  readonly #settings: StreamSettings;
  readonly #stats: StreamStats;
  readonly #framer: Framer;
  readonly #watch: Watch;
  readonly #feeder: Feeder;
  readonly #unique: UniqueValues | undefined;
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
    const { source, settings, stats, newColumns } = job;
    this.#settings = settings;
    this.#stats = stats;
    this.#rejects = job.rejects;
    this.resumePoint = new ResumePoint(stats);
    this.#unique = settings.unique && new UniqueValues(settings.unique, job.memory);
    this.items = new FramedItems(
      job,
      settings,
      wanted,
      { isMidFile: source.isMidFile === true, newColumns },
      this.#unique,
    );
    this.#framer = this.items.framer;
    this.#watch = new Watch(
      settings,
      (limit) => expired(limit, settings[limit], stats.bytes),
      (reason) => this.#fail(reason),
    );
    this.#feeder = new Feeder(source, settings, this.#watch);
  }

  /**
   * Gives the next valid item; WAIT, after which `wait` must be called; or END, after which `finish` must. The clock is
   * read after a wait, and wherever the user's code has run: `wasAway` says that it may have since the last call.
   */
  poll(wasAway = true): unknown {
    const { items } = this;
    if ((wasAway || !items.isPure) && this.#watch.isLate) this.#fail(this.#watch.expired('timeout'));
    const batch = this.#batch;
    if (batch === undefined || !batch.isReady || this.#stats.items >= this.#nextStop) return this.#seek(false);
    const value = batch.build();
    if (items.builderIsAll && value !== GIVE_BACK && value !== INVALID && batch.isNew(this.#index)) {
      batch.advance();
      return this.#accept(value, true);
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
    if (!batch?.isReady || !(hear ? this.items.builderIsAll : this.items.isPure)) return;
    const stats = this.#stats;
    const count = batch.passValid(this.#settings.maxItems - stats.items, this.#index, hear);
    stats.items += count;
    stats.valid += count;
    stats.compiled += count;
  }

  /** Does what the builder has left of the framed item, if there is one, and goes on until an item is valid. */
  #seek(isFramed: boolean): unknown {
    this.#leaveBatch();
    try {
      let outcome = isFramed ? this.#validateFramed() : this.#next();
      for (; outcome === GIVE_BACK; outcome = this.#next()) this.#watch.checkDeadline();
      return outcome;
    } catch (error) {
      if (error instanceof StreamFailure && error.code === 'path_not_found' && this.#settings.path.length > 0) {
        this.#task = async () => this.#fail(Object.assign(error, { body: await this.#feeder.start() }));
        return WAIT;
      }
      this.#fail(error);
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
      this.#fail(error);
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
    if (failure?.reason instanceof ItemError) this.resumePoint.releaseError();
    if (failure) throw failure.reason;
  }

  stop(stoppedBy: NonNullable<StreamStats['stoppedBy']>): Promise<void> {
    if (this.#closed === undefined) {
      this.#stats.stoppedBy = stoppedBy;
      this.#leaveBatch();
      this.cursor.catchUp = undefined;
      // Set first, since cancelling runs the user's code, which may come back here.
      this.#closed = Promise.resolve();
      this.#watch.stop(END);
      this.#closed = this.#feeder.close();
    }
    return this.#closed;
  }

  /** The valid item that `poll` has just given, as it stood in the input. */
  get lastWritten(): Pick<Written, 'bytes'> & { key: string | undefined } {
    const queued = this.#lastQueued;
    if (queued) return { bytes: queued.bytes, key: queued.position.key };
    const { frame, window } = this.#framer;
    return { bytes: frame.bytesIn(window), key: frame.key };
  }

  /** The numbers of that item as they were written, if it may have lost digits of one. */
  get lastNumbers(): Numbered | undefined {
    if (!this.#lastQueued && !this.#framer.frame.mayHaveLargeNumber) return undefined;
    const { bytes, key } = this.lastWritten;
    const text = checkedText(bytes, 0, bytes.length);
    return MAY_BE_ROUNDED.test(text) ? numberEach(key === undefined ? text : `[null,${text}]`) : undefined;
  }

  /** Where the item is on which a callback of the schema threw, if that ended the stream. */
  get throwingItem(): Position | undefined {
    const isOwn = this.items.validator.isValidating && !this.#ahead.isSealed;
    return isOwn ? this.#written().position : this.#ahead.throwingItem;
  }

  /** Of the next item to be counted. */
  get #index(): number {
    return this.items.skipped + this.#stats.items;
  }

  #start(): void {
    this.#started = true;
    this.cursor.catchUp = () => this.#markFramed();
    this.#watch.start();
  }

  #fail(reason: unknown): void {
    if (this.#closed !== undefined) return;
    this.#failure = { reason };
    this.stop('error');
  }

  #markFramed(): void {
    if (this.#batch) this.items.mark(this.cursor, this.#stats.items - 1);
  }

  #leaveBatch(): void {
    this.#markFramed();
    this.#batch = undefined;
  }

  #lookAtClock(): void {
    const { turns } = this.#watch;
    if (this.#nextLook > 0 && turns.isDue(WORK_OF_ITEM * turns.items)) this.#task = () => turns.take();
    this.#nextLook = this.#index + turns.items;
    this.#nextStop = Math.min(this.#stats.items + turns.items, this.#settings.maxItems);
  }

  #end(): void {
    const failure = tooFewItems(this.#index, this.#settings, this.items.progress.bytes);
    if (failure) throw failure;
    this.stop('end');
  }

  // These four give a valid item, WAIT, END, or GIVE_BACK to go round again.

  #next(): unknown {
    if (this.#closed !== undefined) return END;
    if (!this.#started) this.#start();
    if (this.#index >= this.#nextLook && !this.#task) this.#lookAtClock();
    if (this.#task) return WAIT;
    return this.#ahead.length > 0 ? this.#nextQueued() : this.#nextFramed();
  }

  #nextFramed(): unknown {
    this.#lastQueued = undefined;
    const step = this.#stats.items < this.#settings.maxItems ? this.items.next(false) : undefined;
    if (step === Step.NeedMore) return WAIT;
    if (step === undefined) this.stop('maxItems');
    else if (step === Step.Done) this.#end();
    else if (step === Step.Pause) this.#task = () => this.#watch.wait(() => this.#framer.settle?.(), false);
    else if (!this.items.skip()) return this.#validateFramed();
    return GIVE_BACK;
  }

  #validateFramed(): unknown {
    const stats = this.#stats;
    const { value } = this.#framer.frame;
    if (value === INVALID && this.items.isPure && this.#rejects.ignores?.(stats.invalid + 1)) {
      stats.items++;
      stats.invalid++;
      if (this.#framer.mayGoOn?.()) this.resumePoint.lose();
      return GIVE_BACK;
    }
    const outcome = this.items.validator.validate();
    const { compiled } = this.items.validator;
    if (outcome instanceof Rejection) return this.#reject(outcome, this.#written(), compiled);
    if (outcome instanceof Deferred) {
      this.#ahead.add(this.#verdict(outcome));
      return GIVE_BACK;
    }
    const duplicate = this.#unique && this.#framedDuplicate(this.#unique);
    if (duplicate) return this.#reject(duplicate, this.#written(), compiled);
    if (this.#closed === undefined) this.#batch = this.#framer.batch;
    if (!this.#batch) this.items.mark(this.cursor, stats.items);
    return this.#accept(outcome, compiled);
  }

  #framedDuplicate(unique: UniqueValues): Rejection | undefined {
    const { frame, window } = this.#framer;
    const { joined, start, end, line } = frame;
    const offset = window.base + start;
    const entry = joined
      ? unique.add(joined.bytes, 0, joined.bytes.length, offset, line, this.#index)
      : unique.add(window.bytes, start, end, offset, line, this.#index);
    return entry === Added.New ? undefined : unique.rejection(entry, this.#written());
  }

  #nextQueued(): unknown {
    const verdict = this.#ahead.take();
    if (verdict) {
      const { outcome, written, compiled } = verdict;
      this.#lastQueued = written;
      if (outcome instanceof Rejection) return this.#reject(outcome, written, compiled);
      const { index, line, offset, key } = written.position;
      const entry = this.#unique?.add(written.bytes, 0, written.bytes.length, offset, line, index) ?? Added.New;
      if (this.#unique && entry !== Added.New)
        return this.#reject(this.#unique.rejection(entry, written), written, compiled);
      this.cursor.set(index, line, offset, key, written.origin);
      return this.#accept(outcome, compiled);
    }
    this.#readAhead();
    this.#task = () => this.#watch.wait(() => this.#ahead.whenReady(), false);
    return WAIT;
  }

  /** Uses only what is in the window: waiting for the source would hold up the items that are under way. */
  #readAhead(): void {
    const ahead = this.#ahead;
    const room = Math.min(this.#settings.highWaterMark, this.#settings.maxItems - this.#stats.items);
    try {
      while (ahead.length < room && !ahead.isSealed && this.items.next(true) === Step.Item) {
        ahead.add(this.#verdict(this.items.validator.validate()));
      }
    } catch (error) {
      ahead.addThrown(error, this.items.validator.isValidating ? this.#written().position : undefined);
    }
  }

  #written(): Written {
    return this.items.written(this.#stats.items + this.#ahead.length);
  }

  /** The window stays as it is while verdicts are queued, so their bytes need no copy. */
  #verdict(outcome: unknown): Verdict {
    return { outcome, written: this.#written(), compiled: this.items.validator.compiled };
  }

  #accept(value: unknown, compiled: boolean): unknown {
    const stats = this.#stats;
    stats.items++;
    stats.valid++;
    if (compiled) stats.compiled++;
    return value;
  }

  #reject(rejection: Rejection, written: Written, compiled: boolean): typeof GIVE_BACK {
    const stats = this.#stats;
    stats.items++;
    stats.invalid++;
    if (compiled) stats.compiled++;
    if (written.mayGoOn) this.resumePoint.lose();
    const enforce = (): void => this.#rejects.enforce?.(rejection, written, stats.invalid);
    if (this.#settings.onError === 'throw' && !this.#settings.onInvalid) this.resumePoint.holdError();
    let answer: unknown;
    try {
      answer = this.#rejects.report(rejection, written);
    } catch (error) {
      this.resumePoint.lose();
      throw error;
    }
    if (isThenable(answer)) {
      const heard = Promise.resolve(answer);
      // Not left to the task: if the stream is aborted first, nobody waits for it.
      heard.catch(() => this.resumePoint.lose());
      this.#task = () => this.#watch.wait(() => heard, false).then(enforce);
    } else enforce();
    return GIVE_BACK;
  }
}
