// Batches on their way from a thread to the merging. The sender may run only so far ahead of the receiver.
import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type { Batch, Part } from '../types.js';
import { SpareBuffers } from './spare-buffers.js';

export interface Task {
  readonly part: Part;
  readonly port: MessagePort;
  /** For the valid items. */
  readonly buffers: ArrayBuffer[];
}

// More than the valid items of one part, so that a thread can finish its part while earlier ones are being written.
const CREDIT = 10 * 1024 * 1024;
const BYTES_PER_ISSUE = 400;
const BYTES_PER_KEY = 150;

function weightOf({ valid, values, rejects, drift }: Batch): number {
  // Issues may quote all of their item, and its text may be there as base64 too.
  const sizes = rejects.map(
    ({ length, issues }) =>
      3 * length + issues.reduce((sum, { message }) => sum + BYTES_PER_ISSUE + 2 * message.length, 0),
  );
  const paths = drift ? [...drift.strays.map(({ path }) => path), ...drift.declared.map(([path]) => path)] : [];
  for (const path of paths) sizes.push(BYTES_PER_KEY + 2 * path.length);
  return sizes.reduce((sum, size) => sum + size, BYTES_PER_ISSUE + (valid?.length ?? 0) + (values?.length ?? 0));
}

/** Sends the batches until they end or the receiver hangs up, which aborts the signal. */
export async function send(
  { port, buffers }: Task,
  produce: (signal: AbortSignal) => AsyncIterable<Batch>,
): Promise<void> {
  const spare = new SpareBuffers(buffers);
  const hangUp = new AbortController();
  let owed = 0;
  let wake = (): void => {};
  port.on('message', (weight: number) => {
    owed -= weight;
    wake();
  });
  port.on('close', () => {
    hangUp.abort();
    wake();
  });
  for await (const batch of produce(hangUp.signal)) {
    const weight = weightOf(batch);
    owed += weight;
    const [valid, values] = [batch.valid, batch.values].map((bytes) => bytes && spare.copyOf(bytes));
    port.postMessage(
      [{ ...batch, valid, values }, weight],
      [valid, values].flatMap((bytes) => bytes?.buffer ?? []),
    );
    while (owed > CREDIT && !hangUp.signal.aborted && !batch.ending)
      await new Promise<void>((resolve) => (wake = resolve));
  }
  port.close();
}

/** The batches from `port`. If `task` settles without having sent the last, this throws why. */
export function receive(port: MessagePort, task: Promise<unknown>, spare: SpareBuffers): AsyncGenerator<Batch, void> {
  const queue: [Batch, number][] = [];
  let end: { error: unknown } | undefined;
  let wake = (): void => {};
  const finish = (error: unknown): void => {
    end = { error };
    wake();
  };
  port.on('message', (message) => {
    queue.push(message);
    wake();
  });
  task.then(() => finish(new Error('it gave no result')), finish);

  return (async function* () {
    for (;;) {
      // The task's end comes by another port, and may overtake the last batches.
      const next: [Batch, number] | undefined = queue.shift() ?? receiveMessageOnPort(port)?.message;
      if (next) {
        yield next[0];
        for (const bytes of [next[0].valid, next[0].values]) if (bytes) spare.keep(bytes.buffer as ArrayBuffer);
        if (next[0].ending) return;
        port.postMessage(next[1]);
      } else if (end) throw end.error;
      else await new Promise<void>((resolve) => (wake = resolve));
    }
  })();
}
