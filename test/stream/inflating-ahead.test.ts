import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { v } from '../../src/index.js';
import { consume, cut, range, sleep, spy } from '../support/streams.js';

const ids = range(100_000).map((index) => (index * 7919) % 1_000_003);
const chunks = cut(gzipSync(`${ids.join('\n')}\n`), 4096);

test('a consumer that pauses holds up the source after a few chunks', async () => {
  const source = spy(chunks);
  const items = v.streamLines(v.number(), source)[Symbol.asyncIterator]();
  await items.next();
  await sleep(30);
  expect([2, 3]).toContain(source.reads);
  await items.return();
  expect(source.cancels).toBe(1);
});

test('a source may reuse its buffer', async () => {
  async function* reusing() {
    const buffer = new Uint8Array(4096);
    for (const chunk of chunks) {
      buffer.set(chunk);
      yield buffer.subarray(0, chunk.length);
    }
  }
  expect(await v.streamLines(v.number(), reusing()).toArray()).toEqual(ids);
});

test('an error that a read ahead meets comes after the items before it', async () => {
  const error = new Error('disk');
  async function* failing() {
    yield* chunks.slice(0, 3);
    throw error;
  }
  const { items, thrown } = await consume(v.streamLines(v.number(), failing()));
  const cutOff = await consume(v.streamLines(v.number(), chunks.slice(0, 3)));
  expect([items, thrown]).toEqual([cutOff.items, error]);
  expect(items.length).toBeGreaterThan(1000);
});

test('a read ahead is not idle while the consumer is busy', async () => {
  let resolve = () => {};
  const promise = new Promise((release) => (resolve = release));
  async function* stalling() {
    yield chunks[0];
    await promise;
    yield* chunks.slice(1);
  }
  const result = v.streamLines(v.number(), stalling(), { idleTimeout: 300 });
  const stats = await result.forEach(() => result.stats.items === 1 && sleep(400).then(resolve));
  expect(stats.valid).toBe(ids.length);
});
