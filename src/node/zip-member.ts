import { closeSync, fstatSync } from 'node:fs';
import { DecodingFailure } from '../stream/errors.js';
import { Compressed } from '../stream/source/compressed.js';
import { bestInflater, type Inflater, inPieces } from '../stream/source/inflaters.js';
import { WorkLimit } from '../stream/source/work-limit.js';
import { chunksOf } from './file-chunks.js';
import { openWithoutWaiting } from './small-file.js';
import { bytesAt, type StoredFile } from './stored-file.js';

/** Where a member lies in its archive, and what it must come to. It is plain data, for other threads and machines. */
export interface ZipMember {
  /** Whatever the archive says. It is never used as a path. */
  readonly name: string;
  readonly start: number;
  readonly end: number;
  readonly isDeflated: boolean;
  readonly size: number;
  readonly checksum: number;
  /** The archive's size and time when it was listed. */
  readonly listed: Pick<StoredFile, 'size' | 'mtimeMs'>;
}

const SMALL_MEMBER = 256 * 1024;
const SPARE_BYTE = new Uint8Array(1);

const damaged = (detail: string): DecodingFailure =>
  new DecodingFailure('encoding', `The archive's member is damaged: ${detail}`);

/** Mounts of shared storage differ in the fractions of a millisecond. */
const isAsListed = ({ size, mtimeMs }: ZipMember['listed'], { listed }: ZipMember): boolean =>
  size === listed.size && Math.floor(mtimeMs) === Math.floor(listed.mtimeMs);

/** Setting a stream up for each small member would take most of the time. If this fails, the stream will say why. */
function inflatedAtOnce(fd: number, { start, end, size }: ZipMember): Uint8Array | undefined {
  if (Math.max(size, end - start) > SMALL_MEMBER) return undefined;
  // It is loaded only now, since most runs have no use for it.
  const { inflateRawSync, constants } = process.getBuiltinModule('node:zlib');
  const chunkSize = Math.max(size + 1, constants.Z_MIN_CHUNK);
  try {
    return inflateRawSync(bytesAt(fd, start, end - start), { chunkSize, maxOutputLength: SMALL_MEMBER });
  } catch {
    return undefined;
  }
}

/** Reads small members, each in one call. The archive of the last one stays open. */
export class SmallMembers {
  #open: { path: string; fd: number; inflater: Inflater } | undefined;

  /** Gives nothing unless the contents are sound, and leaves it to a stream to say why. */
  read(path: string, member: ZipMember): Uint8Array | undefined {
    const { start, end, size, checksum, isDeflated } = member;
    try {
      if (this.#open?.path !== path) this.close();
      this.#open ??= { path, inflater: bestInflater(), fd: openWithoutWaiting(path) };
      const { fd, inflater } = this.#open;
      if (end - start > SMALL_MEMBER || !isAsListed(fstatSync(fd), member)) return undefined;
      const bytes = isDeflated ? inflatedAtOnce(fd, member) : bytesAt(fd, start, end - start);
      return bytes?.length === size && inflater.crc32(bytes, 0) === checksum ? bytes : undefined;
    } catch {
      return undefined;
    }
  }

  close(): void {
    const open = this.#open;
    this.#open = undefined;
    if (open) closeSync(open.fd);
  }
}

/** zlib shows that it has come to the end only by leaving a byte unread, as it does with gzip's trailer. */
async function* withSpareByte(stored: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array, void> {
  yield* stored;
  yield SPARE_BYTE;
}

async function* inflated(
  stored: AsyncIterable<Uint8Array>,
  inflater: Inflater,
  work: WorkLimit,
): AsyncGenerator<Uint8Array, void> {
  const chunks = withSpareByte(stored);
  let hasEnded = false;
  const read = async (): Promise<Uint8Array | undefined> => {
    const { value } = await chunks.next();
    hasEnded = !value || value === SPARE_BYTE;
    return value ?? undefined;
  };
  try {
    // Reading ahead of the end would fail before the last of the contents had been given.
    yield* inflater.inflate(
      new Compressed(work.guard({ read, prepare: () => !hasEnded }), "the member's compressed data"),
    );
  } catch (error) {
    // The inflater is the one for gzip, and says so.
    const isDamage = error instanceof DecodingFailure && error.code === 'encoding';
    throw isDamage ? damaged(error.reason.replace(/^.*?: /, '')) : error;
  } finally {
    await chunks.return();
  }
}

/** A member's contents. They end well only with the size and the checksum that the archive states. */
export async function* memberChunks(
  archive: StoredFile,
  member: ZipMember,
  maxBytes: number,
  signal: AbortSignal,
): AsyncGenerator<Uint8Array, void> {
  if (!isAsListed(archive, member))
    throw new DecodingFailure('truncated', 'The archive was cut or written over while it was being read');
  const inflater = bestInflater();
  const work = new WorkLimit(maxBytes, () => signal.throwIfAborted());
  const stored = chunksOf(archive, member, 'blocking');
  const whole = member.isDeflated && inflatedAtOnce(archive.fd, member);
  const contents = whole ? inPieces(whole) : member.isDeflated ? inflated(stored, inflater, work) : stored;
  let checksum = 0;
  for await (const chunk of contents) {
    work.given += chunk.length;
    if (work.given > member.size) throw damaged(`it holds more than the ${member.size} bytes that are stated`);
    checksum = inflater.crc32(chunk, checksum);
    yield chunk;
  }
  if (work.given < member.size) throw damaged(`it holds ${work.given} of the ${member.size} bytes that are stated`);
  if (checksum !== member.checksum) throw damaged('its checksum is wrong');
}
