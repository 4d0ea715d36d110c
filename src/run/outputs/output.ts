import { copyFileSync, linkSync, renameSync, rmSync, type Stats, statSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Writable } from 'node:stream';
import { isatty } from 'node:tty';
import { codeOf } from '../../node/usage-error.js';
import { printable } from '../../schema/text.js';
import { ignore } from '../../schema/values.js';
import { STANDARD_STREAM } from '../inputs/names.js';
import { BlockWriter, gzipMember } from './block-writer.js';
import { destinationOf, identityOf } from './identity.js';
import { openPipe, writeFailure, writeTo } from './streams.js';

const GZIP = /\.gz(ip)?$/i;
const OTHER_PACKING = /\.(zstd?|bz2|xz|lzma|lz[4o]?|br|z|sz|snappy|deflate|zip|7z|rar|tar|tgz|tar\.gz)$/i;
/** Names for what the shell has opened. */
const DESCRIPTOR = /^\/(dev|proc\/self)\/(std|fd\/)/;

/** In JSON these can stand only in strings, where an escape means the same. */
function forTerminal(json: string | Uint8Array): string {
  return Buffer.from(json)
    .toString()
    .replace(/[^\t\n -~]+/g, (text) => printable(text));
}

/** A file that gets its name only when it is complete. Standard output, a pipe or a device is written directly. */
export class Output {
  /** Whether a file has been given its name. */
  isPublished = false;
  readonly #name: string;
  #file: FileHandle | undefined;
  #stream: (Writable & { fd?: number }) | undefined;
  #pending: { temporary: string; final: string } | undefined;
  /** Set for a file that is pending. */
  #blocks: BlockWriter | undefined;
  #isTerminal = false;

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

  /** It is done with `data` when it resolves. Whatever may have a reader has the data by then, under `.gz` as a member. */
  async write(data: string | Uint8Array): Promise<void> {
    const shown = this.#isTerminal ? forTerminal(data) : data;
    const plain = typeof shown === 'string' ? Buffer.from(shown) : shown;
    if (this.#blocks) return this.#attempt(() => this.#blocks?.write(plain));
    const bytes = GZIP.test(this.#name) ? await gzipMember(plain) : plain;
    if (this.#stream) await writeTo(this.#stream, bytes, this.#name === STANDARD_STREAM ? undefined : this.#name);
    else await this.#attempt(() => this.#file?.writeFile(bytes));
  }

  /** A full disk may show only now, so every output is closed before any is renamed. */
  close(): Promise<void> {
    return this.#attempt(async () => {
      await this.#blocks?.finish();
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
      this.isPublished = true;
    } catch (error) {
      if (!isRenamed) throw writeFailure(this.#name, error);
      // For `salvage`.
      tryToLink(final, temporary);
      if (hasOlder) renameSync(older, final);
      else rmSync(final);
      throw error;
    } finally {
      rmSync(older, { force: true });
    }
  }

  /** Keeps what a file that has not got its name holds so far as `name`, and gives whether it did. Synchronous, as `discard` is. */
  salvage(name: string): boolean {
    if (!this.#pending || !this.#blocks || this.#blocks.isEmpty || this.isPublished) return false;
    try {
      this.#blocks.finishNow();
      move(this.#pending.temporary, name);
      return true;
    } catch {
      // The run has its own failure to tell, which may well be this one.
      return false;
    }
  }

  /** Synchronous, so that it can run while the process exits. */
  discard(): void {
    this.#file?.close().catch(ignore);
    if (this.#stream !== process.stdout && this.#stream !== process.stderr) this.#stream?.destroy();
    if (this.#pending) rmSync(this.#pending.temporary, { force: true });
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
    this.#blocks = new BlockWriter(file, GZIP.test(this.#name) ? (await import('node:zlib')).gzipSync : undefined);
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

/** An output's name may be a link to another disk, where its temporary file then is. */
function move(from: string, to: string): void {
  try {
    renameSync(from, to);
  } catch (error) {
    if (codeOf(error) !== 'EXDEV') throw error;
    rmSync(to, { force: true });
    copyFileSync(from, to);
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
