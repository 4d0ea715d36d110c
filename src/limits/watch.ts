import { Turns } from './turns.js';

export interface TimeLimits {
  readonly timeout: number;
  readonly idleTimeout: number;
  readonly signal: AbortSignal | undefined;
}

export type TimeLimit = 'timeout' | 'idleTimeout';

// A longer delay overflows `setTimeout`, which then fires at once.
export const LONGEST_DELAY = 2 ** 31 - 1;

/** Ends a job from outside: by a deadline, a signal or a call. It holds a timer only during a wait. */
export class Watch {
  readonly expired: (limit: TimeLimit) => unknown;
  readonly turns = new Turns();
  readonly #limits: TimeLimits;
  readonly #onAbort: () => void;
  // In Node the global is a getter, and the clock may be read for every item.
  readonly #clock = performance;
  #deadline = Number.POSITIVE_INFINITY;
  #interruption: { reason: unknown } | undefined;
  // Each wait has a promise of its own. Racing all of them against one long-lived promise would leak.
  // The key ends the wait, and the value sets its timer anew.
  readonly #waits = new Map<(reason: unknown) => void, () => void>();
  #isPaused = false;

  /** `expired` makes the error for a limit. `aborted` hears of the signal at once, even if nothing is waiting. */
  constructor(limits: TimeLimits, expired: (limit: TimeLimit) => unknown, aborted: (reason: unknown) => void) {
    this.#limits = limits;
    this.expired = expired;
    this.#onAbort = () => aborted(limits.signal?.reason);
  }

  start(): void {
    const { timeout, signal } = this.#limits;
    if (signal?.aborted) throw signal.reason;
    signal?.addEventListener('abort', this.#onAbort);
    this.#deadline = performance.now() + timeout;
  }

  get isLate(): boolean {
    return this.#deadline !== Number.POSITIVE_INFINITY && this.#clock.now() >= this.#deadline;
  }

  checkDeadline(): void {
    if (this.isLate) throw this.expired('timeout');
  }

  /** Ends every wait, now and later, with `reason`. */
  stop(reason: unknown): void {
    this.#interruption ??= { reason };
    this.#limits.signal?.removeEventListener('abort', this.#onAbort);
    for (const reject of this.#waits.keys()) reject(reason);
  }

  /** While it is paused, a wait has no timer and uses up no idle time. */
  pause(isPaused: boolean): void {
    this.#isPaused = isPaused;
    for (const setTimer of this.#waits.values()) setTimer();
  }

  /** For long work that does not wait: throws if the job has ended, and otherwise gives a pause if one is due. */
  checkIn(work: number): Promise<void> | undefined {
    if (this.#interruption) throw this.#interruption.reason;
    this.checkDeadline();
    return this.turns.isDue(work) ? this.turns.take() : undefined;
  }

  /** Waits for what `begin` starts. Only a wait for the source counts as idle. */
  wait<T>(begin: () => T | PromiseLike<T>, forSource: boolean): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      if (this.#interruption) throw this.#interruption.reason;
      this.checkDeadline();
      const work = Promise.resolve(begin());
      let timer: ReturnType<typeof setTimeout> | undefined;
      const settle =
        <Value>(conclude: (value: Value) => void) =>
        (value: Value): void => {
          if (timer !== undefined) clearTimeout(timer);
          this.#waits.delete(fail);
          conclude(value);
        };
      const fail = settle(reject);
      work.then(settle(resolve), fail);
      // The source itself may have aborted the signal.
      const interruption = this.#interruption as { reason: unknown } | undefined;
      if (interruption) return reject(interruption.reason);

      let idle = forSource ? this.#limits.idleTimeout : Number.POSITIVE_INFINITY;
      let since = 0;
      const isLimited = Math.min(idle, this.#deadline) < Number.POSITIVE_INFINITY;
      const setTimer = (): void => {
        if (!isLimited || !this.#waits.has(fail)) return;
        const now = performance.now();
        if (timer !== undefined) {
          clearTimeout(timer);
          timer = undefined;
          idle -= now - since;
        }
        if (this.#isPaused) return;
        since = now;
        const left = this.#deadline - now;
        const arm = (delay: number): void => {
          const fire = (): void =>
            delay > LONGEST_DELAY
              ? arm(delay - LONGEST_DELAY)
              : fail(this.expired(idle < left ? 'idleTimeout' : 'timeout'));
          timer = setTimeout(fire, Math.max(0, Math.min(Math.ceil(delay), LONGEST_DELAY)));
        };
        arm(Math.min(idle, left));
      };
      this.#waits.set(fail, setTimer);
      // Work that is done already settles first, and so costs no timer.
      if (isLimited) Promise.resolve().then(setTimer);
    });
  }
}
