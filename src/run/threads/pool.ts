import { createRequire } from 'node:module';
import { MessageChannel, Worker } from 'node:worker_threads';
import { reasonOf } from '../../node/usage-error.js';
import { ignore } from '../../schema/values.js';
import { readPart } from '../parts/read-part.js';
import { type Batches, failedBatch, type Workers } from '../parts/schedule.js';
import type { Splitting } from '../parts/split.js';
import type { LoadedSchema } from '../schemas/types.js';
import type { Batch, Part } from '../types.js';
import { receive, send, type Task } from './channel.js';
import { SpareBuffers } from './spare-buffers.js';

interface PoolOptions extends Splitting {
  readonly threads: number;
  readonly schema: LoadedSchema;
  /** Whether the main thread is one of the threads. It stays free where a user's function could block or end it. */
  readonly usesMainThread: boolean;
  readonly inputCount: number;
  readonly leavesSmallInputs: boolean;
}

/** Resolves when the task is over, and rejects if its thread has crashed. */
type Thread = (task: Task) => Promise<void>;

interface Queued extends Omit<Task, 'buffers'> {
  readonly signal: AbortSignal;
  settle(done: Promise<void>): void;
}

/** Resolves at the thread's next message, with which it says that it is free. */
function whenFree(worker: Worker): Promise<void> {
  return new Promise((resolve, reject) => {
    const onExit = (code: number): void => reject(new Error(`it exited with code ${code}`));
    worker.once('error', reject).once('exit', onExit);
    worker.once('message', () => {
      worker.off('error', reject).off('exit', onExit);
      resolve();
    });
  });
}

/** Validates parts on several threads. A thread takes its first part when it is ready, so nothing waits for one to start. */
export class ThreadPool implements Workers {
  readonly capacity: number;
  readonly partBytes: Workers['partBytes'];
  readonly leftWhole: Workers['leftWhole'];
  readonly leavesSmallInputs: boolean;
  readonly #options: PoolOptions;
  readonly #workers = new Set<Worker>();
  readonly #queue: Queued[] = [];
  readonly #spare = new SpareBuffers();
  readonly #idle: Thread[] = [];
  /** Threads that are starting or have started, the main one too. */
  #threads = 0;
  #partsUnderWay = 0;
  #canSpawn = true;

  constructor(options: PoolOptions) {
    // Parts that wait for each thread, so that none idles while another is late with an earlier one.
    this.capacity = 3 * options.threads;
    this.partBytes = options.partBytes;
    this.leftWhole = options.leftWhole;
    this.leavesSmallInputs = options.leavesSmallInputs;
    this.#options = options;
    if (options.usesMainThread) this.#addMainThread();
  }

  start(part: Part, signal: AbortSignal): Batches | undefined {
    // Standard input is the main thread's, and a pipe or a download may fall silent, when its items must not be held back.
    if (!part.file || (!part.range && this.#options.inputCount === 1)) return undefined;
    const { port1, port2: port } = new MessageChannel();
    const done = new Promise<void>((settle) => this.#queue.push({ part, port, signal, settle }));
    const batches = receive(port1, done, this.#spare);
    signal.addEventListener('abort', () => port1.close());
    this.#partsUnderWay++;
    this.#dispatch();
    return (async function* (): AsyncGenerator<Batch, void> {
      try {
        yield* batches;
      } catch (error) {
        yield failedBatch({ code: 'worker_failed', message: `A worker thread crashed: ${reasonOf(error)}` });
      }
    })();
  }

  async close(): Promise<void> {
    this.#canSpawn = false;
    this.#queue.length = 0;
    await Promise.all([...this.#workers].map((worker) => worker.terminate()));
  }

  #dispatch(): void {
    while (this.#queue.length > 0 && this.#idle.length > 0) {
      const { part, port, signal, settle } = this.#queue.shift() as Queued;
      if (signal.aborted) this.#partsUnderWay--;
      else settle(this.#runOn(this.#idle.shift() as Thread, { part, port, buffers: this.#spare.takeForPart() }));
    }
    const needed = Math.min(this.#options.threads, this.#partsUnderWay);
    while (this.#canSpawn && this.#threads < needed) this.#spawn();
  }

  async #runOn(thread: Thread, task: Task): Promise<void> {
    try {
      await thread(task);
      this.#idle.push(thread);
    } finally {
      this.#partsUnderWay--;
      this.#dispatch();
    }
  }

  #addMainThread(): void {
    const { node } = this.#options.schema;
    this.#threads++;
    this.#idle.push((task) => send(task, (signal) => readPart(node, task.part, 'batched', signal)));
  }

  async #spawn(): Promise<void> {
    this.#threads++;
    try {
      const file = createRequire(import.meta.url).resolve('#thread-worker');
      const worker = new Worker(file, { workerData: this.#options.schema.source });
      this.#workers.add(worker);
      // A crash is reported by the task that it ends. Between tasks it costs nothing, and the thread is replaced.
      worker.on('error', ignore);
      await whenFree(worker);
      const thread: Thread = (task) => {
        worker.postMessage(task, [task.port, ...task.buffers]);
        return whenFree(worker);
      };
      worker.on('exit', () => {
        if (this.#idle.includes(thread)) this.#idle.splice(this.#idle.indexOf(thread), 1);
        this.#leave();
      });
      this.#idle.push(thread);
      this.#dispatch();
    } catch {
      // A bundle has no file for the threads. Nor can one serve if the schema's module has changed since it was loaded.
      this.#canSpawn = false;
      this.#leave();
    }
  }

  #leave(): void {
    if (--this.#threads === 0 && !this.#canSpawn) this.#addMainThread();
    this.#dispatch();
  }
}
