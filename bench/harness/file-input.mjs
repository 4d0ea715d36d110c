import { closeSync, existsSync, openSync, readFileSync, readSync, renameSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';

export const fileInput = (path, chunkBytes) => ({
  text: () => readFileSync(path).toString(),

  /** The first call, which falls in the warm-up, writes the file. */
  gzipped() {
    if (!existsSync(`${path}.gz`)) {
      writeFileSync(`${path}.${process.pid}`, gzipSync(readFileSync(path)));
      renameSync(`${path}.${process.pid}`, `${path}.gz`);
    }
    return fileInput(`${path}.gz`, chunkBytes);
  },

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
