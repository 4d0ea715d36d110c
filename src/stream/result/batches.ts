import { readCount, readDuration } from '../../limits/units.js';
import { LONGEST_DELAY } from '../../limits/watch.js';
import { readOwnOptions } from '../../schema/options.js';
import { END, type Pump, WAIT } from '../pump/pump.js';
import type { Rejects } from '../pump/rejects.js';

export interface BatchOptions {
  /** A batch whose first item has waited this long is delivered short: milliseconds, or a duration such as `'2s'`. */
  within?: number | string | undefined;
}

const NEVER = Number.POSITIVE_INFINITY;

/**
 * Adds items to `batch` until it has `size`, the first has waited `within`, or the stream ends. They are held until
 * released. Gives END, or the wait that it has left running, which must be over before the next `poll`.
 */
export async function fill(
  pump: Pump,
  batch: unknown[],
  size: number,
  within = NEVER,
): Promise<typeof END | { wait: Promise<void> } | undefined> {
  let due = NEVER;
  // A timer alone would not do: a source that is always ready never lets one run.
  while (batch.length < size && (due === NEVER || performance.now() < due)) {
    const outcome = pump.poll(batch.length === 0);
    if (outcome === END) return END;
    if (outcome === WAIT) {
      const wait = pump.wait();
      if (await (due === NEVER ? wait : outlasts(wait, due))) return { wait };
    } else if (batch.push(outcome) === 1) {
      pump.ledger.resumePoint.hold();
      // Under 0 too, the items that are ready go together.
      due = performance.now() + Math.max(within, 1);
    }
  }
  return undefined;
}

function outlasts(wait: Promise<void>, due: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, Math.max(0, Math.min(Math.ceil(due - performance.now()), LONGEST_DELAY)), true);
    wait.then(() => {
      clearTimeout(timer);
      resolve(false);
    });
  });
}

async function* generate<T>(
  pump: Pump,
  rejects: Rejects,
  size: number,
  within: number,
): AsyncGenerator<T[], undefined> {
  for (let stop: Awaited<ReturnType<typeof fill>>; stop !== END; ) {
    const batch: T[] = [];
    stop = await fill(pump, batch, size, within);
    const wait = stop === END ? undefined : stop?.wait;
    if (wait) {
      // `resumeAt` is stored with a batch, so it must not count an item whose `onInvalid` may yet fail.
      await Promise.race([wait, rejects.lastCall]).catch(() => wait);
      pump.pauseTimers(true);
    }
    pump.ledger.resumePoint.release();
    // The items before an error are delivered before it.
    if (batch.length > 0) yield batch;
    if (wait) {
      pump.pauseTimers(false);
      await wait;
    }
  }
  await pump.finish();
}

/** `claim` is called once the arguments have been found good. */
export function batchesOf<T>(
  claim: () => Pump,
  rejects: Rejects,
  size: number,
  options: BatchOptions,
): AsyncIterable<T[]> {
  readCount('The size of a batch', size, 1);
  const { within = NEVER } = readOwnOptions(options, ['within']);
  const longest = readDuration('within', within);
  const pump = claim();
  const batches = generate<T>(pump, rejects, size, longest);
  const iterator: AsyncIterableIterator<T[]> = {
    next: () => batches.next(),
    // Not the generator's own, which would wait for a stalled read, and does nothing before the first.
    return: () => pump.stop('consumer').then(() => batches.return(undefined)),
    [Symbol.asyncIterator]: () => iterator,
  };
  return iterator;
}
