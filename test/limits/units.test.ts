import { describe, expect, test } from 'vitest';
import { formatDuration, formatSize, readDuration, readSize } from '../../src/limits/units.js';

const NO_LIMIT = Number.POSITIVE_INFINITY;

describe('sizes', () => {
  test.each([
    [0, 0],
    [10.9, 10],
    [NO_LIMIT, NO_LIMIT],
    ['512', 512],
    ['512B', 512],
    ['1kb', 1024],
    [' 2 KiB ', 2048],
    ['100MB', 100 * 2 ** 20],
    ['10 MiB', 10 * 2 ** 20],
    ['1.5 GiB', 1.5 * 2 ** 30],
    ['1TB', 2 ** 40],
  ])('%j is %d bytes', (size, bytes) => expect(readSize('maxBytes', size)).toBe(bytes));

  test.each([
    '',
    'MB',
    '10M',
    '10 megs',
    '10iB',
    '1,000',
    '1_000',
    '1e3',
    '0x10',
    '-1MB',
    '1MB 2KB',
    '1.2.3MB',
    '30s',
    -1,
    Number.NaN,
  ])('%j is refused', (size) => expect(() => readSize('maxBytes', size)).toThrow(RangeError));

  test.each([
    [10, '10 B'],
    [1536, '1.5 KB'],
    [2 ** 26, '64 MB'],
  ])('%d is printed as %s', (bytes, text) => expect(formatSize(bytes)).toBe(text));
});

describe('durations', () => {
  test.each([
    [0, 0],
    [NO_LIMIT, NO_LIMIT],
    ['250', 250],
    ['250ms', 250],
    ['30s', 30_000],
    ['.5s', 500],
    ['2 min', 120_000],
    ['1.5 Hours', 5_400_000],
    ['25d', 2_160_000_000],
  ])('%j is %d ms', (duration, milliseconds) => expect(readDuration('timeout', duration)).toBe(milliseconds));

  test.each(['', 's', '1m30s', '1:30', '-5s', '5 parsecs', '1e3', '10MB', '1,5s', -1, Number.NaN])(
    '%j is refused',
    (duration) => expect(() => readDuration('timeout', duration)).toThrow(RangeError),
  );

  test.each([
    [50, '50ms'],
    [1500, '1.5s'],
    [90_000, '90s'],
    [120_000, '2m'],
  ])('%d is printed as %s', (milliseconds, text) => expect(formatDuration(milliseconds)).toBe(text));
});

test.each([null, true, 10n, {}])('%s is the wrong type for a limit', (value) => {
  expect(() => readSize('maxBytes', value)).toThrow(TypeError);
  expect(() => readDuration('timeout', value)).toThrow(TypeError);
});
