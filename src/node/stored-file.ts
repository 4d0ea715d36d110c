import * as fs from 'node:fs';
import { promisify } from 'node:util';
import { ignore } from '../schema/values.js';
import { StreamFailure } from '../stream/errors.js';

/** An open regular file, and what it was like when it was opened. It is plain data, so that threads can share it. */
export interface StoredFile {
  readonly fd: number;
  readonly size: number;
  readonly mtimeMs: number;
  /** Its first and its last bytes. A log that grows keeps both, and one that is emptied and filled again does not. */
  readonly head: Uint8Array;
  readonly tail: Uint8Array;
}

export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

const SAMPLE_BYTES = 512;

/** The bytes at `position`, fewer than `length` only at the file's end. */
export function bytesAt(fd: number, position: number, length: number): Uint8Array {
  const buffer = Buffer.allocUnsafe(length);
  let filled = 0;
  for (let count = -1; count !== 0 && filled < length; filled += count) {
    count = fs.readSync(fd, buffer, filled, length - filled, position + filled);
  }
  return filled < length ? buffer.subarray(0, filled) : buffer;
}

/** False for a pipe or a device, which is left unopened. */
function isStored(path: string | URL, named: fs.Stats): boolean {
  if (named.isDirectory())
    throw Object.assign(new Error(`${path} is a directory, not a file`), { code: 'EISDIR', path });
  return named.isFile();
}

function storedAs(fd: number): StoredFile {
  try {
    const { size, mtimeMs } = fs.fstatSync(fd);
    const length = Math.min(size, SAMPLE_BYTES);
    // Copies, or all of Node's pool of small buffers would go to another thread with them.
    const [head, tail] = [0, size - length].map((at) => new Uint8Array(bytesAt(fd, at, length)));
    return { fd, size, mtimeMs, head, tail };
  } catch (error) {
    fs.close(fd, ignore);
    throw error;
  }
}

/** Gives nothing for a pipe or a device. */
export async function openStored(path: string | URL): Promise<StoredFile | undefined> {
  return isStored(path, await fs.promises.stat(path)) ? storedAs(await promisify(fs.open)(path, 'r')) : undefined;
}

/** The same on this thread, for a run, which reads on it too. The trips to another take longer than a small file. */
export function openStoredNow(path: string): StoredFile | undefined {
  return isStored(path, fs.statSync(path)) ? storedAs(fs.openSync(path, 'r')) : undefined;
}

export function closeStored({ fd }: StoredFile): Promise<void> {
  return new Promise((resolve) => fs.close(fd, () => resolve()));
}

export function closeStoredNow({ fd }: StoredFile): void {
  try {
    fs.closeSync(fd);
  } catch {
    // It was only read, so nothing is lost.
  }
}

/** Throws unless all that was there at first, and all up to `position`, can still be there. */
export function assertIntact({ fd, size, head, tail }: StoredFile, position: number, isShort = false): void {
  const length = Math.min(size, SAMPLE_BYTES);
  const now = fs.fstatSync(fd).size;
  // The files of /proc and /sys state a size that is not theirs.
  if (now === size && (size === 0 || tail.length < length)) return;
  const holds = (at: number, bytes: Uint8Array): boolean => Buffer.compare(bytesAt(fd, at, length), bytes) === 0;
  const isSame = holds(0, head) && holds(size - length, tail);
  if (isShort || !isSame || now < Math.max(size, position)) {
    throw new StreamFailure('truncated', 'The file was cut or written over while it was being read');
  }
}

/** Fills `buffer` from `position`, or from where the last read ended, and gives how many bytes came. */
export type ReadInto = (buffer: Uint8Array, position: number | null) => number | Promise<number>;

export const readingAside =
  (fd: number): ReadInto =>
  (buffer, position) =>
    new Promise((resolve, reject) =>
      fs.read(fd, buffer, 0, buffer.length, position, (error, count) => (error ? reject(error) : resolve(count))),
    );
