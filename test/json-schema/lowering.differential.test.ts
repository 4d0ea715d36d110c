import fc from 'fast-check';
import { Check } from 'typebox/schema';
import { expect, test } from 'vitest';
import { v } from '../../src/index.js';
import { fromJSONSchema } from '../../src/json-schema/index.js';
import { runs } from '../support/cases.js';
import { exactly, plainResult, readAll, withCodegen } from '../support/outcomes.js';
import { styles, writeJson } from '../support/writing.js';

// Few keys and values, so that random values often meet random schemas.
const oneOf = fc.constantFrom;
const key = oneOf('a', 'b', 'é', '0');
const scalar = oneOf(null, true, false, 0, 1, 2, 1.5, -3, '', 'a', 'ab', '🙂', '🙂🙂', 'a@b.c');
const dictionary = (values) => fc.array(fc.tuple(key, values), { maxLength: 3 }).map(Object.fromEntries);
const { value } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 2 }, scalar, fc.array(tie('value'), { maxLength: 3 }), dictionary(tie('value'))),
}));
const type = oneOf('null', 'boolean', 'integer', 'number', 'string', 'array', 'object');
const count = fc.nat(3);
const some = (model) => fc.record(model, { requiredKeys: [], noNullPrototype: true });
const list = (part) => fc.array(part, { minLength: 1, maxLength: 3 });

const COMMON = {
  type: () => fc.record({ type: fc.oneof(type, fc.uniqueArray(type, { minLength: 1 })) }),
  numbers: () =>
    some({
      minimum: count,
      maximum: count,
      exclusiveMinimum: count,
      exclusiveMaximum: count,
      multipleOf: oneOf(0.5, 2),
    }),
  strings: () =>
    some({ minLength: count, maxLength: count, pattern: oneOf('^a', '^.$'), format: oneOf('email', 'other') }),
  members: () => fc.oneof(fc.record({ const: scalar }), fc.record({ enum: fc.uniqueArray(scalar, { minLength: 4 }) })),
  arrays: (part) => some({ items: part, prefixItems: list(part), minItems: count, maxItems: count }),
  objects: (part) =>
    some({ properties: dictionary(part), required: fc.uniqueArray(key, { maxLength: 2 }), additionalProperties: part }),
  anyOf: (part) => fc.record({ anyOf: list(part) }),
  allOf: (part) => fc.record({ allOf: list(part) }),
  $ref: () => oneOf({ items: { $ref: '#' } }, { properties: { a: { $ref: '#' } } }, { $ref: '#/$defs/text' }),
  'oneOf with a tag': (part) =>
    fc.tuple(part, part).map((parts) => ({
      type: 'object',
      oneOf: parts.map((b, index) => ({
        required: ['a'],
        properties: {
          a: {
            enum: [
              [null, 0, 1, 2, 'a'],
              [true, false, '', 'ab'],
            ][index],
          },
          b,
        },
      })),
    })),
};
const EXOTIC = (part) =>
  fc.oneof(
    fc.record({ oneOf: list(part) }),
    fc.record({ not: part }),
    // biome-ignore lint/suspicious/noThenProperty: it is a keyword of JSON Schema
    fc.record({ if: part, then: part, else: part }),
    fc.record({ patternProperties: fc.record({ '^a': part }) }),
    fc.record({ propertyNames: part }),
    fc.record({ const: value }),
    fc.record({ contains: part }),
    fc.record({ contains: part, minContains: count, maxContains: count }),
    fc.record({ dependentSchemas: dictionary(part) }),
    // TypeBox mixes up the annotations of a value and of its parts, so these two hold only a type.
    fc.record({ unevaluatedProperties: COMMON.type() }),
    fc.record({ type: fc.constant('array'), unevaluatedItems: COMMON.type() }),
    oneOf(
      { uniqueItems: true },
      { minProperties: 2 },
      { dependentRequired: { a: ['b'] } },
      { unevaluatedProperties: false },
    ),
  );

function schemas(depth, withExotic) {
  const part = depth === 0 ? fc.boolean() : schemas(depth - 1, withExotic);
  const groups = [
    ...Object.values(COMMON).map((group) => group(part)),
    ...(withExotic ? [EXOTIC(part), EXOTIC(part)] : []),
  ];
  return (
    fc
      .array(fc.oneof(...groups), { maxLength: 3 })
      .map((parts) => Object.assign({}, ...parts))
      // TypeBox would apply it to arrays too.
      .map((schema) => ('unevaluatedProperties' in schema ? { ...schema, type: 'object' } : schema))
  );
}

/** Holds every path to TypeBox on the document as it was written. */
async function compare(bodies, times) {
  const totals = { valid: 0, compiled: 0 };
  const property = fc.asyncProperty(
    bodies,
    fc.array(fc.tuple(value, styles), { minLength: 12, maxLength: 12 }),
    async (body, items) => {
      const document = structuredClone({ ...body, $defs: { text: { type: 'string' } } });
      const schema = fromJSONSchema(document);
      const texts = items.map(([item, style]) => writeJson(item, style, { repeatKeys: true }));
      const values = texts.map((text) => JSON.parse(text));
      const results = await withCodegen(false, () => values.map((item) => plainResult(schema.safeParse(item))));
      expect(results.map((result) => result.issues?.length > 0 || result)).toEqual(
        values.map((item) => !Check(document, item) || { value: exactly(item) }),
      );
      expect(values.map((item) => plainResult(v.compile(schema).safeParse(item)))).toEqual(results);

      const open = (options) => v.streamLines(schema, texts.join('\n'), options);
      const { result, compiled } = await readAll(open);
      expect(result.outcomes).toEqual(results);
      const drained = await readAll(open, { drain: true });
      expect(drained.result.places).toEqual(result.places);
      totals.valid += result.stats.valid;
      totals.compiled += Math.min(compiled, drained.compiled);
    },
  );
  await fc.assert(property, runs(times));
  return totals;
}

test.each(Object.entries(COMMON))('%s lowers to the generated reader', async (_name, group) => {
  const { valid, compiled } = await compare(group(schemas(0, false)), 70);
  expect(valid).toBeGreaterThan(10);
  // Given back are items with a repeated key whose first value is wrong, and those that only a nested choice decides.
  expect(compiled).toBeGreaterThan(0.75 * valid);
});

test('any mix of keywords means what it means to TypeBox', async () => {
  const { valid, compiled } = await compare(schemas(2, true), 350);
  expect(compiled).toBeGreaterThan(valid / 2);
});
