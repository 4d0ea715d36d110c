import { MessageChannel } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { reasonOf } from '../usage-error.js';
import { type Batches, failedBatch, type Workers } from '../validation/schedule.js';
import type { SchemaName } from '../validation/schema-file.js';
import type { Batch, Part } from '../validation/types.js';
import { receive } from './channel.js';
import type { Task } from './worker.js';

/** Validates parts on worker threads. */
export class ThreadPool implements Workers {
  readonly capacity: number;
  readonly partBytes: Workers['partBytes'];
  readonly #pool: Piscina;
  readonly #schema: SchemaName;

  constructor(threads: number, schema: SchemaName, partBytes: Workers['partBytes']) {
    // One waiting part for each thread, so that none idles while a result is merged.
    this.capacity = 2 * threads;
    this.partBytes = partBytes;
    this.#schema = schema;
    this.#pool = new Piscina({
      filename: import.meta.resolve('#thread-worker'),
      minThreads: threads,
      maxThreads: threads,
      // A thread that blocked between tasks would hold up what the schema's module has under way.
      atomics: 'disabled',
      recordTiming: false,
    });
    // A crash is reported by the task that it ends. Between tasks it costs nothing, and the thread is replaced.
    this.#pool.on('error', () => {});
  }

  start(part: Part, signal: AbortSignal): Batches | undefined {
    // Standard input is the main thread's, and a pipe or a download may fall silent, when its items must not be held back.
    if (!part.isFile) return undefined;
    const { port1, port2: port } = new MessageChannel();
    const task: Task = { schema: this.#schema, part, port };
    const batches = receive(port1, this.#pool.run(task, { transferList: [port] as never }));
    signal.addEventListener('abort', () => port1.close());
    return (async function* (): AsyncGenerator<Batch, void> {
      try {
        yield* batches;
      } catch (error) {
        yield failedBatch({ code: 'worker_failed', message: `A worker thread crashed: ${reasonOf(error)}` });
      }
    })();
  }

  close(): Promise<void> {
    return this.#pool.destroy();
  }
}
