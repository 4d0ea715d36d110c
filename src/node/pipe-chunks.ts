// Reading on this thread into one buffer, which spares a stream's allocation and turn of the event loop for each chunk.
import { readSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { CHUNK_BYTES } from './file-chunks.js';
import { codeOf } from './usage-error.js';

/** A smaller chunk shows that the writer is not ahead of us, so that another read would find nothing. */
const BUSY_CHUNK = 16 * 1024;
const BYTES_PER_TURN = 1024 * 1024;

function readWaiting(fd: number, buffer: Uint8Array): number {
  try {
    return readSync(fd, buffer, 0, buffer.length, null);
  } catch (error) {
    if (codeOf(error) === 'EAGAIN' || codeOf(error) === 'EINTR') return 0;
    throw error;
  }
}

/**
 * The chunks of a socket on `fd`, each valid until the next is asked for. The socket does all the waiting, and what is
 * there already is read past it. That keeps the order, since the socket too reads on this thread, except on Windows.
 */
export async function* pipeChunks(socket: Readable, fd: number): AsyncGenerator<Uint8Array, void> {
  if (process.platform === 'win32') return yield* socket;
  const buffer = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  let sinceTurn = 0;
  for await (const chunk of socket) {
    yield chunk;
    for (let count = chunk.length; count >= BUSY_CHUNK; sinceTurn += count) {
      if (sinceTurn >= BYTES_PER_TURN) {
        sinceTurn = 0;
        await nextTurn();
      }
      // A destroyed socket's number may belong to another file by now.
      if (socket.readableLength > 0 || socket.destroyed) break;
      count = readWaiting(fd, buffer);
      if (count > 0) yield buffer.subarray(0, count);
    }
  }
}
