// The hash behind a frame's checksum, with seed 0. It is JavaScript because WebAssembly is not always to be had.
import { endianness } from 'node:os';

const PRIME_1 = 0x9e3779b185ebca87n;
const PRIME_2 = 0xc2b2ae3d27d4eb4fn;
const PRIME_3 = 0x165667b19e3779f9n;
const PRIME_4 = 0x85ebca77c2b2ae63n;
const PRIME_5 = 0x27d4eb2f165667c5n;
const STRIPE = 32;
const BUFFER = 16 * 1024;
const IS_BIG_ENDIAN = endianness() === 'BE';

const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotate = (value: bigint, bits: bigint): bigint => wrap(value << bits) | (wrap(value) >> (64n - bits));

/** V8 keeps a BigInt in a register for as long as each result is cut to 64 bits. */
function round(lane: bigint, word: bigint): bigint {
  const sum = BigInt.asUintN(64, lane + BigInt.asUintN(64, word * PRIME_2));
  return BigInt.asUintN(64, BigInt.asUintN(64, (sum << 31n) | (sum >> 33n)) * PRIME_1);
}

export class Xxh64 {
  readonly #lanes = BigUint64Array.of(PRIME_1 + PRIME_2, PRIME_2, 0n, -PRIME_1);
  readonly #bytes = new Uint8Array(BUFFER);
  readonly #words = new BigUint64Array(this.#bytes.buffer);
  #held = 0;
  #length = 0;

  update(bytes: Uint8Array): void {
    this.#length += bytes.length;
    for (let at = 0; at < bytes.length; ) {
      const piece = bytes.subarray(at, at + BUFFER - this.#held);
      this.#bytes.set(piece, this.#held);
      this.#held += piece.length;
      at += piece.length;
      this.#mixStripes();
    }
  }

  #mixStripes(): void {
    const lanes = this.#lanes;
    const words = this.#words;
    const end = this.#held - (this.#held % STRIPE);
    if (IS_BIG_ENDIAN) Buffer.from(words.buffer, 0, end).swap64();
    for (let word = 0; word < end >> 3; word++) lanes[word & 3] = round(lanes[word & 3], words[word]);
    this.#bytes.copyWithin(0, end, this.#held);
    this.#held -= end;
  }

  digest(): bigint {
    const [a, b, c, d] = this.#lanes;
    let hash = PRIME_5;
    if (this.#length >= STRIPE) {
      hash = rotate(a, 1n) + rotate(b, 7n) + rotate(c, 12n) + rotate(d, 18n);
      for (const lane of this.#lanes) hash = wrap((hash ^ round(0n, lane)) * PRIME_1 + PRIME_4);
    }
    hash += BigInt(this.#length);
    const rest = new DataView(this.#bytes.buffer);
    let at = 0;
    for (; at + 8 <= this.#held; at += 8)
      hash = rotate(hash ^ round(0n, rest.getBigUint64(at, true)), 27n) * PRIME_1 + PRIME_4;
    for (; at + 4 <= this.#held; at += 4)
      hash = rotate(hash ^ (BigInt(rest.getUint32(at, true)) * PRIME_1), 23n) * PRIME_2 + PRIME_3;
    for (; at < this.#held; at++) hash = rotate(hash ^ (BigInt(rest.getUint8(at)) * PRIME_5), 11n) * PRIME_1;
    hash = wrap(hash);
    hash = wrap((hash ^ (hash >> 33n)) * PRIME_2);
    hash = wrap((hash ^ (hash >> 29n)) * PRIME_3);
    return hash ^ (hash >> 32n);
  }
}
