// Work is counted in reads of the value, so that these do not depend on the machine.
import { expect, test } from 'vitest';
import { v } from '../../src/index.js';
import { fromJSONSchema } from '../../src/json-schema/index.js';
import { range } from '../support/streams.js';

const children = { type: 'array', items: { $ref: '#' } };
const option = (type, required = ['type']) => ({
  type: 'object',
  properties: { children, type: { const: type } },
  required,
});
const KINDS = ['a', 'b', 'c', 'd'];
const SCHEMAS = {
  'a required tag': { oneOf: KINDS.map((kind) => option(kind)) },
  'an optional tag': { oneOf: KINDS.map((kind) => option(kind, [])) },
  'no tag': { anyOf: KINDS.map((kind) => ({ properties: { children, type: { pattern: kind } } })) },
  unevaluatedProperties: { oneOf: KINDS.map((kind) => option(kind)), unevaluatedProperties: false },
  'two recursive parts': { allOf: [{ properties: { children } }, option('d')] },
  'a condition': JSON.parse(
    JSON.stringify({ if: option('d'), else: option('c') }).replace(/}$/, `,"then":${JSON.stringify(option('d'))}}`),
  ),
  'not and contains': {
    ...option('d'),
    not: { properties: { children: { not: { contains: { $ref: '#' }, minContains: 0 } } }, required: ['children'] },
  },
  uniqueItems: { properties: { children: { ...children, uniqueItems: true }, type: { const: 'd' } } },
};

const tree = (depth, leaf, wrap = (node) => node) =>
  range(depth).reduce((child) => wrap({ children: [child, { type: 'd' }], type: 'd' }), { type: leaf, children: [] });

test.each(Object.entries(SCHEMAS))('under %s, reads grow in proportion to the depth', async (name, document) => {
  const schema = v.compile(fromJSONSchema(document));
  for (const leaf of ['d', 'x']) {
    const reads = [20, 200].map((depth) => {
      let count = 0;
      const counted = (node) =>
        new Proxy(node, {
          get: (target, key) => {
            count++;
            return target[key];
          },
        });
      expect(schema.safeParse(tree(depth, leaf, counted)).success).toBe(leaf === 'd');
      return count;
    });
    expect(reads[1] / reads[0]).toBeLessThan(15);
  }
  const result = v.streamLines(schema, ['d', 'x'].map((leaf) => JSON.stringify(tree(200, leaf))).join('\n'), {
    onError: 'collect',
  });
  expect(await result.drain()).toMatchObject({ valid: 1, invalid: 1 });
  const { issues } = result.errors[0].error;
  expect(issues).toHaveLength(name === 'a condition' ? 100 : 1);
  if (/^an? \w+ tag|uneval|two|unique/.test(name))
    expect(issues[0].path).toEqual([...range(200).flatMap(() => ['children', 0]), 'type']);
});

test('references that double at each step are followed once', async () => {
  const $defs = Object.fromEntries(
    range(60).map((n) => [n, n === 59 ? { minimum: 1 } : { allOf: [0, 0].map(() => ({ $ref: `#/$defs/${n + 1}` })) }]),
  );
  const stats = await v
    .streamLines(fromJSONSchema({ $ref: '#/$defs/0', $defs }), '1\n0', { onError: 'collect' })
    .drain();
  expect(stats).toMatchObject({ valid: 1, invalid: 1 });
});

test('among 150 tagged options without a type, a wrong field is the one issue', () => {
  const oneOf = range(150).map((n) => ({
    properties: { resourceType: { const: `R${n}` }, born: { pattern: '^\\d+$' } },
    required: ['resourceType'],
    additionalProperties: false,
  }));
  expect(fromJSONSchema({ oneOf }).safeParse({ resourceType: 'R140', born: 'soon' }).error.issues).toMatchObject([
    { path: ['born'] },
  ]);
});

test('many duplicates are one issue, and many errors are the first 100', async () => {
  const issuesOf = async (document, value) => {
    const error = await v
      .streamLines(fromJSONSchema(document), JSON.stringify(value))
      .drain()
      .catch((thrown) => thrown);
    return error.issues;
  };
  expect((await issuesOf({ uniqueItems: true }, Array(400_000).fill(1)))[0].params.duplicateItems).toHaveLength(
    399_999,
  );
  expect((await issuesOf({ items: { type: 'string' } }, range(300_000))).map(({ path }) => path[0])).toEqual(
    range(100),
  );
  const long = 'x'.repeat(40_000);
  const distinct = [[long], [`${long}y`], { a: 1, b: [] }, { a: 1, b: {} }, [], {}, '[', 0, '0', false];
  expect(
    (await issuesOf({ uniqueItems: true }, [...distinct, { b: [], a: 1 }, [long]]))[0].params.duplicateItems,
  ).toEqual([10, 11]);
});

test('a few options without the tag do not cost a large choice its issue at the field', () => {
  const tagged = range(20).map((kind) => ({ properties: { kind: { const: kind }, born: { type: 'string' } } }));
  const schema = fromJSONSchema({
    oneOf: [{ required: ['other'] }, ...tagged, { properties: { kind: { enum: range(20) } }, required: ['all'] }],
  });
  const issuesOf = (value) => schema.safeParse(value).error?.issues;
  expect(issuesOf({ kind: 7, born: 1 })).toMatchObject([{ code: 'invalid_type', path: ['born'] }]);
  expect(issuesOf({ kind: 7, born: 1, other: 1 })).toBeUndefined();
  expect(issuesOf({ kind: 7, other: 1 })).toMatchObject([{ params: { passingSchemas: [0, 8] } }]);
  expect(issuesOf({ kind: 'new' })).toMatchObject([{ code: 'invalid_union' }]);
});

test.each([150, 3000])('a ring of %i definitions loads, and is applied all the way round', async (size) => {
  const next = (index) => ({ anyOf: [{ $ref: `#/$defs/${(index + 1) % size}` }, { type: 'null' }] });
  const $defs = range(size).map((index) => ({
    type: 'object',
    properties: { id: { const: index }, next: next(index) },
  }));
  const schema = fromJSONSchema({ $defs: { ...$defs }, $ref: '#/$defs/0' });
  const chain = (last) => range(120).reduceRight((inner, id) => ({ id, next: inner }), { id: last });
  const text = [120, 0].map((last) => JSON.stringify(chain(last))).join('\n');
  expect(await v.streamLines(schema, text, { onError: 'skip' }).drain()).toMatchObject({ valid: 1, invalid: 1 });
});
