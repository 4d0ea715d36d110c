import { type } from 'arktype';
import fc from 'fast-check';
import * as b from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { REASONS } from '../../src/compile/explain/reasons.js';
import { builderFor } from '../../src/compile/item-builders.js';
import { explain, v } from '../../src/index.js';
import { fromJSONSchema } from '../../src/json-schema/index.js';
import { nodeOf } from '../../src/schema/builders/params.js';
import { LIBRARIES, OURS } from '../adapters/libraries.js';
import { mixedValues, runs, withData } from '../support/cases.js';
import { UNRULY } from '../support/functions.js';
import { withCodegen } from '../support/outcomes.js';

const causeOf = (reason) => Object.keys(REASONS).find((cause) => REASONS[cause] === reason);
const causes = (schema) => Object.fromEntries(explain(schema).map(({ path, reason }) => [path, causeOf(reason)]));
const same = (value) => value;

describe.each([
  ['v', v],
  ['Zod 4', z],
  ['Zod 3', z3],
])('%s', (_name, s) => {
  test('has nothing to explain of types, bounds and formats', () => {
    const schema = s.object({
      id: s.number().int(),
      to: s.array(s.string().email()),
      by: s.record(s.string(), s.any()),
    });
    expect(v.explain(schema)).toEqual([]);
  });

  test('has each function named by its path, and none called', () => {
    const never = vi.fn();
    const Address = s.object({ 'zip code': s.string().refine(never) });
    const schema = s.object({
      id: s.number(),
      home: Address,
      work: Address.optional(),
      tags: s.array(s.object({ name: s.string().transform(never) })),
      counts: s.record(s.string(), s.number().catch(never)),
      plan: s.string().default(never),
      raw: s.preprocess(never, s.string()),
    });
    expect(causes(schema)).toEqual({
      'home["zip code"]': 'calls',
      'work["zip code"]': 'calls',
      'tags[*].name': 'calls',
      'counts[*]': 'caught',
      plan: 'missing',
      raw: 'custom',
    });
    expect(never).not.toHaveBeenCalled();
  });

  test('has the places of a recursive schema listed once', () => {
    const Tree = s.object({ name: s.string().refine(same), children: s.array(s.lazy(() => Tree)) });
    expect(causes(Tree)).toEqual({ name: 'calls' });
  });

  test('is told of a union whose failing option calls a function', () => {
    const options = [s.object({ t: s.literal('a'), a: s.string().refine(same) }), s.object({ t: s.literal('b') })];
    expect(causes(s.union(options))).toEqual({ '': 'options', a: 'calls' });
    expect(causes(s.discriminatedUnion('t', options))).toEqual({ a: 'calls' });
  });
});

const replaced = () => {
  const schema = z.array(z.number());
  const { run } = schema._zod;
  schema._zod.run = (payload, context) => run(payload, context);
  return schema;
};
const Endless = () => v.object({ next: v.lazy(Endless).optional() });
const refined = z.object({ a: z.number().refine(same) });

test.each([
  ['endless', Endless(), {}],
  ['dependent', v.object({ a: v.dependent(() => v.number()) }), { a: 1 }],
  ['vendor', type({ a: 'number' }), { a: 1 }],
  ['vendor', { '~standard': { version: 1, vendor: 'other', validate: (value) => ({ value }) } }, 1],
  ['unknown', replaced(), [1]],
  ['async', b.objectAsync({}), {}],
  ['custom', z.custom(same), 1],
  ['custom', b.pipe(b.unknown(), b.transform(same)), 1],
  ['intersection', refined.and(refined), { a: 1 }],
  ['intersection', z3.string().and(z3.string()), 'a'],
  ['record', z.record(z.string().refine(same), z.number()), { a: 1 }],
  ['object', z.object({}).catchall(z.number().refine(same)), { a: 1 }],
  ['union', z.xor([z.string(), z.number()]), 1],
  ['keywords', fromJSONSchema({ allOf: [{ type: 'object' }], unevaluatedProperties: false }), {}],
  ['fallback', b.fallback(b.number(), 0), 1],
  ['whole', v.number().refine(same).catch(0), 1],
])('a schema that is not compiled at all has the one cause %s', async (cause, schema, item) => {
  expect(causes(schema)).toEqual({ '': cause });
  expect(await v.streamLines(schema, JSON.stringify(item)).drain()).toMatchObject({ valid: 1, compiled: 0 });
});

test('what is left at one place does not keep the item from being compiled', async () => {
  const schema = z.object({ site: z.url(), list: replaced(), file: z.instanceof(Blob).optional() });
  expect(causes(schema)).toEqual({ site: 'rule', list: 'unknown' });
  expect(await v.streamLines(schema, '{"site":"a:b","list":[]}').drain()).toMatchObject({ valid: 1, compiled: 1 });
  expect(await withCodegen(false, () => causes(schema))).toEqual(causes(schema));
});

test('a schema with exponentially many paths gets the nearest thousand', () => {
  let schema = v.object({ a: v.string().refine(same) });
  for (let level = 0; level < 30; level++) schema = v.object({ a: v.string().refine(same), l: schema, r: schema });
  expect(explain(schema)).toHaveLength(1000);
  expect(explain(schema)[0].path).toBe('a');
});

test('what is no schema is refused', () => {
  expect(() => explain({})).toThrow(/must be a jsonweir schema/);
});

test.each(Object.entries({ 'Zod 4': LIBRARIES['Zod 4'], Valibot: LIBRARIES.Valibot, v: OURS }))(
  'under %s, it names a place whenever a function is called, and the item if none is compiled',
  async (_name, library) => {
    const seen = { called: 0, whole: 0 };
    const cases = withData(fc.oneof(...Object.values(UNRULY)), mixedValues);
    const property = fc.asyncProperty(cases, async ({ schema: schemaCase, data }) => {
      const calls = [];
      const schema = library.make(schemaCase, calls);
      const paths = explain(schema).map(({ path }) => path);
      calls.length = 0;
      const stream = v.streamLines(schema, JSON.stringify(data) ?? 'null', { onError: 'skip' });
      await stream.drain().catch(same);
      const isWhole = !builderFor(nodeOf(schema), true).isCompiled;
      if (calls.length > 0 && stream.stats.valid > 0) expect(paths).not.toEqual([]);
      if (isWhole) expect([paths, stream.stats.compiled]).toEqual([[''], 0]);
      expect(explain(schema).map(({ reason }) => reason)).not.toContain(REASONS.endless);
      seen.called += Number(calls.length > 0);
      seen.whole += Number(isWhole);
    });
    await fc.assert(property, runs(60));
    expect(Math.min(seen.called, seen.whole)).toBeGreaterThan(0);
  },
);
