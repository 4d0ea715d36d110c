// Files of NDJSON near the edge of what loaders take.
import fc from 'fast-check';

const MB = 1024 * 1024;
const words = (text) => fc.constantFrom(...text.split(' '));
const mostly = (usual, odd, weight) => fc.oneof({ arbitrary: usual, weight }, odd);
const escapeOf = (unit) => `\\u${unit.toString(16).padStart(4, '0')}`;

const usualText = fc.oneof(
  words(String.raw`a é 😀 \\ \" \/ \b \n \r \t \\u0000 \\ud83d \ud83d\ude00 \uDBFF\uDFFF \uffff \u0001 \\. , : 1e999`),
  fc.constantFrom(' ', '\x7f', '\x85', '\u2028', '\ufeff', '\uffff', '\u{10ffff}'),
  fc.integer({ min: 1, max: 0xd7ff }).map(escapeOf),
);
const oddText = fc.oneof(
  words(String.raw`\u0000 \ud83d \uDE00 \ude00\ud83d \ud83d\u0041 \u12 \x41 \'`),
  fc.constantFrom('\0', '\x01', '\x02', '\t', '\x1a'),
  fc.integer({ min: 0xd7f0, max: 0xe010 }).map(escapeOf),
);
const text = fc.array(mostly(usualText, oddText, 60), { maxLength: 6 }).map((parts) => parts.join(''));

const digits = (...lengths) => fc.constantFrom(...lengths).map((length) => '7'.repeat(length));
const near = (...values) =>
  fc.tuple(fc.constantFrom(...values), fc.integer({ min: -2, max: 2 })).map(([a, b]) => a + b);
const oddNumber = fc.oneof(
  fc.tuple(words('0 1 -1.5 0.001 0.0 12'), words('e E+ e- e-00'), near(308, 400, 16_383, 131_071, 2 ** 30)),
  fc.tuple(words('0. -1.'), digits(400, 16_382, 16_383, 16_384), fc.constantFrom('', 'e1', 'e-1')),
  fc.tuple(digits(20, 308, 309, 310, 131_073)),
  fc.tuple(words('NaN -Infinity 01 1. .5 +1 0x1 1e')),
);
const number = mostly(
  fc
    .oneof(fc.integer(), fc.double({ noNaN: true, noDefaultInfinity: true }), fc.bigInt(), words('-0 1E+2 0e0'))
    .map(String),
  oddNumber.map((parts) => parts.join('')),
  6,
);

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    number,
    text.map((content) => `"${content}"`),
    words('true false null'),
    fc.array(tie('value'), { maxLength: 3 }).map((elements) => `[${elements.join(', ')}]`),
    fc
      .array(fc.tuple(text, tie('value')), { maxLength: 3 })
      .map((members) => `{${members.map(([key, member], index) => `"${key}${index}":${member}`)}}`),
  ),
}));

const before = mostly(
  fc.constantFrom('', '', ' ', '\t'),
  fc.constantFrom('\ufeff', 'data: ', '\x1e', '\f', '\xa0'),
  40,
);
const after = mostly(fc.constantFrom('', '', ' \t'), fc.constantFrom(',', '\r', '\0', ' 1', '\n \n', '\n\\.'), 40);
const line = fc.tuple(before, value, after, mostly(fc.constant(false), fc.constant(true), 20));

/** Its second line keeps a first one that is an array from being taken for a document. */
const file = fc
  .tuple(fc.array(line, { minLength: 2, maxLength: 4 }), fc.boolean())
  .map(([lines, isCrlf]) =>
    Buffer.from(lines.map(([a, b, c, differs]) => `${a}${b}${c}${isCrlf === differs ? '\n' : '\r\n'}`).join('')),
  );

const damaged = fc
  .tuple(
    file,
    fc.nat(),
    fc.constantFrom('', '\r', '\n', '"', '\\', '0', 'e', '\xff', '\xc0\x80', '\xed\xa0\xbd'),
    fc.nat(2),
  )
  .map(([bytes, place, planted, dropped]) => {
    const at = place % bytes.length;
    return Buffer.concat([bytes.subarray(0, at), Buffer.from(planted, 'latin1'), bytes.subarray(at + dropped)]);
  });

export const randomFiles = (seed, numRuns) => fc.sample(mostly(file, damaged, 4), { seed, numRuns });

const lineOf = (bytes) => `{"a":"${'x'.repeat(bytes - 9)}"}\n`;
const nested = (open, close, depth) => `{}\n${open.repeat(depth)}1${close.repeat(depth)}\n`;
/** DuckDB reads 4 bytes under 32 MB at a time, and minds a line's length only where that cuts it. */
const cutLine = (bytes, inFirstRead) => {
  const earlier = 32 * MB - 4 - inFirstRead;
  return `${lineOf(MB).repeat(Math.floor(earlier / MB) - 1)}${lineOf(MB + (earlier % MB))}${lineOf(bytes)}{}\n`;
};

/** What chance would not find, each with whether it must pass. */
export const LIMITS = {
  'longest-line': [() => cutLine(16 * MB, 16 * MB - 1), true],
  'longest-line-late': [() => cutLine(16 * MB, 1), true],
  'too-long-line': [() => cutLine(16 * MB + 2, 16 * MB + 1), false],
  'long-blank-line': [() => `{}\n${' '.repeat(3 * MB)}\n{}\n`, false],
  'deepest-objects': [() => nested('{"a":', '}', 5000), true],
  'deepest-arrays': [() => nested('[', ']', 5000), true],
  'too-deep': [() => nested('[', ']', 100_000), false],
  events: [() => 'data: {"a":1}\n\n', false],
  'late-crlf': [() => `${lineOf(100).repeat(5000)}${'{}\r\n'.repeat(3)}`, false],
  'utf-16': [() => Buffer.from('\ufeff{}\n{}\n', 'utf16le'), false],
};
