// The gzip container (RFC 1952) is read here and not by an inflater, so that every runtime gives the same verdicts:
// fflate checks no trailer, and zlib passes over whatever follows a zero byte.
import { DecodingFailure } from '../errors.js';
import type { ByteStream } from './chunks.js';
import { type Deflated, damagedGzip, type Inflater, inPieces } from './inflaters.js';
import { concatenate } from './text.js';

const HEADER_START = [0x1f, 0x8b, 8];
const HAS_HEADER_CRC = 2;
const HAS_EXTRA = 4;
const HAS_NAME = 8;
const HAS_COMMENT = 16;
const RESERVED_FLAGS = 0xe0;

class Compressed implements Deflated {
  readonly #stream: ByteStream;
  /** Read but unused, the next last. */
  readonly #held: Uint8Array[] = [];

  /** Whether the piece that was read last has yet to be searched for whole members. */
  #isFresh = false;

  constructor(stream: ByteStream) {
    this.#stream = stream;
  }

  /** A copy, so that reading ahead leaves it valid. */
  #read(): Promise<Uint8Array | undefined> {
    this.#isFresh = true;
    return this.#stream.read().then((piece) => piece && new Uint8Array(piece));
  }

  prepare(): boolean {
    return this.#held.length > 0 || this.#stream.prepare?.() === true;
  }

  async next(most: number): Promise<Uint8Array> {
    const piece = this.#held.pop() ?? (await this.#read());
    if (!piece)
      throw new DecodingFailure('truncated', 'The input ends in the middle of a gzip member: it is truncated');
    this.giveBack(piece.subarray(most));
    return piece.subarray(0, most);
  }

  giveBack(rest: Uint8Array): void {
    if (rest.length > 0) this.#held.push(rest);
  }

  async take(count: number): Promise<DataView> {
    let taken: Uint8Array = new Uint8Array();
    while (taken.length < count) taken = concatenate([taken, await this.next(count - taken.length)]);
    return new DataView(taken.buffer);
  }

  /**
   * At a member's start, inflates in one call all that is at hand up to the last header, since setting an inflater up for
   * each small member would take most of the time. That header may be none, so a failure only means the slower way.
   */
  takeWholeMembers(inflater: Inflater): Uint8Array | undefined {
    if (!this.#isFresh || !inflater.inflateMembers) return undefined;
    this.#isFresh = false;
    const piece = concatenate(this.#held.splice(0).reverse());
    let end = piece.lastIndexOf(HEADER_START[0]);
    while (end > 0 && !HEADER_START.every((byte, at) => piece[end + at] === byte))
      end = piece.lastIndexOf(HEADER_START[0], end - 1);
    const output = end > 0 ? inflater.inflateMembers(piece.subarray(0, end)) : undefined;
    this.giveBack(piece.subarray(output ? end : 0));
    return output;
  }

  /** Moves to the first byte that passes `test`. Gives false if the input ends first. */
  async seek(test: (byte: number) => boolean): Promise<boolean> {
    for (;;) {
      const piece = this.#held.pop() ?? (await this.#read());
      if (!piece) return false;
      const at = piece.findIndex(test);
      if (at < 0) continue;
      this.giveBack(piece.subarray(at));
      return true;
    }
  }
}

async function skipHeader(input: Compressed): Promise<void> {
  for (const expected of HEADER_START) {
    if ((await input.next(1))[0] !== expected) throw damagedGzip('it holds bytes that belong to no gzip member');
  }
  const flags = (await input.take(7)).getUint8(0);
  if (flags & RESERVED_FLAGS) throw damagedGzip('its header has reserved flags set');
  if (flags & HAS_EXTRA) {
    for (let left = (await input.take(2)).getUint16(0, true); left > 0; ) left -= (await input.next(left)).length;
  }
  for (const text of [HAS_NAME, HAS_COMMENT]) {
    if (!(flags & text)) continue;
    await input.seek((byte) => byte === 0);
    await input.next(1);
  }
  if (flags & HAS_HEADER_CRC) await input.take(2);
}

/** The contents of every member in turn. */
export async function* gunzip(stream: ByteStream, inflater: Inflater): AsyncGenerator<Uint8Array, undefined> {
  const input = new Compressed(stream);
  // Tapes and block devices pad a file with zeros.
  while (await input.seek((byte) => byte !== 0)) {
    const members = input.takeWholeMembers(inflater);
    if (members) yield* inPieces(members);
    await skipHeader(input);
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
  }
}
