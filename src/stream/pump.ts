import { builderFor, type ItemBuilder, skipperFor } from '../compile/compiler.js';
import { Watch } from '../limits/watch.js';
import type { Position } from '../scan/window.js';
import { GIVE_BACK, INVALID } from '../schema/acceleration.js';
import { Deferred, Rejection } from '../schema/interpret/interpreter.js';
import type { Node } from '../schema/node.js';
import { isThenable } from '../schema/values.js';
import { Cursor, pathTo, type StreamPosition } from './cursor.js';
import { expired, type ItemPosition, StreamFailure, tooFewItems } from './errors.js';
import { Feeder } from './feeder.js';
import type { Batch } from './framing/batch.js';
import { Step } from './framing/frame.js';
import type { Framer, FramingSetup } from './framing/framer.js';
import type { Anchor } from './framing/joined-text.js';
import { ItemValidator } from './item-validator.js';
import { LookAhead, type Verdict } from './look-ahead.js';
import type { StreamSettings } from './options.js';
import type { Plan } from './plan.js';
import type { RejectPolicy, Written } from './rejects.js';
import type { Source } from './source/source.js';
import type { StreamStats } from './stats.js';

/** One stream: what to read, how, and where to keep the score. */
export interface Job extends Plan {
  readonly source: Source;
  readonly settings: StreamSettings;
  readonly stats: StreamStats;
  readonly rejects: RejectPolicy;
  readonly newColumns?: FramingSetup['newColumns'];
}

export const WAIT = Symbol('wait');
export const END = Symbol('end');

/**
 * Drives a stream. `poll` does all that needs no waiting, so an item that is already in memory costs no promise, and
 * nothing is validated ahead of the consumer unless the schema is async.
 */
export class Pump {
  /** How many items `skipItems` has passed over. */
  skipped = 0;
  readonly #job: Job;
  readonly #builds: boolean;
  readonly #settings: StreamSettings;
  readonly #stats: StreamStats;
  readonly #framer: Framer;
  readonly #watch: Watch;
  readonly #feeder: Feeder;
  readonly #ahead = new LookAhead();
  readonly #cursor = new Cursor();
  readonly #validators = new Map<Node, ItemValidator>();
  #validator: ItemValidator;
  /** Whether what the builder gives is the finished item. */
  #builderIsAll = false;
  /** Stands in for the builder while items are skipped. */
  #skipper: ItemBuilder | undefined;
  /** Set after a valid item, if the next ones need nothing but taking from this batch. The frame is then the cursor. */
  #directBatch: Batch | undefined;
  #started = false;
  #lastQueued: Written | undefined;
  /** What `wait` has to do, if it is not to read. */
  #task: (() => unknown) | undefined;
  /** An error that the consumer has yet to get. */
  #failure: { reason: unknown } | undefined;
  #closed: Promise<void> | undefined;

  /** Unless it `builds`, the valid items that it gives may be hollow. */
  constructor(job: Job, builds: boolean) {
    const { item, source, settings, stats } = job;
    const builder = builderFor(item, builds);
    this.#job = job;
    this.#builds = builds;
    this.#settings = settings;
    this.#stats = stats;
    this.#framer = job.makeFramer({
      maxItemBytes: settings.maxItemBytes,
      maxDepth: settings.maxDepth,
      isMidFile: source.isMidFile === true,
      builder,
      newColumns: job.newColumns,
      useSchema: (next) => this.#useSchema(next),
    });
    if (settings.skipItems > 0) this.#skipper = skipperFor(item);
    this.#validator = this.#useSchema(item);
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
    const value = batch.build();
    if (value !== GIVE_BACK && value !== INVALID) {
      batch.advance();
      return this.#accept(value, true);
    }
    this.#leaveBatch();
    batch.advance();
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
    this.#leaveBatch();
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
      if (error instanceof StreamFailure && error.code === 'path_not_found' && this.#settings.path.length > 0) {
        this.#task = async () => this.#fail(Object.assign(error, { body: await this.#feeder.start() }));
        return WAIT;
      }
      this.#fail(error);
    }
    return END;
  }

  async wait(): Promise<void> {
    const task = this.#task;
    this.#task = undefined;
    try {
      if (task) await task();
      else await this.#feeder.feed(this.#framer.input ?? this.#framer.window);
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
      this.#leaveBatch();
      // Set first, since cancelling runs the user's code, which may come back here.
      this.#closed = Promise.resolve();
      this.#watch.stop(END);
      this.#closed = this.#feeder.close();
    }
    return this.#closed;
  }

  /** For an invalid item that is being reported: where its text stood in the input. */
  anchorsOf({ position: { line, offset }, anchors }: Written): readonly Anchor[] {
    const { window } = this.#framer;
    return anchors ?? [{ ...window.spot(offset - window.base, line), at: 0 }];
  }

  /** Of the latest valid item. */
  get position(): StreamPosition | undefined {
    if (this.#directBatch) this.#markFramed(-1);
    return this.#cursor.position;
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
    return { bytes: frame.bytesIn(window), key: frame.key };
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

  #useSchema(item: Node): ItemValidator {
    const { key } = this.#job;
    const validator =
      this.#validators.get(item) ??
      new ItemValidator(this.#framer, item, key, builderFor(item, this.#builds), this.#settings.maxDepth);
    this.#validators.set(item, validator);
    this.#validator = validator;
    this.#builderIsAll = !validator.builder?.rest && !key;
    const builder = this.#skipper ?? validator.builder;
    if (builder) this.#framer.batch?.use(builder);
    return validator;
  }

  /** `shift` is -1 if the framed item has been counted already. */
  #markFramed(shift: number): void {
    const { frame, window } = this.#framer;
    this.#cursor.set(
      this.skipped + this.#stats.items + shift,
      frame.line,
      window.base + frame.start,
      frame.key,
      frame.origin,
    );
  }

  #leaveBatch(): void {
    if (this.#directBatch) this.#markFramed(-1);
    this.#directBatch = undefined;
  }

  #frameNext(holdsWindow: boolean): Step {
    const framer = this.#framer;
    if (!framer.batch?.isReady) return framer.next(holdsWindow);
    framer.frame.value = framer.batch.take();
    framer.frame.flaw = undefined;
    return Step.Item;
  }

  #skipFramed(): void {
    const { batch } = this.#framer;
    const { skipItems } = this.#settings;
    this.skipped++;
    if (batch?.isReady) this.skipped += batch.passValid(skipItems - this.skipped);
    if (this.skipped < skipItems) return;
    this.#skipper = undefined;
    if (this.#validator.builder) batch?.use(this.#validator.builder);
  }

  #end(): void {
    const count = this.skipped + this.#stats.items;
    if (count < this.#settings.minItems) throw tooFewItems(count, this.#settings.minItems, this.progress.bytes);
    this.stop('end');
  }

  // These three give a valid item, WAIT, or GIVE_BACK to go round again.

  #nextFramed(): unknown {
    this.#lastQueued = undefined;
    const step = this.#stats.items < this.#settings.maxItems ? this.#frameNext(false) : undefined;
    if (step === Step.NeedMore) return WAIT;
    if (step === undefined) this.stop('maxItems');
    else if (step === Step.Done) this.#end();
    else if (step === Step.Pause) this.#task = () => this.#watch.wait(() => this.#framer.settle?.(), false);
    else if (this.skipped < this.#settings.skipItems) this.#skipFramed();
    else return this.#validateFramed();
    return GIVE_BACK;
  }

  #validateFramed(): unknown {
    const stats = this.#stats;
    const { value } = this.#framer.frame;
    if (this.#builderIsAll && value !== GIVE_BACK) {
      if (value !== INVALID) {
        // A deadline is looked at before every item.
        if (this.#settings.timeout === Number.POSITIVE_INFINITY) this.#directBatch = this.#framer.batch;
        else this.#markFramed(0);
        return this.#accept(value, true);
      }
      if (this.#job.rejects.ignores?.(stats.invalid + 1)) {
        stats.items++;
        stats.invalid++;
        return GIVE_BACK;
      }
    }
    const outcome = this.#validator.validate();
    const { compiled } = this.#validator;
    if (outcome instanceof Rejection) return this.#reject(outcome, this.#written(), compiled);
    if (outcome instanceof Deferred) {
      this.#ahead.add(this.#verdict(outcome));
      return GIVE_BACK;
    }
    this.#markFramed(0);
    return this.#accept(outcome, compiled);
  }

  #nextQueued(): unknown {
    const verdict = this.#ahead.take();
    if (verdict) {
      const { outcome, written, compiled } = verdict;
      this.#lastQueued = written;
      if (outcome instanceof Rejection) return this.#reject(outcome, written, compiled);
      const { index, line, offset, key } = written.position;
      this.#cursor.set(index, line, offset, key, written.origin);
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
      while (ahead.length < room && !ahead.isSealed && this.#frameNext(true) === Step.Item) {
        ahead.add(this.#verdict(this.#validator.validate()));
      }
    } catch (error) {
      ahead.addThrown(error, this.#validator.isValidating ? this.#written().position : undefined);
    }
  }

  #written(): Written {
    const { frame, window } = this.#framer;
    const { key, origin } = frame;
    const index = this.skipped + this.#stats.items + this.#ahead.length;
    const position: ItemPosition = { index, line: frame.line, offset: window.base + frame.start };
    if (key !== undefined) position.key = key;
    if (this.#job.namesPaths) position.path = pathTo(origin, index, key);
    return {
      position,
      origin,
      anchors: frame.joined?.anchors,
      bytes: frame.bytesIn(window),
      parsed: this.#validator.parsed,
      value: this.#validator.input,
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
    const enforce = (): void => this.#job.rejects.enforce?.(rejection, written, stats.invalid);
    const answer = this.#job.rejects.report(rejection, written);
    if (isThenable(answer)) {
      const heard = Promise.resolve(answer);
      // If the stream is aborted first, nobody waits for it.
      heard.catch(() => {});
      this.#task = () => this.#watch.wait(() => heard, false).then(enforce);
    } else enforce();
    return GIVE_BACK;
  }
}
