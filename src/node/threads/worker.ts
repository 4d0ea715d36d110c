import { Console } from 'node:console';
import { type MessagePort, parentPort } from 'node:worker_threads';
import { readPart } from '../validation/read-part.js';
import { type LoadedSchema, loadSchema, type SchemaName } from '../validation/schema-file.js';
import type { Part } from '../validation/types.js';
import { send } from './channel.js';

export interface Task {
  readonly schema: SchemaName;
  readonly part: Part;
  readonly port: MessagePort;
}

// What a schema prints must stay out of the data on standard output.
globalThis.console = new Console(process.stderr);

// A pool serves one run, and so one schema.
let loading: Promise<LoadedSchema> | undefined;

parentPort?.on('message', async ({ schema, part, port }: Task) => {
  loading ??= loadSchema(schema);
  const { node } = await loading;
  await send(port, (signal) => readPart(node, part, false, signal));
  parentPort?.postMessage('free');
});
parentPort?.postMessage('free');
