import { fstatSync, readlinkSync, realpathSync, rmSync, type Stats, statSync } from 'node:fs';
import { type FileHandle, open, rename } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import type { Writable } from 'node:stream';
import { ignore } from '../../stream/source/input.js';
import { codeOf } from '../usage-error.js';
import { STANDARD_STREAM } from './input.js';
import { openPipe, writeFailure, writeTo } from './streams.js';

/** Where a name leads, even if it is a link to a file that does not exist yet. */
function destinationOf(name: string): string {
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

/** A file that gets its name only when it is complete. Standard output, a pipe or a device is written directly. */
export class Output {
  readonly #name: string;
  #file: FileHandle | undefined;
  #stream: Writable | undefined;
  #pending: { temporary: string; final: string } | undefined;

  constructor(name: string) {
    this.#name = name;
  }

  async open(signal: AbortSignal | undefined): Promise<void> {
    if (this.#name === STANDARD_STREAM) {
      this.#stream = process.stdout;
      return;
    }
    let existing: Stats | undefined;
    await this.#attempt(async () => {
      if (/[/\\]$/.test(this.#name)) throw new Error('It is a folder, not a file');
      existing = statSync(this.#name, { throwIfNoEntry: false });
    });
    if (existing?.isFIFO()) this.#stream = await openPipe(this.#name, signal);
    else await this.#attempt(() => this.#openFile(existing));
    // Even with nothing in it, a gzip file has to be one.
    await this.write('');
  }

  /** Under a name that ends in `.gz`, each write is a gzip member. */
  async write(data: string | Uint8Array): Promise<void> {
    const bytes = /\.gz$/i.test(this.#name) ? (await import('node:zlib')).gzipSync(data) : data;
    if (this.#stream) await writeTo(this.#stream, bytes, this.#name === STANDARD_STREAM ? undefined : this.#name);
    else await this.#attempt(async () => this.#file?.writeFile(bytes));
  }

  /** A full disk may show only now, so every output is closed before any is renamed. */
  close(): Promise<void> {
    return this.#attempt(async () => {
      if (this.#pending) await this.#file?.datasync();
      await this.#file?.close();
    });
  }

  async publish(): Promise<void> {
    const pending = this.#pending;
    if (pending) await this.#attempt(() => rename(pending.temporary, pending.final));
    this.#pending = undefined;
  }

  /** Synchronous, so that it can run while the process exits. */
  discard(): void {
    this.#file?.close().catch(ignore);
    if (this.#stream !== process.stdout) this.#stream?.destroy();
    if (this.#pending) rmSync(this.#pending.temporary, { force: true });
  }

  async #openFile(existing: Stats | undefined): Promise<void> {
    // `/dev/fd/3` may lead to a file that the shell has opened, and replacing that would cut the shell off.
    if (existing && (!existing.isFile() || /^\/(dev|proc\/self)\/(std|fd\/)/.test(this.#name))) {
      this.#file = await open(this.#name, 'a');
      return;
    }
    const final = destinationOf(this.#name);
    this.#pending = { final, temporary: join(dirname(final), `.jsonweir-${crypto.randomUUID()}.partial`) };
    this.#file = await open(this.#pending.temporary, 'wx', existing?.mode);
  }

  async #attempt(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      throw writeFailure(this.#name, error);
    }
  }
}
