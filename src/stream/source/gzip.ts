// The gzip container (RFC 1952) is read here and not by an inflater, so that every runtime gives the same verdicts:
// fflate checks no trailer, and zlib passes over whatever follows a zero byte.
import { DecodingFailure } from '../errors.js';
import type { ByteStream } from './byte-stream.js';
import { Compressed } from './compressed.js';
import { damagedGzip, type Inflater, inPieces } from './inflaters.js';

const HEADER_START = [0x1f, 0x8b, 8];
const HAS_HEADER_CRC = 2;
const HAS_EXTRA = 4;
const HAS_NAME = 8;
const HAS_COMMENT = 16;
const RESERVED_FLAGS = 0xe0;

/**
 * At a member's start, inflates in one call all that is at hand up to the last header, since setting an inflater up for
 * each small member would take most of the time. That header may be none, so a failure only means the slower way.
 */
function wholeMembers(input: Compressed, { inflateMembers }: Inflater): Uint8Array | undefined {
  const piece = inflateMembers && input.takeFresh();
  if (!piece) return undefined;
  let end = piece.lastIndexOf(HEADER_START[0]);
  while (end > 0 && !HEADER_START.every((byte, at) => piece[end + at] === byte))
    end = piece.lastIndexOf(HEADER_START[0], end - 1);
  const output = end > 0 ? inflateMembers(piece.subarray(0, end)) : undefined;
  input.giveBack(piece.subarray(output ? end : 0));
  return output;
}

/** The start of the field that bgzip gives each of its members: the letters `BC`, and a length of 2. */
const BGZIP_FIELD = 0x0002_4342;

function hasBgzipField(fields: DataView): boolean {
  for (let at = 0; at + 4 <= fields.byteLength; at += 4 + fields.getUint16(at + 2, true)) {
    if (fields.getUint32(at, true) === BGZIP_FIELD) return true;
  }
  return false;
}

/** Gives whether bgzip wrote the member. */
async function skipHeader(input: Compressed): Promise<boolean> {
  for (const expected of HEADER_START) {
    if ((await input.next(1))[0] !== expected) throw damagedGzip('it holds bytes that belong to no gzip member');
  }
  const flags = (await input.take(7)).getUint8(0);
  if (flags & RESERVED_FLAGS) throw damagedGzip('its header has reserved flags set');
  const isBgzip = flags & HAS_EXTRA && hasBgzipField(await input.take((await input.take(2)).getUint16(0, true)));
  for (const text of [HAS_NAME, HAS_COMMENT]) {
    if (!(flags & text)) continue;
    await input.seek((byte) => byte === 0);
    await input.next(1);
  }
  if (flags & HAS_HEADER_CRC) await input.take(2);
  return Boolean(isBgzip);
}

/** The contents of every member in turn. */
export async function* gunzip(stream: ByteStream, inflater: Inflater): AsyncGenerator<Uint8Array, undefined> {
  const input = new Compressed(stream, 'a gzip member');
  let owesEmptyMember = false;
  // Tapes and block devices pad a file with zeros.
  while (await input.seek((byte) => byte !== 0)) {
    const members = wholeMembers(input, inflater);
    if (members) yield* inPieces(members);
    const isBgzip = await skipHeader(input);
    let checksum = 0;
    let length = 0;
    for await (const piece of inflater.inflate(input)) {
      checksum = inflater.crc32(piece, checksum);
      length = (length + piece.length) >>> 0;
      yield piece;
    }
    const trailer = await input.take(8);
    if (trailer.getUint32(0, true) !== checksum || trailer.getUint32(4, true) !== length) {
      throw damagedGzip('its checksum does not match, so the items before this may be wrong');
    }
    owesEmptyMember = isBgzip && length > 0;
  }
  if (owesEmptyMember)
    throw new DecodingFailure('truncated', "The input ends without bgzip's empty last block: it is truncated");
}
