import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { v } from '../../src/index.js';
import { bestDecoder, portableDecoder } from '../../src/node/zstd/decoders.js';
import { readFrames } from '../../src/node/zstd/frames.js';
import { openFile, openUrl } from '../../src/run/index.js';
import { folderWith } from '../support/files.js';
import { serve } from '../support/server.js';
import { consume, cut, range } from '../support/streams.js';

// Four frames, one empty and one without a checksum, and one to be skipped.
const PATH = 'test/fixtures/inputs/frames.ndjson.zst';
const PACKED = readFileSync(PATH);
const ITEMS = range(30_006).map((n) => ({ id: n % 1000 }));

describe.each([bestDecoder, portableDecoder])('%o', (decoder) => {
  const unpack = async (bytes, size = 4096) => {
    const pieces = cut(bytes, size);
    const { items, thrown } = await consume(readFrames({ read: async () => pieces.shift() }, decoder()));
    return { text: Buffer.concat(items).toString(), code: thrown?.code };
  };

  test.each([1, 7, 4096])('reads every frame from chunks of %i bytes', async (size) => {
    expect(await v.streamLines((await unpack(PACKED, size)).text).toArray()).toEqual(ITEMS);
  });

  test('a cut one fails truncated, and a changed bit never changes the first frame in silence', async () => {
    const whole = await unpack(PACKED);
    const skippable = PACKED.indexOf('P*M\x18');
    for (const at of range(60).map((n) => 1 + Math.floor((n / 59) * (skippable - 2)))) {
      expect((await unpack(PACKED.subarray(0, at))).code).toBe('truncated');
      const damaged = Buffer.from(PACKED);
      damaged[at] ^= 1 << (at % 8);
      const { text, code } = await unpack(damaged);
      expect(code === 'encoding' || code === 'truncated' || text === whole.text, `at ${at}`).toBe(true);
    }
    expect((await unpack(Buffer.concat([PACKED, Buffer.from('1234\n')]))).code).toBe('encoding');
  });
});

test('files and downloads are read, and other inputs are told how', async () => {
  const { url } = await serve((response, request) =>
    response.writeHead(200, request.url === '/' ? {} : { 'content-encoding': 'zstd' }).end(PACKED),
  );
  await expect(v.streamLines(PACKED).drain()).rejects.toThrow('openFile or openUrl');
  for (const input of [openFile(PATH), openUrl(url), openUrl(`${url}encoded`)])
    expect((await v.streamLines(input).drain()).valid).toBe(ITEMS.length);
  await expect(v.streamLines(openFile(PATH), { maxBytes: '1KB' }).drain()).rejects.toMatchObject({ code: 'max_bytes' });
});

test.each(['88', '58'])('empty frames with the window %s count towards maxBytes', async (window) => {
  const path = folderWith({ data: Buffer.from(`28b52ffd00${window}010000`.repeat(5000), 'hex') })('data');
  await expect(v.streamLines(openFile(path), { maxBytes: '1KB' }).drain()).rejects.toMatchObject({ code: 'max_bytes' });
});
