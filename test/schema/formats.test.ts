import fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod/v3';
import { v } from '../../src/index.js';
import { runs } from '../support/cases.js';

const token = (header) => `${Buffer.from(JSON.stringify(header)).toString('base64url')}.e30.c2ln`;
const TIMES = ['23:59', '00:00:00', '10:20:30.123', '10:20:30.1'];
const MOMENTS = TIMES.flatMap((time) => ['Z', '', '+01:00', '-0530'].map((zone) => `2024-02-29T${time}${zone}`));
const V4 = ['0.0.0.0', '192.168.10.255', '249.250.199.99'];
const V6 = [
  '::',
  '::1',
  '1::',
  'a:b:c:d:e:f:0:1234',
  '1:2:3:4:5:6:7::',
  '::2:3:4:5:6:7:8',
  '1:2:3::5:6:7:8',
  'fe80::1%eth0',
  '::ffff:0:1.2.3.04',
  '1:2:3:4::10.0.0.1',
];
const CIDRS = [...V4.map((ip) => `${ip}/32`), ...V6.map((ip) => `${ip}/128`), '1.1.1.1/0', '::/9'];

const FORMATS = [
  ['email', undefined, ['a@b.cd', "o'x.y+z_@a-1.b.COM", 'a.b.c@d.ef']],
  ['url', undefined, ['https://example.com/a?b#c', 'mailto:a@b', 'http://ü.example:80']],
  ['uuid', undefined, ['00000000-0000-0000-0000-000000000000', '0190a6c2-7b1e-7Cde-8f00-123456789abc']],
  ['cuid', undefined, ['c12345678', 'Cabcdefghijk']],
  ['cuid2', undefined, ['a1', 'tz4a98xxat96']],
  ['ulid', undefined, ['01ARZ3NDEKTSV4RRFFQ69G5FAV', '01arz3ndektsv4rrffq69g5fav']],
  ['nanoid', undefined, ['V1StGXR8_Z5jdHi6B-myT']],
  ['emoji', undefined, ['🙂', '👩‍👩‍👧1️⃣']],
  ['base64', undefined, ['', 'YQ==', 'YWI=', 'YW+/YWJj']],
  ['base64url', undefined, ['', 'YQ', 'YQ==', 'YWI=', 'YW-_YWI']],
  ['date', undefined, ['2000-02-29', '1900-02-28', '2024-02-29', '2023-12-31', '0004-02-29', '2023-04-30']],
  ['time', undefined, TIMES],
  ['time', { precision: 0 }, TIMES],
  ['time', { precision: 3 }, TIMES],
  ['datetime', undefined, MOMENTS],
  ['datetime', { offset: true, precision: 3 }, MOMENTS],
  ['datetime', { local: true }, MOMENTS],
  ['datetime', { local: true, offset: true, precision: 0 }, MOMENTS],
  ['duration', undefined, ['P1Y2M3W4DT5H6M7.5S', '-P1,5D', 'PT+1M', 'P0.5Y', 'P1MT1.5M', 'PT1H']],
  ['ip', undefined, [...V4, ...V6]],
  ['ip', { version: 'v4' }, [...V4, '::1']],
  ['ip', { version: 'v6' }, [...V6, '1.1.1.1']],
  ['cidr', undefined, CIDRS],
  ['cidr', { version: 'v4' }, CIDRS],
  ['cidr', { version: 'v6' }, CIDRS],
  [
    'jwt',
    undefined,
    [token({ alg: 'HS256', typ: 'JWT' }), token({ alg: 'none' }), token({ typ: 'JWT' }), token({ alg: 'a', typ: 'x' })],
  ],
  ['jwt', { alg: 'HS256' }, [token({ alg: 'HS256' }), token({ alg: 'RS256' })]],
];

test.each(FORMATS)('%s(%j) accepts what Zod 3 accepts', (format, options, samples) => {
  const [ours, theirs] = [v, z].map((library) => library.string()[format](options));
  const characters = fc.constantFrom('', '', ...new Set([...samples.join(''), ...'0123456789.:-=ILOU \n']));
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), characters), { maxLength: 3 });
  const verdicts = new Set();
  const property = fc.property(fc.constantFrom(...samples), edits, (sample, changes) => {
    const text = changes
      .reduce((all, [at, removed, added]) => all.toSpliced(at % (all.length + 1), removed, added), [...sample])
      .join('');
    const { error } = theirs.safeParse(text);
    expect(ours.safeParse(text).error?.issues, text).toEqual(error?.issues);
    verdicts.add(!error);
  });
  fc.assert(property, runs(750));
  expect(verdicts.size).toBe(2);
});

// Quadratic work on a megabyte would take hours, so finishing is the proof.
test.each(FORMATS)('%s(%j) gets through a megabyte of near misses', (format, options, samples) => {
  const schema = v.string()[format](options);
  const sample = [...samples.findLast((text) => schema.safeParse(text).success)];
  for (let at = 0; at < sample.length; at += Math.ceil(sample.length / 12)) {
    for (const width of [1, 2]) {
      const stretched = sample
        .toSpliced(
          at,
          0,
          sample
            .slice(at, at + width)
            .join('')
            .repeat(1_000_000 / width),
        )
        .join('');
      expect(schema.safeParse(format === 'url' ? `\u00a0${stretched}` : `${stretched}- \u00a0`).success).toBe(false);
      schema.safeParse(stretched);
    }
  }
});

test('a host name of a megabyte in many scripts is refused without converting it', () => {
  const host = Array.from({ length: 400_000 }, (_, index) => String.fromCodePoint(0x4e00 + (index % 20_000))).join('');
  expect(v.string().url().safeParse(`https://${host}/`).success).toBe(false);
  expect(v.string().url().safeParse(`https://example.com/${host}`).success).toBe(true);
});
