import { expect, test, vi } from 'vitest';
import { TapeBatch } from '../../src/engines/tape/batch.js';
import { v } from '../../src/index.js';
import { range, utf8 } from '../support/streams.js';
import { fuzzScanner } from './fuzz.mjs';

test('the scanner agrees with JSON.parse on mutated documents, and stays on its tape', async () => {
  const seen = await fuzzScanner(
    (name) => import(`../../src/scan/${name}.ts`),
    Number(process.env.FUZZ_SEED ?? 1),
    60_000,
  );
  expect(Math.min(seen.valid, seen.broken, seen.full)).toBeGreaterThan(2000);
  expect(Math.min(seen.guessed, seen.checked, seen.copied)).toBeGreaterThan(500);
});

function parsedOrNothing(bytes) {
  try {
    return [JSON.parse(new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes))];
  } catch {
    return [];
  }
}

async function expectAgreement(bodies) {
  // Most of these lines are broken, which would otherwise make the stream give the scanner a rest.
  vi.spyOn(TapeBatch.prototype, 'noteParsed').mockReturnValue();
  const lines = bodies
    .filter((body) => !body.includes(10) && !body.includes(13))
    .map((body) => Buffer.of(0x5b, ...body, 0x5d, 10));
  const expected = lines.flatMap(parsedOrNothing);
  const open = () => v.streamLines(v.array(v.unknown()), [utf8('[]\n'), Buffer.concat(lines)], { onError: 'skip' });
  const kept = open();
  expect((await kept.toArray()).slice(1)).toEqual(expected);
  for (const { valid, compiled } of [kept.stats, await open().drain()]) {
    expect([valid - 1, compiled - 1]).toEqual([expected.length, expected.length]);
  }
}

test('it agrees on the edges of UTF-8 and of escapes', () => {
  const edges = [0x22, 0x41, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0];
  const sequences = range(256).flatMap((lead) =>
    edges.flatMap((second) => [[], [0x80], [0xbf, 0x80], [0x80, 0xc0]].map((rest) => [lead, second, ...rest])),
  );
  const escapes = range(256).flatMap((byte) => [
    [0x5c, byte],
    [0x5c, 0x75, 0x30, 0x61, 0x46, byte],
  ]);
  return expectAgreement([...sequences, ...escapes].map((body) => [0x22, ...body, 0x22]));
});

test('it agrees on every short spelling of a number, and on those that are hard to round', () => {
  const symbols = [...'-+01.e', ''];
  const short = range(7 ** 5).map((serial) => [...serial.toString(7)].map((digit) => symbols[digit]).join(''));
  const lengths = range(24).flatMap((whole) =>
    range(24).map((places) => `${'9'.repeat(whole + 1)}.${'0'.repeat(places)}7`),
  );
  const hard = ['1073741823', '1073741824', '-1073741824', '-1073741825', '9007199254740991', '9007199254740993'];
  const halfway = ['4503599627370496.5', '4503599627370497.5', '2251799813685248.25', '0.1000000000000000055511'];
  const extreme = ['1e22', '1e23', '1e-22', '1e-23', '5e-324', '1e400', '-0.0', '0e999999', '1e0000000001', '123e-2'];
  return expectAgreement([...short, ...lengths, ...hard, ...halfway, ...extreme].map((text) => [...utf8(text)]));
});

test('strings stay right while a field stops and starts looking for repeats', async () => {
  // Long enough for two rests, a stretch in which looking pays, and a rest after that.
  const words = range(500_000).map((index) => `w${index >= 150_000 && index < 400_000 ? index % 50 : index}`);
  const items = v.stream(v.array(v.string()), JSON.stringify(words));
  const wrong = [];
  let index = 0;
  const stats = await items.forEach((word) => word === words[index++] || wrong.push(index));
  expect(wrong).toEqual([]);
  expect(stats.compiled).toBe(words.length);
});
