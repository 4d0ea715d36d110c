import { type } from 'arktype';
import * as valibot from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { v } from '../../src/index.js';

describe.each([
  ['Zod 4', z.object({ ids: z.array(z.string().transform(Number)) })],
  ['Valibot', valibot.object({ ids: valibot.array(valibot.pipe(valibot.string(), valibot.transform(Number))) })],
  [
    'ArkType',
    type({
      ids: type('string')
        .pipe((text) => Number(text))
        .array(),
    }),
  ],
])('a schema of %s', (_name, foreign) => {
  test('works as an item', async () => {
    for (const open of [
      (options) => v.streamLines(foreign, '{"ids":["1"]}\n{"ids":["2",3]}', options),
      (options) => v.stream(v.array(foreign), '[{"ids":["1"]},\n{"ids":["2",3]}]', options),
    ]) {
      const stream = open({ onError: 'collect' });
      expect(await stream.toArray()).toEqual([{ ids: [1] }]);
      expect(stream.errors).toMatchObject([
        { line: 2, error: { issues: [{ path: ['ids', 1], message: expect.stringMatching(/string/) }] } },
      ]);
    }
  });

  test('works as a part, and leaves the rest of the item to generated code', async () => {
    const schema = v.object({ name: v.string(), part: foreign }).partial();
    expect(schema.safeParse({ part: { ids: [1] } }).error.issues).toMatchObject([{ path: ['part', 'ids', 0] }]);
    const stream = v.streamLines(schema, '{"name":"a","part":{"ids":["7"]}}\n{}');
    expect(await stream.toArray()).toEqual([{ name: 'a', part: { ids: [7] } }, {}]);
    expect(stream.stats.compiled).toBe(2);
  });
});

test('an async foreign schema keeps the order of a stream', async () => {
  const slow = valibot.pipeAsync(
    valibot.number(),
    valibot.checkAsync((n) => new Promise((resolve) => setTimeout(resolve, n, n !== 2))),
  );
  expect(await v.streamLines(slow, '9\n2\n1', { onError: 'skip' }).toArray()).toEqual([9, 1]);
});

test('ours are Standard Schemas, and async only when they have to be', async () => {
  const standard = v.object({ a: v.string() })['~standard'];
  expect(standard).toMatchObject({ version: 1, vendor: 'jsonweir' });
  expect(standard.validate({ a: '', b: 1 })).toEqual({ value: { a: '' } });
  expect(standard.validate({})).toMatchObject({ issues: [{ path: ['a'], message: 'Required' }] });
  const later = v
    .string()
    .transform(async (text) => text.length)
    ['~standard'].validate('abc');
  expect([later instanceof Promise, await later]).toEqual([true, { value: 3 }]);
});
