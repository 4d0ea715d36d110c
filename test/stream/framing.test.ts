import { describe } from 'vitest';
import { v } from '../../src/index.js';
import { each, table } from './table.js';

const A = v.object({ a: v.number() });
const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
const broken = (line, more) => ({ line, code: 'invalid_json', ...more });
const NOT_JSON = [
  '[1,]',
  '{"b":1,}',
  '{"b"}',
  '01',
  '1.',
  '-',
  '+1',
  '.5',
  '1e',
  'tru',
  '"\\x"',
  '"\\u12g4"',
  '"\t"',
  '[1}',
];

describe('an array that is cut off', () =>
  table([
    { call: 'stream', input: '[{"a":1},{"a":2}', schema: A, items: [{ a: 1 }, { a: 2 }], fails: 'truncated' },
    {
      call: 'stream',
      input: '[1,23',
      schema: v.number(),
      items: [1],
      fails: { code: 'truncated', line: 1, offset: 5 },
    },
    { call: 'stream', input: '[1,23 ', items: [1, 23], fails: 'truncated' },
    { call: 'stream', input: '[true', items: [true], fails: 'truncated' },
    { call: 'stream', input: '[1,\r\n{\n"a":', items: [1], fails: { code: 'truncated', line: 3, offset: 11 } },
    ...each(['', '[', ' \n', '[ ', '\xEF\xBB\xBF'], { call: 'stream', fails: 'truncated' }),
    ...each(['[1,', '[1,-', '[1,2.', '[1,2e+', '[1,nul', '[1,"a', '[1,"\\', '[1,"\\u00', '[1,"\xE2\x82', '[1,[[]'], {
      call: 'stream',
      items: [1],
      fails: 'truncated',
    }),
  ]));

describe('an array with broken syntax', () =>
  table([
    ...each(['[1,,2]', '[1,]', '[1}', '[1]x', '[1 2]', '[1]]', '[1],', '[1]\0', '[1,/**/2]', "[1,'a']", '[1,2x]'], {
      call: 'stream',
      schema: v.number(),
      items: [1],
      fails: 'syntax',
    }),
    ...each(['[,1]', '[}', '[007]', '[12abc]', '[\xEF\xBB\xBF1]', ']'], { call: 'stream', fails: 'syntax' }),
    {
      call: 'stream',
      input: '[{"a":1},{"a":2 "b":{"a":9}},{"a":3}]',
      schema: A,
      items: [{ a: 1 }],
      fails: { code: 'syntax', line: 1, offset: 16 },
    },
    { call: 'stream', input: '[\r\n1,\r{\n"a" 1}]', items: [1], fails: { code: 'syntax', line: 4, offset: 12 } },
    ...each(
      NOT_JSON.map((text) => `[{"a":1},{"a":2,"other":${text}},{"a":3}]`),
      { call: 'stream', schema: A, items: [{ a: 1 }], fails: 'syntax' },
    ),
  ]));

describe('the elements of an array', () =>
  table([
    { call: 'stream', input: '["a]","b\\"¦,"]', schema: v.string(), items: ['a]', 'b",'] },
    { call: 'stream', input: '["\\\\¦","}{","\\¦u00¦5d"]', schema: v.string(), items: ['\\', '}{', ']'] },
    { call: 'stream', input: '[1¦2,-¦0,1.¦5e¦+2]', schema: v.number(), items: [12, -0, 150] },
    { call: 'stream', input: '[[],{},[[1]],null,false]', items: [[], {}, [[1]], null, false] },
    ...each(['[]', ' \r\n[ \t\n] \n'], { call: 'stream' }),
    {
      call: 'stream',
      input: '[\r¦\n {\r\n"a":1\r},\n {"a":\n"€"},\r\n 7]',
      schema: A,
      items: [{ a: 1 }],
      invalid: [
        { index: 1, line: 5, offset: 17, code: 'invalid_type', text: '{"a":\n"€"}', rawValue: { a: '€' } },
        { index: 2, line: 7, offset: 33, code: 'invalid_type', text: '7', rawValue: 7 },
      ],
    },
  ]));

describe('a broken line', () =>
  table([
    {
      call: 'lines',
      input: '{"a":1}\nstarting up\n{"a":\n{"a":2}\n',
      schema: A,
      items: [{ a: 1 }, { a: 2 }],
      invalid: [
        broken(2, { index: 1, offset: 8, text: 'starting up', rawValue: undefined }),
        broken(3, { index: 2, offset: 20, text: '{"a":' }),
      ],
    },
    {
      call: 'lines',
      input: '{"a":1}oops\n{"a":2}\n',
      schema: A,
      items: [{ a: 2 }],
      invalid: [broken(1, { text: '{"a":1}oops' })],
    },
    ...each(['{"a":\n{"a":2}\n', '{"a":1,\n{"a":2}\n', '{"a":"x\n{"a":2}', '[1,\r\n{"a":2}', '{\n{"a":2}\n'], {
      call: 'lines',
      schema: A,
      items: [{ a: 2 }],
      invalid: [broken(1, { says: 'cut off' })],
    }),
    ...each(['{"a":1}\n{"a":', '{"a":1}\n{"a":1', '{"a":1}\n"\xE2\x82', '{"a":1}\ntru', '{"a":1}\n-'], {
      call: 'lines',
      schema: A,
      items: [{ a: 1 }],
      invalid: [broken(2, { says: 'cut off' })],
    }),
    ...['{"a":\n{"a":\n', '{"b":[\n{"a":\n', '{"b":[\r\n{"b":[\r\n', '[1,\n[2,\n'].map((start) => ({
      call: 'lines',
      input: start[0] === '{' ? `${start}{"a":1}\n{"a":2}\n` : `${start}[1]\n[2]\n`,
      items: start[0] === '{' ? [{ a: 1 }, { a: 2 }] : [[1], [2]],
      invalid: [broken(1, { says: 'cut off' }), broken(2, { says: 'cut off' })],
    })),
    ...each(['{"b":[\n{"a":1,\n"b":2},\n{"a":2}]}', '{"b":[\n {"a":\n{"a":1}}]}'], { call: 'lines', fails: 'format' }),
    {
      call: 'lines',
      input: '{"a":1}\n{"a":"x\ny"}\n{"a":2}\n',
      items: [{ a: 1 }, { a: 2 }],
      invalid: [broken(2, { says: ['ends inside a string', 'must be written \\n'] }), broken(3)],
    },
    { call: 'lines', input: '{"a":1},{"a":2}\n', invalid: [broken(1, { says: 'brackets are missing' })] },
    ...each(['1 2\n3', '1,\n3', '1x\n3', '1]\n3', '\f\n3'], {
      call: 'lines',
      schema: v.number(),
      items: [3],
      invalid: [broken(1)],
    }),
    ...each(
      NOT_JSON.map((text) => `{"a":1,"other":${text}}\n`),
      { call: 'lines', schema: A, invalid: [broken(1)] },
    ),
  ]));

describe('elements without their brackets', () => {
  const fails = (offset) => ({ code: 'syntax', says: 'need its brackets', offset });
  table([
    { call: 'stream', input: '{"a":1},\n{"a":2}', fails: fails(7) },
    { call: 'stream', input: '{\n "a": 1\n} ,\n{"a":2}', fails: { ...fails(12), line: 3 } },
    { call: 'stream', input: '"a","b"', fails: fails(3) },
    { call: 'stream', input: '[1],[2]', items: [1], fails: fails(3) },
    { call: 'record', input: '{"a":1},\n{"a":2}', items: [['a', 1]], fails: fails(7) },
    { call: 'values', input: '{"a":1},\n{"a":2}', items: [{ a: 1 }], fails: fails(7) },
    { call: 'stream', input: '{"a":1}\n', staysOpen: true, fails: { code: 'format', says: 'streamLines' } },
  ]);
});

describe('line ends', () =>
  table([
    { call: 'lines', input: '1\r¦\n\n  \n2', schema: v.number(), items: [1, 2] },
    {
      call: 'lines',
      input: '1\r¦\n\n  \n2',
      schema: v.literal(1),
      items: [1],
      invalid: [{ index: 1, line: 4, offset: 7 }],
    },
    {
      call: 'lines',
      input: '1\r1\r\r\n\n\r\t2 ',
      schema: v.literal(1),
      items: [1, 1],
      invalid: [{ line: 6, offset: 9, text: '2' }],
    },
    ...each(['', '\n', ' \t\r\n\r'], { call: 'lines' }),
    { call: 'lines', input: '[1,2]\n[]\n', schema: v.array(v.number()), items: [[1, 2], []] },
  ]));

describe('text and keys', () =>
  table([
    { call: 'lines', input: '"\xE2\x82¦\xAC"\n', schema: v.string(), items: ['€'] },
    { call: 'lines', input: '"\xF0¦\x9F\x98¦\x80"\n"\ufeffa"', schema: v.string(), items: ['😀', '\ufeffa'] },
    { call: 'lines', input: '"a\u2028b"\n"\\ud83d"\n', schema: v.string(), items: ['a\u2028b', '\ud83d'] },
    { call: 'lines', input: '"\u2029\xC2\x85\x7F"\n', schema: v.string(), items: ['\u2029\x85\x7F'] },
    ...each(['{"a":"x","a":1}\n', '{"a":2,"\\u0061":1}\n'], { call: 'lines', schema: A, items: [{ a: 1 }] }),
    { call: 'lines', input: '{"a":1,"a":"x"}\n', schema: A, invalid: [{ code: 'invalid_type' }] },
  ]));

describe('a source that stays open', () =>
  table([
    {
      call: 'lines',
      input: '1\nnope\n',
      staysOpen: true,
      options: { maxErrors: 0 },
      items: [1],
      invalid: [broken(2)],
      fails: { code: 'max_errors', index: 1, line: 2, offset: 2 },
    },
    { call: 'stream', input: '[1,', staysOpen: true, options: { timeout: 50 }, items: [1], fails: 'timeout' },
    { call: 'stream', input: '[1,}', staysOpen: true, items: [1], fails: 'syntax' },
    { call: 'stream', input: '[1,{}', staysOpen: true, options: { maxItems: 2 }, items: [1, {}] },
    ...[
      { call: 'lines', input: '"abcd' },
      { call: 'stream', input: '["abcd' },
    ].map((row) => ({
      ...row,
      staysOpen: true,
      options: { maxItemBytes: 4, maxItems: 1 },
      invalid: [{ code: 'item_too_large' }],
    })),
  ]));

describe('limits', () => {
  const large = (more) => ({ code: 'item_too_large', rawValue: undefined, ...more });
  const deep = { code: 'item_too_deep' };
  table([
    { call: 'lines', input: '1\n2\n3\n', options: { maxItemBytes: 2 }, items: [1, 2, 3] },
    {
      call: 'lines',
      input: '12\r\n345\r\n67',
      options: { maxItemBytes: 2 },
      items: [12, 67],
      invalid: [large({ line: 2, text: '34' })],
    },
    {
      call: 'stream',
      input: '[ 12 ,345,67]',
      options: { maxItemBytes: 2 },
      items: [12, 67],
      invalid: [large({ offset: 6 })],
    },
    { call: 'lines', input: '"a€€"\n1', options: { maxItemBytes: 6 }, items: [1], invalid: [large({ text: '"a€' })] },
    {
      call: 'stream',
      input: '[{"a":\n["],",\r\n1]},\n"x"]',
      schema: v.number(),
      options: { maxItemBytes: 4 },
      invalid: [large({ line: 1 }), { line: 4, offset: 20, code: 'invalid_type' }],
    },
    {
      call: 'stream',
      input: '[[1,2,3,,],1]',
      options: { maxItemBytes: 4 },
      invalid: [large()],
      fails: { code: 'syntax', offset: 8 },
    },
    { call: 'stream', input: '["abcdefg', options: { maxItemBytes: 4 }, invalid: [large()], fails: 'truncated' },

    { call: 'lines', input: '1\n2\n', options: { maxBytes: 4 }, items: [1, 2] },
    { call: 'lines', input: '1\n23\n', options: { maxBytes: 3 }, items: [1], fails: { code: 'max_bytes', offset: 3 } },
    { call: 'stream', input: '[1,2]', options: { maxBytes: 5 }, items: [1, 2] },
    { call: 'stream', input: '[1,2]\n', options: { maxBytes: 5 }, items: [1, 2], fails: 'max_bytes' },
    { call: 'lines', input: '\xEF\xBB\xBF1\n', options: { maxBytes: 4 }, fails: 'max_bytes' },
    { call: 'lines', input: '', options: { maxBytes: 0 } },

    {
      call: 'stream',
      input: '[1,"x",3,,,',
      schema: v.number(),
      options: { maxItems: 3 },
      items: [1, 3],
      invalid: [{ index: 1 }],
    },
    { call: 'lines', input: '1\n2\n3\n', options: { maxItems: 2, maxBytes: 4 }, items: [1, 2] },
    { call: 'lines', input: 'x\n1\ny\n', options: { maxErrors: 2 }, items: [1], invalid: [broken(1), broken(3)] },

    {
      call: 'lines',
      input: '[[1]]\n[{"a":[]}]\n"[[[[[[["',
      options: { maxDepth: 2 },
      items: [[[1]], '[[[[[[['],
      invalid: [deep],
    },
    { call: 'stream', input: '[[[1]],[[[]]],2]', options: { maxDepth: 2 }, items: [[[1]], 2], invalid: [deep] },
    { call: 'stream', input: '[1,{}]', options: { maxDepth: 0 }, items: [1], invalid: [deep] },
    { call: 'lines', input: '{"a":1,"other":[[]]}', schema: A, options: { maxDepth: 2 }, invalid: [deep] },
    { call: 'lines', input: `${nested(512)}\n${nested(513)}`, items: [JSON.parse(nested(512))], invalid: [deep] },
    { call: 'stream', input: `[${nested(512)},${nested(513)}]`, items: [JSON.parse(nested(512))], invalid: [deep] },
    { call: 'stream', input: `[${nested(600)}]`, options: { maxDepth: 600 }, items: [JSON.parse(nested(600))] },
  ]);
});
