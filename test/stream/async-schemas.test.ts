import { type } from 'arktype';
import * as valibot from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { v } from '../../src/index.js';
import { calls, consume, documents, inBothModes, never, range, sleep, spy } from '../support/streams.js';

/** A schema that takes `delay(value)` milliseconds, and records what it has begun and how much ran at once. */
function slow(delay, isValid = (_) => true) {
  const probe = { begun: [], running: 0, most: 0 };
  const schema = v.number().refine(async (value) => {
    probe.begun.push(value);
    probe.most = Math.max(probe.most, ++probe.running);
    await sleep(delay(value));
    probe.running--;
    return isValid(value);
  });
  return { probe, schema };
}

inBothModes(() => {
  describe.each(Object.keys(calls))('%s', (call) => {
    const open = (schema, values, options) => calls[call](schema, documents[call](values), options);

    test('keeps the order of items and errors when later ones finish first', async () => {
      const { schema } = slow(
        (value) => 12 - 2 * value,
        (value) => value % 3 > 0,
      );
      const log = [];
      const onInvalid = ({ index, text }) => log.push(`${index}: ${text}`);
      for await (const item of open(schema, [0, 1, 'true', 2, 3, 'NaN', 4], { onError: 'skip', onInvalid }))
        log.push(item);
      expect(log).toEqual(['0: 0', 1, '2: true', 2, '4: 3', '5: NaN', 4]);
    });

    test.each([
      [undefined, 16],
      [4, 4],
      [1, 1],
      [0, 1],
    ])('with highWaterMark %s validates %i at a time', async (highWaterMark, most) => {
      const { probe, schema } = slow(() => 1);
      expect(await open(schema, range(40), { highWaterMark }).toArray()).toEqual(range(40));
      expect(probe).toMatchObject({ most, begun: range(40) });
    });

    test('stays within highWaterMark of a consumer that pauses', async () => {
      const { probe, schema } = slow(() => 0);
      await open(schema, range(40), { highWaterMark: 4 })[Symbol.asyncIterator]().next();
      await sleep(10);
      expect(probe.begun).toEqual(range(4));
    });

    test('begins nothing past maxItems', async () => {
      const { probe, schema } = slow(() => 1);
      expect(await open(schema, range(40), { maxItems: 3 }).toArray()).toEqual(range(3));
      expect(probe.begun).toEqual(range(3));
    });

    test('throws the first error in the input, not the first in time', async () => {
      const schema = v
        .number()
        .refine((value) => (value === 2 ? Promise.reject(new Error('later')) : sleep(5).then(() => !value)));
      expect(await consume(open(schema, range(4)))).toMatchObject({
        items: [0],
        thrown: { name: 'ItemError', index: 1 },
      });
    });

    test.each([
      ['Zod', z.object({ a: z.number() })],
      ['async Zod', z.object({ a: z.number().refine(async () => true) })],
      ['Valibot', valibot.object({ a: valibot.number() })],
      ['async Valibot', valibot.objectAsync({ a: valibot.number() })],
      ['ArkType', type({ a: 'number' })],
      ['Zod inside v.object', v.object({ a: z.number() })],
    ])('takes %s', async (_, schema) => {
      const result = open(schema, ['{"a":1}', '{"a":"x"}', '{"a":3}'], { onError: 'collect' });
      expect(await result.toArray()).toEqual([{ a: 1 }, { a: 3 }]);
      expect(result.errors).toMatchObject([{ index: 1, text: '{"a":"x"}', error: { issues: [{ path: ['a'] }] } }]);
    });
  });

  test('items under way come before a failure behind them', async () => {
    const { schema } = slow(() => 2);
    expect(await consume(v.stream(v.array(schema), '[1,2,3,,'))).toMatchObject({
      items: [1, 2, 3],
      thrown: { code: 'syntax' },
    });
  });

  test('items under way do not wait for a silent source', async () => {
    const items = v.streamLines(slow(() => 2).schema, spy(['1\n2\n3'], { staysOpen: true }))[Symbol.asyncIterator]();
    expect([(await items.next()).value, (await items.next()).value]).toEqual([1, 2]);
  });

  test('exact digits survive an async step', async () => {
    const schema = v.object({ a: v.number().refine(async () => true), id: v.bigint() });
    const items = await v
      .streamLines(schema, '{"a":1,"id":9007199254740993}\n{"a":2,"id":9007199254740995}\n')
      .toArray();
    expect(items.map(({ id }) => id)).toEqual([9007199254740993n, 9007199254740995n]);
  });

  test('timeout interrupts a schema that never answers', async () => {
    await expect(v.streamLines(v.number().refine(never), '1\n', { timeout: 10 }).drain()).rejects.toMatchObject({
      code: 'timeout',
    });
  });
});
