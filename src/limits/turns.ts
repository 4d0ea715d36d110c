// An input that is always ready never lets the event loop run: no timer, no painting, and so no abort either.

/** In milliseconds. A browser may take two turns to come to a timer. */
const LONGEST_WITHOUT_TURN = 20;
/** Work is counted in bytes, and an item or an empty chunk as so many. */
export const WORK_OF_ITEM = 256;
/** An input that is less work than this never waits. */
const SHORT_INPUT = 256 * 1024;
/** For a clock that stands still, as a deployed Worker's does, and a test's. */
const MOST_WORK_UNTIMED = 16 * 1024 * 1024;
const MOST_ITEMS_BETWEEN_LOOKS = 4096;

interface Schedulers {
  scheduler?: { wait?(delay: number): Promise<void> };
}

/** Not by `setTimeout` or `setImmediate`, which tests replace, and of which a hidden tab slows the first. */
export function nextTurn(): Promise<void> | undefined {
  const ofWorker = (globalThis as Schedulers).scheduler;
  if (ofWorker?.wait) return ofWorker.wait(0);
  const timers = globalThis.process?.getBuiltinModule?.('node:timers/promises');
  if (timers) return timers.scheduler.yield();
  if (typeof MessageChannel !== 'function') return undefined;
  // A page's own `scheduler.yield` would come back ahead of its timers.
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(0);
  });
}

/** Gives the event loop a turn whenever one stream has worked for a while. */
export class Turns {
  /** After so many items `isDue` is to be asked again: fewer, the longer each takes. */
  items = 256;
  #work = -SHORT_INPUT;
  #lastTurn = performance.now();
  #lastLook = this.#lastTurn;

  /** Hears of work that has been done. */
  isDue(work: number): boolean {
    this.#work += work;
    const now = performance.now();
    const isSlow = now - this.#lastLook > LONGEST_WITHOUT_TURN / 4;
    this.items = isSlow ? Math.ceil(this.items / 8) : Math.min(2 * this.items, MOST_ITEMS_BETWEEN_LOOKS);
    this.#lastLook = now;
    return this.#work >= (now - this.#lastTurn < LONGEST_WITHOUT_TURN ? MOST_WORK_UNTIMED : 0);
  }

  async take(): Promise<void> {
    await nextTurn();
    this.#work = 0;
    this.#lastTurn = this.#lastLook = performance.now();
  }
}
