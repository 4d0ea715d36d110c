import { constants, openSync } from 'node:fs';
import { type FileHandle, open, stat } from 'node:fs/promises';
import { BORROW, ignore } from '../stream/source/input.js';
import { cancellable } from './cancellable.js';

// Large enough that the trip to the thread pool does not count, and small enough to stay in the processor's cache.
const CHUNK_BYTES = 256 * 1024;

/** Reads one chunk ahead, so that the disk works while the last chunk is validated. */
async function* readAhead(file: FileHandle, reuses: boolean): AsyncGenerator<Uint8Array, void> {
  const buffers: Uint8Array[] = [];
  const read = async (turn: number): Promise<Uint8Array> => {
    const buffer = (reuses && buffers[turn % 2]) || Buffer.allocUnsafeSlow(CHUNK_BYTES);
    buffers[turn % 2] = buffer;
    return buffer.subarray(0, (await file.read(buffer, 0, CHUNK_BYTES)).bytesRead);
  };
  let reading = read(0);
  for (let turn = 1; ; turn++) {
    const chunk = await reading;
    if (chunk.length === 0) return;
    reading = read(turn);
    reading.catch(ignore);
    yield chunk;
  }
}

/** A read from a silent pipe would hold a thread of the pool, and with it the process. A socket does not. */
async function* readPipe(path: string | URL, signal: AbortSignal): AsyncGenerator<Uint8Array, void> {
  const { Socket } = await import('node:net');
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  yield* new Socket({ fd, readable: true, writable: false, signal });
}

async function* readPath(path: string | URL, reuses: boolean, signal: AbortSignal): AsyncGenerator<Uint8Array, void> {
  const stats = await stat(path);
  if (stats.isFIFO()) return yield* readPipe(path, signal);
  if (stats.isDirectory())
    throw Object.assign(new Error(`${path} is a directory, not a file`), { code: 'EISDIR', path });
  const file = await open(path);
  try {
    yield* readAhead(file, reuses);
  } finally {
    await file.close();
  }
}

/** A file as the input of a stream. It is opened at the first read, and closed however the stream ends. */
export function openFile(path: string | URL): AsyncIterable<Uint8Array> {
  if (typeof path !== 'string' && !(path instanceof URL)) throw new TypeError('openFile takes a path or a file: URL');
  const chunks = {
    [Symbol.asyncIterator]: () => cancellable((signal) => readPath(path, false, signal)),
    [BORROW]: () => cancellable((signal) => readPath(path, true, signal)),
  };
  return chunks;
}
