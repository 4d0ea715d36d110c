// Unions and catches whose options call functions, and schemas that Zod 4 runs whole: as at home, and at what cost.

import * as b from 'valibot';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { z as earlyZod3 } from 'zod-3.23';
import { v } from '../../src/index.js';
import { readAll, withCodegen } from '../support/outcomes.js';
import { bundleOf, load } from './copies.js';
import { resultAtHome } from './libraries.js';

const lines = (items) => items.map((item) => JSON.stringify(item)).join('\n');

afterEach(() => vi.restoreAllMocks());

/** `make` gets a maker of functions that note their calls. */
async function expectAsAtHome(library, make, items) {
  const fresh = () => {
    const calls = [];
    const noted = (name, answer) => (value) =>
      calls.push([name, JSON.stringify(value?.input ?? value)]) && answer(value);
    return { calls, schema: make(noted) };
  };
  const home = fresh();
  const expected = items.map((item) => resultAtHome(library, home.schema, structuredClone(item)));
  for (const codegen of ['wasm', true]) {
    const { calls, schema } = fresh();
    const open = (options) => v.streamLines(schema, lines(items), options);
    const { result } = await withCodegen(codegen, () => readAll(open, { drain: false }));
    expect([result.outcomes, calls]).toEqual([expected, home.calls]);
  }
}

async function parsesIn(schema, items) {
  const parse = vi.spyOn(JSON, 'parse');
  const stream = v.streamLines(schema, lines(items));
  await stream.toArray();
  expect(stream.stats.compiled).toBe(items.length);
  const count = parse.mock.calls.length;
  parse.mockRestore();
  return count;
}

const NUMBERED = [1, 6, 3, 2, 5, 9, 4, 7].map((n) => ({ n }));

describe.each([
  ['Zod 4', z, (schema, test) => schema.refine(test)],
  ['Zod 3', z3, (schema, test) => schema.refine(test)],
  ['Valibot', b, (schema, test) => b.pipe(schema, b.check(test))],
])('a union of refined options, in %s', (_name, s, refined) => {
  const row = s.object({ n: s.number() });
  const make = (noted, ...last) =>
    s.union(
      [2, 3]
        .map((by) =>
          refined(
            row,
            noted(by, ({ n }) => n % by === 0),
          ),
        )
        .concat(last),
    );

  test('calls them in turn', async () => {
    await expectAsAtHome(s, (noted) => make(noted, row), [...NUMBERED, { n: 'a' }]);
    await expectAsAtHome(s, make, NUMBERED);
  });

  test('parses only the first item that needs a later option', async () => {
    expect(
      await parsesIn(
        make((_, answer) => answer, row),
        NUMBERED,
      ),
    ).toBe(1);
  });
});

test('a tag may be a union whose first option is refused by a function', async () => {
  const make = (noted) => {
    const kind = z.union([z.literal('a').refine(noted('kind', () => false)), z.literal('a')]);
    return z.discriminatedUnion('kind', [z.object({ kind }), z.object({ kind: z.literal('b') })]);
  };
  await expectAsAtHome(
    z,
    make,
    ['a', 'a', 'b'].map((kind) => ({ kind })),
  );
});

test('no schema is built for an item', async () => {
  const schema = z.union([z.object({ n: z.number().refine((n) => n > 9) }), z.object({ m: z.number() })]);
  const construct = vi.fn(Reflect.construct);
  schema._zod.constr = new Proxy(schema._zod.constr, { construct: (Class, given) => construct(Class, given) });
  const drain = () => v.streamLines(schema, lines(NUMBERED), { onError: 'collect' }).drain();
  await drain();
  expect(construct).toHaveBeenCalled();
  construct.mockClear();
  expect(await drain()).toMatchObject({ invalid: NUMBERED.length });
  expect(construct).not.toHaveBeenCalled();
});

describe('an option that fails after calls for its missing keys', () => {
  const make = (noted, text = z.string()) => {
    const data = z.union([z.string(), z.custom(noted('bytes', () => false)), z.custom(noted('url', () => true))]);
    const parts = {
      text: z.object({ type: z.literal('text'), text }),
      file: z.object({ type: z.literal('file'), data, name: z.string().default(noted('name', () => 'a')) }),
      note: z.object({ type: z.literal('note') }),
    };
    const message = (role, ...names) =>
      z.object({ role: z.literal(role), parts: z.array(z.union(names.map((name) => parts[name]))) });
    return z.union([message('user', 'text', 'file'), message('bot', 'text', 'file', 'note')]);
  };
  const [text, note] = [{ type: 'text', text: 'a' }, { type: 'note' }];
  const valid = [[], [text], [note], [note, text, note]].map((parts) => ({ role: 'bot', parts }));
  const others = [{ type: 'file', data: 1 }, { type: 'note', name: 'b' }, { type: 'other' }, 1].flatMap((part) =>
    ['user', 'bot', 'other'].map((role) => ({ role, parts: [note, part, text] })),
  );

  test('makes those calls, whatever becomes of the item', async () => {
    await expectAsAtHome(z, make, [...valid, ...others]);
    await expectAsAtHome(z, (noted) => make(noted, z.string().refine(noted('text', () => false))), valid);
  });

  test('is not run on the parsed item', async () => {
    expect(
      await parsesIn(
        make((_, answer) => answer),
        valid,
      ),
    ).toBe(0);
  });
});

describe('z.instanceof', () => {
  const withClass = (Class) => z.union([z.object({ it: z.instanceof(Class) }), z.object({})]);
  const items = [{}, { it: {} }, { it: [] }, { it: 7 }];

  test('costs nothing if JSON has no such instances', async () => {
    expect(await parsesIn(withClass(Uint8Array), items)).toBe(0);
    await expectAsAtHome(z, () => z.object({ it: z.instanceof(Uint8Array) }), items);
  });

  test.each([
    ['Object', () => Object],
    ['Array', () => Array],
    ['a class that decides', (noted) => ({ [Symbol.hasInstance]: noted('has', (value) => value === 7) })],
  ])('of %s is asked', (_name, make) => expectAsAtHome(z, (noted) => withClass(make(noted)), items));
});

describe.each([
  ['Zod 4', z],
  ['Zod 3', z3],
])('a catch of %s', (_name, s) => {
  const items = [{}, { it: null }, { it: 1 }, { it: [1, 2] }, { it: [1, -2] }, { it: [1, 'a'] }];

  test.each([
    [
      'functions within it',
      (noted) => s.array(s.number().refine(noted('in', (n) => n > 0))).catch(noted('out', () => [])),
    ],
    [
      'an optional within it',
      (noted) =>
        s
          .number()
          .nullish()
          .catch(noted('out', () => 0)),
    ],
    ['a plain value', () => s.number().catch(0)],
    ['a plain value, after a coercion', () => s.union([s.coerce.string().max(9), s.number().catch(0)])],
  ])('with %s is as at home', (_what, make) => expectAsAtHome(s, (noted) => s.object({ it: make(noted) }), items));
});

test('a catch around what throws for a missing key still takes items that have the key', async () => {
  const schema = earlyZod3.object({ it: earlyZod3.coerce.bigint().catch(() => 0n) });
  expect(await v.streamLines(schema, '{"it":1}').toArray()).toEqual([{ it: 1n }]);
});

describe('a schema of Zod 4 whose code has been replaced', () => {
  function replaced(schema, run = schema._zod.run) {
    const modes = [];
    schema._zod.run = (payload, context) => modes.push(context.async) && run(payload, context);
    return { schema, modes };
  }

  test('is told that nothing waits, unless the value reaches a function', async () => {
    const check = vi.fn(() => Promise.resolve(true));
    const { schema, modes } = replaced(z.array(z.object({ data: z.string().refine(check).optional() })));
    const items = [[{}], [{ data: 'a' }], []];
    expect(await v.streamLines(schema, lines(items)).toArray()).toEqual(items);
    expect([modes, check.mock.calls.length]).toEqual([[false, undefined, false], 1]);
  });

  test('may still get a promise from elsewhere', async () => {
    const hidden = z.array(z.object({ n: z.number().transform(async (n) => n + 1) }));
    const { schema } = replaced(z.array(z.number()), (payload, context) => hidden._zod.run(payload, context));
    expect(await v.streamLines(schema, '[{"n":1}]\n[{"n":2}]').toArray()).toEqual([[{ n: 2 }], [{ n: 3 }]]);
  });
});

test('a promise that Zod was not told of is known after a minifier', async () => {
  const contents = `
    import * as z from 'zod/mini';
    const hidden = z.transform(async (n) => n + 1);
    const schema = z.any();
    schema._zod.run = (payload, context) => hidden._zod.run(payload, context);
    made = schema;`;
  const schema = load(await bundleOf(contents, { minify: true }));
  expect(await v.streamLines(schema, '1\n2').toArray()).toEqual([2, 3]);
});

test('a recursive schema after a transform does not remember an earlier item', async () => {
  const Tree = z.object({ n: z.number(), next: z.lazy(() => Tree).optional() });
  const shared = { n: 0 };
  const schema = z.preprocess((n) => Object.assign(shared, { n }), Tree);
  expect(await withCodegen('wasm', () => v.streamLines(schema, '1\n2').toArray())).toEqual([{ n: 1 }, { n: 2 }]);
});

test.each([
  ['a lazy schema', () => ({})],
  ['a schema', { [Symbol.for('vercel.ai.schema')]: true, jsonSchema: {}, validate: undefined }],
])('%s of the AI SDK is refused with what to pass', (_name, schema) => {
  expect(() => v.streamLines(schema, '')).toThrow(/AI SDK's, pass the Zod schema that it wraps/);
});
