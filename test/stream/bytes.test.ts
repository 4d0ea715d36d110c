import { gzipSync, crc32 as nativeCrc32 } from 'node:zlib';
import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { v } from '../../src/index.js';
import { crc32 } from '../../src/stream/source/crc32.js';
import { bestInflater, portableInflater } from '../../src/stream/source/inflaters.js';
import { runs } from '../support/cases.js';
import { consume, range, repeat, spy } from '../support/streams.js';
import { chunkings, inChunks } from '../support/writing.js';
import { table } from './table.js';

const TEXTS = { stream: '["é🙂",\r\n{"a":1}]', lines: '"é🙂"\r\n{"a":1}\r\n', values: '"é🙂"{"a":1}' };
const ITEMS = ['é🙂', { a: 1 }];
const bytes = (...parts) => [Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1')))];
const forEachCall = (rows) =>
  Object.entries(TEXTS).flatMap(([call, text]) => rows(text).map((row) => ({ call, ...row })));
const little = (text) => Buffer.from(text, 'utf16le');
const big = (text) => little(text).swap16();

describe('encodings', () =>
  table([
    ...forEachCall((text) =>
      [little, big].flatMap((encode) => [
        { name: `UTF-16 ${encode.name}`, input: [encode(text)], items: ITEMS },
        { name: `UTF-16 ${encode.name} with a mark`, input: [encode(`\ufeff${text}`)], items: ITEMS },
        { name: `UTF-16 ${encode.name} in gzip`, input: [gzipSync(encode(`\ufeff${text}`))], items: ITEMS },
      ]),
    ),
    { call: 'lines', name: 'UTF-16 files joined', input: [little('\ufeff1\n\ufeff2\n')], items: [1, 2] },
    { call: 'lines', name: 'UTF-16 of one character', input: [little('1')], items: [1] },
    { call: 'lines', name: 'UTF-16 that begins with Chinese', input: [big('"名"\n')], items: ['名'] },
    {
      call: 'lines',
      name: 'offsets count UTF-8',
      input: [little('\ufeff"é"\nx')],
      items: ['é'],
      invalid: [{ line: 2, offset: 5 }],
    },
    {
      call: 'lines',
      name: 'half a surrogate pair',
      input: [little('"\ud83d"\n"\ufffd"')],
      items: ['\ufffd'],
      invalid: [{ code: 'invalid_encoding' }],
    },
    { call: 'lines', name: 'half a unit', input: bytes(little('1\n2\n'), '3'), items: [1, 2], fails: 'truncated' },
    { call: 'lines', input: '\xFF\xFE\0\x001\0\0\0', fails: { code: 'encoding', says: 'UTF-32' } },
    { call: 'stream', input: '[\0\0\0]\0\0\0', fails: { code: 'encoding', says: 'UTF-32' } },
    { call: 'lines', input: '\0{"a":1}\n1\n', items: [1], invalid: [{ says: 'NUL' }] },
    { call: 'lines', input: '{\0\0\0\0\0\0\0\n1\n', items: [1], invalid: [{ says: 'NUL' }] },
    {
      call: 'lines',
      input: '"caf\xE9 \x80\x93"\n"ok"\n',
      options: { encoding: 'windows-1252' },
      items: ['café €“', 'ok'],
    },
    { call: 'lines', input: '\xEF\xBB\xBF"\xC3\xA9"', options: { encoding: 'latin1' }, items: ['é'] },
    {
      call: 'lines',
      input: '"\x95\x5C"\n"\xFF"\n',
      options: { encoding: 'shift_jis' },
      items: ['表'],
      invalid: [{ line: 2, code: 'invalid_encoding', says: 'mean nothing in its encoding' }],
    },
    { call: 'lines', input: '1\n\xFF\xFE2\0', items: [1], invalid: [{ says: 'UTF-16' }] },
  ]));

test('text that is already decoded is not decoded again', async () => {
  expect(await v.streamLines('"é"', { encoding: 'windows-1252' }).toArray()).toEqual(['é']);
});

describe('other kinds of file', () =>
  table([
    ...forEachCall(() =>
      Object.entries({
        zip: 'PK\x03\x04',
        zstd: '\x28\xB5\x2F\xFD',
        bzip2: 'BZh9',
        xz: '\xFD7zXZ\0',
        Parquet: 'PAR1',
      }).map(([says, head]) => ({ input: `${head}\n1\n`, fails: { code: 'format', says } })),
    ),
    ...forEachCall(() =>
      [
        '<!doctype html>\n<title>Bad gateway</title>',
        '\xEF\xBB\xBF\r\n<HTML lang="en"><body>Bad gateway',
        `<?xml version="1.0"?><Error>Bad gateway${'.'.repeat(80)}`,
      ].map((input) => ({ input, fails: { code: 'format', says: ['HTML', 'Bad gateway'] } })),
    ),
    { call: 'lines', input: '<34>Oct 11 su: failed\n1\n', items: [1], invalid: [{ line: 1 }] },
    { call: 'lines', input: 'PK\n1\n', items: [1], invalid: [{ line: 1 }] },
    {
      call: 'values',
      input: 'Export of March\n{}',
      fails: { code: 'format', line: 1, says: ['title', 'Export of March'] },
    },
  ]));

describe.each(['native', 'portable'])('gzip with the %s inflater', (kind) => {
  beforeEach(() => void (kind === 'portable' && vi.stubGlobal('navigator', { userAgent: 'a browser' })));
  afterEach(() => void vi.unstubAllGlobals());
  test('is the one in use', () => expect(bestInflater() === portableInflater).toBe(kind === 'portable'));

  const zipped = gzipSync('1\n2\n3');
  const named = bytes('\x1F\x8B\x08\x1E\0\0\0\0\0\x03', '\x02\0ex', 'name\0', 'note\0', 'cc', zipped.subarray(10));
  const block = (text) =>
    Buffer.concat(bytes('\x1F\x8B\x08\x04\0\0\0\0\0\xFF\x0B\0xy\x01\0zBC\x02\0??', gzipSync(text).subarray(10)));
  const damaged = (at) => [Buffer.from(zipped).fill(0xff, at, at + 1)];
  table([
    ...forEachCall((text) => [
      { name: 'one member', input: [gzipSync(text)], items: ITEMS },
      {
        name: 'members cut anywhere',
        input: bytes(gzipSync(Buffer.from(text).subarray(0, 3)), gzipSync(''), gzipSync(Buffer.from(text).subarray(3))),
        items: ITEMS,
      },
      { name: 'twice over', input: [gzipSync(gzipSync(text))], items: ITEMS },
      { name: 'no ending', input: [gzipSync(text).subarray(0, -8)], items: ITEMS, fails: 'truncated' },
    ]),
    { call: 'lines', name: 'every optional header field', input: named, items: [1, 2, 3] },
    {
      call: 'lines',
      name: 'zeros between and after members',
      input: bytes(zipped, '\0\0', gzipSync('4\n'), '\0'),
      items: [1, 2, 34],
    },
    {
      call: 'lines',
      name: 'a cut trailer',
      input: [zipped.subarray(0, -1)],
      items: [1, 2],
      fails: { code: 'truncated', offset: 5 },
    },
    ...[
      { name: 'bgzip', input: bytes(block('1\n'), block('2\n'), block('')) },
      { name: 'bgzip, and then gzip', input: bytes(block('1\n'), block(''), gzipSync('2\n')) },
      { name: 'bgzip cut between blocks', input: bytes(block('1\n'), block('2\n')), fails: 'truncated' },
      { name: 'a second bgzip, cut', input: bytes(block('1\n'), block(''), block('2\n')), fails: 'truncated' },
    ].map((row) => ({ call: 'lines', items: [1, 2], ...row })),
    { call: 'lines', name: 'a cut header', input: [zipped.subarray(0, 5)], fails: 'truncated' },
    {
      call: 'lines',
      name: 'a wrong checksum',
      input: damaged(zipped.length - 8),
      items: [1, 2],
      fails: { code: 'encoding', says: 'checksum' },
    },
    { call: 'lines', name: 'a wrong length', input: damaged(zipped.length - 1), items: [1, 2], fails: 'encoding' },
    { call: 'lines', name: 'a broken block', input: damaged(10), fails: 'encoding' },
    {
      call: 'lines',
      name: 'text after the last member',
      input: bytes(gzipSync('1\n'), '2\n'),
      items: [1],
      fails: 'encoding',
    },
    { call: 'lines', name: 'a zip inside', input: [gzipSync('PK\x03\x04')], fails: 'format' },
  ]);

  test('any members, at any level and in any chunks, give their items; cut anywhere, they never pass', async () => {
    const members = fc.array(fc.tuple(fc.nat(3000), fc.constantFrom(0, 1, 9)), { minLength: 1, maxLength: 3 });
    const property = fc.asyncProperty(members, chunkings, fc.nat(), async (plan, sizes, cutAt) => {
      const lists = plan.map(([count]) => range(count).map((index) => (index * 7919) % 10007));
      const zips = lists.map((list, index) =>
        gzipSync(list.map((item) => `${item}\n`).join(''), { level: plan[index][1] }),
      );
      const all = Buffer.concat(zips);
      const chunks = (input) =>
        inChunks(
          input,
          sizes.map((size) => size * 5),
        );
      expect(await v.streamLines(chunks(all)).toArray()).toEqual(lists.flat());
      const { items, thrown } = await consume(
        v.streamLines(chunks(all.subarray(0, all.length - 1 - (cutAt % (zips.at(-1).length - 2))))),
      );
      expect([items, thrown.code]).toEqual([lists.flat().slice(0, items.length), 'truncated']);
    });
    await fc.assert(property, runs(40));
  });

  test('a bomb is inflated only as far as it is read', async () => {
    const member = gzipSync('1\n'.repeat(2 ** 22));
    const source = spy(repeat(member));
    const result = v.streamLines(source, { maxBytes: '1MB' });
    await expect(result.drain()).rejects.toMatchObject({ code: 'max_bytes' });
    expect([result.stats.items, source.cancels]).toEqual([2 ** 19, 1]);
    // One chunk may have been read ahead.
    expect(source.reads).toBeLessThanOrEqual(2);
  });

  test('an item that was flushed comes without waiting for more', async () => {
    const flushed = gzipSync('1\n', { finishFlush: 2 });
    expect(await consume(v.streamLines(spy([flushed], { staysOpen: true }), { idleTimeout: 50 }))).toMatchObject({
      items: [1],
      thrown: { code: 'idle_timeout' },
    });
  });
});

test('crc32 agrees with zlib', () => {
  const property = fc.property(
    fc.uint8Array({ maxLength: 40 }),
    fc.nat(),
    (data, previous) => crc32(data, previous) === nativeCrc32(Buffer.from([0, ...data]).subarray(1), previous),
  );
  fc.assert(property, runs(100));
});
