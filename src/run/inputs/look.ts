import { fstatSync, readSync, type Stats, statSync } from 'node:fs';
import { tryFile } from '../../node/small-file.js';

/** How an archive begins: with a member, with its end if it is empty, or with the mark of one that was to be split. */
const MEMBER_MARK = 0x504b_0304;
const END_MARK = 0x504b_0506;
const SPLIT_MARK = 0x504b_0708;
const END_BYTES = 22;

const mark = Buffer.alloc(4);

export function look(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    // Opening it will say what is wrong.
    return undefined;
  }
}

const markAt = (fd: number, position: number): number =>
  readSync(fd, mark, 0, mark.length, position) === mark.length ? mark.readUInt32BE() : 0;

/** By its first bytes, as for gzip. Only the last file of a split archive has none, and is known by its name. */
function holdsArchive(fd: number, path: string, stats: Stats): boolean {
  if (!stats.isFile() || stats.size < mark.length) return false;
  const first = markAt(fd, 0);
  if (first === MEMBER_MARK || first === END_MARK || first === SPLIT_MARK) return true;
  return /\.zip$/i.test(path) && stats.size >= END_BYTES && markAt(fd, stats.size - END_BYTES) === END_MARK;
}

export function isArchive(path: string, stats: Stats | undefined): boolean {
  return stats?.isFile() === true && tryFile(path, (fd) => holdsArchive(fd, path, stats)) === true;
}

export interface Sight {
  readonly stats: Stats | undefined;
  readonly isArchive: boolean;
}

/** `look` and `isArchive` at once. Of what `isListedAsFile`, the name is looked up only once. */
export function lookInto(path: string, isListedAsFile: boolean): Sight {
  const opened =
    isListedAsFile &&
    tryFile(path, (fd) => {
      const stats = fstatSync(fd);
      return { stats, isArchive: holdsArchive(fd, path, stats) };
    });
  if (opened) return opened;
  const stats = look(path);
  return { stats, isArchive: isArchive(path, stats) };
}
