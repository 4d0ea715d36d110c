import { Byte } from '../scan/byte.js';
import { signatureOf } from '../stream/source/signatures.js';
import { type ByteRange, readingAside, type StoredFile } from './stored-file.js';

const FIRST_SEARCH = 4 * 1024;
const LARGEST_SEARCH = 1024 * 1024;

/** Whether the file is plain text in which a line end is one byte that means nothing else. */
export function holdsPlainText({ head }: StoredFile): boolean {
  return (signatureOf(head, undefined) ?? 'utf-8') === 'utf-8';
}

export function isCompressed({ head }: StoredFile): boolean {
  const signature = signatureOf(head, undefined);
  return signature === 'gzip' || signature === 'zstd';
}

/** The first position from `from` on at which a line starts, or the file's end. It looks no further than `limit`. */
export async function nextLineStart({ fd }: StoredFile, from: number, limit: number): Promise<number> {
  if (from === 0) return 0;
  let previous = -1;
  let size = FIRST_SEARCH;
  for (let position = from - 1; position < limit; size = Math.min(4 * size, LARGEST_SEARCH)) {
    const buffer = Buffer.allocUnsafe(size);
    const count = await readingAside(fd)(buffer, position);
    if (count === 0) return Math.max(from, position);
    for (let at = 0; at < count; at++) {
      if (previous === Byte.LineFeed || (previous === Byte.CarriageReturn && buffer[at] !== Byte.LineFeed))
        return position + at;
      previous = buffer[at];
    }
    position += count;
  }
  return limit;
}

/** Whether the file's first LF is part of a CRLF. Gives nothing if it has none. */
export async function firstLineFeedFollowsReturn({ fd }: StoredFile): Promise<boolean | undefined> {
  let previous = -1;
  for (let position = 0, size = FIRST_SEARCH; ; size = Math.min(4 * size, LARGEST_SEARCH)) {
    const buffer = Buffer.allocUnsafe(size);
    const count = await readingAside(fd)(buffer, position);
    if (count === 0) return undefined;
    const at = buffer.subarray(0, count).indexOf(Byte.LineFeed);
    if (at >= 0) return (buffer[at - 1] ?? previous) === Byte.CarriageReturn;
    previous = buffer[count - 1];
    position += count;
  }
}

/** The bytes of the lines that start in `range`, line ends included. */
export async function linesIn(file: StoredFile, { start, end }: ByteRange): Promise<ByteRange> {
  const last = Number.MAX_SAFE_INTEGER;
  const first = Math.min(last, await nextLineStart(file, start, Math.min(end, last)));
  if (first >= end) return { start: first, end: first };
  return { start: first, end: end >= last ? last : await nextLineStart(file, end, last) };
}
