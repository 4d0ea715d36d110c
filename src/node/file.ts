import { constants, openSync } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { readCount } from '../limits/units.js';
import { cancellable } from './cancellable.js';
import { type Chunking, chunksOf, readAhead, WHOLE_FILE } from './file-chunks.js';
import { asInput } from './input.js';
import { pipeChunks } from './pipe-chunks.js';
import { holdsPlainText, linesIn } from './ranges.js';
import { type ByteRange, closeStored, openStored, readingAside } from './stored-file.js';

export interface OpenFileOptions {
  /** Only the lines that start in `[start, end)`. Input that cannot be split belongs whole to the range that holds 0. */
  range?: { start?: number | undefined; end?: number | undefined } | undefined;
}

/** A read from a silent pipe would hold a thread of the pool, and with it the process. A socket does not. */
async function* readPipe(path: string | URL, lends: boolean, signal: AbortSignal): AsyncGenerator<Uint8Array, void> {
  const { Socket } = await import('node:net');
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  const socket = new Socket({ fd, readable: true, writable: false, signal });
  yield* lends ? pipeChunks(socket, fd) : socket;
}

/** For a pipe or a device. */
export async function* readUnstored(
  path: string | URL,
  chunking: Chunking,
  signal: AbortSignal,
): AsyncGenerator<Uint8Array, void> {
  if ((await stat(path)).isFIFO()) return yield* readPipe(path, chunking !== 'kept', signal);
  const device = await open(path);
  try {
    yield* readAhead(readingAside(device.fd), undefined, false);
  } finally {
    await device.close();
  }
}

async function* readPath(
  path: string | URL,
  range: ByteRange | undefined,
  chunking: Chunking,
  signal: AbortSignal,
): AsyncGenerator<Uint8Array, void> {
  const ownsStart = !range || (range.start === 0 && range.end > 0);
  const file = await openStored(path);
  if (!file) return ownsStart ? yield* readUnstored(path, chunking, signal) : undefined;
  try {
    if (range && holdsPlainText(file)) yield* chunksOf(file, await linesIn(file, range), chunking);
    else if (ownsStart) yield* chunksOf(file, WHOLE_FILE, chunking);
  } finally {
    await closeStored(file);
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
  if (/^https?:\/\//i.test(String(path)))
    throw new TypeError('openFile takes a path or a file: URL. For a download, use openUrl');
  const range = rangeOf(options);
  return {
    ...asInput((signal) => readPath(path, range, 'lent', signal), {
      isMidFile: range !== undefined && range.start > 0,
    }),
    [Symbol.asyncIterator]: () => cancellable((signal) => readPath(path, range, 'kept', signal)),
  };
}
