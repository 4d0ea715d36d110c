import * as b from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { z as z3 } from 'zod/v3';
import { v } from '../../src/index.js';
import { exactly, withCodegen } from '../support/outcomes.js';
import { ENGINES, heardBy, leavingNoRejection, readBy, WAYS } from '../support/ways.js';

const valid = (value) => ({ value: exactly(value) });
const invalid = { issues: expect.any(Array) };
const thrown = { thrown: 'down' };

async function expectEverywhere(make, texts, outcomes) {
  for (const engine of ENGINES) {
    for (const way of WAYS) {
      const { heard } = await leavingNoRejection(() => withCodegen(engine, () => readBy(way, make(), texts)));
      expect(heard).toEqual(heardBy(way, outcomes).heard);
    }
  }
}

const fail = () => {
  throw new Error('down');
};
const reject = async () => fail();
// biome-ignore lint/suspicious/noThenProperty: that is its purpose.
const thenable = (value) => ({ then: (resolve) => resolve(value) });
const miniTransform = (schema, convert) => mini.pipe(schema, mini.transform(convert));

test('a transform that changes the tag does not lead a variant to another option', async () => {
  const V1 = b.object({ t: b.literal('v1'), id: b.nullable(b.string()) });
  const V2 = b.object({ t: b.literal('v2'), id: b.string() });
  const migrate = b.transform((row) => Object.assign(row, { t: 'v2' }));
  const make = () => b.variant('t', [b.pipe(V1, migrate, V2), V2]);
  await expectEverywhere(make, ['{"t":"v1","id":"a"}', '{"t":"v1","id":null}'], [valid({ t: 'v2', id: 'a' }), invalid]);
});

describe('a field that ends as undefined has its key only if the input has it', () => {
  const blank = (text) => text || undefined;
  const hasKeys = (row) => Object.keys(row).length > 0;
  test.each([
    ['default', () => v.object({ a: v.string().default('').transform(blank) })],
    ['catch', () => v.object({ a: v.string().catch(undefined).transform(blank) })],
    ['coerce', () => v.object({ a: v.coerce.boolean().transform(blank) })],
    ['catchall', () => v.object({ a: v.string().default('').transform(blank) }).catchall(v.any().refine(Boolean))],
  ])('%s', async (name, object) => {
    const make = () => object().refine(hasKeys);
    const present = name === 'catch' ? '{"a":1}' : '{"a":""}';
    await expectEverywhere(make, [present, '{}'], [valid({ a: undefined }), invalid]);
    const schema = make();
    for (let use = 0; use < 110; use++)
      expect([schema.safeParse({}).success, schema.safeParse(JSON.parse(present)).success]).toEqual([false, true]);
  });
});

describe('a schema that must be told to wait', () => {
  const long = z3.coerce.string().min(8);
  test.each([
    ['an async preprocess', () => z3.preprocess(async (x) => x, long), invalid],
    ['one after a pipe', () => z3.string().pipe(z3.preprocess(thenable, long)), invalid],
    ['a transform that gives a thenable', () => z3.string().transform(thenable), valid('abc')],
    ['one of Zod Mini', () => miniTransform(mini.string(), thenable), valid('abc')],
    [
      'a transform of Zod Mini after a wait',
      () => miniTransform(mini.string().check(mini.refine(async () => true)), async (text) => text.length),
      valid(3),
    ],
    ['a refine that rejects', () => z3.string().refine(reject), thrown],
    ['a superRefine that rejects', () => z3.string().superRefine(reject), thrown],
    ['a transform that rejects', () => z3.string().transform(reject), thrown],
    ['a transform of Zod Mini that rejects', () => miniTransform(mini.string(), reject), thrown],
    ['one within classic Zod', () => z.union([z.number(), z.lazy(() => miniTransform(z.string(), reject))]), thrown],
    ['one as a part of ours', () => v.preprocess(async (x) => x, z3.string().refine(reject)), thrown],
  ])('waits for %s', (_name, make, outcome) => expectEverywhere(make, ['"abc"', '"abc"'], [outcome, outcome]));

  test.each([
    ['Zod 3', () => z3.object({ a: z3.any().refine(reject), b: z3.any().refine(reject) })],
    ['Zod Mini', () => mini.object({ a: mini.any().check(mini.refine(reject)), b: miniTransform(mini.any(), reject) })],
    ['Zod 4', () => z.object({ a: z.any().refine(reject), b: z.any().refine(reject) })],
  ])('of %s throws once if two fields fail', (_name, make) => expectEverywhere(make, ['{"a":1,"b":2}'], [thrown]));

  const count = (row) => Object.assign(row, { n: row.n + 1 });
  test.each([
    ['Zod 3', () => z3.preprocess(count, z3.any()).refine(async () => true)],
    ['Zod Mini', () => miniTransform(mini.transform(count), async (row) => row)],
  ])('of %s starts again from the item as it was written', (_name, make) =>
    expectEverywhere(make, ['{"n":0}', '{"n":1}'], [valid({ n: 1 }), valid({ n: 2 })]),
  );

  test('starts only the first item again, as a part of ours too', async () => {
    const seen = [];
    const schema = v.object({ a: v.number().refine((a) => seen.push(a)), b: z3.number().refine(async () => true) });
    await v.streamLines(schema, [1, 2, 3].map((a) => `{"a":${a},"b":0}\n`).join('')).drain();
    expect(seen).toEqual([1, 1, 2, 3]);
  });
});

test("Zod's helpers make of an invalid item's error what they make of their own", async () => {
  const Row = z.object({
    id: z.union([z.number(), z.object({ code: z.string() })]),
    tags: z.array(z.string().min(2)),
    scores: z.record(z.string().min(2), z.number()),
  });
  const row = { id: { code: 1 }, tags: ['ab', 'c'], scores: { x: 1 } };
  const stream = v.stream(z.array(Row), JSON.stringify([row]), { onError: 'collect' });
  await stream.drain();
  for (const helper of [z.treeifyError, z.flattenError, z.formatError, z.prettifyError])
    expect(helper(stream.errors[0].error)).toEqual(helper(Row.safeParse(row).error));
});
