import { randomBytes } from 'node:crypto';
import { fstatSync, readlinkSync, realpathSync, rmSync, type Stats, statSync } from 'node:fs';
import { type FileHandle, open, rename } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { ignore } from '../../stream/source/input.js';
import { codeOf, reasonOf, UsageError } from '../usage-error.js';
import { STANDARD_STREAM } from './input.js';

/** Whoever was reading our output has stopped. */
export class ClosedPipe extends Error {}

function writeFailure(name: string, error: unknown): Error {
  return codeOf(error) === 'EPIPE'
    ? new ClosedPipe()
    : new UsageError(`Cannot write ${name}: ${reasonOf(error)}`, { cause: error });
}

/** Resolves when the stream has taken the data, so a slow reader slows us down. */
export function writeTo(stream: NodeJS.WriteStream, data: string | Uint8Array): Promise<void> {
  if (stream.listenerCount('error') === 0) stream.on('error', ignore);
  return new Promise((done, fail) => {
    stream.write(data, (error) => (error ? fail(writeFailure('to the standard output', error)) : done()));
  });
}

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
  #pending: { temporary: string; final: string } | undefined;

  constructor(name: string) {
    this.#name = name;
  }

  async open(): Promise<void> {
    if (this.#name === STANDARD_STREAM) return;
    await this.#attempt(async () => {
      const existing: Stats | undefined = statSync(this.#name, { throwIfNoEntry: false });
      // `/dev/stdout` may lead to a file that the shell has opened, and replacing that would cut the shell off.
      if (existing && (!existing.isFile() || /^\/(dev|proc\/self)\/(std|fd\/)/.test(this.#name))) {
        this.#file = await open(this.#name, 'a');
        return;
      }
      const final = destinationOf(this.#name);
      this.#pending = { final, temporary: join(dirname(final), `.jsonweir-${randomBytes(6).toString('hex')}.partial`) };
      this.#file = await open(this.#pending.temporary, 'wx', existing?.mode);
    });
  }

  write(data: string | Uint8Array): Promise<void> {
    const file = this.#file;
    return file ? this.#attempt(() => file.writeFile(data)) : writeTo(process.stdout, data);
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
    if (this.#pending) rmSync(this.#pending.temporary, { force: true });
  }

  async #attempt(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      throw writeFailure(this.#name, error);
    }
  }
}
