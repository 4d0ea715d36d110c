import { readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { v } from '../../src/index.js';
import { asInput } from '../../src/node/input.js';
import { bestDecoder, portableDecoder } from '../../src/node/zstd/decoders.js';
import { readFrames } from '../../src/node/zstd/frames.js';
import { Xxh64 } from '../../src/node/zstd/xxh64.js';
import { openFile, openUrl } from '../../src/run/index.js';
import { folderWith } from '../support/files.js';
import { serve } from '../support/server.js';
import { consume, cut, range } from '../support/streams.js';

// Four frames, one empty and one without a checksum, and one to be skipped.
const PATH = 'test/fixtures/inputs/frames.ndjson.zst';
const PACKED = readFileSync(PATH);
/** The line `7`, with a checksum. */
const SMALL = Buffer.from('28b52ffd0458110000370a714aac0c', 'hex');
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

  test.each([1, 10_000])('%i zero bytes are padding at the end, and damage between frames', async (count) => {
    const padded = Buffer.concat([SMALL, Buffer.alloc(count)]);
    expect(await unpack(padded)).toEqual({ text: '7\n', code: undefined });
    expect(await unpack(Buffer.concat([padded, SMALL]))).toEqual({ text: '7\n', code: 'encoding' });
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

test.each(range(16))('an input may begin with the skippable frame %i, wherever it is cut', async (kind) => {
  const packed = Buffer.concat([Buffer.of(0x50 + kind, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, 0x31, 0x0a), SMALL]);
  const read = (chunks) => {
    async function* open() {
      yield* chunks;
    }
    return consume(v.streamLines(asInput(open, {})));
  };
  for (const at of range(packed.length - 1).map((n) => n + 1)) {
    expect((await read([packed.subarray(0, at), packed.subarray(at)])).items).toEqual([7]);
    if (at >= 4 && at !== 10) expect((await read([packed.subarray(0, at)])).thrown?.code, `at ${at}`).toBe('truncated');
  }
  expect((await read(cut(packed, 1))).items).toEqual([7]);
  await expect(v.streamLines(packed).drain()).rejects.toThrow('compressed with zstd');
});

describe('without zstd in Node', () => {
  const MB = 2 ** 20;
  /** Blocks of one repeated byte, the last of which ends the frame. */
  const runs = (count) => `${'02001020'.repeat(count - 1)}03001020`;
  const unpack = async (hex) => {
    const pieces = [Buffer.from(`28b52ffd${hex}`, 'hex')];
    let size = 0;
    try {
      for await (const piece of readFrames({ read: async () => pieces.shift() }, portableDecoder()))
        size += piece.length;
    } catch (error) {
      return { size, code: error.code, message: error.message };
    }
    return { size };
  };
  const refusal = { code: 'encoding', message: expect.stringContaining('Node 22.15') };

  test('a frame that could hold an offset of 96 MB is refused before any byte could be wrong', async () => {
    // Sliding the window changes no size, and would take seconds.
    const slide = vi.spyOn(Uint8Array.prototype, 'copyWithin').mockReturnThis();
    onTestFinished(() => slide.mockRestore());
    expect(await unpack(`808800000006${runs(768)}`)).toEqual({ size: 0, ...refusal });
    expect(await unpack(`a000000006${runs(768)}`)).toEqual({ size: 0, ...refusal });
    expect(await unpack(`0088${runs(800)}`)).toEqual({ size: 96 * MB - MB / 8, ...refusal });
    expect(await unpack(`0088${runs(8)}`)).toEqual({ size: MB });
    expect(await unpack(`0080${runs(800)}`)).toEqual({ size: 100 * MB });
  });

  test('checksums are checked without WebAssembly', async () => {
    vi.stubGlobal('WebAssembly', undefined);
    onTestFinished(() => vi.unstubAllGlobals());
    const hex = SMALL.toString('hex', 4);
    expect(await unpack(hex)).toEqual({ size: 2 });
    expect((await unpack(`${hex.slice(0, -8)}00000000`)).message).toContain('checksum');
  });

  // The checksums are those that zstd wrote for the bytes 0, 1, 2 and so on.
  test.each([
    [0, 0x51d8e999],
    [3, 0x33bc65dd],
    [4, 0x4453cc1e],
    [8, 0x14b81b8d],
    [31, 0x9b4d8ee1],
    [32, 0x16ff32b4],
    [63, 0xa95f8e4f],
    [40013, 0xee66b453],
  ])('the checksum of %i bytes, however they are cut', (length, checksum) => {
    const bytes = Uint8Array.from(range(length));
    for (const size of [5, 32, 50_000]) {
      const hash = new Xxh64();
      for (const piece of cut(bytes, size)) hash.update(piece);
      expect(Number(hash.digest() & 0xffffffffn)).toBe(checksum);
    }
  });
});
