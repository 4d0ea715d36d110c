import { describe, expect, test } from 'vitest';
import { v } from '../../src/index.js';
import { cut, observe, range, utf8 } from '../support/streams.js';
import { table } from './table.js';

const call = 'lines';
const PART = 16_384;
const STAMP = '2025-01-01T00:00:05.123456789Z ';

/** As Docker prints a line, with `head` before each part. `store` is what its log driver does to a part. */
function printed(line, head = () => STAMP, store = (part) => part) {
  const bytes = Buffer.from(line);
  const parts = range(Math.floor(bytes.length / PART) + 1).map((n) => bytes.subarray(n * PART, (n + 1) * PART));
  return Buffer.concat([...parts.flatMap((part, n) => [utf8(head(n)), store(part)]), utf8('\n')]);
}

describe("Docker's long lines", () => {
  const long = 'x'.repeat(2 * PART + 9);
  const row = (name, prefix, line, item, more) => ({
    name,
    call,
    input: [...[line].flat(), utf8(`${STAMP}1\n`)],
    options: { prefix, ...more },
    items: [item, 1],
  });
  const lookAlike = (name, stamp, inner, rest = '') => {
    const text = `${'x'.repeat(PART - 1)}${inner}${rest}`;
    return row(name, 'timestamp', utf8(`${stamp}"${text}"\n`), text);
  };
  const wide = 'é'.repeat(PART);
  table([
    row('timestamp', 'timestamp', printed(`"${long}"`), long, { maxItemBytes: long.length + 2 }),
    row('compose', 'compose', [utf8('web-1  | '), printed(`"${long}"`), utf8('web-1  | ')], long),
    row('a pattern', /\S+Z( INFO)?/, printed(`INFO "${long}"`), long),
    row(
      'details',
      /\S+Z (a=b )?/,
      printed(`"${long}"`, () => `${STAMP}a=b `),
      long,
    ),
    row(
      'a time for each part',
      'timestamp',
      printed(`"${long}"`, (n) => STAMP.replace('789', `79${n}`)),
      long,
    ),
    row('one full part', 'timestamp', printed(`"${'x'.repeat(PART - 2)}"`), 'x'.repeat(PART - 2)),
    row('cut in a number', 'timestamp', printed(`${' '.repeat(PART - 1)}12`), 12),
    row('cut in a character', 'timestamp', printed(`"${wide}"`), wide),
    row(
      'cut in a character that the driver replaced',
      'timestamp',
      printed(`"${wide}"`, undefined, (part) => utf8(part.toString())),
      `${'é'.repeat(PART / 2 - 1)}\ufffd\ufffd`.repeat(2),
    ),
    lookAlike('an earlier time stays', STAMP, STAMP.replace('789', '788')),
    lookAlike('a much later time stays', STAMP, STAMP.replace('T00', 'T01')),
    lookAlike('a time at another place stays', STAMP, `x${STAMP}`),
    lookAlike('a time at only one of the places stays', STAMP, STAMP, long),
    lookAlike('a time of another form stays', '2025-01-01T00:00:05Z ', '2025-01-01T00:00:05Z '),
    {
      name: 'too large',
      call,
      input: [printed(`"${long}"`), utf8(`${STAMP}1\n`)],
      options: { prefix: 'timestamp', maxItemBytes: PART },
      items: [1],
      invalid: [{ code: 'item_too_large', offset: STAMP.length }],
    },
  ]);

  test('their timestamps do not count against maxItemBytes', async () => {
    const text = 'x'.repeat(400 * PART);
    const options = { prefix: 'timestamp', maxItemBytes: text.length + 2 };
    const { items } = await observe(v.streamLines(cut(printed(`"${text}"`), 1000), options));
    expect(items.map((item) => item === text)).toEqual([true]);
  });
});

describe('an input that ends in a prefix', () => {
  const PREFIXES = [
    ['cri', `${STAMP}stdout F `],
    ['cri', `${STAMP}stdout P `],
    ['timestamp', STAMP],
    ['compose', 'web-1  | '],
    ['compose', `\x1b[36mweb-1  |\x1b[0m ${STAMP}`],
    [/\[\w+\] ?/, '[app] '],
  ];
  const cri = { call, options: { prefix: 'cri' } };
  table([
    ...PREFIXES.flatMap(([prefix, text]) =>
      [text.trim(), text, `${text} \t`].map((last) => ({
        call,
        input: `1\n${last}`,
        options: { prefix },
        items: [1],
        invalid: [{ code: 'invalid_json', line: 2, offset: 2, text: text.trim(), says: 'cut off after its prefix' }],
      })),
    ),
    { ...cri, input: `${STAMP}stdout P 1\n${STAMP}stdout F `, invalid: [{ text: '1', says: 'cut off' }] },
    { ...cri, input: `${STAMP}stdout P 1\n${STAMP}stderr F `, invalid: [{ line: 1 }, { line: 2 }] },
    { ...cri, input: `${STAMP}stdout P \n`, invalid: [{ says: 'cut off' }] },
    { ...cri, input: `${STAMP}stdout P \n${STAMP}stdout F 1\n${STAMP}stderr P \n${STAMP}stderr F\n`, items: [1] },
  ]);

  test.each(PREFIXES)('is invalid wherever the line is cut: %s %j', async (prefix, text) => {
    const line = `${text}{"a":1}`;
    for (const length of range(line.length - 1)) {
      const input = `{}\n${line.slice(0, length + 1)}`;
      const stats = await v.streamLines(v.object({}), input, { prefix, onError: 'skip' }).drain();
      expect(stats, input).toMatchObject({ valid: 1, invalid: 1 });
    }
  });
});
