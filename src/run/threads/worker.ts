import { Console } from 'node:console';
import { parentPort, workerData } from 'node:worker_threads';
import { readPart } from '../parts/read-part.js';
import { reloadSchema } from '../schemas/schema-file.js';
import { send, type Task } from './channel.js';

// What a schema prints must stay out of the data on standard output.
globalThis.console = new Console(process.stderr);

reloadSchema(workerData).then((node) => {
  parentPort?.on('message', async (task: Task) => {
    await send(task, (signal) => readPart(node, task.part, 'batched', signal));
    parentPort?.postMessage('free');
  });
  parentPort?.postMessage('free');
});
