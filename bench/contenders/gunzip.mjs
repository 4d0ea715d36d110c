import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';

/** Inflates, and looks at nothing. Chunks larger than the default 16 KB save trips to the thread pool. */
export function createReader() {
  return async (input) => {
    await pipeline(input.gzipped().chunks(), createGunzip({ chunkSize: 256 * 1024 }).resume());
    return { valid: 0 };
  };
}
