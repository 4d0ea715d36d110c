import { isUtf8 } from 'node:buffer';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { StreamFailure } from '../stream/errors.js';
import { bytesAt, type StoredFile } from './stored-file.js';
import { codeOf, reasonOf } from './usage-error.js';
import type { ZipMember } from './zip-member.js';

export interface ZipEntry {
  readonly name: string;
  readonly isLink: boolean;
  /** Throws if the member cannot be read. */
  locate(): Promise<ZipMember>;
}

const STORED = 0;
const DEFLATED = 8;
const OTHER_METHODS: Readonly<Record<number, string>> = {
  1: 'Shrink',
  6: 'Implode',
  9: 'Deflate64',
  12: 'bzip2',
  14: 'LZMA',
  20: 'zstd',
  93: 'zstd',
  95: 'xz',
  98: 'PPMd',
};
const NAME_IS_UTF8 = 0x800;
const MADE_ON_UNIX = 3;
const FILE_TYPE = 0o170000;
const LINK = 0o120000;
const SHORTEST_LOCAL_HEADER = 30;
const ENTRY_MARK = Buffer.from('PK\x01\x02');
const END_MARK = Buffer.from('PK\x05\x06');
const END_BYTES = 22;
const LONGEST_COMMENT = 0xffff;
const SEARCH_BYTES = 64 * 1024;
const BLOCK_BYTES = 16 * 1024;
const UNPACK = 'Unpack it first, as with 7z x';

/** yauzl's own reader would close the file, and makes two trips to another thread for each entry. */
class BlockingReader extends yauzl.RandomAccessReader {
  /** Headers mostly follow each other closely, so one call reads many. */
  #block: { start: number; bytes: Uint8Array } = { start: 0, bytes: new Uint8Array() };

  constructor(private readonly fd: number) {
    super();
  }

  override read(
    buffer: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null, count?: number) => void,
  ): void {
    try {
      const { start, bytes } = this.#block;
      if (position < start || position + length > start + bytes.length)
        this.#block = { start: position, bytes: bytesAt(this.fd, position, Math.max(length, BLOCK_BYTES)) };
      const from = position - this.#block.start;
      const found = this.#block.bytes.subarray(from, from + length);
      buffer.set(found, offset);
      process.nextTick(done, null, found.length);
    } catch (error) {
      process.nextTick(done, error);
    }
  }
}

/** For what yauzl throws. An error of the system is left as it is. */
function archiveFailure(error: unknown): unknown {
  if (/^E[A-Z]+$/.test(codeOf(error) ?? '')) return error;
  const reason = reasonOf(error);
  if (/signature not found/.test(reason))
    return new StreamFailure('truncated', 'The zip archive lacks the list of members at its end: it is truncated');
  if (/multi-disk/.test(reason))
    return new StreamFailure('format', `The zip archive is split over several files. ${UNPACK}`);
  if (/encryption/.test(reason)) return new StreamFailure('format', `The zip archive is encrypted. ${UNPACK}`);
  return new StreamFailure('encoding', `The zip archive is damaged: ${reason}`);
}

/** The tools of macOS and Linux write UTF-8 without saying so. */
function nameOf({ generalPurposeBitFlag: flags, fileNameRaw: raw, extraFields }: Entry): string {
  return yauzl.getFileNameLowLevel(isUtf8(raw) ? flags | NAME_IS_UTF8 : flags, raw, extraFields, false);
}

const isLink = ({ versionMadeBy, externalFileAttributes }: Entry): boolean =>
  versionMadeBy >> 8 === MADE_ON_UNIX && ((externalFileAttributes >>> 16) & FILE_TYPE) === LINK;

async function locate(zip: ZipFile, entry: Entry, name: string, { size, mtimeMs }: StoredFile): Promise<ZipMember> {
  const method = entry.compressionMethod;
  if (entry.isEncrypted()) throw new StreamFailure('format', `The member is encrypted. ${UNPACK}`);
  if (method !== STORED && method !== DEFLATED) {
    const packing = OTHER_METHODS[method] ?? `method ${method}`;
    throw new StreamFailure(
      'format',
      `The member is compressed with ${packing}, and only stored and deflated ones are read. ${UNPACK}`,
    );
  }
  const { fileDataStart: start } = await zip.readLocalFileHeaderPromise(entry, { minimal: true }).catch((error) => {
    throw archiveFailure(error);
  });
  return {
    name,
    start,
    end: start + entry.compressedSize,
    // Some writers call an empty member deflated, and give it no data.
    isDeflated: method === DEFLATED && entry.compressedSize > 0,
    size: entry.uncompressedSize,
    checksum: entry.crc32,
    listed: { size, mtimeMs },
  };
}

/** Members that share their data would let a small archive take any time, each of them within its limits. */
function assertApart(entries: readonly Entry[]): void {
  let end = 0;
  for (const entry of [...entries].sort((a, b) => a.relativeOffsetOfLocalHeader - b.relativeOffsetOfLocalHeader)) {
    if (entry.relativeOffsetOfLocalHeader < end) throw new Error('its members overlap');
    end = entry.relativeOffsetOfLocalHeader + SHORTEST_LOCAL_HEADER + entry.compressedSize;
  }
}

/** The position after the last byte that is not zero. */
function endOfContent({ fd, size }: StoredFile): number {
  for (let end = size; end > 0; end -= SEARCH_BYTES) {
    const start = Math.max(0, end - SEARCH_BYTES);
    const bytes = bytesAt(fd, start, end - start);
    for (let at = bytes.length; at > 0; at--) if (bytes[at - 1] !== 0) return start + at;
  }
  return 0;
}

/**
 * bsdtar and dd fill their last block with zero bytes, which yauzl refuses. The archive's own last bytes are mostly
 * zero too, so its closing record has to say where it ends. Anything else after that may be data, and stays an error.
 */
function unpaddedSize(file: StoredFile): number {
  const content = endOfContent(file);
  const start = Math.max(0, content - END_BYTES - LONGEST_COMMENT);
  const tail = Buffer.from(bytesAt(file.fd, start, Math.min(file.size, content + END_BYTES) - start));
  const record = tail.length < END_BYTES ? -1 : tail.lastIndexOf(END_MARK, tail.length - END_BYTES);
  if (record < 0) return file.size;
  const end = start + record + END_BYTES + tail.readUInt16LE(record + END_BYTES - 2);
  if (end < content) throw new Error('other bytes follow its end');
  return Math.min(end, file.size);
}

/** The members of an archive, without its folders. They can be located while the file is open. */
export async function zipEntries(file: StoredFile): Promise<ZipEntry[]> {
  try {
    // Decoding, yauzl would refuse names such as `../a`, which do no harm where nothing is extracted.
    const options = { autoClose: false, decodeStrings: false, validateEntrySizes: false };
    const zip = await yauzl.fromRandomAccessReaderPromise(new BlockingReader(file.fd), unpaddedSize(file), options);
    const entries: Entry[] = [];
    for await (const entry of zip.eachEntry()) entries.push(entry);
    // Without zip64 the count starts again at 65,536, and the members beyond it would go unchecked.
    if (ENTRY_MARK.equals(bytesAt(file.fd, Number(zip.readEntryCursor), ENTRY_MARK.length)))
      throw new Error(`it has more members than the ${entries.length} that are stated`);
    assertApart(entries);
    return entries
      .map((entry) => {
        const name = nameOf(entry);
        return { name, isLink: isLink(entry), locate: () => locate(zip, entry, name, file) };
      })
      .filter(({ name }) => !name.endsWith('/'));
  } catch (error) {
    throw archiveFailure(error);
  }
}
