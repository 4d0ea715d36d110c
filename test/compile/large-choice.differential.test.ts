import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { v } from '../../src/index.js';
import { fromJSONSchema } from '../../src/json-schema/index.js';
import { runs } from '../support/cases.js';
import { readAll, withCodegen } from '../support/outcomes.js';
import { chunkings, corrupt, corruptions, inChunks, styles, writeJson } from '../support/writing.js';

const TAGS = [...Array.from({ length: 36 }, (_, index) => `t${index}`), 'é', '', 'a"b', 7, '7', true, null];
const isStrict = (index) => index % 2 === 0;
const CHOICE = { $ref: '#/$defs/choice' };

// Options give the same keys other types, so that reading an object as the wrong one shows.
const propertiesOf = (index) => ({
  [`own${index}`]: { type: 'integer' },
  value: index % 3 === 0 ? { type: 'string', pattern: '^\\S+$' } : { type: 'number', minimum: 0 },
  note: { $ref: '#/$defs/note' },
  child: CHOICE,
  list: { type: 'array', items: CHOICE },
});
const optionOf = (tag, index) => ({
  properties: { kind: { const: tag }, ...propertiesOf(index) },
  required: ['kind', 'value'],
  additionalProperties: !isStrict(index),
});
const NOTE = { properties: { text: { type: 'string' }, note: { $ref: '#/$defs/note' } }, additionalProperties: false };
const documentOf = (choice, more) => fromJSONSchema({ ...CHOICE, $defs: { choice, note: NOTE, ...more } });

const SCHEMAS = {
  oneOf: () => documentOf({ oneOf: TAGS.map(optionOf) }),
  'anyOf with other types and keywords': () =>
    documentOf({
      required: ['kind'],
      properties: { note: { required: ['text'] } },
      anyOf: [
        ...TAGS.map((tag, index) => ({ ...optionOf(tag, index), type: 'object', required: ['value'] })),
        { type: 'string' },
        { type: 'array', items: CHOICE },
      ],
    }),
  'a discriminator': () =>
    documentOf(
      { discriminator: { propertyName: 'kind' }, oneOf: TAGS.map((_, index) => ({ $ref: `#/$defs/o${index}` })) },
      Object.fromEntries(TAGS.map((tag, index) => [`o${index}`, optionOf(tag, index)])),
    ),
};

const mostly = (usual, ...rare) =>
  fc.oneof({ arbitrary: usual, weight: 30 }, { arbitrary: fc.constantFrom(...rare), weight: 1 });
const sometimes = (part) => fc.oneof({ arbitrary: fc.constant(undefined), weight: 2 }, { arbitrary: part, weight: 1 });

/** The text of an item, whose tag may stand anywhere, twice or not at all. */
function texts(depth) {
  const inner = depth > 0 ? texts(depth - 1) : undefined;
  const parts = fc.record({
    index: fc.oneof(fc.nat(3), fc.nat(TAGS.length - 1)),
    tags: mostly(
      fc.constant(['own']),
      [],
      ['own', 'own'],
      ['own', 't0'],
      ['t3', 'own'],
      ['x', 'own'],
      [{}, 'own'],
      ['x'],
    ),
    fault: mostly(fc.constant({}), { value: 'a b' }, { value: -1 }, { value: undefined }, { own1: 'x' }, { note: 1 }),
    note: fc.constantFrom(undefined, { text: 'é\n' }, { note: { text: '' }, text: 'a' }),
    child: inner ? sometimes(mostly(inner, '"text"', 'null', '[]', '{}')) : fc.constant(undefined),
    list: inner ? sometimes(fc.array(inner, { maxLength: 2 })) : fc.constant(undefined),
    places: fc.array(fc.nat(6), { minLength: 2, maxLength: 2 }),
    style: styles,
  });
  return parts.map(({ index, tags, fault, note, child, list, places, style }) => {
    const member = (key, value) => writeJson({ [key]: value }, style).slice(1, -1);
    const own = { [`own${index}`]: index, value: index % 3 === 0 ? 'word' : 1.5, note, ...fault };
    const members = Object.entries(own).flatMap(([key, value]) => (value === undefined ? [] : [member(key, value)]));
    if (child) members.unshift(`"child":${child}`);
    if (list) members.push(`"list":[${list}]`);
    let at = 0;
    for (const [turn, tag] of tags.entries()) {
      at += places[turn];
      members.splice(at++, 0, member('kind', tag === 'own' ? TAGS[index] : tag));
    }
    return `{${members}}`;
  });
}

const MODES = { closures: 'wasm', 'generated code': true, 'code that is generated on the way': 20 };

describe.each(Object.entries(SCHEMAS))('a large choice by %s', (_name, makeSchema) => {
  test.each(Object.entries(MODES))('is read by %s as by the interpreter', async (_mode, codegen) => {
    const totals = { valid: 0, invalid: 0, compiled: 0 };
    const items = fc.array(texts(2), { minLength: 30, maxLength: 30 });
    const property = fc.asyncProperty(items, chunkings, corruptions, async (lines, sizes, corruption) => {
      const schema = makeSchema();
      // In an array that spans lines, looking ahead for a tag must not count a line twice.
      const array = Buffer.from(`[${lines.join(',\n').replaceAll(',"list"', ',\n"list"')}]`);
      const bytes = Buffer.concat([Buffer.from(`${lines.join('\n')}\n`), corrupt(Buffer.from(lines[0]), corruption)]);
      const inputs = [
        (options) => v.streamLines(schema, inChunks(bytes, [...sizes, 1000]), options),
        (options) => v.stream(v.array(schema), inChunks(array, [...sizes, 1000]), options),
      ];
      for (const drain of [false, true]) {
        for (const open of inputs) {
          const expected = await withCodegen(false, () => readAll(open, { drain }));
          // The first stream meets the options, and the second finds most of them ready.
          const first = await withCodegen(codegen, () => readAll(open, { drain }));
          const second = await withCodegen(codegen, () => readAll(open, { drain }));
          expect(first.result).toEqual(expected.result);
          expect(second.result).toEqual(expected.result);
          totals.valid += second.result.stats.valid;
          totals.invalid += second.result.stats.invalid;
          totals.compiled += second.compiled;
        }
      }
    });
    await fc.assert(property, runs(4));
    expect(totals.invalid).toBeGreaterThan(10);
    expect(totals.compiled).toBeGreaterThan(0.75 * totals.valid);
  });
});

test('a fault in an option that no item has is reported when the schema is loaded', () => {
  const withLast = (last) => () => documentOf({ oneOf: [...TAGS.map(optionOf), { ...optionOf('z', 0), ...last }] });
  const place = `#/$defs/choice/oneOf/${TAGS.length}`;
  expect(withLast({ items: { $ref: '#/$defs/none' } })).toThrow(`"#/$defs/none" at ${place}/items`);
  expect(withLast({ items: { pattern: '(' } })).toThrow(`Malformed JSON Schema at ${place}/items`);
  expect(withLast({ items: { $ref: '#/$defs/note', description: 1 } })).toThrow(`${place}/items/description`);
  expect(withLast({ minItems: 'one' })).toThrow(`${place}/minItems`);
  expect(withLast({ allOf: [CHOICE] })).toThrow('refers to itself');
});

test('tags that come after their nested choices are found at any depth', async () => {
  const nested = (depth) => `{${depth > 0 ? `"child":${nested(depth - 1)},` : ''}"value":1,"kind":"t1"}`;
  const lines = [0, 5, 14, 15, 16, 100].map((depth) => `${nested(depth)}\n`);
  const schema = SCHEMAS.oneOf();
  const open = (options) => v.streamLines(schema, lines, options);
  await readAll(open);
  const { result, compiled } = await readAll(open);
  expect(result.stats.valid).toBe(lines.length);
  // The last two would be passed over too often.
  expect(compiled).toBe(lines.length - 2);
});
