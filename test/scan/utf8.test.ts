import { afterEach, expect, test, vi } from 'vitest';
import { v } from '../../src/index.js';
import { Address, Separator, Slot, Want } from '../../src/scan/layout.js';
import { sharedScanner } from '../../src/scan/scanner.js';
import { pack, Shape } from '../../src/scan/shape.js';
import { range, utf8 } from '../support/streams.js';

const scanner = sharedScanner().withRoom({ input: 64 * 1024, tape: 128 * 1024, shapes: 1024 });
const { tape, routines } = scanner;
const [CHECKS, DECODES] = [0, Want.Text].map((wants) => scanner.addressOf(pack(Object.assign(new Shape(), { wants }))));
const SLOT = scanner.tapeStart >> 2;
const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

function decoded(bytes) {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return decoder.decode(Uint8Array.from(bytes));
  } catch {
    return undefined;
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

const passes = (shape) => routines.scanItems(Address.Input, -1, Separator.Space, shape, shape, 1, 1e6, 1, 0) === 1;

/** The sequences on which the scanner differs from the decoder, in a string between a text `before` and one `after`. */
function disagreements(sequences, befores, afters) {
  const texts = sequences.map(decoded);
  expect(texts.some((text) => text !== undefined)).toBe(true);
  const wrong = [];
  for (const before of befores) {
    const head = utf8(`"${before}`);
    tape.bytes.set(head, Address.Input);
    for (const after of afters) {
      const tail = utf8(`${JSON.stringify(after).slice(1)}\0`);
      for (const [index, sequence] of sequences.entries()) {
        let at = Address.Input + head.length;
        for (const byte of sequence) tape.bytes[at++] = byte;
        tape.bytes.set(tail, at);
        const expected = texts[index] === undefined ? undefined : before + texts[index] + after;
        const text = passes(DECODES) ? tape.string(SLOT) : undefined;
        const hasLength = text === undefined || tape.words[SLOT + Slot.Length] === text.length;
        if (text !== expected || !hasLength || passes(CHECKS) !== (expected !== undefined))
          wrong.push(`${before}<${Buffer.from(sequence).toString('hex')}>${after}`);
      }
    }
  }
  return wrong.slice(0, 10);
}

/** Vectors are counted from the first byte that is not ASCII. These put what follows at each place in one, and beyond. */
const offsets = (count) => ['', ...range(count).map((length) => `é${'x'.repeat(length)}`)];

const sequencesOf = (bytes, most) =>
  most === 0 ? [[]] : [[], ...sequencesOf(bytes, most - 1).flatMap((rest) => bytes.map((byte) => [byte, ...rest]))];

// The bytes that UTF-8 treats alike.
const LOWEST = [0x20, 0x80, 0x90, 0xa0, 0xc0, 0xc2, 0xe0, 0xe1, 0xed, 0xee, 0xf0, 0xf1, 0xf4, 0xf5];
const HIGHEST = [0x7f, 0x8f, 0x9f, 0xbf, 0xc1, 0xdf, 0xe0, 0xec, 0xed, 0xef, 0xf0, 0xf3, 0xf4, 0xff];

test.each([
  ['lowest', LOWEST, ''],
  ['highest', HIGHEST, 'я'],
])('every sequence of up to four classes, by their %s bytes, at every place in a vector', (_, bytes, after) => {
  expect(disagreements(sequencesOf(bytes, 4), offsets(16), [after])).toEqual([]);
});

test('every sequence of up to three classes, at every place in a vector that has no end of a string', () => {
  const sequences = [...sequencesOf(LOWEST, 3), ...sequencesOf(HIGHEST, 3)];
  expect(disagreements(sequences, offsets(18), ['x'.repeat(32), 'я語'.repeat(7)])).toEqual([]);
});

test('every byte after every one that is not ASCII', () => {
  const pairs = range(128).flatMap((first) => range(256).map((second) => [0x80 + first, second]));
  const completed = pairs.map((pair) => [...pair, 0x80, 0x80].slice(0, pair[0] < 0xe0 ? 2 : pair[0] < 0xf0 ? 3 : 4));
  expect(disagreements(completed, [''], ['', 'x'.repeat(16)])).toEqual([]);
});

test('a character, whole or cut, before an escape and around a long stretch of ASCII', () => {
  const parts = [...'ÿĀ語🙂'].flatMap((character) => range(4).map((index) => [...utf8(character).slice(0, index + 1)]));
  expect(disagreements(parts, offsets(310), ['', '\n', '\u0001é', 'x'.repeat(290), `${'x'.repeat(290)}Ā`])).toEqual([]);
});

test('every code point is decoded', () => {
  const points = range(0x110000).filter((point) => point >= 0x80 && (point < 0xd800 || point > 0xdfff));
  const runs = range(Math.ceil(points.length / 999)).map((run) =>
    utf8(String.fromCodePoint(...points.slice(999 * run, 999 * (run + 1)))),
  );
  expect(disagreements(runs, [''], [''])).toEqual([]);
});

test('a control is refused at every place after a character that is not ASCII', () => {
  for (const before of offsets(40)) {
    for (const control of range(32)) {
      tape.bytes.set(utf8(`"${before}${String.fromCharCode(control)}${'x'.repeat(16)}"\0`), Address.Input);
      expect([CHECKS, DECODES].some(passes)).toBe(false);
    }
  }
});

const LATIN_1 = String.fromCharCode(...range(256));

test('a long string of Latin-1 is not taken for plain bytes', async () => {
  const words = ['é'.repeat(300), `${'a'.repeat(299)}\n`];
  const schema = v.object({ word: v.enum(words), text: v.string().length(256).regex(/þÿ$/) });
  const items = words.map((word) => ({ word, text: LATIN_1 }));
  const result = v.stream(v.array(schema), JSON.stringify(items));
  expect(await result.toArray()).toEqual(items);
  expect(result.stats.compiled).toBe(2);
});

afterEach(() => vi.unstubAllGlobals());

test("Latin-1 is right without Node's converter", async () => {
  vi.resetModules();
  vi.stubGlobal('Buffer', class extends Buffer {});
  Buffer.prototype.latin1Slice = undefined;
  const { latin1Text } = await import('../../src/scan/text.ts');
  expect(latin1Text(Uint8Array.from(range(256)), 1, 255)).toBe(LATIN_1.slice(1));
});
