import { closeSync, openSync, readFileSync, readSync } from 'node:fs';

export const fileInput = (path, chunkBytes) => ({
  text: () => readFileSync(path).toString(),

  /** A fresh buffer for each chunk, as from a file stream, without the thread pool's scheduling noise. */
  async *chunks() {
    const file = openSync(path, 'r');
    try {
      for (;;) {
        const chunk = Buffer.allocUnsafeSlow(chunkBytes);
        const length = readSync(file, chunk);
        if (length === 0) return;
        yield chunk.subarray(0, length);
      }
    } finally {
      closeSync(file);
    }
  },
});
