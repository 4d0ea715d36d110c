import { fstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { codeOf } from '../../node/usage-error.js';

/** Where a name leads, even if it is a link to a file that does not exist yet. */
export function destinationOf(name: string): string {
  try {
    return realpathSync(name);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
  }
  const path = join(realpathSync(dirname(name)), basename(name));
  try {
    return destinationOf(resolve(dirname(path), readlinkSync(path)));
  } catch {
    return path;
  }
}

/** A file's identity, if writing to it could destroy data. */
export function identityOf(target: string | number): string | undefined {
  try {
    const stats = typeof target === 'number' ? fstatSync(target) : statSync(target, { throwIfNoEntry: false });
    if (!stats) return destinationOf(target as string);
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    // Opening it will say what is wrong.
    return undefined;
  }
}
