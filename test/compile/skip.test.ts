import fc from 'fast-check';
import { afterEach, beforeAll, expect, test, vi } from 'vitest';
import { Cursor, PADDING } from '../../src/compile/bytes/cursor.js';
import { EVERY_KEY, keyBit, loadSimd, skipWithSimd } from '../../src/compile/bytes/skip.js';
import { skipValue } from '../../src/compile/bytes/values.js';
import { v } from '../../src/index.js';
import { anyJson, runs } from '../support/cases.js';
import { range, utf8 } from '../support/streams.js';
import { corrupt, corruptions, styles, writeJson } from '../support/writing.js';

beforeAll(loadSimd);
afterEach(() => vi.unstubAllGlobals());

function cursorOn(data, maxDepth = 100) {
  const bytes = new Uint8Array(data.length + PADDING);
  bytes.set(data);
  const cursor = new Cursor(bytes, maxDepth, true);
  cursor.noteData(data.length);
  return cursor;
}

/** Fails if the SIMD routine vouches for what the JavaScript one would not. Says whether it vouched. */
function vouches(data, maxDepth) {
  const cursor = cursorOn(data, maxDepth);
  const end = skipWithSimd(cursor, 0, 0, EVERY_KEY);
  if (end >= 0 && end !== skipValue(cursor, 0, 0)) expect.fail(`Vouched for ${Buffer.from(data).toString('hex')}`);
  return end >= 0;
}

test('the SIMD routine passes every compact value', () => {
  fc.assert(
    fc.property(anyJson, (value) => vouches(utf8(JSON.stringify(value)))),
    runs(1000),
  );
});

test('it passes nothing that the JavaScript routine refuses, at any depth limit', () => {
  const verdicts = new Set();
  const property = fc.property(anyJson, styles, corruptions, fc.nat(5), (value, style, corruption, maxDepth) => {
    for (const text of [JSON.stringify(value), writeJson(value, style)]) {
      const data = corrupt(utf8(text), corruption);
      // Both routines are only ever called on the first byte of a value.
      if (data[0] !== 0x20) verdicts.add(vouches(data, maxDepth));
    }
  });
  fc.assert(property, runs(3000));
  expect(verdicts.size).toBe(2);
});

test('both agree on the edges of UTF-8, of escapes and of numbers', () => {
  const agree = (data) => vouches(data) === (skipValue(cursorOn(data), 0, 0) === data.length);
  const edges = [0x22, 0x41, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0];
  const sequences = range(256).flatMap((lead) =>
    edges.flatMap((second) => [[], [0x80], [0xbf, 0x80], [0x80, 0xc0]].map((rest) => [lead, second, ...rest])),
  );
  const escapes = range(256).flatMap((byte) => [
    [0x5c, byte],
    [0x5c, 0x75, 0x30, 0x61, 0x46, byte],
  ]);
  const strings = [...sequences, ...escapes].map((body) => [0x22, ...body, 0x22]);
  const symbols = [...'-+01.e', ''];
  const numbers = range(7 ** 5).map((serial) => [
    ...utf8([...serial.toString(7)].map((digit) => symbols[digit]).join('')),
  ]);
  const inArray = (value) => Uint8Array.of(0x5b, ...value, 0x5d);
  expect([...strings, ...numbers].map(inArray).filter((data) => !agree(data))).toEqual([]);
});

test('it goes on over members, and stops before a wanted key however that is spelled', () => {
  for (const key of ['"id"', '"\\u0069d"', ' "id"']) {
    const before = '1,"other":{"id":[2]},"xx":"id"';
    expect(skipWithSimd(cursorOn(utf8(`${before},${key}:3}`)), 0, 1, keyBit('id'))).toBe(before.length);
  }
});

test('a number that crosses the end of the copy is not cut short', () => {
  for (const length of range(24).map((extra) => 8 * 1024 - 20 + extra)) {
    const text = `"${'x'.repeat(length)}","n":123456.5e10}`;
    const end = skipWithSimd(cursorOn(utf8(text)), 0, 1, 0);
    expect([-1, length + 2, text.length - 1]).toContain(end);
  }
});

const linesOf = (name) =>
  range(400).map((id) => JSON.stringify({ before: name.repeat(id), id, after: { list: range(id % 40) }, name }));

async function readInTurns({ v }) {
  const Item = v.object({ id: v.number(), name: v.string() });
  const names = ['a', 'bé'];
  const streams = names.map((name) => v.streamLines(Item, linesOf(name).join('\n')));
  const iterators = streams.map((stream) => stream[Symbol.asyncIterator]());
  for (const id of range(400)) {
    for (const [index, name] of names.entries()) expect((await iterators[index].next()).value).toEqual({ id, name });
  }
  expect(streams.map(({ stats }) => stats.compiled)).toEqual([400, 400]);
}

test('streams that take turns do not see each other’s bytes', () => readInTurns({ v }));

test('without WebAssembly, generated code still reads every item', async () => {
  vi.resetModules();
  vi.stubGlobal('WebAssembly', undefined);
  await readInTurns(await import('../../src/index.js'));
});
