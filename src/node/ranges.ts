import { type FileHandle, open } from 'node:fs/promises';
import { Byte } from '../scan/byte.js';
import { signatureOf } from '../stream/source/signatures.js';

export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

const FIRST_SEARCH = 4 * 1024;
const LARGEST_SEARCH = 1024 * 1024;

/** Whether the file is plain text in which a line end is one byte that means nothing else. */
export async function holdsPlainText(file: FileHandle): Promise<boolean> {
  const { buffer, bytesRead } = await file.read(Buffer.alloc(16), 0, 16, 0);
  return (signatureOf(buffer.subarray(0, bytesRead), true) ?? 'utf-8') === 'utf-8';
}

export async function isSplittable(path: string): Promise<boolean> {
  const file = await open(path);
  return holdsPlainText(file).finally(() => file.close());
}

/** The first position from `from` on at which a line starts, or the file's end. It looks no further than `limit`. */
async function nextLineStart(file: FileHandle, from: number, limit: number): Promise<number> {
  if (from === 0) return 0;
  let previous = -1;
  let size = FIRST_SEARCH;
  for (let position = from - 1; position < limit; size = Math.min(4 * size, LARGEST_SEARCH)) {
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(size), 0, size, position);
    if (bytesRead === 0) return Math.max(from, position);
    for (let at = 0; at < bytesRead; at++) {
      if (previous === Byte.LineFeed || (previous === Byte.CarriageReturn && buffer[at] !== Byte.LineFeed))
        return position + at;
      previous = buffer[at];
    }
    position += bytesRead;
  }
  return limit;
}

/** The bytes of the lines that start in `range`, line ends included. */
export async function linesIn(file: FileHandle, { start, end }: ByteRange): Promise<ByteRange> {
  const first = await nextLineStart(file, start, end);
  if (first >= end) return { start: first, end: first };
  return {
    start: first,
    end: end >= Number.MAX_SAFE_INTEGER ? end : await nextLineStart(file, end, Number.POSITIVE_INFINITY),
  };
}
