import { afterEach, expect, test, vi } from 'vitest';
import { v } from '../../src/index.js';
import { consume, repeat } from '../support/streams.js';

afterEach(() => vi.useRealTimers());

const { setImmediate: realImmediate } = globalThis;
const PIECE = '{"id":1}\n'.repeat(7000);
const Row = v.object({ id: v.number() });
const readAll = (stream) => stream.pipeTo(new WritableStream());

const CONSUMERS = {
  'for await': async (result) => {
    for await (const _item of result);
  },
  forEach: (result) => result.forEach(() => {}),
  toArray: (result) => result.toArray(),
  drain: (result) => result.drain(),
  batches: async (result) => {
    for await (const _batch of result.batches(100));
  },
  toReadableStream: (result) => readAll(result.toReadableStream()),
  toJSONStream: (result) => readAll(result.toJSONStream()),
  toResponse: async (result) => readAll((await result.toResponse()).body),
  pipeTo: readAll,
};

/** A source that is always ready, and ends only once the event loop has had a turn. */
function* untilTurn(chunk) {
  let hasTurned = false;
  realImmediate(() => (hasTurned = true));
  while (!hasTurned) yield chunk;
}

test.each(Object.keys(CONSUMERS))('the event loop gets a turn under %s', async (name) => {
  const result = v.streamLines(Row, untilTurn(PIECE));
  await CONSUMERS[name](result);
  expect(result.stats).toMatchObject({ stoppedBy: 'end', valid: result.stats.bytes / 9 });
});

test.each([
  ['white space', ' '.repeat(60_000), {}],
  ['empty chunks', '', {}],
  ['invalid items', PIECE.replaceAll('1', '""'), { onError: 'skip' }],
  ['a line that is too large', 'x'.repeat(60_000), { onError: 'skip', maxItemBytes: 10 }],
])('and among %s, under fake timers and a clock that stands still', async (_name, chunk, options) => {
  vi.useFakeTimers();
  expect(await v.streamLines(Row, untilTurn(chunk), options).drain()).toMatchObject({ stoppedBy: 'end' });
  expect(vi.getTimerCount()).toBe(0);
});

test('a slow consumer is interrupted by its clock, within a chunk', async () => {
  vi.useFakeTimers();
  const gaps = [];
  let last = performance.now();
  let isOver = false;
  const onTurn = () => {
    gaps.push(performance.now() - last);
    last = performance.now();
    if (!isOver) realImmediate(onTurn);
  };
  realImmediate(onTurn);
  await v.streamLines(Row, PIECE).forEach(() => void vi.advanceTimersByTime(1));
  isOver = true;
  expect(gaps.length).toBeGreaterThan(200);
  expect(Math.max(...gaps.slice(1))).toBeLessThan(50);
});

test('a short input waits for no turn', async () => {
  let hasTurned = false;
  realImmediate(() => (hasTurned = true));
  const { items } = await consume(v.streamLines(Row, repeat('{"id":1}\n'.repeat(100), 5)));
  expect([items.length, hasTurned]).toEqual([500, false]);
});
