// The one mechanism behind `filter`, `map` and `withSource`.
import { ignore, isThenable } from '../../schema/values.js';
import type { Sourced } from './cursor.js';
import { END, type Job, Pump, WAIT } from './pump.js';

/** What is done to each valid item before the consumer gets it. A filter's answer only says whether the item stays. */
export type Stage =
  { readonly kind: 'filter' | 'map'; readonly run: (item: never) => unknown } | { readonly kind: 'source' };

/** The item whose stage has returned a promise. */
interface Waiting {
  readonly item: unknown;
  readonly stage: number;
  answer?: { value: unknown };
}

const DROPPED = Symbol('dropped');

/** Takes one item at a time through all stages, so their order is the items', and nothing is read ahead. */
export class StagedPump extends Pump {
  readonly #stages: readonly Stage[];
  readonly #events: Job['events'];
  readonly #onlyFilters: boolean;
  #waiting: Waiting | undefined;

  constructor(job: Job, stages: readonly Stage[]) {
    const events = job.hasEvents && stages.some(({ kind }) => kind === 'source') ? new Map() : undefined;
    super({ ...job, events }, 'items');
    this.#stages = stages;
    this.#events = events;
    this.#onlyFilters = stages.every(({ kind }) => kind === 'filter');
  }

  override get givesOnlyJson(): boolean {
    return this.#onlyFilters && super.givesOnlyJson;
  }

  /** A function may change an item that it has been given before. */
  override get mayWriteLater(): boolean {
    return false;
  }

  override poll(): unknown {
    try {
      let outcome = this.#waiting ? this.#resume(this.#waiting) : DROPPED;
      while (outcome === DROPPED) {
        const item = super.poll();
        if (item === WAIT || item === END) return item;
        outcome = this.#runFrom(0, item);
      }
      return outcome;
    } catch (error) {
      this.ledger.resumePoint.lose();
      this.fail(error);
      return END;
    }
  }

  /** Every item has to go through the stages. */
  override passRun(): void {}

  #runFrom(first: number, given: unknown): unknown {
    const stages = this.#stages;
    let item = given;
    for (let at = first; at < stages.length; at++) {
      const stage = stages[at];
      if (stage.kind === 'source') {
        item = this.#withSource(item);
        continue;
      }
      const { run } = stage;
      const answer = run(item as never);
      if (isThenable(answer)) return this.#waitFor(answer, { item, stage: at });
      if (stage.kind === 'map') item = answer;
      else if (!answer) return DROPPED;
    }
    return item;
  }

  #waitFor(answer: PromiseLike<unknown>, waiting: Waiting): typeof WAIT {
    const answered = Promise.resolve(answer).then((value) => {
      waiting.answer = { value };
    });
    // If the stream is stopped first, nobody waits for it.
    answered.catch(ignore);
    this.#waiting = waiting;
    this.ledger.resumePoint.suspend();
    this.waitFor(answered);
    return WAIT;
  }

  #resume({ item, stage, answer }: Waiting): unknown {
    if (this.isClosed) return END;
    if (!answer) return WAIT;
    this.#waiting = undefined;
    this.ledger.resumePoint.resume();
    if (this.#stages[stage].kind === 'map') return this.#runFrom(stage + 1, answer.value);
    return answer.value ? this.#runFrom(stage + 1, item) : DROPPED;
  }

  #withSource(value: unknown): Sourced<unknown> {
    const sourced = this.lastAs(value);
    return this.#events ? Object.assign(sourced, this.#events.get(sourced.line)) : sourced;
  }
}
