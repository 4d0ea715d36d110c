import { expect, test } from 'vitest';
import { WriteQueue } from '../../src/run/outputs/write-queue.js';
import { sleep } from '../support/streams.js';

const block = (byte) => Uint8Array.of(byte);

test('blocks are written in order, and the caller waits once the room is used', async () => {
  const written = [];
  const queue = new WriteQueue(async ([byte]) => void written.push(byte), 2);
  let makeFirst = (_block) => {};
  await queue.add(new Promise((resolve) => (makeFirst = resolve)));
  await queue.add(block(2));
  const third = queue.add(block(3));
  expect([await Promise.race([third, sleep(10).then(() => 'waits')]), written]).toEqual(['waits', []]);
  makeFirst(block(1));
  await queue.drain();
  expect(written).toEqual([1, 2, 3]);
});

test('nothing is written after a failure, and the caller hears of it', async () => {
  const tried = [];
  const queue = new WriteQueue(async ([byte]) => {
    tried.push(byte);
    throw new Error('full');
  }, 1);
  await queue.add(block(1));
  await expect(queue.add(block(2))).rejects.toThrow('full');
  await expect(queue.drain()).rejects.toThrow('full');
  expect(tried).toEqual([1]);
});
