import { writeSync } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { promisify } from 'node:util';
import { ignore } from '../../schema/values.js';
import { WriteQueue } from './write-queue.js';

// A write is seen to be done only when this thread pauses, which it does after each megabyte of input.
const BLOCK_BYTES = 2 * 1024 * 1024;
const BYTES_BETWEEN_SYNCS = 8 * 1024 * 1024;
// One for each thread of Node's pool that has a core, and two to follow them.
const BLOCKS_UNDER_WAY = Math.min(availableParallelism(), 4) + 2;

/** Compressed in one trip to the thread pool, since each return waits for this thread to pause. */
export async function gzipMember(bytes: Uint8Array): Promise<Uint8Array> {
  const { gzip } = await import('node:zlib');
  return promisify(gzip)(bytes, { chunkSize: bytes.length + 1024 });
}

type Pack = (bytes: Uint8Array) => Uint8Array;

/** Fills a file that nobody reads yet, a block at a time, while the caller goes on. With `gzipSync`, each is a gzip member. */
export class BlockWriter {
  isEmpty = true;
  readonly #file: FileHandle;
  readonly #gzipSync: Pack | undefined;
  readonly #queue = new WriteQueue((bytes) => this.#store(bytes), BLOCKS_UNDER_WAY);
  /** Used in turn, since collecting new ones costs as much as validating. The queue is done with each when its turn comes. */
  readonly #blocks: Uint8Array[] = [];
  #count = 0;
  #length = 0;
  /** The blocks that have been sent and are not yet in the file, before packing, and where the first is to go. */
  readonly #unstored: Uint8Array[] = [];
  #stored = 0;
  /** What the current `write` has not yet put into a block. */
  #rest: Uint8Array = new Uint8Array();
  #isFinished = false;
  #unsyncedBytes = 0;
  #syncing: Promise<void> | undefined;

  constructor(file: FileHandle, gzipSync: Pack | undefined) {
    this.#file = file;
    this.#gzipSync = gzipSync;
  }

  /** One at a time. It may throw the failure of an earlier write. */
  async write(bytes: Uint8Array): Promise<void> {
    this.isEmpty &&= bytes.length === 0;
    for (this.#rest = bytes; this.#rest.length > 0 && !this.#isFinished; ) {
      const piece = this.#rest.subarray(0, BLOCK_BYTES - this.#length);
      this.#block.set(piece, this.#length);
      this.#length += piece.length;
      this.#rest = this.#rest.subarray(piece.length);
      if (this.#length === BLOCK_BYTES) await this.#send();
    }
  }

  /** Resolves when everything is on the disk. */
  async finish(): Promise<void> {
    // Even with nothing in it, a gzip file has to be one.
    if (this.#length > 0 || this.#count === 0) await this.#send();
    await this.#queue.drain();
    await this.#syncing;
    await this.#file.datasync();
  }

  /** Writes all that is left without waiting. A write that is still under way puts the same bytes in the same place. */
  finishNow(): void {
    this.#isFinished = true;
    const { fd } = this.#file;
    const blocks = [...this.#unstored, this.#block.subarray(0, this.#length), this.#rest].filter(
      ({ length }) => length > 0,
    );
    let end = this.#stored;
    for (const block of blocks) {
      const bytes = this.#gzipSync?.(block) ?? block;
      for (let at = 0; at < bytes.length; ) at += writeSync(fd, bytes, at, bytes.length - at, end + at);
      end += bytes.length;
    }
  }

  get #block(): Uint8Array {
    const turn = this.#count % (BLOCKS_UNDER_WAY + 1);
    this.#blocks[turn] ??= Buffer.allocUnsafeSlow(BLOCK_BYTES);
    return this.#blocks[turn];
  }

  #send(): Promise<void> {
    const bytes = this.#block.subarray(0, this.#length);
    this.#count++;
    this.#length = 0;
    this.#unstored.push(bytes);
    return this.#queue.add(this.#gzipSync ? gzipMember(bytes) : bytes);
  }

  async #store(bytes: Uint8Array): Promise<void> {
    // `writeFile` would make several trips to the thread pool.
    for (let at = 0; at < bytes.length && !this.#isFinished; )
      at += (await this.#file.write(bytes, at, bytes.length - at, this.#stored + at)).bytesWritten;
    if (this.#isFinished) return;
    this.#unstored.shift();
    this.#stored += bytes.length;
    this.#unsyncedBytes += bytes.length;
    if (this.#syncing || this.#unsyncedBytes < BYTES_BETWEEN_SYNCS) return;
    // The disk works meanwhile, and leaves little to wait for at the end.
    this.#unsyncedBytes = 0;
    this.#syncing = this.#file.datasync().then(() => {
      this.#syncing = undefined;
    });
    // The system tells of a failure only once, so a failed sync stays for `finish`.
    this.#syncing.catch(ignore);
  }
}
