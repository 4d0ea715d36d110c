import { expect, test } from 'vitest';
import { allSteps, createValchecker, min, null_, string } from '../../src/dialects/steps/index.js';

const v = createValchecker({ steps: allSteps });
const boom = () => {
  throw new Error('boom');
};
const tree = v.object({ kids: v.array(v.generic(() => tree)) });

// A chain, an input with its output, and an input with its issue's code.
test.each([
  [v.string(), 'a', 'a', 1, 'string:expected_string'],
  [v.number(), 1, 1, Number.POSITIVE_INFINITY, 'number:expected_number'],
  [v.looseNumber().min(2), ' 2', 2, '', 'looseNumber:expected_number'],
  [v.boolean(), true, true, 1, 'boolean:expected_boolean'],
  [v.bigint().max(2n), 2n, 2n, 3n, 'max:expected_max'],
  [v.symbol(), Symbol.iterator, Symbol.iterator, 's', 'symbol:expected_symbol'],
  [v.literal(1), 1, 1, 2, 'literal:expected_literal'],
  [v.unknown().any().as().null(), null, null, undefined, 'null:expected_null'],
  [v.object({ a: [v.never()] }), {}, {}, { a: 1 }, 'never:expected_never'],
  [v.undefined(), undefined, undefined, null, 'undefined:expected_undefined'],
  [v.object({ a: v.number() }), { a: 1, b: 2 }, { a: 1, b: 2 }, [], 'object:expected_object'],
  [v.looseObject({}), { b: 2 }, { b: 2 }, null, 'looseObject:expected_object'],
  [v.strictObject({ a: [v.number()] }), {}, {}, { b: 2 }, 'strictObject:unexpected_keys'],
  [v.array(v.number()).min(1), [1], [1], [], 'min:expected_min'],
  [v.array(v.any()).empty(), [], [], 'a', 'array:expected_array'],
  [
    v.intersection([v.object({ a: v.number() }), v.object({ b: v.string() })]),
    { a: 1, b: '' },
    { a: 1, b: '' },
    { a: 1 },
    'string:expected_string',
  ],
  [v.instance(Map), new Map(), new Map(), {}, 'instance:expected_instance'],
  [v.number().integer().min(9), 9, 9, 1.5, 'integer:expected_integer'],
  [v.string().empty(), '', '', 'a', 'empty:expected_empty'],
  [v.string().startsWith('a').endsWith('z'), 'az', 'az', 'b', 'startsWith:expected_starts_with'],
  [v.string().toTrimmed().endsWith('z'), ' z ', 'z', 'a', 'endsWith:expected_ends_with'],
  [v.string().toTrimmedStart().toUppercase().max(2), ' a ', 'A ', 'abc', 'max:expected_max'],
  [v.any().toTrimmedEnd().toLowercase(), ' A ', ' a', 1, 'toTrimmedEnd:failed'],
  [v.number().toString().toLength().min(2), 10, 2, 1, 'min:expected_min'],
  [
    v.string().toSplitted(',').toFiltered(Boolean).toSorted().toSliced(0, 2),
    'c,,b,a',
    ['a', 'b'],
    1,
    'string:expected_string',
  ],
  [
    v.array(v.number()).toSorted((a, b) => (a === 0 || b === 0 ? boom() : b - a)),
    [1, 10, 2],
    [10, 2, 1],
    [0, 1],
    'toSorted:failed',
  ],
  [v.string().parseJSON().use(v.array(v.null())), '[null]', [null], '[', 'parseJSON:invalid_json'],
  [v.string().json(), '1', '1', 'x', 'json:invalid_json'],
  [v.any().stringifyJSON(), { a: 1 }, '{"a":1}', 1n, 'stringifyJSON:unserializable'],
  [v.number().transform((n) => (n ? 1 / n : boom())), 2, 0.5, 0, 'transform:failed'],
  [v.any().check((value) => (value === 1 ? undefined : false)), 1, 1, 2, 'check:failed'],
  [
    v
      .number()
      .fallback((issues) => (issues[0].payload.value === 'x' ? issues[0].code.length : boom()))
      .min(5),
    'x',
    22,
    'y',
    'fallback:failed',
  ],
  [tree, { kids: [{ kids: [] }] }, { kids: [{ kids: [] }] }, { kids: [1] }, 'object:expected_object'],
])('chain %#', (chain, good, value, bad, code) => {
  expect(chain.execute(good)).toEqual({ value });
  expect(chain.execute(bad).issues.map((issue) => issue.code)).toEqual([code]);
});

test('an issue has its path, message and payload', () => {
  const schema = v.object({
    list: v.array(
      v
        .string('Text please')
        .min(2, 'Short')
        .check((text) => text !== 'no' || 'Not that')
        .check((text) => text !== 'bad' || boom()),
    ),
  });
  expect(schema.execute({ list: [1, 'a', 'no', 'bad'] }).issues).toMatchObject([
    { code: 'string:expected_string', message: 'Text please', path: ['list', 0], payload: { value: 1 } },
    { code: 'min:expected_min', message: 'Short', payload: { value: 'a', minimum: 2 } },
    { code: 'check:failed', message: 'Not that' },
    { code: 'check:failed', message: 'boom', payload: { error: new Error('boom') } },
  ]);
});

test("a union gives its first success, or every option's issues", () => {
  const schema = v.union([v.looseNumber(), v.string()]);
  expect([schema.execute('1'), schema.execute(null).issues.length]).toEqual([{ value: 1 }, 2]);
});

test('the result is a promise only if a step was async', async () => {
  const schema = v
    .string()
    .check(async (text) => text !== 'x' || boom())
    .transform(async (text) => text.length);
  expect(schema.execute(1)).toHaveProperty('issues');
  await expect(schema.execute('ab')).resolves.toEqual({ value: 2 });
  await expect(schema.execute('x')).resolves.toMatchObject({ issues: [{ message: 'boom' }] });
  await expect(schema.fallback(async () => 0).execute('x')).resolves.toEqual({ value: 0 });
  await expect(v.string().toAsync().execute(1)).resolves.toHaveProperty('issues');
});

test('an instance offers only the steps that it was given', () => {
  const small = createValchecker({ steps: [string, min, null_] });
  expect([allSteps.length, small.number, small.string().max, small.null().execute(null)]).toEqual([
    46,
    undefined,
    undefined,
    { value: null },
  ]);
  expect(() => createValchecker({ steps: ['string'] })).toThrow(/allSteps/);
});
