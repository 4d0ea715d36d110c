import { closeSync, openSync, type Stats } from 'node:fs';
import { bytesAt } from '../../node/stored-file.js';

/** How an archive begins: with a member, with its end if it is empty, or with the mark of one that was to be split. */
const ZIP_MARKS = ['PK\x03\x04', 'PK\x05\x06', 'PK\x07\x08'];
const MARK_BYTES = 4;
const END_BYTES = 22;

/** By its first bytes, as for gzip. Only the last file of a split archive has none, and is known by its name. */
export function isArchive(path: string, stats: Stats | undefined): boolean {
  if (!stats?.isFile() || stats.size < MARK_BYTES) return false;
  let fd: number | undefined;
  try {
    fd = openSync(path, 'r');
    if (ZIP_MARKS.includes(String.fromCharCode(...bytesAt(fd, 0, MARK_BYTES)))) return true;
    const end = /\.zip$/i.test(path) && stats.size >= END_BYTES && bytesAt(fd, stats.size - END_BYTES, MARK_BYTES);
    return end && String.fromCharCode(...end) === ZIP_MARKS[1];
  } catch {
    // Opening it as an input will say what is wrong.
    return false;
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}
