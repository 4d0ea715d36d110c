import { crc32, deflateRawSync } from 'node:zlib';

/** Little-endian fields, each `[bytes, value]`. */
const fields = (...pairs) =>
  Buffer.concat(
    pairs.map(([bytes, value]) => {
      const field = Buffer.alloc(8);
      field.writeBigUInt64LE(BigInt(value));
      return field.subarray(0, bytes);
    }),
  );

/** An archive of `[name, content, lies]`. `lies` replace what would be stated of a member, and `count` of the whole. */
export function zipOf(members, { zip64 = false, count = members.length } = {}) {
  const [bodies, entries] = [[], []];
  let position = 0;
  for (const [text, content = '', lies = {}] of members) {
    const [name, plain] = [Buffer.from(text), Buffer.from(content)];
    const { method = 8, flags = 0, mode = 0o100644, size = plain.length, crc = crc32(plain), offset = position } = lies;
    const { data = method === 8 ? deflateRawSync(plain) : plain } = lies;
    const narrow = (value) => [4, zip64 ? 0xffffffff : value];
    const extra = zip64 ? fields([2, 1], [2, 24], [8, size], [8, data.length], [8, offset]) : Buffer.alloc(0);
    const shared = Buffer.concat([
      fields([2, 45], [2, flags], [2, method], [4, 0x210000], [4, crc]),
      fields(narrow(data.length), narrow(size), [2, name.length], [2, extra.length]),
    ]);
    bodies.push(Buffer.concat([fields([4, 0x04034b50]), shared, name, extra, data]));
    const place = fields([6, 0], [4, mode * 0x10000], narrow(offset));
    entries.push(fields([4, 0x02014b50], [2, 0x032d]), shared, place, name, extra);
    position += bodies.at(-1).length;
  }
  const list = Buffer.concat(entries);
  const totals = (width, wide) => fields([width, count], [width, count], [wide, list.length], [wide, position]);
  const end = zip64
    ? [
        fields([4, 0x06064b50], [8, 44], [2, 45], [2, 45], [8, 0]),
        totals(8, 8),
        fields([4, 0x07064b50], [4, 0], [8, position + list.length], [4, 1], [4, 0x06054b50], [4, 0]),
        Buffer.alloc(12, 0xff),
      ]
    : [fields([4, 0x06054b50], [4, 0]), totals(2, 4)];
  return Buffer.concat([...bodies, list, ...end, fields([2, 0])]);
}
