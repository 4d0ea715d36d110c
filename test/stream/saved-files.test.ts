import { describe } from 'vitest';
import { v } from '../../src/index.js';
import { each, table } from './table.js';

const A = v.object({ a: v.number() });
const MARK = '\xEF\xBB\xBF';

describe('byte-order marks', () =>
  table([
    { call: 'lines', input: '\xEF¦\xBB\xBF{"a":1}\n', schema: A, items: [{ a: 1 }] },
    { call: 'lines', input: `${MARK}{"a":1}\n${MARK}{"a":2}\n`, schema: A, items: [{ a: 1 }, { a: 2 }] },
    {
      call: 'lines',
      input: `${MARK}1\n${MARK}2\n`,
      schema: A,
      invalid: [
        { line: 1, offset: 3 },
        { line: 2, offset: 8 },
      ],
    },
    { call: 'stream', input: `${MARK}[{"a":1},2]`, schema: A, items: [{ a: 1 }], invalid: [{ offset: 12 }] },
    { call: 'lines', input: '1\n\xEF\xBB', items: [1], invalid: [{ code: 'invalid_encoding' }] },
  ]));

describe('bytes that are not UTF-8', () => {
  const invalid = [{ line: 1, code: 'invalid_encoding', says: 'encoding option' }];
  // A stray continuation, an overlong form, a surrogate, a point past U+10FFFF and a character that stops short.
  const sequences = ['\x80', '\xC0\xAF', '\xED\xA0\x80', '\xF4\x90\x80\x80', '\xE2\x82'];
  table([
    { call: 'lines', input: '"caf\xE9"\n"ok"\n', schema: v.string(), items: ['ok'], invalid },
    { call: 'stream', input: '["caf\xE9","ok"]', schema: v.string(), items: ['ok'], invalid },
    ...sequences.flatMap((bytes) => [
      { call: 'lines', input: `{"a":1,"other":"${bytes}"}\n{"a":2}`, schema: A, items: [{ a: 2 }], invalid },
      { call: 'stream', input: `[{"a":1,"${bytes}":0},{"a":2}]`, schema: A, items: [{ a: 2 }], invalid },
    ]),
  ]);
});

describe('a log after a power cut', () =>
  table(
    each(['{"a":1}\n\0\0{"a":2}\n{"a":3}\n', '{"a":1}\n{"a":2}\0\0\n{"a":3}\n', '{"a":1}\n{"b":"x\0\0\n{"a":3}\n'], {
      call: 'lines',
      schema: A,
      items: [{ a: 1 }, { a: 3 }],
      invalid: [{ line: 2, code: 'invalid_json', says: 'NUL bytes' }],
    }),
  ));

describe('numbers from other languages', () => {
  const invalid = [{ index: 0, code: 'invalid_json', says: 'allow_nan=False' }];
  const id = '{"id":9007199254740993}';
  table([
    ...['{"x":NaN}', '{"x":[Infinity]}', '-Infinity', 'NaN'].flatMap((item) => [
      { call: 'lines', input: `${item}\n{"a":1}\n`, schema: A, items: [{ a: 1 }], invalid },
      { call: 'stream', input: `[${item},{"a":1}]`, schema: A, items: [{ a: 1 }], invalid },
    ]),
    ...[
      { call: 'lines', input: id },
      { call: 'stream', input: `[${id}]` },
    ].flatMap((row) => [
      { ...row, schema: v.object({ id: v.bigint() }), items: [{ id: 9007199254740993n }] },
      { ...row, schema: v.object({ id: v.coerce.bigint() }), items: [{ id: 9007199254740993n }] },
      { ...row, schema: v.object({ id: v.number().int() }), invalid: [{ code: 'unsafe_integer', text: id }] },
      { ...row, schema: v.object({ id: v.number() }), items: [{ id: 9007199254740992 }] },
    ]),
  ]);
});

describe('input for another call', () =>
  table([
    ...each(
      ['[\n {"a":1},\n {"a":2}\n]\n', '[\r\n1\r\n]', '[{"a":1},\n {"a":2}]\n', '{\n  "a": 1\n}\n', '[{\n"a":1}]'],
      {
        call: 'lines',
        fails: { code: 'format', says: 'v.stream' },
      },
    ),
    { call: 'stream', input: '{"a":1}\n{"a":2}\n', fails: { code: 'format', says: ['v.streamLines', 'path'] } },
    { call: 'stream', input: '[1]\n[2]\n', items: [1], fails: { code: 'format', says: 'v.streamLines' } },
    ...each(['1\n2\n', '"a"', 'null', 'true'], { call: 'stream', fails: { code: 'format', says: 'v.streamLines' } }),
    { call: 'stream', input: 'Service Unavailable', fails: { code: 'format', says: 'Service Unavailable' } },
    { call: 'lines', input: '{"s":"}{"}{"s":"b"}', invalid: [{ code: 'invalid_json', says: 'v.streamValues' }] },
  ]));

describe('an array with one element on each line', () =>
  table([{ call: 'lines', input: '[{"a":1},\n{"a":2}\n]', fails: { code: 'format', says: 'v.stream' } }]));
