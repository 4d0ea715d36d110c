import { linkSync, renameSync, rmSync, type Stats, statSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import type { Writable } from 'node:stream';
import { isatty } from 'node:tty';
import { promisify } from 'node:util';
import { printable } from '../../schema/text.js';
import { ignore } from '../../schema/values.js';
import { STANDARD_STREAM } from '../inputs/names.js';
import { destinationOf, identityOf } from './identity.js';
import { openPipe, writeFailure, writeTo } from './streams.js';
import { WriteQueue } from './write-queue.js';

const GZIP = /\.gz(ip)?$/i;
const OTHER_PACKING = /\.(zstd?|bz2|xz|lzma|lz[4o]?|br|z|sz|snappy|deflate|zip|7z|rar|tar|tgz|tar\.gz)$/i;
/** Names for what the shell has opened. */
const DESCRIPTOR = /^\/(dev|proc\/self)\/(std|fd\/)/;

const BLOCK_BYTES = 1024 * 1024;
const BYTES_BETWEEN_SYNCS = 8 * 1024 * 1024;
// One for each thread of Node's pool that has a core, and as many to follow them.
const BLOCKS_UNDER_WAY = 2 * Math.min(availableParallelism(), 4);

/** Compressed in one trip to the thread pool, since each return waits for this thread to pause. */
async function gzipMember(bytes: Uint8Array): Promise<Uint8Array> {
  const { gzip } = await import('node:zlib');
  return promisify(gzip)(bytes, { chunkSize: bytes.length + 1024 });
}

/** In JSON these can stand only in strings, where an escape means the same. */
function forTerminal(json: string | Uint8Array): string {
  return Buffer.from(json)
    .toString()
    .replace(/[^\t\n -~]+/g, (text) => printable(text));
}

/** A file that gets its name only when it is complete. Standard output, a pipe or a device is written directly. */
export class Output {
  readonly #name: string;
  #file: FileHandle | undefined;
  #stream: (Writable & { fd?: number }) | undefined;
  #pending: { temporary: string; final: string } | undefined;
  #isTerminal = false;
  readonly #queue = new WriteQueue((block) => this.#writeBlock(block), BLOCKS_UNDER_WAY);
  #gathered: Uint8Array[] = [];
  #gatheredBytes = 0;
  #unsyncedBytes = 0;
  #syncing: Promise<void> | undefined;

  constructor(name: string) {
    this.#name = name;
  }

  async open(signal: AbortSignal | undefined): Promise<void> {
    const name = this.#name;
    const existing = name === STANDARD_STREAM ? undefined : await this.#attempt(() => this.#look());
    if (name === STANDARD_STREAM) this.#stream = process.stdout;
    // A second handle on the file that messages go to would have its own position, and they would overwrite each other.
    else if (existing?.isFile() && DESCRIPTOR.test(name) && identityOf(name) === identityOf(2))
      this.#stream = process.stderr;
    else if (/^\/dev\/(stderr|fd\/2)$/.test(name)) this.#stream = process.stderr;
    else if (existing?.isFIFO()) this.#stream = await openPipe(name, signal);
    else await this.#attempt(() => this.#openFile(existing));
    this.#isTerminal = isatty((this.#stream ?? this.#file)?.fd ?? -1);
    // Even with nothing in it, a gzip file has to be one.
    if (GZIP.test(name)) await this.write('');
  }

  /** `data` must not change afterwards. What nobody can read yet is written in large blocks, while the caller goes on. */
  async write(data: string | Uint8Array): Promise<void> {
    const shown = this.#isTerminal ? forTerminal(data) : data;
    const bytes = typeof shown === 'string' ? Buffer.from(shown) : shown;
    this.#gathered.push(bytes);
    this.#gatheredBytes += bytes.length;
    if (!this.#pending) await this.#flush();
    else if (this.#gatheredBytes >= BLOCK_BYTES) await this.#queueBlock();
  }

  /** A full disk may show only now, so every output is closed before any is renamed. */
  async close(): Promise<void> {
    await this.#flush();
    await this.#syncing;
    await this.#attempt(async () => {
      if (this.#pending) await this.#file?.datasync();
      await this.#file?.close();
    });
  }

  /** Gives the file its name, then runs `publishOthers`. If that throws, the older file is put back. */
  publish(publishOthers: (() => void) | undefined): void {
    if (!this.#pending) {
      publishOthers?.();
      return;
    }
    const { temporary, final } = this.#pending;
    const older = `${temporary}.older`;
    const hasOlder = publishOthers !== undefined && tryToLink(final, older);
    let isRenamed = false;
    try {
      renameSync(temporary, final);
      isRenamed = true;
      publishOthers?.();
    } catch (error) {
      if (!isRenamed) throw writeFailure(this.#name, error);
      if (hasOlder) renameSync(older, final);
      else rmSync(final);
      throw error;
    } finally {
      rmSync(older, { force: true });
    }
  }

  /** Synchronous, so that it can run while the process exits. */
  discard(): void {
    this.#file?.close().catch(ignore);
    if (this.#stream !== process.stdout && this.#stream !== process.stderr) this.#stream?.destroy();
    if (this.#pending) rmSync(this.#pending.temporary, { force: true });
  }

  async #flush(): Promise<void> {
    if (this.#gathered.length > 0) await this.#queueBlock();
    await this.#queue.drain();
  }

  /** Under a name that ends in `.gz`, each block is a gzip member. */
  #queueBlock(): Promise<void> {
    const pieces = this.#gathered;
    const block = pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
    this.#gathered = [];
    this.#gatheredBytes = 0;
    return this.#queue.add(GZIP.test(this.#name) ? gzipMember(block) : block);
  }

  async #writeBlock(block: Uint8Array): Promise<void> {
    if (this.#stream) return writeTo(this.#stream, block, this.#name === STANDARD_STREAM ? undefined : this.#name);
    await this.#attempt(() => this.#file?.writeFile(block));
    this.#unsyncedBytes += block.length;
    if (this.#pending && !this.#syncing && this.#unsyncedBytes >= BYTES_BETWEEN_SYNCS) this.#beginSync();
  }

  /** The disk works meanwhile, and leaves little for `close` to wait for. The system tells of a failure only once, so that stays for `close`. */
  #beginSync(): void {
    this.#unsyncedBytes = 0;
    this.#syncing = this.#attempt(async () => {
      await this.#file?.datasync();
      this.#syncing = undefined;
    });
    this.#syncing.catch(ignore);
  }

  #look(): Stats | undefined {
    const name = this.#name;
    if (/[/\\]$/.test(name)) throw new Error('It is a folder, not a file');
    if (/^[a-z][a-z\d+.-]+:\/\//i.test(name)) throw new Error('An output must be a file, or - for standard output');
    const existing = statSync(name, { throwIfNoEntry: false });
    if (OTHER_PACKING.test(name) && !existing?.isFIFO())
      throw new Error('Only gzip can be written. End the name in .gz, or write to - and pipe that into a compressor');
    return existing;
  }

  async #openFile(existing: Stats | undefined): Promise<void> {
    // `/dev/fd/3` may lead to a file that the shell has opened, and replacing that would cut the shell off.
    if (existing && (!existing.isFile() || DESCRIPTOR.test(this.#name))) {
      this.#file = await open(this.#name, 'a');
      return;
    }
    const final = destinationOf(this.#name);
    this.#pending = { final, temporary: join(dirname(final), `.jsonweir-${crypto.randomUUID()}.partial`) };
    const file = await open(this.#pending.temporary, 'wx', existing?.mode);
    this.#file = file;
    if (!existing) return;
    // Only root may give a file away, and some file systems have neither owners nor modes.
    await file.chown(existing.uid, existing.gid).catch(() => file.chown(-1, existing.gid).catch(ignore));
    await file.chmod(existing.mode & 0o7777).catch(ignore);
  }

  async #attempt<T>(work: () => T | Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      throw writeFailure(this.#name, error);
    }
  }
}

function tryToLink(path: string, link: string): boolean {
  try {
    linkSync(path, link);
    return true;
  } catch {
    return false;
  }
}
