import { constants, openSync } from 'node:fs';
import { type FileHandle, open, stat } from 'node:fs/promises';
import { readCount } from '../limits/units.js';
import { BORROW, ignore, MID_FILE } from '../stream/source/input.js';
import { cancellable } from './cancellable.js';
import { type ByteRange, holdsPlainText, linesIn } from './ranges.js';

export interface OpenFileOptions {
  /** Only the lines that start in `[start, end)`. Input that cannot be split belongs whole to the range that holds 0. */
  range?: { start?: number | undefined; end?: number | undefined } | undefined;
}

// Large enough that the trip to the thread pool does not count, and small enough to stay in the processor's cache.
const CHUNK_BYTES = 256 * 1024;

/** Reads one chunk ahead, so that the disk works while the last chunk is validated. */
async function* readAhead(
  file: FileHandle,
  range: ByteRange | undefined,
  reuses: boolean,
): AsyncGenerator<Uint8Array, void> {
  const buffers: Uint8Array[] = [];
  let position = range?.start ?? 0;
  const read = async (turn: number): Promise<Uint8Array> => {
    const buffer = (reuses && buffers[turn % 2]) || Buffer.allocUnsafeSlow(CHUNK_BYTES);
    buffers[turn % 2] = buffer;
    const length = range ? Math.min(CHUNK_BYTES, range.end - position) : CHUNK_BYTES;
    const { bytesRead } = await file.read(buffer, 0, length, range ? position : null);
    position += bytesRead;
    return buffer.subarray(0, bytesRead);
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

async function* readPath(
  path: string | URL,
  range: ByteRange | undefined,
  reuses: boolean,
  signal: AbortSignal,
): AsyncGenerator<Uint8Array, void> {
  const stats = await stat(path);
  if (stats.isDirectory())
    throw Object.assign(new Error(`${path} is a directory, not a file`), { code: 'EISDIR', path });
  const ownsStart = !range || (range.start === 0 && range.end > 0);
  if (!stats.isFile() && !ownsStart) return;
  if (stats.isFIFO()) return yield* readPipe(path, signal);
  const file = await open(path);
  try {
    const lines = range && stats.isFile() && (await holdsPlainText(file)) ? await linesIn(file, range) : undefined;
    if (lines || ownsStart) yield* readAhead(file, lines, reuses);
  } finally {
    await file.close();
  }
}

function rangeOf({ range, ...unknown }: OpenFileOptions): ByteRange | undefined {
  if (range === undefined && Object.keys(unknown).length === 0) return undefined;
  const { start = 0, end = Number.POSITIVE_INFINITY, ...others } = range ?? {};
  if (typeof range !== 'object' || Array.isArray(range) || Object.keys({ ...unknown, ...others }).length > 0) {
    throw new TypeError('The only option of openFile is range: { start, end }');
  }
  return { start: readCount('range.start', start), end: readCount('range.end', end, start) };
}

/** A file as the input of a stream. It is opened at the first read, and closed however the stream ends. */
export function openFile(name: string | URL, options: OpenFileOptions = {}): AsyncIterable<Uint8Array> {
  const path = typeof name === 'string' && name.startsWith('file://') ? new URL(name) : name;
  if (typeof path !== 'string' && !(path instanceof URL)) throw new TypeError('openFile takes a path or a file: URL');
  const range = rangeOf(options);
  const chunks = {
    [Symbol.asyncIterator]: () => cancellable((signal) => readPath(path, range, false, signal)),
    [BORROW]: () => cancellable((signal) => readPath(path, range, true, signal)),
    [MID_FILE]: range !== undefined && range.start > 0,
  };
  return chunks;
}
