import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { v } from '../../src/index.js';
import { fromJSONSchema } from '../../src/json-schema/index.js';
import { runs } from '../support/cases.js';
import { plainResult, readAll, withCodegen } from '../support/outcomes.js';

/** The interpreter's verdicts and first messages on JSON texts, once every other path has agreed. */
async function judge(schema, texts) {
  const values = texts.map((text) => JSON.parse(text));
  const results = await withCodegen(false, () => values.map((value) => plainResult(schema.safeParse(value))));
  expect(values.map((value) => plainResult(v.compile(schema).safeParse(value)))).toEqual(results);
  const open = (options) => v.streamLines(schema, texts.join('\n'), options);
  const { result, compiled } = await readAll(open);
  expect(result.outcomes).toEqual(results);
  expect((await readAll(open, { drain: true })).result.places).toEqual(result.places);
  return { verdicts: results.map(({ issues }) => !issues), message: results[0].issues?.[0].message, compiled };
}

describe('patterns', () => {
  test.each([
    ['^[\\p{L}\\_]+$', 'é_c', '{}'],
    ['^\\@.\\-\\ \\é$', '@🙂- é', '@ab- é'],
    ['^[a\\-z\\:]$', '-', 'b'],
    ['\\A\\d+\\z', '12', 'A1z'],
    ['\\Aa\\z', 'a', 'a\n'],
    ['^\\\\A\\_$', '\\A_', '_'],
    ['^[\\w-.\\p{Lu}]+$', 'a-.É', '{'],
    ['^[+-\\d]$', '-', ','],
    ['^{\\p{L}{2}}]$', '{éa}]', '{é}]'],
    ['^a{1\\,2}$', 'a{1,2}', 'a'],
    ['^[\\1-\\7]\\040\\101\\u{1F642}$', '\x02 A🙂', '2 A🙂'],
    ['^(a)(?<b>b)\\1\\k<b>\\_$', 'abab_', 'ab1b_'],
    ['^(?=.*(\\d)){1,}\\p{L}', 'é1', 'éa'],
  ])('%s takes %j and not %j, wherever it stands', async (pattern, good, bad) => {
    const strings = [good, bad].map((text) => JSON.stringify(text));
    expect(await judge(fromJSONSchema({ pattern }), strings)).toMatchObject({ verdicts: [true, false], compiled: 1 });
    for (const document of [
      { propertyNames: { pattern } },
      { patternProperties: { [pattern]: true }, additionalProperties: false },
      { patternProperties: { [pattern]: true }, unevaluatedProperties: false },
    ]) {
      const objects = strings.map((key) => `{${key}:1}`);
      expect((await judge(fromJSONSchema(document), objects)).verdicts).toEqual([true, false]);
    }
  });

  test.each([
    ['a\\Z', '\\Z'],
    ['\\h+', '\\h'],
    ['\\Qa.b\\E', '\\Q'],
    ['[\\A]', '\\A'],
    ['\\pL', '\\p'],
    ['\\p{IsLatin}', '\\p{IsLatin}'],
    ['\\x{41}', '\\x{41}'],
    ['[[:alpha:]_]', '[:alpha:]'],
    ['[a-z&&[^b]]', '&&['],
    ['[^]a]', '[^]'],
    ['a{,3}', '{,3}'],
  ])('%s is refused for its %s', (pattern, part) => {
    for (const a of [{ pattern }, { patternProperties: { [pattern]: true } }])
      expect(() => fromJSONSchema({ properties: { a } })).toThrow(`#/properties/a: ${part} has no sure meaning`);
  });

  test.each(['a\\', '[a\\_', '\\_)', '(a)\\2'])('%s is malformed', (pattern) => {
    expect(() => fromJSONSchema({ pattern })).toThrow(/Malformed.*Invalid regular expression/);
  });

  test('a message has the pattern as it was written', async () => {
    expect((await judge(fromJSONSchema({ pattern: '\\Aa\\_' }), ['"b"'])).message).toBe('String must match /\\Aa\\_/');
  });
});

describe('multipleOf', () => {
  const both = (step) => [fromJSONSchema({ multipleOf: step }), v.number().multipleOf(step)];

  test.each([
    [1, '1e21', '1.00000000001'],
    [1, '-0', '1e-11'],
    [1, '1000000000000001', '1000000000000000.5'],
    [1e-10, '3e-10', '1.5e-10'],
    [1e-30, '7e-30', '7.5e-30'],
    [0.01, '-1234567.89', '1234567.895'],
    [3, '3e22', '1e22'],
    [10, '1e23', '9007199254740991'],
    [1024, '1152921504606846976', '1025'],
    [1e21, '3e21', '1'],
    [0.5, '1e308', '1e999'],
  ])('%d divides %s and not %s', async (step, good, bad) => {
    for (const schema of both(step))
      expect(await judge(schema, [good, bad])).toMatchObject({ verdicts: [true, false], compiled: 1 });
  });

  test('JSON Schema forgives the last place, and v, like Zod 3, does not', () => {
    expect(both(0.1).map((schema) => schema.safeParse(0.1 + 0.2).success)).toEqual([true, false]);
  });

  test('at any scale, it is the verdict on the digits', async () => {
    const property = fc.asyncProperty(
      fc.integer({ min: 2, max: 9999 }),
      fc.integer({ min: -99_999_999, max: 99_999_999 }),
      fc.integer({ min: -40, max: 3 }),
      async (digits, times, exponent) => {
        const texts = [0, 1, 0.5].map((more) => `${digits * times + more}e${exponent}`);
        for (const schema of both(Number(`${digits}e${exponent}`)))
          expect(await judge(schema, texts)).toMatchObject({ verdicts: [true, false, false], compiled: 1 });
      },
    );
    await fc.assert(property, runs(100));
  });
});

describe('1e999', () => {
  test.each([
    [{ maximum: 5 }, [false, true]],
    [{ exclusiveMaximum: 5 }, [false, true]],
    [{ minimum: 5 }, [true, false]],
    [{ exclusiveMinimum: 5 }, [true, false]],
    [{ not: { minimum: 5 } }, [false, true]],
    [{ not: { type: 'string' } }, [true, true]],
    [{ oneOf: [{ type: 'string' }, { anyOf: [{ type: 'number' }, { minimum: 5 }] }] }, [true, false]],
  ])('and its negative under %j', async (document, verdicts) => {
    expect((await judge(fromJSONSchema(document), ['1e999', '-1e999'])).verdicts).toEqual(verdicts);
  });

  test.each([
    [{ type: 'number' }, '1e999'],
    [{ type: 'integer' }, '-1e999'],
    [{ type: ['null', 'number'], minimum: 0 }, '1e999'],
    [{ anyOf: [{ type: 'null' }, { type: 'number' }] }, '1e999'],
    [{ multipleOf: 2 }, '1e999'],
    [{ not: { type: 'number' } }, '1e999'],
    [{ not: { items: { multipleOf: 2 } } }, '[1e999]'],
    [{ if: { type: 'number' }, else: true }, '1e999'],
    [{ oneOf: [{ type: 'number' }, { minimum: 0 }] }, '1e999'],
    [{ contains: { type: 'number' }, maxContains: 1 }, '[1e999,1]'],
  ])('%j says that %s is too large', async (document, text) => {
    expect((await judge(fromJSONSchema(document), [text])).message).toMatch(/too large/);
  });

  test('a verdict that is remembered stays a doubt', async () => {
    const numbers = { $ref: '#/$defs/numbers' };
    const document = { $defs: { numbers: { items: { type: 'number' } } }, anyOf: [numbers, { not: numbers }] };
    expect((await judge(fromJSONSchema(document), [`[${'1,'.repeat(50)}1e999]`])).verdicts).toEqual([false]);
  });
});
