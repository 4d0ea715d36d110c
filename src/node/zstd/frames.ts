// The container (RFC 8878) is read here, so that every version of Node gives the same verdicts, and a step is one block.
import { formatSize } from '../../limits/units.js';
import { DecodingFailure } from '../../stream/errors.js';
import type { ByteStream } from '../../stream/source/byte-stream.js';
import { Compressed } from '../../stream/source/compressed.js';
import { inPieces } from '../../stream/source/inflaters.js';
import { concatenate } from '../../stream/source/text.js';
import { bestDecoder, damagedZstd, type FrameHeader, type NewDecoder } from './decoders.js';

const MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a50;
/** The most that zstd itself takes without being told. A decoder holds this much of the output. */
const LARGEST_WINDOW = 128 * 1024 * 1024;
const USUAL_WINDOW = 8 * 1024 * 1024;
/** In bytes of input that would take as long. A frame for each line of a log earns more than that. */
const FRAME_COST = 128;
const LARGEST_BLOCK = 128 * 1024;
const RUN_LENGTH_BLOCK = 1;

const enum Flag {
  HasChecksum = 0x04,
  Reserved = 0x08,
  IsOneSegment = 0x20,
}

interface Header extends FrameHeader {
  readonly bytes: Uint8Array;
}

const take = async (input: Compressed, count: number): Promise<Uint8Array> =>
  new Uint8Array((await input.take(count)).buffer);
const littleEndian = (bytes: Uint8Array): number => bytes.reduceRight((number, byte) => 256 * number + byte, 0);

async function readHeader(input: Compressed): Promise<Header> {
  const [flags] = await take(input, 1);
  if (flags & Flag.Reserved) throw damagedZstd('its header has a reserved flag set');
  const isOneSegment = (flags & Flag.IsOneSegment) !== 0;
  const window = await take(input, isOneSegment ? 0 : 1);
  const dictionary = await take(input, [0, 1, 2, 4][flags & 3]);
  const sizeField = await take(input, [Number(isOneSegment), 2, 4, 8][flags >> 6]);
  const size = sizeField.length === 0 ? undefined : littleEndian(sizeField) + (sizeField.length === 2 ? 256 : 0);
  const windowSize = isOneSegment ? (size as number) : 2 ** (7 + (window[0] >> 3)) * (8 + (window[0] & 7));
  const refuse = (why: string): DecodingFailure => new DecodingFailure('encoding', `The zstd data needs ${why}`);
  if (littleEndian(dictionary) !== 0) throw refuse('a dictionary. Unpack it first, as with zstd -dc -D FILE');
  if (windowSize > LARGEST_WINDOW)
    throw refuse(
      `a window of ${formatSize(windowSize)}, more than ${formatSize(LARGEST_WINDOW)}. Unpack it first, as with zstd -dc --long=31`,
    );
  return {
    bytes: concatenate([Uint8Array.of(flags), window, dictionary, sizeField]),
    size,
    windowSize,
    hasChecksum: (flags & Flag.HasChecksum) !== 0,
  };
}

async function* readFrame(
  input: Compressed,
  magic: Uint8Array,
  header: Header,
  newDecoder: NewDecoder,
): AsyncGenerator<Uint8Array, void> {
  const decoder = newDecoder(header);
  let unsent = [magic, header.bytes];
  let size = 0;
  try {
    for (let isLast = false; !isLast; unsent = []) {
      const blockHeader = await take(input, 3);
      const fields = littleEndian(blockHeader);
      isLast = (fields & 1) === 1;
      if (fields >> 3 > LARGEST_BLOCK) throw damagedZstd('a block is too large');
      const block = await take(input, ((fields >> 1) & 3) === RUN_LENGTH_BLOCK ? 1 : fields >> 3);
      for (const output of await decoder.decode(concatenate([...unsent, blockHeader, block]))) {
        size += output.length;
        yield* inPieces(output);
      }
    }
    for (const output of await decoder.finish(await take(input, header.hasChecksum ? 4 : 0))) {
      size += output.length;
      yield* inPieces(output);
    }
    if (size !== (header.size ?? size)) throw damagedZstd('its size is not the one that it states');
  } finally {
    decoder.close();
  }
}

/** The contents of every frame in turn. */
export async function* readFrames(stream: ByteStream, decoder = bestDecoder()): AsyncGenerator<Uint8Array, undefined> {
  const newDecoder = await decoder;
  const input = new Compressed(stream, 'a zstd frame');
  // bsdtar fills its last block with zeros. Between frames they stand for data that was lost.
  let hasZeros = false;
  const isData = (byte: number): boolean => {
    hasZeros ||= byte === 0;
    return byte !== 0;
  };
  while (await input.seek(isData)) {
    if (hasZeros) throw damagedZstd('it holds zero bytes between its frames');
    const magic = await take(input, 4);
    if (littleEndian(magic) === MAGIC) {
      const header = await readHeader(input);
      // Setting up a window takes time, even for an empty frame. The usual levels need none that is larger than this.
      await stream.charge?.(FRAME_COST + Math.max(0, header.windowSize - USUAL_WINDOW) / 128);
      yield* readFrame(input, magic, header, newDecoder);
    } else if (littleEndian(magic) >>> 4 !== SKIPPABLE_MAGIC >>> 4)
      throw damagedZstd('it holds bytes that belong to no frame');
    else for (let left = littleEndian(await take(input, 4)); left > 0; ) left -= (await input.next(left)).length;
  }
}
