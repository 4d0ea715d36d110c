import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { v } from '../../src/index.js';
import { anyJson, runs } from '../support/cases.js';
import { withCodegen } from '../support/outcomes.js';
import { styles, writeJson } from '../support/writing.js';

describe.each([true, false])('with codegen %s', (codegen) => {
  const read = (schema, text) =>
    withCodegen(codegen, async () => {
      const stream = v.streamLines(schema, text, { onError: 'collect' });
      const items = await stream.toArray();
      return { items, codes: stream.errors.map(({ error }) => error.issues[0].code), compiled: stream.stats.compiled };
    });

  test('a bigint is read exactly, whatever stands before it', async () => {
    const schema = v.object({ ids: v.array(v.bigint().min(-(10n ** 40n))), other: v.coerce.bigint() });
    const integers = fc.bigInt({ min: -(10n ** 30n), max: 10n ** 30n });
    const property = fc.asyncProperty(
      anyJson,
      styles,
      fc.array(integers),
      integers,
      async (noise, style, ids, other) => {
        const text = `{"\ufeffids":${writeJson(noise, style)},"other":1,"ids":[${ids}],"other":${other}}`;
        expect(await read(schema, text)).toEqual({ items: [{ ids, other }], codes: [], compiled: codegen ? 1 : 0 });
      },
    );
    await fc.assert(property, runs(150));
  });

  test('numberText() gives a number as it was written, wherever it stands', async () => {
    const text = v.numberText();
    const parts = [
      text,
      text.nullable(),
      v.union([v.string(), text]),
      text.catch(''),
      v.unknown().pipe(text),
      v.intersection(text, text),
      text.refine(() => true),
    ];
    const spellings = fc.oneof(
      fc.stringMatching(/^-?(0|[1-9]\d{0,25})(\.\d{1,25})?([eE][+-]?\d{1,3})?$/),
      fc.constantFrom('-0', '0.10', '7'),
    );
    const property = fc.asyncProperty(fc.constantFrom(...parts), fc.array(spellings), async (part, amounts) => {
      const schema = v.object({ amounts: v.array(part) });
      expect(await read(schema, `{"amounts":[1],"amounts":[${amounts}]}`)).toEqual({
        items: [{ amounts }],
        codes: [],
        compiled: codegen ? 1 : 0,
      });
      expect(v.compile(schema).parse({ amounts: amounts.map(Number) }).amounts).toEqual(
        amounts.map(Number).map(String),
      );
    });
    await fc.assert(property, runs(100));
    expect(await read(v.object({ a: text }), '{"a":"1"}\n{}\n{"a":1.0}')).toMatchObject({
      items: [{ a: '1.0' }],
      codes: ['invalid_type', 'invalid_type'],
    });
    expect(await withCodegen(codegen, () => v.streamEvents(text, 'data: 1.50\ndata\n\n').toArray())).toEqual(['1.50']);
  });

  test('a number with a fraction or an exponent is no bigint, but can be coerced as in safeParse', async () => {
    expect(await read(v.bigint(), '1.0\n1e3\n"1"\n-0')).toMatchObject({
      items: [0n],
      codes: Array(3).fill('invalid_type'),
    });
    expect(await read(v.coerce.bigint(), '1.0\n1e3\n"1"\n1.5')).toMatchObject({
      items: [1n, 1000n, 1n],
      codes: ['invalid_type'],
    });
  });

  test('int() refuses an integer that was rounded, and passes one that was not', async () => {
    const text = '9007199254740991\n9007199254740992\n9007199254740993\n-9007199254740993.0\n1e21\n1e23';
    expect(await read(v.number().int(), text)).toMatchObject({
      items: [2 ** 53 - 1, 2 ** 53, 1e21],
      codes: Array(3).fill('unsafe_integer'),
    });
  });

  test.each([
    ['a union', v.union([v.number().int(), v.bigint()]), 9007199254740993n],
    ['a catch', v.number().int().catch(-1), -1],
    ['a pipe', v.unknown().pipe(v.bigint()), 9007199254740993n],
    ['a preprocess', v.preprocess((value) => value, v.bigint()), 9007199254740993n],
    ['an async preprocess', v.preprocess(async (value) => value, v.bigint()), 9007199254740993n],
    [
      'a transform that changes the number',
      v
        .number()
        .transform(() => 7)
        .pipe(v.coerce.bigint()),
      7n,
    ],
  ])('digits behind %s', async (_name, id, expected) => {
    const { items } = await read(v.object({ id }), '{"id":9007199254740993}\n{"id":9007199254740993}');
    expect(items).toEqual([{ id: expected }, { id: expected }]);
  });

  test('every number is the one that JSON.parse makes', async () => {
    const spellings = fc.stringMatching(/^-?(0|[1-9]\d{0,21})(\.\d{1,26})?([eE][+-]?\d{1,3})?$/);
    const doubles = fc.double({ noNaN: true, noDefaultInfinity: true }).map(String);
    const property = fc.asyncProperty(
      fc.array(fc.oneof(spellings, doubles), { minLength: 50, maxLength: 50 }),
      async (numbers) => {
        expect((await read(v.number(), numbers.join('\n'))).items).toEqual(numbers.map(Number));
      },
    );
    await fc.assert(property, runs(100));
  });
});
