import * as b from 'valibot';
import { describe, expect, test } from 'vitest';
import { z as z3 } from 'zod/v3';
import { z } from 'zod/v4';
import { v } from '../../src/index.js';
import { inBothModes, spy } from '../support/streams.js';

const chained = (s) => ({
  ...s,
  strict: (shape) => s.object(shape).strict(),
  byKey: (value) => s.record(s.string(), value),
  maybe: (schema) => schema.nullable(),
  orElse: (schema, value) => schema.default(value),
  atLeast: (schema, count) => schema.min(count),
  ruled: (schema) => schema.refine(() => true),
  changed: (schema) => schema.transform((value) => value),
  described: (schema) => schema.describe('A page'),
});

const LIBRARIES = {
  v: chained(v),
  'Zod 3': chained(z3),
  'Zod 4': chained(z),
  Valibot: {
    ...b,
    strict: b.strictObject,
    byKey: (value) => b.record(b.string(), value),
    maybe: b.nullable,
    orElse: b.optional,
    atLeast: (schema, count) => b.pipe(schema, b.minLength(count)),
    ruled: (schema) =>
      b.pipe(
        schema,
        b.check(() => true),
      ),
    changed: (schema) =>
      b.pipe(
        schema,
        b.transform((value) => value),
      ),
    described: (schema) => b.pipe(schema, b.description('A page')),
  },
};

async function read(schema, data, path, options) {
  const result = v.stream(schema, JSON.stringify(data), { path, onError: 'collect', ...options });
  return {
    items: await result.toArray(),
    invalid: result.errors.map((error) => error.path),
    envelope: result.envelope,
  };
}

describe.each(Object.entries(LIBRARIES))("a document's schema of %s", (_, s) => {
  const User = s.object({ id: s.number() });
  const Users = s.array(User);

  inBothModes(() => {
    test('gives the item its schema, and the rest is the envelope', async () => {
      const Page = s.described(s.object({ data: Users, next: s.string(), size: s.orElse(s.number(), 10) }));
      expect(await read(Page, { other: 1, data: [{ id: 1, x: 2 }, {}], next: 'b' }, 'data')).toEqual({
        items: [{ id: 1 }],
        invalid: [['data', 1]],
        envelope: { next: 'b', size: 10 },
      });
      await expect(read(Page, { data: [], next: 5 }, 'data')).rejects.toMatchObject({
        code: 'envelope',
        cause: { issues: [{ path: ['next'] }] },
      });
    });
  });

  test('leads through nullable and strict objects, which stay strict', async () => {
    const Page = s.object({ data: s.maybe(s.strict({ users: s.maybe(Users), total: s.number() })) });
    expect(await read(Page, { data: { users: [{ id: 1 }], total: 1 } }, 'data.users')).toMatchObject({
      items: [{ id: 1 }],
      envelope: { data: { total: 1 } },
    });
    await expect(read(Page, { data: { users: [], total: 1, x: 1 } }, 'data.users')).rejects.toMatchObject({
      code: 'envelope',
    });
    await expect(read(Page, { data: null }, 'data.users')).rejects.toMatchObject({ code: 'path_not_found' });
  });

  test('leads through arrays and records by *, and to a record', async () => {
    const Book = s.object({ pages: s.array(s.object({ n: s.number(), rows: s.byKey(User) })) });
    const pages = [1, 2].map((n) => ({ n, rows: { a: { id: n } } }));
    expect(await read(Book, { pages }, 'pages.*.rows')).toMatchObject({
      items: [
        ['a', { id: 1 }],
        ['a', { id: 2 }],
      ],
      envelope: { pages: [{ n: 1 }, { n: 2 }] },
    });
    const Teams = s.object({ teams: s.byKey(Users) });
    expect((await read(Teams, { teams: { a: [{ id: 1 }], b: [{ id: 2 }] } }, 'teams.*')).items).toEqual([
      { id: 1 },
      { id: 2 },
    ]);
  });

  test('under *, a page is held to what the schema says of its collection', async () => {
    const bookOf = (rows) => s.object({ pages: s.array(s.strict({ rows })) });
    const first = { rows: [{ id: 1 }] };
    const lenient = await read(bookOf(s.maybe(Users)), { pages: [first, { rows: null }] }, 'pages.*.rows');
    expect(lenient).toEqual({ items: [{ id: 1 }], invalid: [], envelope: { pages: [{}, {}] } });
    for (const page of [{}, { rows: null }]) {
      await expect(read(bookOf(Users), { pages: [first, page] }, 'pages.*.rows')).rejects.toMatchObject({
        code: 'envelope',
        cause: { issues: [{ path: ['pages', 1, 'rows'] }] },
      });
    }
  });

  test("under *, a record's keys are checked", async () => {
    const Teams = s.object({ teams: s.record(s.atLeast(s.string(), 2), s.atLeast(Users, 1)) });
    expect((await read(Teams, { teams: { ab: [{ id: 1 }] } }, 'teams.*')).envelope).toEqual({ teams: {} });
    await expect(read(Teams, { teams: { a: [{ id: 1 }] } }, 'teams.*')).rejects.toMatchObject({ code: 'envelope' });
  });

  test("keeps the collection's length rule", async () => {
    const Page = s.object({ data: s.atLeast(Users, 2) });
    expect((await read(Page, { data: [{ id: 1 }, { id: 2 }] }, 'data')).items).toHaveLength(2);
    await expect(read(Page, { data: [{ id: 1 }] }, 'data')).rejects.toMatchObject({ name: 'StreamFailure' });
  });

  test('runs the rules of the other members, and leaves the schema as it was', async () => {
    const Page = s.object({ data: Users, next: s.changed(s.string()) });
    expect((await read(Page, { data: [], next: 'b' }, 'data')).envelope).toEqual({ next: 'b' });
    expect((await Page['~standard'].validate({ next: 'b' })).issues).toHaveLength(1);
  });

  const Inner = s.object({ users: Users });
  const LINE = 'v.stream(v.array(Item), input, { path: "data.users", envelope:';
  test.each([
    ['a rule on the document', s.ruled(s.object({ data: Inner })), 'data.users', ['all of the document', LINE]],
    ['a rule on the way', s.object({ data: s.ruled(Inner) }), 'data.users', ['all of "data"', LINE]],
    ['a transform on the way', s.object({ data: s.changed(Inner) }), 'data.users', ['all of "data"', LINE]],
    ['a rule on the collection', s.object({ data: s.ruled(Users) }), 'data', ['never holds the whole']],
    ['a choice on the way', s.object({ data: s.union([Inner, s.string()]) }), 'data.users', ['no plain object', LINE]],
    ['a choice of documents', s.union([Inner, s.string()]), 'users', ['With path', 'envelope: Rest']],
    ['a mistyped key', s.object({ data: Inner, next: s.string() }), 'date', ['"date"', 'only "data", "next"']],
    ['a path that stops short', s.object({ data: Inner }), 'data', ['leads to an object']],
    ['a path to a string', s.object({ data: s.string() }), 'data', ['array']],
    ['an index', s.object({ data: s.array(Inner) }), 'data.0.users', ['only go on with *']],
  ])('refuses %s before it reads', (_, schema, path, words) => {
    const source = spy([]);
    const call = () => v.stream(schema, source, { path });
    expect(call).toThrow(TypeError);
    for (const each of words) expect(call).toThrow(each);
    expect(source.reads).toBe(0);
  });

  test('takes no second envelope', () => {
    expect(() => v.stream(Inner, '{}', { path: 'users', envelope: s.object({}) })).toThrow('its own envelope');
  });
});

test('a document of v may hold a collection of another library', async () => {
  const Page = v.object({ data: z.object({ users: z.array(z.number()).optional(), n: z.number() }) });
  expect(await read(Page, { data: { users: [1], n: 2 } }, 'data.users')).toMatchObject({
    items: [1],
    envelope: { data: { n: 2 } },
  });
});
