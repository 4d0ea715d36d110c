import { createRequire } from 'node:module';
import { MessageChannel, Worker } from 'node:worker_threads';
import { reasonOf } from '../usage-error.js';
import { type Batches, failedBatch, type Workers } from '../validation/schedule.js';
import type { SchemaName } from '../validation/schema-file.js';
import type { Batch, Part } from '../validation/types.js';
import { receive } from './channel.js';
import type { Task } from './worker.js';

/** Resolves at the thread's next message, with which it says that it is free. */
function whenFree(worker: Worker): Promise<Worker> {
  return new Promise((resolve, reject) => {
    const onExit = (code: number): void => reject(new Error(`it exited with code ${code}`));
    worker.once('error', reject).once('exit', onExit);
    worker.once('message', () => resolve(worker.off('error', reject).off('exit', onExit)));
  });
}

/** Validates parts on worker threads. */
export class ThreadPool implements Workers {
  readonly capacity: number;
  readonly partBytes: Workers['partBytes'];
  /** Whether threads can be started. They cannot where the package has been bundled, and so has no file for them. */
  readonly isUsable: Promise<boolean>;
  readonly #schema: SchemaName;
  readonly #all = new Set<Worker>();
  /** A thread that is free, or `undefined` in the place of one that has crashed. */
  readonly #free: (Promise<Worker> | undefined)[];
  readonly #waiting: (() => void)[] = [];

  constructor(threads: number, schema: SchemaName, partBytes: Workers['partBytes']) {
    // One waiting part for each thread, so that none idles while a result is merged.
    this.capacity = 2 * threads;
    this.partBytes = partBytes;
    this.#schema = schema;
    this.#free = Array.from({ length: threads }, () => this.#spawn());
    this.isUsable = Promise.all(this.#free).then(
      () => true,
      () => false,
    );
  }

  async #spawn(): Promise<Worker> {
    const worker = new Worker(createRequire(import.meta.url).resolve('#thread-worker'));
    this.#all.add(worker);
    // A crash is reported by the task that it ends. Between tasks it costs nothing, and the thread is replaced.
    worker.on('error', () => {}).on('exit', () => this.#all.delete(worker));
    return whenFree(worker);
  }

  async #run(task: Task): Promise<void> {
    while (this.#free.length === 0) await new Promise<void>((resolve) => this.#waiting.push(resolve));
    let done: Promise<Worker> | undefined;
    try {
      const free = await this.#free.shift();
      const worker = free && this.#all.has(free) ? free : await this.#spawn();
      worker.postMessage(task, [task.port]);
      done = Promise.resolve(await whenFree(worker));
    } finally {
      this.#free.push(done);
      this.#waiting.shift()?.();
    }
  }

  start(part: Part, signal: AbortSignal): Batches | undefined {
    // Standard input is the main thread's, and a pipe or a download may fall silent, when its items must not be held back.
    if (!part.isFile) return undefined;
    const { port1, port2: port } = new MessageChannel();
    const batches = receive(port1, this.#run({ schema: this.#schema, part, port }));
    signal.addEventListener('abort', () => port1.close());
    return (async function* (): AsyncGenerator<Batch, void> {
      try {
        yield* batches;
      } catch (error) {
        yield failedBatch({ code: 'worker_failed', message: `A worker thread crashed: ${reasonOf(error)}` });
      }
    })();
  }

  async close(): Promise<void> {
    this.#waiting.length = 0;
    await Promise.all([...this.#all].map((worker) => worker.terminate()));
  }
}
