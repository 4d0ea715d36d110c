import { once } from 'node:events';
import { startWorker, type WorkerOptions } from '../bullmq/worker.js';
import { printable } from '../schema/text.js';
import { interruption } from './exit.js';

// Long enough to finish a part. One that takes longer goes to another worker.
const PATIENCE = 30_000;

export async function work(flags: WorkerOptions): Promise<void> {
  const worker = await startWorker({
    ...flags,
    log: (message) => console.error(`${new Date().toISOString()} ${printable(message)}`),
  });
  await once(interruption(undefined, PATIENCE), 'abort');
  await worker.close();
}
