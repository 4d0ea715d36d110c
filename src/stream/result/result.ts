import type { ValError } from '../../schema/error.js';
import { ignore, isThenable } from '../../schema/values.js';
import type { InvalidItem } from '../errors.js';
import type { Cursor, Sourced, StreamPosition } from '../pump/cursor.js';
import type { Wanted } from '../pump/item-validator.js';
import { END, type Job, Pump, WAIT } from '../pump/pump.js';
import { Rejects } from '../pump/rejects.js';
import type { ResumePoint } from '../pump/resume-point.js';
import { type Stage, StagedPump } from '../pump/staged-pump.js';
import type { StreamStats } from '../pump/stats.js';
import { type BatchOptions, batchesOf, fill } from './batches.js';
import { type JSONStreamOptions, jsonStreamOf, type ResponseOptions, responseOf } from './json-output.js';

const DONE: IteratorReturnResult<undefined> = Object.freeze({ done: true, value: undefined });

/** By hand, because each step of an `async function*` costs more than reading a small item. */
class ItemIterator<T> implements AsyncIterableIterator<T> {
  readonly #pump: Pump;
  /** Calls that have had to wait. Later ones queue behind them. */
  #waiting = 0;
  #lastWait: Promise<unknown> | undefined;

  constructor(pump: Pump) {
    this.#pump = pump;
  }

  next(): Promise<IteratorResult<T, undefined>> {
    const outcome = this.#waiting > 0 ? undefined : this.#pump.poll();
    if (this.#waiting === 0 && outcome !== WAIT && outcome !== END) {
      return Promise.resolve({ done: false, value: outcome as T });
    }
    const result = this.#nextAfterWait(this.#waiting++ > 0 ? this.#lastWait : undefined, outcome);
    this.#lastWait = result;
    return result;
  }

  async #nextAfterWait(earlier: Promise<unknown> | undefined, first: unknown): Promise<IteratorResult<T, undefined>> {
    const pump = this.#pump;
    try {
      if (earlier) await earlier.catch(ignore);
      let outcome = earlier ? pump.poll() : first;
      for (; outcome === WAIT; outcome = pump.poll()) await pump.wait();
      if (outcome !== END) return { done: false, value: outcome as T };
      await pump.finish();
      return DONE;
    } finally {
      this.#waiting--;
    }
  }

  async return(): Promise<IteratorResult<T, undefined>> {
    await this.#pump.stop('consumer');
    return DONE;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }
}

/**
 * Hands over the items that are in memory. Gives WAIT, END, or the promise that `use` has returned. Apart from the async
 * functions that call it, since V8 is slow to optimise a loop in those.
 */
function useReady<T>(pump: Pump, use: (item: T) => unknown): unknown {
  for (;;) {
    const outcome = pump.poll();
    if (outcome === WAIT || outcome === END) return outcome;
    const answer = use(outcome as T);
    if (isThenable(answer)) return answer;
  }
}

/** What a result shares with those that `filter`, `map` and `withSource` make of it. */
interface Reading {
  readonly job: Job & { readonly rejects: Rejects };
  readonly errors: InvalidItem[];
  /** Not the pump, whose buffers should go once it has stopped. */
  cursor?: Cursor;
  resumePoint?: ResumePoint;
}

export function resultOf(job: Omit<Job, 'rejects'>, hasOnError: boolean): StreamResult<unknown, unknown, unknown> {
  const errors: InvalidItem[] = [];
  return new StreamResult({ job: { rejects: new Rejects(job.settings, errors, hasOnError), ...job }, errors }, []);
}

function assertFunction(method: string, given: unknown, example: string): void {
  if (typeof given !== 'function')
    throw new TypeError(`${method} takes a function, which is called for each item: ${method}((item) => ${example})`);
}

/**
 * The valid items of a stream, in order. It can be read once, and reads nothing until then. `Labels` is what
 * `withSource` tells of an item beside its text and place.
 */
export class StreamResult<
  T,
  Envelope = undefined,
  Header = undefined,
  Failure extends ValError = ValError,
  Labels = unknown,
> implements AsyncIterable<T>
{
  /** Live. */
  readonly stats: StreamStats;
  /** Under `onError: 'collect'`, the first `maxCollected` invalid items. */
  readonly errors: InvalidItem<Failure>[];
  readonly #reading: Reading;
  readonly #job: Reading['job'];
  readonly #stages: readonly Stage[];

  constructor(reading: Reading, stages: readonly Stage[]) {
    this.#reading = reading;
    this.#job = reading.job;
    this.#stages = stages;
    this.stats = reading.job.stats;
    this.errors = reading.errors as InvalidItem<Failure>[];
  }

  /** What the `envelope` schema made of the rest of the document, once that has ended. */
  get envelope(): Envelope | undefined {
    return this.#job.surroundings?.envelope as Envelope | undefined;
  }

  /** What the `header` schema made of what precedes the collection, from before the first item. */
  get header(): Header | undefined {
    return this.#job.surroundings?.header as Header | undefined;
  }

  /** Of the item that was delivered last. */
  get position(): StreamPosition | undefined {
    return this.#reading.cursor?.position;
  }

  /** How many items are done with: skipped, delivered or reported invalid. Pass it as `skipItems` to go on. */
  get resumeAt(): number {
    // Not the count so far: a stream that fails while it skips must not send the next one back.
    return this.#job.settings.skipItems + (this.#reading.resumePoint?.count ?? 0);
  }

  #claim(wanted: Wanted): Pump {
    if (this.#reading.cursor)
      throw new TypeError('A stream can be read only once. Keep its items with toArray(), or open it again');
    const pump = this.#stages.length > 0 ? new StagedPump(this.#job, this.#stages) : new Pump(this.#job, wanted);
    this.#reading.cursor = pump.ledger.cursor;
    this.#reading.resumePoint = pump.ledger.resumePoint;
    return pump;
  }

  #through<Item>(stage: Stage): StreamResult<Item, Envelope, Header, Failure, Labels> {
    return new StreamResult(this.#reading, [...this.#stages, stage]);
  }

  /** The same stream with only the items that `keep` accepts. It waits only if `keep` returns a promise. */
  filter<Kept extends T>(keep: (item: T) => item is Kept): StreamResult<Kept, Envelope, Header, Failure, Labels>;
  filter(keep: (item: T) => unknown): StreamResult<T, Envelope, Header, Failure, Labels>;
  filter(keep: (item: T) => unknown): StreamResult<T, Envelope, Header, Failure, Labels> {
    assertFunction('filter', keep, 'item.active');
    return this.#through({ kind: 'filter', run: keep });
  }

  /** The same stream with what `change` makes of each item. It waits only if `change` returns a promise. */
  map<Changed>(change: (item: T) => Changed): StreamResult<Awaited<Changed>, Envelope, Header, Failure, Labels> {
    assertFunction('map', change, 'item.id');
    return this.#through({ kind: 'map', run: change });
  }

  /** The same stream with each item beside its text, as that was written, and its place. */
  withSource(): StreamResult<Sourced<T> & Labels, Envelope, Header, Failure, Labels> {
    return this.#through({ kind: 'source' });
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<T> {
    return new ItemIterator(this.#claim('items'));
  }

  async toArray(): Promise<T[]> {
    const pump = this.#claim('items');
    const items: T[] = [];
    await fill(pump, items, Number.POSITIVE_INFINITY);
    await pump.finish();
    pump.ledger.resumePoint.release();
    return items;
  }

  /** Calls `use` for each item. It waits only if `use` returns a promise, so an item costs no promise. */
  async forEach(use: (item: T) => unknown): Promise<StreamStats> {
    assertFunction('forEach', use, 'save(item)');
    const pump = this.#claim('items');
    try {
      for (let pause = useReady(pump, use); pause !== END; pause = useReady(pump, use)) {
        await (pause === WAIT ? pump.wait() : pause);
      }
    } catch (error) {
      await pump.stop('consumer');
      throw error;
    }
    await pump.finish();
    return this.stats;
  }

  /** Validates everything and yields nothing, so it need not build the items, unless `filter` or `map` wants them. */
  async drain(): Promise<StreamStats> {
    const pump = this.#claim('verdicts');
    while (pump.pass() === WAIT) await pump.wait();
    await pump.finish();
    return this.stats;
  }

  /** Arrays of `size` items. The last is shorter, and so is one that has waited for `within`. */
  batches(size: number, options: BatchOptions = {}): AsyncIterable<T[]> {
    return batchesOf(() => this.#claim('items'), this.#job.rejects, size, options);
  }

  toReadableStream(): ReadableStream<T> {
    const pump = this.#claim('items');
    const items = new ItemIterator<T>(pump);
    let cancelled = false;
    const source: UnderlyingDefaultSource<T> = {
      pull: async (controller) => {
        const step = await items.next();
        if (cancelled && !step.done) pump.ledger.resumePoint.lose();
        if (cancelled) return;
        if (step.done) controller.close();
        else controller.enqueue(step.value);
      },
      cancel: async () => {
        cancelled = true;
        pump.ledger.resumePoint.loseError();
        await items.return();
      },
    };
    // An error empties a stream's queue, so no item may wait in one.
    return new ReadableStream(source, { highWaterMark: 0 });
  }

  /** The items as the bytes of NDJSON or of an array. A failed stream errors it, and an array is then left open. */
  toJSONStream(options: JSONStreamOptions = {}): ReadableStream<Uint8Array> {
    return jsonStreamOf(() => this.#claim('json'), options);
  }

  /**
   * A `Response` with the body of `toJSONStream`. It waits for the first valid item or the end, and rejects if the
   * stream fails before then, while a status can still be chosen. A later failure errors the body.
   */
  toResponse(options: ResponseOptions = {}): Promise<Response> {
    return responseOf(() => this.#claim('json'), options);
  }

  /** Writes every item and closes `destination`. A failed stream aborts it, after the items before the failure. */
  async pipeTo(destination: WritableStream<T>): Promise<void> {
    if (typeof destination?.getWriter !== 'function') {
      const source = Object(destination).writableObjectMode ? 'result' : 'result.toJSONStream()';
      throw new TypeError(`pipeTo takes a web WritableStream. For a Node stream, use pipeline(${source}, writable)`);
    }
    const writer = destination.getWriter();
    try {
      const pump = this.#claim('items');
      const items = new ItemIterator<T>(pump);
      writer.closed.catch(() => items.return());
      let isWriting = false;
      try {
        for await (const item of items) {
          isWriting = true;
          await writer.write(item);
          isWriting = false;
        }
      } catch (error) {
        // A destination that has failed refuses a write without its sink having seen the item.
        if (isWriting) pump.ledger.resumePoint.lose();
        await writer.abort(error).catch(ignore);
        throw error;
      }
      // If the destination failed during a wait for the source, its own error is the one to throw.
      await (this.stats.stoppedBy === 'consumer' ? writer.closed : writer.close());
    } finally {
      writer.releaseLock();
    }
  }
}
