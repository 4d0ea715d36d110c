import { once } from '../../schema/values.js';

/** Row `n` holds the effect of a byte that is followed by `n` others, so that four bytes take one step. */
const table = once(() => {
  const rows = new Int32Array(4 * 256);
  for (let index = 0; index < rows.length; index++) {
    let remainder = index < 256 ? index : rows[index - 256];
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
    rows[index] = remainder;
  }
  return rows;
});

/** The checksum of gzip, carried on from `previous`. fflate's inflater does not compute it. */
export function crc32(bytes: Uint8Array, previous: number): number {
  const rows = table();
  let crc = ~previous;
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4) {
    crc ^= bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
    crc =
      rows[768 + (crc & 255)] ^ rows[512 + ((crc >>> 8) & 255)] ^ rows[256 + ((crc >>> 16) & 255)] ^ rows[crc >>> 24];
  }
  for (; at < bytes.length; at++) crc = rows[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}
