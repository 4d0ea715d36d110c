import { describe, expect, test } from 'vitest';
import { v } from '../../src/index.js';
import { fromJSONSchema } from '../../src/json-schema/index.js';

const problemsOf = (schema, value) =>
  schema.safeParse(value).error?.issues.map(({ code, path }) => [code, ...path].join(' ')) ?? [];
const verdicts = (schema, values) => values.map((value) => v.compile(schema).safeParse(value).success);
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const api = (openapi, schemas, name = 'Row') => fromJSONSchema({ openapi, components: { schemas }, ...ref(name) });

test('draft-04 has id, boolean bounds and no const', () => {
  const document = {
    id: 'http://example.com/a',
    minimum: 1,
    exclusiveMinimum: true,
    const: 7,
    allOf: [{ $ref: '#n' }],
    definitions: { n: { id: '#n', maximum: 2, exclusiveMaximum: false } },
  };
  for (const schema of [
    fromJSONSchema(document, { dialect: 'draft-04' }),
    fromJSONSchema({ $schema: 'http://json-schema.org/draft-04/schema#', ...document }),
  ])
    expect(verdicts(schema, [1, 2, 3])).toEqual([false, true, false]);
  expect(() => fromJSONSchema(document)).toThrow(/exclusiveM.*dialect/);
  expect(() => fromJSONSchema({}, { dialect: 'draft-03' })).toThrow('openapi-3.0');
});

test('2019-09 has tuples under items, and $recursiveRef', () => {
  const tree = {
    $id: 'tree',
    $recursiveAnchor: true,
    items: [{ type: 'string' }],
    additionalItems: { $recursiveRef: '#' },
  };
  const schema = fromJSONSchema(
    { $recursiveAnchor: true, $ref: 'tree', maxItems: 2 },
    { dialect: '2019-09', refs: { tree } },
  );
  expect(verdicts(schema, [['a', ['b', ['c']]], [1], ['a', ['b', [], []]]])).toEqual([true, false, false]);
});

describe('OpenAPI', () => {
  const Row = { type: 'number', nullable: true, minimum: 0 };

  test('nullable counts in 3.0 alone, and beside a type alone', () => {
    expect(
      verdicts(api('3.0.3', { Row: { ...Row, exclusiveMinimum: true }, Broken: { type: 'file' } }), [null, 0, 1]),
    ).toEqual([true, false, true]);
    expect(verdicts(fromJSONSchema(Row, { dialect: 'openapi-3.0' }), [null])).toEqual([true]);
    for (const schema of [
      api('3.1.0', { Row }),
      fromJSONSchema(Row),
      api('3.0.0', { Row: { nullable: true, allOf: [{ type: 'number' }] } }),
    ])
      expect(verdicts(schema, [null])).toEqual([false]);
  });

  test('a whole document is refused with its schemas, and one that is used is vetted', () => {
    expect(() => fromJSONSchema({ openapi: '3.1.0', components: { schemas: { Row, Page: {} } } })).toThrow(
      /Row, Page.*\$ref: '#\/components\/schemas\/Row'/,
    );
    expect(() => api('3.0.0', { Row: { items: ref('Broken') }, Broken: { type: 'file' } })).toThrow(
      'schemas/Broken/type',
    );
  });

  test.each(['3.0.3', '3.1.0'])(
    'a discriminator picks the option in %s, also one that includes its parent',
    async (version) => {
      const schemas = {
        Row: {
          type: 'object',
          properties: { age: { type: 'integer' } },
          oneOf: [ref('Cat'), ref('Dog'), ref('Eel')],
          discriminator: { propertyName: 'kind', mapping: { dog: ref('Dog').$ref, pup: 'Dog' } },
        },
        Cat: { allOf: [ref('Row'), { properties: { lives: { maximum: 9 } } }] },
        Dog: { properties: { lives: { const: 1 } } },
        Eel: { properties: { kind: { enum: ['eel'] } } },
      };
      const valid = [{ kind: 'Cat', lives: 1 }, { kind: 'dog' }, { kind: 'pup' }, { kind: 'eel' }];
      const invalid = [{ kind: 'Cat', lives: 10 }, { kind: 'Dog' }, {}];
      const schema = api(version, schemas);
      expect(invalid.map((value) => problemsOf(schema, value))).toEqual([
        ['too_big lives'],
        ['invalid_union_discriminator kind'],
        ['invalid_union_discriminator kind'],
      ]);
      const text = [...valid, ...invalid].map((value) => JSON.stringify(value)).join('\n');
      expect(await v.streamLines(schema, text, { onError: 'skip' }).drain()).toMatchObject({ valid: 4, compiled: 4 });
      expect(problemsOf(api(version, schemas, 'Cat'), { age: 'x' })).toEqual(['invalid_type age']);
    },
  );

  test.each([
    ['oneOf', []],
    ['anyOf', []],
    ['oneOf', [{ type: 'string' }]],
    ['anyOf', [{ type: 'object' }]],
  ])("a discriminator picks in %s, with %j, though the options' base lists all tags", (keyword, inline) => {
    const schema = api('3.0.3', {
      Row: { [keyword]: [ref('Cat'), ref('Dog'), ...inline], discriminator: { propertyName: 'kind' } },
      Base: { type: 'object', properties: { kind: { enum: ['Cat', 'Dog'] } } },
      Cat: { allOf: [ref('Base'), { properties: { lives: { type: 'integer' } } }] },
      Dog: { allOf: [ref('Base')] },
    });
    const values = [{ kind: 'Cat', lives: 3 }, { kind: 'Cat', lives: 'x' }, { kind: 'Dog' }, 'x', { kind: 'Eel' }];
    expect(values.map((value) => schema.safeParse(value).success)).toEqual([
      ...[true, false, true],
      ...['string', 'object'].map((type) => inline[0]?.type === type),
    ]);
  });
});
