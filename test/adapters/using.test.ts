import { type } from 'arktype';
import * as b from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import * as z from 'zod';
import * as mini from 'zod/mini';
import { z as z3 } from 'zod/v3';
import { z as z323 } from 'zod-3.23';
import * as z40 from 'zod-4.0';
import { compile, stream, streamLines, v } from '../../src/index.js';
import { nodeOf } from '../../src/schema/builders/params.js';
import { exactly } from '../support/outcomes.js';
import { inBothModes, sleep } from '../support/streams.js';

async function read(schema, text) {
  const result = streamLines(schema, text, { onError: 'collect' });
  const items = await result.toArray();
  return { items, compiled: result.stats.compiled, issues: result.errors.flatMap(({ error }) => error.issues) };
}

const isLowered = (schema) => {
  const lowered = nodeOf(schema).adapted.lowered();
  return lowered !== undefined && lowered.rest === undefined;
};

describe('the common parts need nothing of the library for a valid item', () => {
  const ofZod = (s) => {
    const Tree = s.lazy(() => s.object({ kids: s.array(Tree) }));
    return [
      s
        .object({ a: s.string().trim().min(1).email().optional(), b: s.number().int().gt(0).multipleOf(2).nullable() })
        .strict(),
      s.object({ a: s.coerce.date(), b: s.coerce.bigint(), c: s.string().url(), d: s.enum(['a', 'b']) }).passthrough(),
      s.discriminatedUnion('is', [
        s.object({ is: s.literal(1) }),
        s.object({ is: s.literal('a') }).catchall(s.boolean()),
      ]),
      s.union([s.tuple([s.null()]), s.record(s.string(), s.unknown())]).readonly(),
      s.array(s.string().describe('a').brand()).min(1),
      Tree,
    ];
  };
  const Node = z.object({
    get next() {
      return Node.optional();
    },
  });
  const Tree = b.lazy(() => b.object({ kids: b.array(Tree) }));
  test.each([
    [
      'Zod 4',
      [
        ...ofZod(z),
        ...ofZod(z).map((schema) => z.compile(schema)),
        Node,
        z.iso.date(),
        z.int32(),
        z.templateLiteral(['a', z.int()]),
      ],
    ],
    [
      'Zod Mini',
      [mini.object({ a: mini.optional(mini.string().check(mini.trim(), mini.minLength(1))), b: mini.uuid() })],
    ],
    ['Zod 3', [...ofZod(z3), ...ofZod(z323)]],
    [
      'Valibot',
      [
        b.strictObject({
          a: b.optional(b.pipe(b.string(), b.trim(), b.nonEmpty(), b.email(), b.brand('A')), 'a@b.cd'),
        }),
        b.variant('is', [b.object({ is: b.literal(1) }), b.looseObject({ is: b.picklist(['a']) })]),
        b.partial(
          b.object({
            a: b.pipe(b.number(), b.integer(), b.multipleOf(2), b.description('a')),
            b: b.nullish(b.boolean()),
          }),
        ),
        b.union([b.tuple([b.null()]), b.record(b.string(), b.unknown())]),
        Tree,
      ],
    ],
  ])('%s', (_, schemas) => expect(schemas.map(isLowered)).not.toContain(false));
});

test('a definition with a property that we do not expect goes to the library, and the rest stays compiled', async () => {
  const Shouted = z.string();
  Shouted._zod.def.shouts = true;
  Shouted._zod.run = ({ value, issues }) => ({ value: value.toUpperCase(), issues });
  const Doubled = { ...b.number(), '~run': ({ value }) => ({ typed: true, value: 2 * value }) };
  const Tripled = Object.assign(z3.number(), { _parse: ({ data }) => ({ status: 'valid', value: 3 * data }) });
  Tripled._def.triples = true;
  for (const [schema, item] of [
    [z.object({ text: Shouted, n: z.number() }), { text: 'A', n: 1 }],
    [b.object({ text: b.string(), n: Doubled }), { text: 'a', n: 2 }],
    [z3.object({ text: z3.string(), n: Tripled }), { text: 'a', n: 3 }],
  ]) {
    expect(await read(schema, '{"text":"a","n":1}')).toMatchObject({ items: [item], compiled: 1 });
  }
});

test('a pattern is the one that the schema has', async () => {
  const lines = Array(3000).fill('"a@b"\n"a@b.cd"').join('\n');
  expect(new Set((await read(z.email({ pattern: /^a@b$/ }), lines)).items)).toEqual(new Set(['a@b']));
});

test('inside a v schema, and after compile, nothing more is generated', async () => {
  const Row = compile(
    v.object({ id: v.number(), user: z.object({ name: z.string().refine(Boolean) }), tags: b.array(b.string()) }),
  );
  const Rows = compile(z.array(z.object({ id: z.number() })));
  const generate = vi.spyOn(globalThis, 'Function');
  const rows = await read(Row, '{"id":1,"user":{"name":"a","x":1},"tags":[]}\n{"id":1,"tags":[]}');
  const stats = await stream(Rows, '[{"id":1}]').drain();
  const generated = generate.mock.calls.filter((call) => call.includes('tape'));
  generate.mockRestore();
  expect(rows).toMatchObject({
    items: [{ id: 1, user: { name: 'a' }, tags: [] }],
    compiled: 2,
    issues: [{ path: ['user'] }],
  });
  expect([stats.compiled, generated]).toEqual([1, []]);
});

inBothModes((codegen) => {
  test.each([z, z3, z323])('coerce.bigint gets every digit, wherever the library runs it', async (s) => {
    const Id = s.coerce.bigint();
    const Row = s.object({
      a: Id,
      b: s.array(Id.refine(Boolean)),
      c: s.union([s.null(), Id.refine(Boolean)]).catch(null),
      d: s.union([s.number(), Id]),
      e: Id.max(9007199254740992n),
    });
    const line = (e) =>
      `{"a":9007199254740993,"b":[9007199254740993,9007199254740992],"c":-9007199254740993,"d":9007199254740993,"e":${e}}`;
    const { items, issues } = await read(Row, `${line('1')}\n${line('9007199254740993')}`);
    const odd = 9007199254740993n;
    expect(items).toEqual([{ a: odd, b: [odd, odd - 1n], c: -odd, d: 2 ** 53, e: 1n }]);
    expect(issues).toMatchObject([{ code: 'too_big', path: ['e'] }]);
  });

  test.each([
    ['Zod 4', z],
    ['Zod 4.0', z40],
  ])('a transform of %s reports through its context as at home', async (_, zod) => {
    const length = (text, context) => {
      if (text === 'added') context.addIssue({ code: 'custom', message: 'added' });
      if (text === 'pushed') context.issues.push({ code: 'custom', message: 'pushed', input: text });
      return text === '' ? undefined : text.length;
    };
    const plain = zod.string().max(6).transform(length);
    const fields = [plain, plain.optional(), plain.refine((size) => size !== 2), plain.transform(String)];
    for (const field of fields) {
      const Row = zod.object({ id: zod.number(), field });
      for (const text of ['ok', 'fine', '', 'added', 'pushed', 'too long', undefined]) {
        const line = JSON.stringify({ id: 1, field: text });
        const home = Row.safeParse(JSON.parse(line));
        const rows = streamLines(Row, line, { onError: 'collect' });
        expect(exactly(await rows.toArray())).toEqual(exactly(home.success ? [home.data] : []));
        expect(rows.errors[0]?.error.issues).toEqual(home.error?.issues);
        if (home.success) expect(rows.stats.compiled).toBe(Number(codegen));
      }
    }
  });

  test('async callbacks run once, and give the order of keys that they give at home', async () => {
    const make = (calls) => {
      const slow = (value) => sleep(1).then(() => calls.push(value) && value !== 'no');
      return [
        z
          .object({ a: z.string().refine(slow), b: z.number(), c: z.string().default('c').transform(slow) })
          .refine(() => calls.push('all')),
        b.pipeAsync(
          b.objectAsync({ a: b.pipeAsync(b.string(), b.checkAsync(slow)), b: b.number() }),
          b.checkAsync(async () => calls.push('all') > 0),
        ),
      ];
    };
    for (const index of [0, 1]) {
      for (const text of ['{"a":"a","b":1}', '{"a":"no","b":1}', '{"a":"a"}']) {
        const [ours, theirs] = [[], []];
        const home = await (index === 0 ? z.safeParseAsync : b.safeParseAsync)(make(theirs)[index], JSON.parse(text));
        const { items } = await read(make(ours)[index], text);
        expect([exactly(items), ours]).toEqual([exactly(home.success ? [home.data ?? home.output] : []), theirs]);
      }
    }
  });

  test.each([
    [
      'Zod 3',
      z3.object({ n: z3.number().transform((n) => n + 1), late: z3.string().transform(async (text) => `${text}!`) }),
    ],
    [
      'Zod Mini',
      mini.object({
        n: mini.pipe(
          mini.number(),
          mini.transform((n) => n + 1),
        ),
        late: mini.pipe(
          mini.string(),
          mini.transform(async (text) => `${text}!`),
        ),
      }),
    ],
  ])('an item of %s that is started again, because it met a promise, is not transformed twice', async (_, Row) => {
    expect((await read(Row, '{"n":1,"late":"a"}\n{"n":2,"late":"b"}')).items).toEqual([
      { n: 2, late: 'a!' },
      { n: 3, late: 'b!' },
    ]);
  });

  test('a callback that throws has been called once', async () => {
    const fail = vi.fn(() => {
      throw new RangeError('mine');
    });
    await expect(read(z.object({ a: z.number().refine(fail) }), '{"a":1}')).rejects.toThrow('mine');
    expect(fail).toHaveBeenCalledTimes(1);
  });

  test("Valibot's global configuration holds", async () => {
    b.setGlobalConfig({ abortEarly: true });
    const Never = b.pipe(
      b.number(),
      b.check(() => false),
    );
    const { issues } = await read(b.object({ a: Never, b: Never }), '{"a":1,"b":1}').finally(b.deleteGlobalConfig);
    expect(issues).toHaveLength(1);
  });

  test('what Valibot takes for an object or a tuple, though it is not one, is still taken', async () => {
    const Either = b.union([b.object({ a: b.optional(b.number()) }), b.array(b.number())]);
    expect(await streamLines(Either, '[1]', { onError: 'skip' }).toArray()).toEqual([{}]);
    expect(await streamLines(b.tuple([b.optional(b.number())]), '[]\n[1,2]', { onError: 'skip' }).toArray()).toEqual([
      [undefined],
      [1],
    ]);
  });
});

describe('v.stream takes their collections', () => {
  const ofZod = (s) => [
    s.array(s.number()).min(2, 'Too few').max(3).readonly(),
    s.record(s.string().min(1), s.number()),
  ];
  test.each([
    ['Zod 4', ...ofZod(z)],
    ['Zod 4, compiled', ...ofZod(z).map((schema) => z.compile(schema))],
    [
      'Zod Mini',
      mini.array(mini.number()).check(mini.minLength(2, 'Too few'), mini.maxLength(3)),
      mini.record(mini.string().check(mini.minLength(1)), mini.number()),
    ],
    ['Zod 3', ...ofZod(z3)],
    ['Zod 3.23', ...ofZod(z323)],
    [
      'Valibot',
      b.pipe(b.array(b.number()), b.minLength(2, 'Too few'), b.maxLength(3)),
      b.record(b.pipe(b.string(), b.nonEmpty()), b.number()),
    ],
    ['ArkType', type('2 <= number[] <= 3'), v.record(type('string > 0'), type('number'))],
  ])('%s', async (name, List, Table) => {
    const skip = { onError: 'skip' };
    expect(await stream(List, '[1,"x",3]', skip).toArray()).toEqual([1, 3]);
    const reason = name === 'ArkType' ? expect.stringContaining('at least 2') : 'Too few';
    await expect(stream(List, '[1]').drain()).rejects.toMatchObject({ code: 'array_length', reason });
    await expect(stream(List, '[1,2,3,4]').drain()).rejects.toMatchObject({ code: 'array_length', offset: 7 });
    expect(await stream(Table, '{"a":1,"":2,"b":"x"}', skip).toArray()).toEqual([['a', 1]]);
  });

  test.each([
    [z.object({ rows: z.array(z.number()) }), "v.stream(z.array(Item), input, { path: 'rows' })"],
    [z.array(z.number()).refine(Boolean), 'v.stream(z.array(Item.refine(…)), input)'],
    [z.array(z.number()).transform(String), 'v.stream(z.array(Item.refine(…)), input)'],
    [z.record(z.enum(['a']), z.number()), 'v.stream(z.partialRecord(Key, Item), input)'],
    [z.record(z.number(), z.number()), 'v.stream(z.record(z.string(), Item), input)'],
    [z3.array(z3.number()).refine(Boolean), 'v.stream(z.array(Item.refine(…)), input)'],
    [z3.tuple([]), 'v.streamLines(Item, input)'],
    [b.pipe(b.array(b.number()), b.check(Boolean)), 'valibot.array(valibot.pipe(Item, valibot.check(…)))'],
    [b.object({}), 'v.stream(valibot.array(Item), input)'],
    [type('number[]').narrow(() => true), 'v.stream(Item.array(), input)'],
    [type(['number', 'string']), 'v.stream(Item.array(), input)'],
  ])('what cannot be streamed shows the line to write: %#', (schema, line) => {
    expect(() => stream(schema, '[]')).toThrow(TypeError);
    expect(() => stream(schema, '[]')).toThrow(line);
  });
});
