import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { v } from '../../src/index.js';
import { openFile } from '../../src/run/index.js';
import { runs } from '../support/cases.js';
import { folderWith } from '../support/files.js';
import { consume } from '../support/streams.js';

const bytesIn = async (path, start, end) =>
  Buffer.concat((await consume(openFile(path, { range: { start, end } }))).items);

test('a range gives exactly the lines that start in it, so any partition covers each line once', async () => {
  const path = folderWith()('data');
  const texts = fc
    .array(fc.constantFrom('\n', '\r', '\r\n', '1', '"€🙂"', ' ', 'x'.repeat(5000)), { maxLength: 20 })
    .map((parts) => parts.join(''));
  const property = fc.asyncProperty(
    texts,
    fc.array(fc.oneof(fc.nat(30), fc.nat(12_000)), { maxLength: 8 }),
    async (text, cuts) => {
      const bytes = Buffer.from(text);
      writeFileSync(path, bytes);
      const lines = [...bytes.toString('latin1').matchAll(/[^\r\n]*(\r\n|\r|\n)|[^\r\n]+/g)];
      const bounds = [0, ...cuts.sort((a, b) => a - b), Number.POSITIVE_INFINITY];
      const parts = await Promise.all(bounds.slice(1).map((end, index) => bytesIn(path, bounds[index], end)));
      expect(parts.map((part) => part.toString('latin1'))).toEqual(
        parts.map((_, index) =>
          lines
            .filter((line) => line.index >= bounds[index] && line.index < bounds[index + 1])
            .map(([line]) => line)
            .join(''),
        ),
      );
      expect(Buffer.concat(parts).equals(bytes)).toBe(true);
    },
  );
  await fc.assert(property, runs(150));
});

test.each([
  ['gzip', gzipSync('1\n2\n3\n')],
  ['UTF-16', Buffer.from('1\n2\n3\n', 'utf16le')],
])('%s belongs whole to the range that holds its first byte', async (_name, bytes) => {
  const path = folderWith({ data: bytes })('data');
  const items = (start, end) => v.streamLines(openFile(path, { range: { start, end } })).toArray();
  expect([await items(0, 0), await items(0, 3), await items(3, 99)]).toEqual([[], [1, 2, 3], []]);
});

test('a later line is not taken for the start of another kind of file', async () => {
  const path = folderWith({ data: '1\n<html>\n[\n2\n' })('data');
  for (const [start, invalid] of [
    [1, 2],
    [3, 1],
  ]) {
    expect(await v.streamLines(openFile(path, { range: { start } }), { onError: 'skip' }).drain()).toMatchObject({
      valid: 1,
      invalid,
    });
  }
});

test.each([{ range: { start: -1 } }, { range: { start: 2, end: 1 } }, { range: [0, 1] }, { start: 0 }])(
  '%j is refused',
  (options) => {
    expect(() => openFile('data', options)).toThrow(/range/);
  },
);
