import * as b from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { builderFor } from '../../src/compile/item-builders.js';
import { v } from '../../src/index.js';
import { acceleration } from '../../src/schema/acceleration.js';
import { nodeOf } from '../../src/schema/builders/params.js';
import { exactly, withCodegen } from '../support/outcomes.js';

const lines = (items) => items.map((item) => JSON.stringify(item)).join('\n');

describe.each([
  ['v', v],
  ['Zod 4', z],
  ['Zod 3', z3],
])('%s', (_name, s) => {
  test.each(['wasm', true, 2])(
    'a missing key that only sometimes gets a value keeps its place, with %s',
    async (codegen) => {
      const make = () => {
        let calls = 0;
        const late = s
          .number()
          .optional()
          .transform((value) => value ?? (++calls % 4 === 0 ? calls : undefined));
        return s.object({ first: s.number(), late, last: s.number() }).passthrough();
      };
      const items = Array.from({ length: 12 }, (_, first) => ({ other: 0, last: 1, first }));
      const home = make();
      const stream = () => v.streamLines(make(), lines(items).split(/(?<=\n)/)).toArray();
      expect(exactly(await withCodegen(codegen, stream))).toEqual(exactly(items.map((item) => home.parse(item))));
    },
  );

  test('an option that fails on its types is passed over, and one that reaches a callback is run', async () => {
    const calls = [];
    const noted = (name) => (value) => calls.push([name, value]) > 0 && value !== 'bad';
    const schema = s.union([
      s.object({ kind: s.literal('a'), text: s.string().refine(noted('a')) }),
      s.object({ kind: s.literal('b') }).refine(noted('b')),
      s.object({ kind: s.string() }),
    ]);
    const items = [{ kind: 'c' }, { kind: 'c', text: 'x' }, { kind: 'a', text: 'bad' }, { kind: 'b' }];
    const expected = items.map((item) => schema.parse(item));
    const atHome = calls.splice(0);
    const stream = v.streamLines(schema, lines(items));
    expect([await stream.toArray(), calls, stream.stats.compiled]).toEqual([expected, atHome, 4]);
  });

  test('later options of a union see what a function has changed in the input', async () => {
    const rename = (row) => Object.assign(row, { name: row.old });
    const renamed = s.preprocess(rename, s.object({ name: s.number() }));
    const named = s.object({ name: s.string() });
    const sorts = ({ list }) => list.sort().length > 9;
    for (const [first, second, item] of [
      [renamed, named, { old: 'x' }],
      [s.object({ row: renamed }), s.object({ row: named }), { row: { old: 'x' } }],
      [s.object({ row: renamed, id: s.number() }), s.object({ row: named }), { row: { old: 'x' } }],
      [s.object({ list: s.any() }).refine(sorts), s.object({ list: s.array(s.number()) }), { list: [2, 1] }],
    ]) {
      const schema = s.union([first, second]);
      const streamed = await v.streamLines(schema, lines([item])).toArray();
      expect(streamed).toEqual([schema.parse(item)]);
    }
  });

  test.each([
    ['fails', s.number().pipe(s.string())],
    ['waits', s.number().refine(async () => true)],
  ])('the second side of an intersection checks a shared key on which the first %s', async (_how, a) => {
    const b = s.number().refine(() => false);
    const schema = s.object({ shared: s.object({ a }) }).and(s.object({ shared: s.object({ b }) }));
    const stream = v.streamLines(schema, '{"shared":{"a":1,"b":1}}', { onError: 'collect' });
    expect(await stream.toArray()).toEqual([]);
    expect(stream.errors[0].error.issues.at(-1).path).toEqual(['shared', 'b']);
  });

  test('a key that waits stays on its side of an intersection', async () => {
    const schema = s.object({ late: s.number().refine(async () => true) }).and(s.object({ other: s.number() }));
    const [item] = await v.streamLines(schema, '{"other":1,"late":1}').toArray();
    expect(Object.keys(item)).toEqual(['late', 'other']);
  });

  test('so do those after one that the tag rules out, and not those before it', async () => {
    const option = (kind, row) => s.object({ kind: s.literal(kind), row });
    const dated = s.preprocess((row) => Object.assign(row, { at: new Date(row.at) }), s.any());
    const marked = s.preprocess((row) => Object.assign(row, { mark: 1 }), s.any());
    const item = { kind: 'b', row: { at: new Date(0).toJSON() } };
    for (const [options, expected] of [
      [[option('a', dated), option('b', s.object({ at: s.string() }))], 0],
      [[option('a', marked), option('b', s.object({ mark: s.number() }))], 1],
      [[option('b', s.object({ mark: s.number() })), option('a', marked)], 0],
    ]) {
      const schema = s.union(options);
      expect(Number(schema.safeParse(structuredClone(item)).success)).toBe(expected);
      expect(await v.streamLines(schema, lines([item]), { onError: 'skip' }).toArray()).toHaveLength(expected);
    }
  });

  test('a union whose callback runs another stream still has its input', async () => {
    const disturb = () =>
      void v
        .streamLines(v.unknown(), lines([{ x: 'y'.repeat(99) }]))
        [Symbol.asyncIterator]()
        .next();
    const schema = s.union([s.object({ a: s.number() }).refine(disturb), s.object({ b: s.string() })]);
    expect(await v.streamLines(schema, '{"a":1,"b":"kept"}').toArray()).toEqual([{ b: 'kept' }]);
  });
});

test('a tag may be a union that calls a function', async () => {
  const kind = z.union([z.literal('old').transform(() => 'new'), z.literal('new')]);
  const schema = z.discriminatedUnion('kind', [z.object({ kind }), z.object({ kind: z.literal('other') })]);
  const stream = v.streamLines(schema, lines([{ kind: 'old' }, { kind: 'other' }]));
  expect([await stream.toArray(), stream.stats.compiled]).toEqual([[{ kind: 'new' }, { kind: 'other' }], 2]);
});

test('an item with nothing to finish is not handed to the rest of its schema', async () => {
  for (const schema of [
    z.looseObject({
      site: z.string().refine(Boolean).optional(),
      plan: z.string().default('free'),
      n: z.number().catch(0),
    }),
    b.looseObject({
      site: b.optional(b.pipe(b.string(), b.check(Boolean))),
      plan: b.optional(b.string(), () => 'free'),
    }),
  ]) {
    const rest = vi.spyOn(builderFor(nodeOf(schema), true), 'rest');
    await v.streamLines(schema, '{"plan":"team","n":1}').toArray();
    expect(rest).toHaveBeenCalledTimes(0);
    await v.streamLines(schema, '{"n":1}').toArray();
    expect(rest).toHaveBeenCalledTimes(1);
  }
});

describe.each([
  ['Zod 4', z, (change, schema) => z.preprocess(change, schema), (schema, value) => schema.safeParse(value).data],
  ['Zod 3', z3, (change, schema) => z3.preprocess(change, schema), (schema, value) => schema.safeParse(value).data],
  [
    'Valibot',
    b,
    (change, schema) => b.pipe(b.unknown(), b.transform(change), schema),
    (schema, value) => (b.is(schema, value) ? b.parse(schema, value) : undefined),
  ],
])('the schema after a function, in %s', (_name, s, after, atHome) => {
  const optional = s.exactOptional ?? s.optional;
  const Row = s.object({ id: s.number(), tags: s.array(s.string()), note: optional(s.string()) });
  const made = [
    { tags: ['a'], id: 1, other: null },
    { id: '1', tags: [] },
    { id: 1, tags: [], note: undefined },
    { id: Number.NaN, tags: [] },
    { id: 1, tags: new Array(1) },
    Object.assign(new Date(0), { id: 1, tags: [] }),
    Object.create({ id: 1, tags: [] }),
  ];

  test('gives what the library gives, for values that are not JSON too, and runs as generated code', async () => {
    const schema = after((index) => made[index], Row);
    const expected = made.map((_, index) => atHome(schema, index)).filter(Boolean);
    const { shortcutFor } = acceleration;
    const passed = [];
    const spy = vi.spyOn(acceleration, 'shortcutFor').mockImplementation((node, generate) => {
      const { read } = shortcutFor(node, generate);
      return { read: (value) => passed.push(value) && read(value) };
    });
    const stream = () => v.streamLines(schema, lines([...made.keys()]), { onError: 'skip' }).toArray();
    expect(exactly(await withCodegen(true, stream))).toEqual(exactly(expected));
    spy.mockRestore();
    expect(passed).toEqual(made.slice(0, 2));
  });
});
