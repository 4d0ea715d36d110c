import { Settings } from 'typebox/system';
import { describe, expect, test } from 'vitest';
import { v } from '../../src/index.js';
import { fromJSONSchema } from '../../src/json-schema/index.js';
import { consume, range } from '../support/streams.js';

const DRAFT_7 = 'http://json-schema.org/draft-07/schema#';
const issuesOf = (document, value, options) => fromJSONSchema(document, options).safeParse(value).error?.issues ?? [];
const shape = (kind, more) => ({ type: 'object', required: ['kind'], properties: { kind: { const: kind }, ...more } });
const SHAPES = { oneOf: [shape('dot', {}), shape('circle', { radius: { type: 'number' } })] };

describe('issues', () => {
  test.each([
    [
      { required: ['a', 'b'], properties: { a: { type: 'string' } } },
      {},
      [{ code: 'invalid_type', expected: 'string', path: ['a'], message: 'Required' }, { path: ['b'] }],
    ],
    [
      { items: { properties: { 'a/~0': { type: 'integer' } } } },
      [{ 'a/~0': 1.5 }],
      [{ path: [0, 'a/~0'], message: 'Expected integer, received float' }],
    ],
    [{ additionalProperties: { minimum: 1 } }, { 0: 0 }, [{ code: 'too_small', minimum: 1, path: ['0'] }]],
    [{ additionalProperties: false }, { a: 1, b: 2 }, [{ code: 'unrecognized_keys', keys: ['a', 'b'], path: [] }]],
    [
      { maxLength: 1, pattern: '^a', format: 'date' },
      'bb',
      [{ code: 'too_big', type: 'string' }, { validation: 'date' }, { message: 'String must match /^a/' }],
    ],
    [{ enum: ['a', 'b'] }, 'c', [{ code: 'invalid_enum_value', options: ['a', 'b'] }]],
    [{ enum: ['a', null] }, { toString: 1 }, [{ message: 'Invalid enum value. Expected "a" | null' }]],
    [SHAPES, { kind: 'circle', radius: '1' }, [{ code: 'invalid_type', path: ['radius'] }]],
    [SHAPES, { kind: 'square' }, [{ code: 'invalid_union_discriminator', options: ['dot', 'circle'], path: ['kind'] }]],
    [{ anyOf: [{ type: 'null' }, { type: 'string', minLength: 2 }] }, 'a', [{ code: 'too_small' }]],
    [
      { anyOf: [{ type: 'string' }, { oneOf: [{ type: 'object' }, { type: 'null' }] }] },
      1,
      [{ message: 'Expected string | object | null, received number' }],
    ],
    [{ anyOf: [{ type: 'null' }, { type: 'string' }] }, 1, [{ message: 'Expected null | string, received number' }]],
    [
      { items: { anyOf: [{ required: ['a'] }, { required: ['b'] }] } },
      [{}],
      [{ code: 'invalid_union', unionErrors: [{ issues: [{ path: [0, 'a'] }] }, { issues: [{ path: [0, 'b'] }] }] }],
    ],
    [
      JSON.parse('{"if":{"required":["a"]},"then":{"required":["b"]}}'),
      { a: 1 },
      [{ path: ['b'], message: 'Required' }],
    ],
    [{ dependentRequired: { a: ['b', 'c'] } }, { a: 1, c: 1 }, [{ path: ['b'], message: 'Required with "a"' }]],
    [{ uniqueItems: true }, [1, 1], [{ code: 'custom', params: { keyword: 'uniqueItems' } }]],
    [{ required: ['toString'] }, {}, [{ path: ['toString'] }]],
  ])('%j on %j', (document, value, issues) => expect(issuesOf(document, value)).toMatchObject(issues));

  test("there are more than TypeBox's eight, and its setting stays as it was", () => {
    expect(issuesOf({ items: { type: 'string' } }, range(50))).toHaveLength(50);
    expect(Settings.Get().maxErrors).toBe(8);
  });

  test('a cyclic value, and a deep one under recursive choices, give an issue in good time', () => {
    const cycle = [];
    cycle.push(cycle);
    for (const more of [{}, { unevaluatedItems: false }])
      expect(issuesOf({ items: { $ref: '#' }, ...more }, cycle)).toMatchObject([{ code: 'item_too_deep' }]);
    const tree = { oneOf: ['a', 'b', 'c'].map((kind) => shape(kind, { inner: { $ref: '#' } })) };
    expect(
      issuesOf(
        tree,
        range(40).reduce((inner) => ({ kind: 'c', inner }), 1),
      ),
    ).toHaveLength(1);
  });
});

test('every amount in cents is a multiple of 0.01, however large, and no half cent is', () => {
  const amounts = range(2000).map((cents) => Number(`1000000${String(cents).padStart(4, '0')}e-2`));
  for (const document of [{ multipleOf: 0.01 }, { not: { not: { multipleOf: 0.01 } } }]) {
    expect(v.array(fromJSONSchema(document)).safeParse(amounts).success).toBe(true);
  }
  expect(issuesOf({ multipleOf: 0.01 }, 1234567.895)).toMatchObject([{ code: 'not_multiple_of', multipleOf: 0.01 }]);
});

describe('loading', () => {
  test.each([
    [{ properties: { a: { type: 'strng' } } }, /at #\/properties\/a\/type: Invalid enum/],
    [{ required: 'a' }, /at #\/required: Expected array/],
    [{ minLength: -1 }, /at #\/minLength/],
    [{ items: [{}] }, /prefixItems, or name draft-07/],
    [{ pattern: '(' }, /Malformed.*regular expression/],
    [{ $ref: '#' }, /refers to itself/],
    [{ $defs: { unused: { $ref: '#/$defs/gone' } } }, /"#\/\$defs\/gone" at #\/\$defs\/unused/],
    [{ $ref: 'https://example.com/a.json' }, /Nothing is fetched: pass "https:\/\/example.com\/a.json"/],
    [{ $schema: 'http://json-schema.org/draft-03/schema#' }, /not supported/],
    ['{"type":"string"}', /parsed JSON object/],
    [v.string(), /used as it is/],
    [undefined, /parsed JSON object/],
  ])('%j throws', (document, message) => expect(() => fromJSONSchema(document)).toThrow(message));

  test('refs are found by their name or their $id, and are vetted', () => {
    const refs = {
      'parts/id.json': { $ref: 'urn:example:number' },
      other: { $id: 'urn:example:number', type: 'number' },
      bad: { type: 1 },
    };
    expect(issuesOf({ $ref: 'parts/id.json' }, '1', { refs })).toMatchObject([{ expected: 'number' }]);
    expect(() => fromJSONSchema({ $ref: 'bad' }, { refs })).toThrow('at bad#/type');
  });

  test('draft 7 has its own tuples, and ignores what stands beside a $ref', () => {
    const document = {
      $schema: DRAFT_7,
      items: [{ $ref: '#/definitions/n', maximum: 0 }],
      additionalItems: false,
      definitions: { n: { type: 'number' } },
    };
    expect([[1], ['1'], [1, 1]].map((value) => issuesOf(document, value).length)).toEqual([0, 1, 1]);
  });

  test('formats can be annotations, and a needless escape in a pattern is accepted', () => {
    expect(issuesOf({ format: 'email', pattern: '^a\\-b$' }, 'a-b', { formats: false })).toEqual([]);
    expect(() => fromJSONSchema({}, { format: false })).toThrow(/Unknown option/);
  });
});

describe('streams', () => {
  test('a document of type array is streamed, with its length', async () => {
    const schema = fromJSONSchema({
      type: 'array',
      maxItems: 2,
      items: { $ref: '#/$defs/shape' },
      $defs: { shape: SHAPES },
    });
    const result = v.stream(schema, '[{"z":1,"kind":"dot"},{"kind":"circle"},{}]');
    const { items, thrown } = await consume(result);
    expect([JSON.stringify(items), thrown.code, result.stats.compiled]).toEqual([
      '[{"z":1,"kind":"dot"},{"kind":"circle"}]',
      'array_length',
      2,
    ]);
  });

  test('one that needs the whole array says so', () => {
    expect(() => v.stream(fromJSONSchema({ type: 'array', uniqueItems: true }), '')).toThrow(/"uniqueItems"/);
    expect(() => v.stream(fromJSONSchema(SHAPES), '')).toThrow(/v\.array\(schema\)/);
  });

  test('an exotic keyword leaves the rest of the item to generated code', async () => {
    const schema = fromJSONSchema({
      properties: { tags: { uniqueItems: true }, rest: { unevaluatedProperties: false } },
    });
    expect(
      await v.streamLines(schema, '{"tags":[1,2],"rest":{}}\n{"tags":[1,1]}', { onError: 'skip' }).drain(),
    ).toMatchObject({ valid: 1, invalid: 1, compiled: 1 });
  });
});

test('it is a part of v schemas like any other, and exports as it came', () => {
  const document = { type: 'array', items: { $ref: '#' } };
  const schema = v.object({ tree: fromJSONSchema(document), note: fromJSONSchema(true).optional() });
  expect(schema.safeParse({}).error.issues).toMatchObject([{ path: ['tree'], message: 'Required' }]);
  expect(v.toJSONSchema(fromJSONSchema(document))).toMatchObject(document);
  expect([[[]], [1]].map((tree) => fromJSONSchema(v.toJSONSchema(schema)).safeParse({ tree }).success)).toEqual([
    true,
    false,
  ]);
});
