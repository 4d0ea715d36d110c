// Where items begin and end, by a tokenizer that shares no code with the framers.
import { Tokenizer, TokenType } from '@streamparser/json';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openReader } from '../../src/run/open-items.js';
import { UNKNOWN } from '../../src/schema/node.js';
import { readOptions } from '../../src/stream/calls/options.js';
import { END, WAIT } from '../../src/stream/pump/pump.js';
import { runs } from '../support/cases.js';
import { cut, inBothModes, utf8 } from '../support/streams.js';

const OPENS = [TokenType.LEFT_BRACE, TokenType.LEFT_BRACKET];
const CLOSES = [TokenType.RIGHT_BRACE, TokenType.RIGHT_BRACKET];
const BETWEEN = [TokenType.COMMA, TokenType.COLON, TokenType.SEPARATOR];

/** The offset, the line and the text of each value that is `depth` containers deep. */
function oracle(bytes, depth) {
  const tokens = [];
  const tokenizer = new Tokenizer();
  tokenizer.onToken = (token) => tokens.push(token);
  tokenizer.write(bytes);
  tokenizer.end();
  const textOf = (start, end) => Buffer.from(bytes.subarray(start, end)).toString();
  const items = [];
  let [level, start] = [0, 0];
  for (const [index, { token, offset }] of tokens.entries()) {
    const next = tokens[index + 1];
    if (BETWEEN.includes(token) || next?.token === TokenType.COLON) continue;
    if (level === depth && !CLOSES.includes(token)) start = offset;
    level += Number(OPENS.includes(token)) - Number(CLOSES.includes(token));
    if (level === depth && !OPENS.includes(token))
      items.push([start, textOf(0, start).split(/\r\n?|\n/).length, textOf(start, next?.offset).trimEnd()]);
  }
  return items;
}

const LAYOUTS = {
  lines: {
    format: 'lines',
    depth: 0,
    write: (texts) => texts.map((text) => text.replaceAll('\n', '')).join(' \r\n\n'),
  },
  values: { format: 'values', depth: 0, write: (texts, space) => texts.join(space || ' ') },
  array: { format: 'array', depth: 1, write: (texts, space) => `${space}[${texts.join(`${space},${space}`)}${space}]` },
  record: { format: 'record', depth: 1, write: (texts, space) => `{${texts.map((text) => `"]\\"":${space}${text}`)}}` },
  path: { format: 'array', depth: 2, path: '*', write: (texts, space) => `{"a":[${texts}],${space}"b":[${texts}]}` },
};

inBothModes((codegen) => {
  test('items begin and end where @streamparser/json finds them', async () => {
    const value = fc.oneof(fc.jsonValue({ maxDepth: 3, stringUnit: 'binary' }), fc.jsonValue({ maxDepth: 2 }));
    const text = fc
      .tuple(value, fc.constantFrom(0, 1, '\t'))
      .map(([each, indent]) => JSON.stringify(each, null, indent));
    let [found, compiled] = [0, 0];
    const property = fc.asyncProperty(
      fc.array(text, { minLength: 1 }),
      fc.constantFrom(...Object.values(LAYOUTS)),
      fc.constantFrom('', ' ', '\n', '\r\n\t', '\r'),
      fc.oneof(fc.integer({ min: 1, max: 100 }), fc.constant(1e6)),
      async (texts, { format, depth, path, write }, space, size) => {
        const bytes = utf8(write(texts, space));
        const options = { item: UNKNOWN, format, settings: readOptions({ path }), wanted: 'verdicts', rejects: {} };
        const { reader, stats } = await openReader(cut(bytes, size), options);
        const items = [];
        for (let step = reader.poll(); step !== END; step = reader.poll()) {
          const { offset, line } = reader.ledger.cursor.position ?? {};
          if (step === WAIT) await reader.wait();
          else items.push([offset, line, Buffer.from(reader.lastWritten.bytes).toString()]);
        }
        await reader.finish();
        expect(items).toEqual(oracle(bytes, depth));
        found += items.length;
        compiled += stats.compiled;
      },
    );
    await fc.assert(property, runs(100));
    expect(codegen ? compiled : found).toBeGreaterThan(500);
  });
});
