import fc from 'fast-check';
import { expect, test } from 'vitest';
import { copyOf } from '../../src/json-schema/copy.js';
import { fromJSONSchema } from '../../src/json-schema/index.js';
import { runs } from '../support/cases.js';
import { exactly } from '../support/outcomes.js';

test('a document is copied as JSON would copy it', () => {
  const key = fc.constantFrom('a', 'b', 'c', 'd', 'e', 'f', '0', '__proto__', 'constructor', 'toJSON');
  const odd = fc.anything({ key, maxKeys: 8, withDate: true, withBoxedValues: true, withSparseArray: true });
  const plain = fc.dictionary(fc.string(), fc.jsonValue(), { minKeys: 4, noNullPrototype: true });
  const property = fc.property(fc.oneof(odd, plain), (value) => {
    const [copy, expected] = [copyOf({ value }), JSON.parse(JSON.stringify({ value }))];
    expect(exactly(copy)).toEqual(exactly(expected));
    if (copy.value) expect(Object.getPrototypeOf(copy.value)).toBe(Object.getPrototypeOf(expected.value));
  });
  fc.assert(property, runs(150));
  const circle = { properties: {} };
  circle.properties = { a: circle, b: circle };
  expect(() => fromJSONSchema(circle)).toThrow(/circular/);
});

test('members that look alike keep their own meanings', () => {
  const inner = { $id: 'inner', $defs: { x: { type: 'number' } }, properties: { a: { $ref: '#/$defs/x' } } };
  const schema = fromJSONSchema({
    $defs: { x: { type: 'string' } },
    properties: {
      a: { $ref: '#/$defs/x' },
      b: { $ref: '#/$defs/x', pattern: '^b' },
      c: { $ref: '#/$defs/x', format: 'email' },
      d: { items: { $ref: '#/$defs/x' } },
      e: { items: { $ref: '#/$defs/x' }, type: 'array' },
      f: { $ref: '#/properties/e/items' },
      inner,
    },
  });
  const valid = { a: 'a', b: 'b', c: 'a@b.de', d: 1, e: ['e'], f: 'f', inner: { a: 1 } };
  expect(schema.safeParse(valid).success).toBe(true);
  const { issues } = schema.safeParse({ a: 1, b: 'a', c: 'a', d: [1], e: 1, f: 1, inner: { a: 'a' } }).error;
  expect(issues.map(({ path }) => path.join('.'))).toEqual(['a', 'b', 'c', 'd.0', 'e', 'f', 'inner.a']);
});

test.each([
  [{ type: 'text' }, '#/properties/a~1b/type'],
  [{ items: { title: 1 } }, '#/properties/a~1b/items/title'],
  [{ items: { pattern: '(' } }, '#/properties/a~1b/items:'],
  [{ $ref: '#/none' }, '"#/none" at #/properties/a~1b:'],
  [{ $ref: '#/properties/a~1b' }, '#/properties/a~1b: it refers to itself'],
])('the fault in the member %j is named with its place', (member, place) => {
  expect(() => fromJSONSchema({ properties: { first: { type: 'string' }, 'a/b': member } })).toThrow(place);
});

test('an OpenAPI document may have schemas of its own beside its reference', () => {
  const api = { openapi: '3.1.0', $ref: '#/$defs/a', $defs: { a: { type: 'string' }, b: {} } };
  expect(['a', 1].map((value) => fromJSONSchema(api).safeParse(value).success)).toEqual([true, false]);
  expect(() => fromJSONSchema({ ...api, properties: { c: { type: 1 } } })).toThrow('#/properties/c/type');
});

test('documents that are given under their relative $id refer to each other', () => {
  const documents = [
    { $id: 'common/user.json', required: ['id'], properties: { team: { $ref: 'team.json' } } },
    { $id: 'common/team.json', items: { $ref: 'user.json' } },
  ];
  const refs = Object.fromEntries(documents.map((document) => [document.$id, document]));
  const Event = fromJSONSchema({ $id: 'push$event', items: { $ref: 'common/user.json' } }, { refs });
  expect(Event.safeParse([{ id: 1, team: [{ id: 2 }] }]).success).toBe(true);
  expect(Event.safeParse([{ id: 1, team: [{}] }]).error.issues).toMatchObject([{ path: [0, 'team', 0, 'id'] }]);
  expect(() => fromJSONSchema({ $id: 'push$event', items: { $ref: 'team.json' } }, { refs })).toThrow('team.json');
});
