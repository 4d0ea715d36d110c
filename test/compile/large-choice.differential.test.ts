import fc from 'fast-check';
import * as valibot from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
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
  [`spare${index}`]: { type: 'null' },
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

let calls = [];
const noted = (value) => calls.push(value) > 0;

/** The same options in a fluent library. `choose` makes the choice of them. */
function fluent(library, choose, note = (schema) => schema) {
  const inner = library.lazy(() => nested);
  const text = library.object({ text: library.string().optional() });
  const options = TAGS.map((tag, index) => {
    const option = library.object({
      kind: library.literal(tag),
      [`own${index}`]: library.number().int().optional(),
      [`spare${index}`]: library.string().default('none'),
      ...Object.fromEntries([...'abcdef'].map((key) => [key, text.optional()])),
      value: index % 3 === 0 ? library.string().regex(/^\S+$/) : note(library.number().min(0)),
      note: note(text).optional(),
      child: inner.optional(),
      list: library.array(inner).optional(),
    });
    return isStrict(index) ? option.strict() : option;
  });
  const choice = choose(options);
  // The issues of a plain union hold those of every option, which nesting would multiply.
  const nested = choice.options?.length > TAGS.length ? library.discriminatedUnion('kind', options) : choice;
  return choice;
}

function variant() {
  const { array, lazy, literal, number, object, optional, string } = valibot;
  const inner = lazy(() => choice);
  const options = TAGS.map((tag, index) =>
    object({
      kind: literal(tag),
      [`own${index}`]: optional(number()),
      [`spare${index}`]: optional(string()),
      value: index % 3 === 0 ? string() : number(),
      child: optional(inner),
      list: optional(array(inner)),
    }),
  );
  const choice = valibot.variant('kind', options);
  return choice;
}

const refined = (schema) => schema.refine(noted);

const SCHEMAS = {
  'v.discriminatedUnion': () => fluent(v, (options) => v.discriminatedUnion('kind', options)),
  'v.union, with other types': () => fluent(v, (options) => v.union([v.string(), ...options, v.array(v.null())])),
  'v, with a catch': () => fluent(v, (options) => v.discriminatedUnion('kind', options).catch('caught')),
  'v, beside another object': () =>
    fluent(v, (options) => v.union([v.discriminatedUnion('kind', options), v.object({ value: v.number() })])),
  'v, with callbacks': () =>
    fluent(v, (options) => v.union([v.discriminatedUnion('kind', options), refined(v.string())]), refined),
  'Zod, with callbacks': () => fluent(z, (options) => z.discriminatedUnion('kind', options), refined),
  'Zod, with a last resort': () =>
    fluent(z, (options) => z.union([z.discriminatedUnion('kind', options), z.unknown()])),
  Valibot: variant,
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

async function outcomeOf(codegen, open, drain) {
  calls = [];
  const { result, compiled } = await withCodegen(codegen, () => readAll(open, { drain }));
  return { result: { ...result, calls }, compiled };
}

const MODES = { closures: ['wasm'], 'generated code': [true, 20] };

describe.each(Object.entries(SCHEMAS))('a large choice (%s)', (_name, makeSchema) => {
  test.each(Object.entries(MODES))('is read by %s as by the interpreter', async (_mode, settings) => {
    const totals = { valid: 0, invalid: 0, compiled: 0 };
    let turn = 0;
    const items = fc.array(texts(2), { minLength: 30, maxLength: 30 });
    const property = fc.asyncProperty(items, chunkings, corruptions, async (lines, sizes, corruption) => {
      const schema = makeSchema();
      const codegen = settings[turn++ % settings.length];
      // In an array that spans lines, looking ahead for a tag must not count a line twice.
      const array = Buffer.from(`[${lines.join(',\n').replaceAll(',"list"', ',\n"list"')}]`);
      const bytes = Buffer.concat([Buffer.from(`${lines.join('\n')}\n`), corrupt(Buffer.from(lines[0]), corruption)]);
      const inputs = [
        (options) => v.streamLines(schema, inChunks(bytes, [...sizes, 1000]), options),
        (options) => v.stream(v.array(schema), inChunks(array, [...sizes, 1000]), options),
      ];
      for (const drain of [false, true]) {
        for (const open of inputs) {
          const expected = await outcomeOf(false, open, drain);
          // The first stream meets the options, and the second finds most of them ready.
          const first = await outcomeOf(codegen, open, drain);
          const second = await outcomeOf(codegen, open, drain);
          expect(first.result).toEqual(expected.result);
          expect(second.result).toEqual(expected.result);
          totals.valid += second.result.stats.valid;
          totals.invalid += second.result.stats.invalid;
          totals.compiled += second.compiled;
        }
      }
    });
    await fc.assert(property, runs(2));
    expect(totals.invalid).toBeGreaterThan(0);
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

test.each(['wasm', true])('the last of two tags decides, with codegen %s', async (codegen) => {
  const schema = SCHEMAS['v, with a catch']();
  const lines = ['"t1"', '"t1","kind":"t4"', '"x","kind":"t4"', '"t1","kind":"x"', '"x"', '7.0'].map(
    (tags) => `{"kind":${tags},"value":1}\n`,
  );
  const open = (options) => v.streamLines(schema, [...lines, ...lines], options);
  const expected = await outcomeOf(false, open, false);
  expect(expected.result.outcomes.filter(({ value }) => value === 'caught')).toHaveLength(6);
  for (const _ of ['meets the options', 'knows them']) {
    expect((await outcomeOf(codegen, open, false)).result).toEqual(expected.result);
  }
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
