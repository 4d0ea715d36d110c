import { builderFor } from '../compile/compiler.js';
import { Watch } from '../limits/watch.js';
import type { Position } from '../scan/window.js';
import { GIVE_BACK, INVALID } from '../schema/acceleration.js';
import { Deferred, Rejection } from '../schema/interpret/interpreter.js';
import { isThenable } from '../schema/values.js';
import type { Envelope } from './envelope.js';
import { expired } from './errors.js';
import { Feeder } from './feeder.js';
import type { Batch } from './framing/batch.js';
import { Step } from './framing/frame.js';
import type { Framer } from './framing/framer.js';
import { ItemValidator } from './item-validator.js';
import { LookAhead, type Verdict } from './look-ahead.js';
import type { StreamSettings } from './options.js';
import type { Plan } from './plan.js';
import type { RejectPolicy, Written } from './rejects.js';
import type { Source } from './source/source.js';

export interface StreamStats {
  /** Always `valid + invalid`. */
  items: number;
  valid: number;
  invalid: number;
  /** Bytes read so far, inflated and as UTF-8. */
  bytes: number;
  /** Items that were read by generated code. */
  compiled: number;
  /** Unset until the stream has ended. */
  stoppedBy: 'end' | 'maxItems' | 'consumer' | 'error' | undefined;
}

export function emptyStats(): StreamStats {
  return { items: 0, valid: 0, invalid: 0, bytes: 0, compiled: 0, stoppedBy: undefined };
}

/** One stream: what to read, how, and where to keep the score. */
export interface Job extends Plan {
  readonly source: Source;
  readonly settings: StreamSettings;
  readonly stats: StreamStats;
  readonly rejects: RejectPolicy;
}

export const WAIT = Symbol('wait');
export const END = Symbol('end');

/**
 * Drives a stream. `poll` does all that needs no waiting, so an item that is already in memory costs no promise, and
 * nothing is validated ahead of the consumer unless the schema is async.
 */
export class Pump {
  readonly #settings: StreamSettings;
  readonly #stats: StreamStats;
  readonly #framer: Framer;
  readonly #validator: ItemValidator;
  readonly #rejects: RejectPolicy;
  readonly #watch: Watch;
  readonly #feeder: Feeder;
  readonly #envelope: Envelope | undefined;
  readonly #ahead = new LookAhead();
  /** Whether what the builder gives is the finished item. */
  readonly #builderIsAll: boolean;
  /** Set after a valid item, if the next ones need nothing but taking from this batch. */
  #directBatch: Batch | undefined;
  #started = false;
  #lastQueued: Written | undefined;
  /** What `wait` has to do, if it is not to read. */
  #task: (() => unknown) | undefined;
  /** An error that the consumer has yet to get. */
  #failure: { reason: unknown } | undefined;
  #closed: Promise<void> | undefined;

  /** Unless it `builds`, the valid items that it gives may be hollow. */
  constructor({ item, key, envelope, source, settings, makeFramer, stats, rejects }: Job, builds: boolean) {
    const builder = builderFor(item, builds);
    this.#settings = settings;
    this.#stats = stats;
    this.#framer = makeFramer({
      maxItemBytes: settings.maxItemBytes,
      maxDepth: settings.maxDepth,
      isMidFile: source.isMidFile === true,
      builder,
    });
    this.#validator = new ItemValidator(this.#framer, item, key, builder, settings.maxDepth);
    this.#builderIsAll = !builder?.rest && !key;
    this.#envelope = envelope;
    this.#rejects = rejects;
    this.#watch = new Watch(
      settings,
      (limit) => expired(limit, settings[limit], stats.bytes),
      (reason) => this.#fail(reason),
    );
    this.#feeder = new Feeder(source, settings, this.#watch);
  }

  /** Gives the next valid item; WAIT, after which `wait` must be called; or END, after which `finish` must. */
  poll(): unknown {
    const batch = this.#directBatch;
    const stats = this.#stats;
    if (batch === undefined || !batch.isReady || stats.items >= this.#settings.maxItems) return this.#pollFully(false);
    const value = batch.take();
    if (value !== GIVE_BACK && value !== INVALID) return this.#accept(value, true);
    this.#framer.frame.value = value;
    return this.#pollFully(true);
  }

  /** Like `poll` for a consumer that wants no items. It gives only WAIT or END. */
  pass(): typeof WAIT | typeof END {
    const stats = this.#stats;
    for (;;) {
      const batch = this.#directBatch;
      const count = batch?.isReady ? batch.passValid(this.#settings.maxItems - stats.items) : 0;
      stats.items += count;
      stats.valid += count;
      stats.compiled += count;
      const outcome = this.poll();
      if (outcome === WAIT || outcome === END) return outcome;
    }
  }

  #pollFully(isFramed: boolean): unknown {
    this.#directBatch = undefined;
    try {
      const first = isFramed ? this.#validateFramed() : GIVE_BACK;
      if (first !== GIVE_BACK) return first;
      while (this.#closed === undefined) {
        if (!this.#started) this.#start();
        this.#watch.checkDeadline();
        if (this.#task) return WAIT;
        const outcome = this.#ahead.length > 0 ? this.#nextQueued() : this.#nextFramed();
        if (outcome !== GIVE_BACK) return outcome;
      }
    } catch (error) {
      this.#fail(error);
    }
    return END;
  }

  async wait(): Promise<void> {
    const task = this.#task;
    this.#task = undefined;
    try {
      if (task) await task();
      else await this.#feeder.feed(this.#framer.window);
      this.#stats.bytes = this.#feeder.bytes;
    } catch (error) {
      this.#fail(error);
    }
  }

  /** Resolves once the source is tidied away, or rejects with what ended the stream. */
  async finish(): Promise<void> {
    const failure = this.#failure;
    this.#failure = undefined;
    await this.#closed;
    if (failure) throw failure.reason;
  }

  stop(stoppedBy: NonNullable<StreamStats['stoppedBy']>): Promise<void> {
    if (this.#closed === undefined) {
      this.#stats.stoppedBy = stoppedBy;
      this.#directBatch = undefined;
      // Set first, since cancelling runs the user's code, which may come back here.
      this.#closed = Promise.resolve();
      this.#watch.stop(END);
      this.#closed = this.#feeder.close();
    }
    return this.#closed;
  }

  /** How much of the text has been gone through, which is less than has been read. */
  get progress(): { bytes: number; lineEnds: number } {
    const { base, at, line } = this.#framer.window;
    return { bytes: base + at, lineEnds: line - 1 };
  }

  /** The valid item that `poll` has just given, as it stood in the input. */
  get lastWritten(): Pick<Written, 'bytes'> & { key: string | undefined } {
    const queued = this.#lastQueued;
    if (queued) return { bytes: queued.bytes, key: queued.position.key };
    const { frame, window } = this.#framer;
    return { bytes: window.bytes.subarray(frame.start, frame.end), key: frame.key };
  }

  /** Where the item is on which a callback of the schema threw, if that ended the stream. */
  get throwingItem(): Position | undefined {
    const isOwn = this.#validator.isValidating && !this.#ahead.isSealed;
    return isOwn ? this.#written().position : this.#ahead.throwingItem;
  }

  #start(): void {
    this.#started = true;
    this.#watch.start();
  }

  #fail(reason: unknown): void {
    if (this.#closed !== undefined) return;
    this.#failure = { reason };
    this.stop('error');
  }

  #frameNext(): Step {
    const framer = this.#framer;
    if (!framer.batch?.isReady) return framer.next();
    framer.frame.value = framer.batch.take();
    framer.frame.flaw = undefined;
    return Step.Item;
  }

  // These three give a valid item, WAIT, or GIVE_BACK to go round again.

  #nextFramed(): unknown {
    const stats = this.#stats;
    this.#lastQueued = undefined;
    const limited = stats.items >= this.#settings.maxItems;
    const step = limited ? Step.Done : this.#frameNext();
    if (step === Step.NeedMore) return WAIT;
    if (step === Step.Done) {
      const envelope = limited ? undefined : this.#envelope;
      if (envelope) this.#task = () => this.#watch.wait(() => envelope.validate(), false).then(() => this.stop('end'));
      else this.stop(limited ? 'maxItems' : 'end');
      return GIVE_BACK;
    }
    return this.#validateFramed();
  }

  #validateFramed(): unknown {
    const stats = this.#stats;
    const { value } = this.#framer.frame;
    if (this.#builderIsAll && value !== GIVE_BACK) {
      if (value !== INVALID) {
        // A deadline is looked at before every item.
        if (this.#settings.timeout === Number.POSITIVE_INFINITY) this.#directBatch = this.#framer.batch;
        return this.#accept(value, true);
      }
      if (this.#rejects.ignores?.(stats.invalid + 1)) {
        stats.items++;
        stats.invalid++;
        return GIVE_BACK;
      }
    }
    const outcome = this.#validator.validate();
    const { compiled } = this.#validator;
    if (outcome instanceof Rejection) return this.#reject(outcome, this.#written(), compiled);
    if (!(outcome instanceof Deferred)) return this.#accept(outcome, compiled);
    this.#ahead.add(this.#verdict(outcome));
    return GIVE_BACK;
  }

  #nextQueued(): unknown {
    const verdict = this.#ahead.take();
    if (verdict) {
      const { outcome, written, compiled } = verdict;
      this.#lastQueued = written;
      return outcome instanceof Rejection ? this.#reject(outcome, written, compiled) : this.#accept(outcome, compiled);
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
      while (ahead.length < room && !ahead.isSealed && this.#frameNext() === Step.Item) {
        ahead.add(this.#verdict(this.#validator.validate()));
      }
    } catch (error) {
      ahead.addThrown(error, this.#validator.isValidating ? this.#written().position : undefined);
    }
  }

  #written(): Written {
    const { frame, window } = this.#framer;
    const index = this.#stats.items + this.#ahead.length;
    const position = { index, line: frame.line, offset: window.base + frame.start };
    return {
      position: frame.key === undefined ? position : { ...position, key: frame.key },
      bytes: window.bytes.subarray(frame.start, frame.end),
      parsed: this.#validator.parsed,
    };
  }

  /** The window stays as it is while verdicts are queued, so their bytes need no copy. */
  #verdict(outcome: unknown): Verdict {
    return { outcome, written: this.#written(), compiled: this.#validator.compiled };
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
    const enforce = (): void => this.#rejects.enforce?.(rejection, written.position, stats.invalid);
    const answer = this.#rejects.report(rejection, written);
    if (isThenable(answer)) {
      const heard = Promise.resolve(answer);
      // If the stream is aborted first, nobody waits for it.
      heard.catch(() => {});
      this.#task = () => this.#watch.wait(() => heard, false).then(enforce);
    } else enforce();
    return GIVE_BACK;
  }
}
