import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import { UsageError } from '../node/usage-error.js';
import { ignore } from '../schema/values.js';
import { type Connection, presenceKey, refusalOf, within } from './connection.js';
import type { JobData, JobResult } from './protocol.js';

const REDIS_PATIENCE = 10_000;
const WORKER_PATIENCE = 10_000;
const POLL_INTERVAL = 20;
const WORKER_CHECK_INTERVAL = 1000;
// The submitter removes each job once it has the result. This is for those of a submitter that was killed.
const KEEP_ORPHANS = { age: 24 * 3600 };

/** A job that BullMQ has given up on. */
export class FailedJob extends Error {}

/** One run's jobs in the queue. */
export class Jobs {
  readonly #connection: Connection;
  readonly #queue: Queue<JobData, JobResult>;
  readonly #notify: (message: string) => void;
  readonly #open = new Set<string>();
  #lastCheck = Number.NEGATIVE_INFINITY;
  #aloneSince: number | undefined;

  constructor(connection: Connection, name: string, notify: (message: string) => void) {
    this.#connection = connection;
    this.#notify = notify;
    this.#queue = new connection.bullmq.Queue(name, {
      connection: connection.redis,
      skipVersionCheck: true,
      // Nobody listens to events, and each holds a copy of a result.
      streams: { events: { maxLen: 1 } },
      defaultJobOptions: {
        attempts: 3,
        backoff: { type: 'exponential', delay: 1000 },
        removeOnComplete: KEEP_ORPHANS,
        removeOnFail: KEEP_ORPHANS,
      },
    });
    this.#queue.on('error', ignore);
  }

  /** Gives the job's id. */
  async add(data: JobData): Promise<string> {
    const jobId = randomUUID();
    this.#open.add(jobId);
    await this.#ask(this.#queue.add('part', data, { jobId }));
    return jobId;
  }

  /** A job has one result however often it ran, so a part that was retried counts once. */
  async take(id: string, signal: AbortSignal): Promise<JobResult> {
    for (;;) {
      const job = await this.#ask(this.#queue.getJob(id));
      if (!job) throw new FailedJob('A part has vanished from Redis');
      if (job.finishedOn) {
        await this.remove(id);
        if (job.returnvalue) return job.returnvalue;
        throw new FailedJob(
          /stalled/.test(job.failedReason)
            ? 'Every worker that took one of the parts has died on it'
            : job.failedReason,
        );
      }
      await this.#expectWorkers();
      await sleep(POLL_INTERVAL, undefined, { signal });
    }
  }

  /** A job that a worker holds cannot be removed, and stays open. */
  async remove(id: string): Promise<void> {
    if (await this.#ask(this.#queue.remove(id))) this.#open.delete(id);
  }

  /** Removes what is left, giving the workers a moment to finish the parts that they hold. */
  async close(): Promise<void> {
    const { redis } = this.#connection;
    const deadline = performance.now() + 1500;
    try {
      while (redis.status === 'ready' && this.#open.size > 0 && performance.now() < deadline) {
        await Promise.all([...this.#open].map((id) => this.remove(id)));
        if (this.#open.size > 0) await sleep(POLL_INTERVAL);
      }
      if (redis.status === 'ready') await this.#ask(redis.xtrim(this.#queue.keys.events, 'MAXLEN', 0));
    } catch {
      // Without Redis there is nothing to tidy, and the run has its own error to tell.
    } finally {
      this.#queue.close().catch(ignore);
      redis.disconnect();
    }
  }

  #ask<T>(command: Promise<T>): Promise<T> {
    const { address } = this.#connection;
    const answer = command.catch((error) => {
      throw new UsageError(`Redis at ${address} refuses: ${refusalOf(error)}`);
    });
    return within(REDIS_PATIENCE, answer, () => new UsageError(`Lost Redis at ${address}: it no longer answers`));
  }

  async #expectWorkers(): Promise<void> {
    const now = performance.now();
    if (now - this.#lastCheck < WORKER_CHECK_INTERVAL) return;
    this.#lastCheck = now;
    if ((await this.#ask(this.#connection.redis.exists(presenceKey(this.#queue.name)))) > 0) {
      this.#aloneSince = undefined;
      return;
    }
    const alone = `No worker is serving the queue "${this.#queue.name}" at ${this.#connection.address}`;
    if (this.#aloneSince === undefined) this.#notify(`${alone}; waiting ${WORKER_PATIENCE / 1000} s for one`);
    this.#aloneSince ??= now;
    if (now - this.#aloneSince >= WORKER_PATIENCE)
      throw new UsageError(`${alone}. Start one with: jsonweir worker --redis URL --schema FILE --root DIR`);
  }
}
