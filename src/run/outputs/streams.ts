// Writing to standard streams and to pipes, where Node's own ways lose data or cannot be interrupted.
import { constants, fstatSync, openSync, writeSync } from 'node:fs';
import type { Writable } from 'node:stream';
import { withoutSecrets } from '../../node/secrets.js';
import { codeOf, reasonOf, UsageError } from '../../node/usage-error.js';
import { ignore } from '../../schema/values.js';

/** Whoever was reading our output has stopped. */
export class ClosedPipe extends Error {}

export function writeFailure(name: string, error: unknown): Error {
  if (codeOf(error) === 'EPIPE') return new ClosedPipe();
  return new UsageError(`Cannot write ${withoutSecrets(name, true)}: ${reasonOf(error)}`, { cause: error });
}

/** Resolves when the stream has taken the data, so a slow reader slows us down. */
export async function writeTo(
  stream: Writable & { fd?: number },
  data: string | Uint8Array,
  name = 'the output',
): Promise<void> {
  try {
    if (stream.fd !== undefined && fstatSync(stream.fd).isFile()) {
      // For a redirected standard stream Node ignores a short write, which is how a disk first shows that it is full.
      const bytes = typeof data === 'string' ? Buffer.from(data) : data;
      for (let at = 0; at < bytes.length; ) at += writeSync(stream.fd, bytes, at);
      return;
    }
    if (stream.listenerCount('error') === 0) stream.on('error', ignore);
    await new Promise<void>((done, fail) => stream.write(data, (error) => (error ? fail(error) : done())));
  } catch (error) {
    throw writeFailure(name, error);
  }
}

const READER_POLL = 50;

/** Waits for a reader without blocking a thread, which would keep the process from ever exiting. */
export async function openPipe(path: string, signal: AbortSignal | undefined): Promise<Writable> {
  const { Socket } = await import('node:net');
  for (;;) {
    signal?.throwIfAborted();
    try {
      return new Socket({ fd: openSync(path, constants.O_WRONLY | constants.O_NONBLOCK), readable: false });
    } catch (error) {
      if (codeOf(error) !== 'ENXIO') throw writeFailure(path, error);
    }
    await new Promise((resolve) => setTimeout(resolve, READER_POLL));
  }
}
