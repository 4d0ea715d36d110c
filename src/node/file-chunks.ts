import { readSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { ignore } from '../schema/values.js';
import { assertIntact, type ByteRange, type ReadInto, readingAside, type StoredFile } from './stored-file.js';

/**
 * `'kept'` chunks are the caller's. `'lent'` ones last until the next is asked for. `'blocking'` ones are lent too, and
 * read on this thread, which for a program that does nothing else is a tenth faster than reading ahead on another.
 */
export type Chunking = 'kept' | 'lent' | 'blocking';

export const WHOLE_FILE: ByteRange = { start: 0, end: Number.MAX_SAFE_INTEGER };

// Large enough that the trip to the thread pool does not count, and small enough to stay in the processor's cache.
export const CHUNK_BYTES = 256 * 1024;
const SMALLEST_CHUNK = 16 * 1024;
const BLOCKING_READS_PER_TURN = 4;

/** Reads one chunk ahead, so that the disk works while the last chunk is validated. Without a range it does not seek. */
export async function* readAhead(
  readInto: ReadInto,
  range: ByteRange | undefined,
  reuses: boolean,
  chunkBytes = CHUNK_BYTES,
): AsyncGenerator<Uint8Array, void> {
  const buffers: Uint8Array[] = [];
  let position = range?.start ?? 0;
  const read = async (turn: number): Promise<Uint8Array> => {
    const buffer = (reuses && buffers[turn % 2]) || Buffer.allocUnsafeSlow(chunkBytes);
    buffers[turn % 2] = buffer;
    const count = await (range ? readInto(buffer.subarray(0, range.end - position), position) : readInto(buffer, null));
    position += count;
    return buffer.subarray(0, count);
  };
  let reading = read(0);
  try {
    for (let turn = 1; ; turn++) {
      const chunk = await reading;
      if (chunk.length === 0) return;
      reading = read(turn);
      reading.catch(ignore);
      yield chunk;
    }
  } finally {
    // The file may be closed next, and its number given to another.
    await reading.catch(ignore);
  }
}

/** Without a range it reads on from where the descriptor stands. */
export async function* readBlocking(
  fd: number,
  range: ByteRange | undefined,
  chunkBytes = CHUNK_BYTES,
): AsyncGenerator<Uint8Array, void> {
  const { start, end } = range ?? WHOLE_FILE;
  const buffer = Buffer.allocUnsafeSlow(chunkBytes);
  for (let position = start, reads = 1; ; reads++) {
    if (reads % BLOCKING_READS_PER_TURN === 0) await nextTurn();
    const count = readSync(fd, buffer, 0, Math.min(chunkBytes, end - position), range ? position : null);
    if (count === 0) return;
    position += count;
    yield buffer.subarray(0, count);
  }
}

/** The bytes in `range`. It ends well only if they were those of the file that was opened. */
export async function* chunksOf(
  file: StoredFile,
  range: ByteRange,
  chunking: Chunking,
): AsyncGenerator<Uint8Array, void> {
  const chunkBytes = Math.min(CHUNK_BYTES, Math.max(SMALLEST_CHUNK, file.size));
  const chunks =
    chunking === 'blocking'
      ? readBlocking(file.fd, range, chunkBytes)
      : readAhead(readingAside(file.fd), range, chunking === 'lent', chunkBytes);
  let position = range.start;
  for await (const chunk of chunks) {
    position += chunk.length;
    yield chunk;
  }
  assertIntact(file, position > range.start ? position : 0, position < Math.min(range.end, file.size));
}
