import { expect, test, vi } from 'vitest';
import { v } from '../../src/index.js';
import { exactly, withCodegen } from '../support/outcomes.js';

async function read(schema, text, options = {}) {
  const stream = v.streamLines(schema, text, { onError: 'collect', ...options });
  const items = await stream.toArray();
  return { ...stream.stats, items };
}

async function generatedDuring(body) {
  const generate = vi.spyOn(globalThis, 'Function');
  try {
    await body();
    return generate.mock.calls.map((parameters) => parameters.at(-1)).filter(Boolean);
  } finally {
    generate.mockRestore();
  }
}

test('the builder of a small schema', async () => {
  const schema = v.object({
    id: v.number().int().positive(),
    role: v.enum(['admin', 'guest']),
    tags: v.string().array().optional(),
  });
  const sources = await generatedDuring(() => withCodegen(true, () => read(schema, '{"id":1,"role":"admin"}')));
  await expect(sources.join('\n\n').replace(/\/\/ \d+/g, '')).toMatchFileSnapshot('builder.snapshot.txt');
});

test('closures read the first items, and code is generated in mid-stream, only for the options that occur', async () => {
  const option = (type) => v.object({ type: v.literal(type), [type]: v.number() });
  const schema = v.discriminatedUnion('type', [option('common'), option('rare')]);
  const lines = (count) => '{"type":"common","common":1}\n'.repeat(count);
  const readAll = (count) => async () =>
    expect(await read(schema, lines(count))).toMatchObject({ valid: count, compiled: count });
  expect(await generatedDuring(readAll(600))).toEqual([]);
  const sources = (await generatedDuring(readAll(600))).join();
  expect(sources).toContain('"common": field1');
  expect(sources).not.toContain('"rare"');
});

test("with codegen: 'wasm' the tape is read, and nothing is generated", async () => {
  const body = async () => {
    const schema = v.compile(v.object({ a: v.number() }));
    expect((await read(schema, '{"a":1}\n'.repeat(3000))).compiled).toBe(3000);
  };
  expect(await generatedDuring(() => withCodegen('wasm', body))).toEqual([]);
});

const HOSTILE = [
  '__proto__',
  'constructor',
  'toString',
  '"]; throw 1; //',
  `\`\${process.exit()}\``,
  '*/',
  '\\',
  '\u2028',
  '}',
  '{',
  '\ud800',
  '\0',
  'x'.repeat(500),
];

test.each(HOSTILE)('%j is only text, as a key, a tag, a literal and a default', async (text) => {
  const member = v.object({
    [text]: v.literal(text),
    other: v.enum([text, 'a']).default(text),
    rest: v.record(v.number()),
  });
  const item = { [text]: text, rest: { [text]: 1 } };
  const expected = exactly({ [text]: text, other: text, rest: { [text]: 1 } });
  for (const schema of [member, member.partial(), v.discriminatedUnion(text, [member])]) {
    const full = { ...item, other: text };
    for (const prepare of [(same) => same, v.compile]) {
      const { compiled, items } = await read(prepare(schema), JSON.stringify(full));
      expect([exactly(items[0]), compiled]).toEqual([expected, 1]);
      expect(Object.getPrototypeOf(items[0])).toBe(Object.prototype);
    }
    expect(exactly(schema.parse(full))).toEqual(expected);
    expect(exactly(v.compile(schema).parse(full))).toEqual(expected);
  }
  expect(exactly(member.parse(item))).toEqual(expected);
  expect(v.compile(v.object({ [text]: v.string().optional() })).parse({})).toEqual({});
});

test('each item gets its own copy of a default', async () => {
  const [first, second] = await v.streamLines(v.object({ tags: v.array(v.string()).default([]) }), '{}\n{}').toArray();
  expect(first.tags).toEqual([]);
  expect(first.tags).not.toBe(second.tags);
});

test('long strings, with escapes and without, are read whole', async () => {
  const strings = [4090, 4095, 4096, 4097, 200_000].flatMap((length) =>
    ['a', 'é', '\n', '🙂'].map((unit) => unit.repeat(length)),
  );
  const stream = v.streamLines(v.string(), strings.map((string) => JSON.stringify(string)).join('\n'));
  expect(await stream.toArray()).toEqual(strings);
  expect(stream.stats.compiled).toBe(strings.length);
});

test('a schema that builds itself anew at each level is interpreted', async () => {
  const endless = () => v.object({ next: v.lazy(endless).optional() });
  expect(await read(endless(), '{"next":{"next":{}}}\n{"next":1}')).toMatchObject({
    valid: 1,
    invalid: 1,
    compiled: 0,
  });
});

test('tags that come last in deeply nested objects are found in one pass', async () => {
  const node = v.lazy(() =>
    v.discriminatedUnion('tag', [
      v.object({ tag: v.literal('leaf'), text: v.string() }),
      v.object({ inner: node, tag: v.literal('wrap') }),
    ]),
  );
  const text = `${'{"inner":'.repeat(400)}{"text":"${'x'.repeat(100_000)}","tag":"leaf"}${',"tag":"wrap"}'.repeat(400)}`;
  expect(await read(node, text)).toMatchObject({ valid: 1, compiled: 1 });
});

test('after v.compile nothing more is generated, and with codegen off nothing is tried', async () => {
  const item = v.object({ a: v.number() });
  const list = v.compile(v.array(item));
  const generate = vi.spyOn(globalThis, 'Function');
  try {
    expect((await v.stream(list, '[{"a":1}]').drain()).compiled).toBe(1);
    expect((await read(item, '{"a":1}')).compiled).toBe(1);
    await withCodegen(false, async () => {
      expect(await read(v.compile(v.object({ b: v.number() })), '{"b":1}')).toMatchObject({ valid: 1, compiled: 0 });
    });
    expect(generate).not.toHaveBeenCalled();
  } finally {
    generate.mockRestore();
  }
});

test('v.configure refuses what it does not know', () => {
  for (const options of [undefined, { codegen: 'no' }, { codeGen: false }])
    expect(() => v.configure(options)).toThrow(TypeError);
});

test('a union is compiled even if only the values tell its options apart', async () => {
  const Size = v.union([
    v.object({ n: v.number().max(9), unit: v.string().default('small') }),
    v.object({ n: v.number() }),
  ]);
  const { items, compiled } = await read(Size, '{"n":1}\n{"n":10,"unit":"x"}\n{"n":10,"n":2}');
  expect([items, compiled]).toEqual([[{ n: 1, unit: 'small' }, { n: 10 }, { n: 2, unit: 'small' }], 3]);
});

test('a recursive union is compiled, but not where trying its options would take exponential time', async () => {
  const option = (type) => v.object({ next: v.lazy(() => Tree).optional(), is: type });
  const Tree = v.union([option(v.number()), option(v.string())]);
  const nested = (levels) => `${'{"is":"a","next":'.repeat(levels)}{"is":"a"}${'}'.repeat(levels)}`;
  expect(await read(Tree, nested(3))).toMatchObject({ valid: 1, compiled: 1 });
  expect(await read(Tree, nested(200))).toMatchObject({ valid: 1, compiled: 0 });
});

test('a refused member that a later one replaces does not spoil its record, even if nobody asks why', async () => {
  const stream = v.streamLines(v.record(v.number()), '{"a":"x","b":1,"a":2}\n{"a":2,"a":"x"}', { onError: 'skip' });
  expect(exactly(await stream.toArray())).toEqual(exactly([{ a: 2, b: 1 }]));
});
