import { closeSync, constants, openSync, readSync } from 'node:fs';

export const SMALL_FILE = 64 * 1024;

/** A name may have come to lead to a pipe, which would wait for its writer. */
export const openWithoutWaiting = (path: string): number =>
  openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));

let buffer: Buffer | undefined;

/** What `use` makes of the opened file. Gives nothing if either fails, and leaves it to a stream to say why. */
export function tryFile<T>(path: string, use: (fd: number) => T): T | undefined {
  try {
    const fd = openWithoutWaiting(path);
    try {
      return use(fd);
    } finally {
      closeSync(fd);
    }
  } catch {
    return undefined;
  }
}

/** The contents of a file that still has the `size` with which it was found. They last until the next call. */
export function smallFileAt(path: string, size: number): Uint8Array | undefined {
  return tryFile(path, (fd) => {
    buffer ??= Buffer.allocUnsafeSlow(SMALL_FILE + 1);
    // One byte more is asked for, so that one call shows both the contents and their end.
    return readSync(fd, buffer, 0, size + 1, 0) === size ? buffer.subarray(0, size) : undefined;
  });
}
