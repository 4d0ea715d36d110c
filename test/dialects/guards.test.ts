import { expect, test } from 'vitest';
import { v, validate, vality } from '../../src/dialects/guards/index.js';

const [EARLY, LATE] = [new Date(1000), new Date(2 ** 45)];

test.each([
  [v.string, 5, '5'],
  [v.string({ minLength: 1, maxLength: 1, match: /a/ }), 'a', 'a'],
  [v.number({ min: 1, max: 1.5 }), '1.5kg', 1.5],
  [v.number({ unsafe: true, integer: true }), 2 ** 60, 2 ** 60],
  [[v.boolean], ['1', 1, 'true', '0', 0, 'false'], [true, true, true, false, false, false]],
  [v.date({ past: true, min: EARLY }), EARLY.toISOString(), EARLY],
  [v.date({ future: true, max: LATE }), LATE, LATE],
  [v.any, null, null],
  [v.literal(5)({ default: true }), undefined, 5],
  [{ n: v.number({ default: -1 }), 'm?': v.number({ default: 2 }) }, {}, { n: -1, m: 2 }],
  [v.array(v.number)({ preprocess: JSON.parse }), '["1",2]', [1, 2]],
  [v.tuple(v.number, 'x'), ['1', 'x'], [1, 'x']],
  [v.object({ a: 1, 'b?': null, c: v.optional(v.string) }), { a: 1, extra: 0 }, { a: 1 }],
  [v.dict(v.string({ maxLength: 1 }), v.boolean), { a: 1 }, { a: true }],
  [v.enum('a', v.number), '2', 2],
  [[['a', 'b']], ['b', 'a'], ['b', 'a']],
  [v.and({ a: v.number }, { b: v.string }), { a: '1', b: 2 }, { a: 1, b: '2' }],
])('valid %#', (schema, input, data) => expect(validate(schema, input)).toEqual({ valid: true, data, errors: [] }));

test.each([
  [v.string, true, 'string.base'],
  [v.string({ minLength: 2 }), 1, 'string.options.minLength'],
  [v.string({ maxLength: 0 }), 'a', 'string.options.maxLength'],
  [v.string({ match: /a/ }), 'b', 'string.options.match'],
  [v.number, 'x', 'number.base'],
  [v.number, 2 ** 53, 'number.options.unsafe'],
  [v.number({ max: 0 }), 1, 'number.options.max'],
  [v.number({ integer: true }), 1.5, 'number.options.integer'],
  [v.number({ validate: (n) => n % 3 === 0 }), 5, 'number.custom'],
  [v.boolean, 'yes', 'boolean.base'],
  [v.date, 'never', 'date.base'],
  [v.date({ past: true }), LATE, 'date.options.past'],
  [v.date({ future: true }), EARLY, 'date.options.future'],
  [v.date({ min: LATE }), EARLY, 'date.options.min'],
  [v.any, undefined, 'any.base'],
  [5, '5', 'literal.base'],
  [v.literal(5)({ default: false }), undefined, 'literal.base'],
  [v.array(v.any)({ minLength: 1 }), [], 'array.options.minLength'],
  [[v.any], {}, 'array.base'],
  [v.tuple(1), [], 'tuple.base'],
  [{}, [], 'object.base'],
  [v.dict(v.string, v.any), 1, 'dict.base'],
  [['a', 'b'], 'c', 'enum.base'],
  [[1, null], 2, 'enum.base'],
])('invalid %#', (schema, input, key) => {
  expect(validate(schema, input)).toMatchObject({
    valid: false,
    data: undefined,
    errors: [{ message: `vality.${key}` }],
  });
});

test('an error has its path, its options and its value; bail keeps the first', () => {
  const schema = { list: [vality.number({ min: 3 })] };
  const error = { message: 'vality.number.options.min', path: ['list', 0], options: { min: 3 }, value: 1 };
  expect(validate(schema, { list: [1, 2] }).errors).toEqual([error, { ...error, path: ['list', 1], value: 2 }]);
  expect(validate(schema, { list: [1, 2] }, { bail: true }).errors).toEqual([error]);
});

test('strict turns casting off, at every depth', () => {
  const schema = v.object({ a: [v.number], b: v.optional(v.string), c: v.boolean, d: v.date });
  const input = { a: ['1'], b: 1, c: 1, d: '2020-01-01' };
  expect([validate(schema, input).valid, validate(schema, input, { strict: true }).errors.length]).toEqual([true, 4]);
});

test('the order is preprocess, default, cast, checks, validate, transform', () => {
  const calls = [];
  const noting = (name, result) => (value) => calls.push([name, value]) && result(value);
  const guard = v.number({
    preprocess: noting('preprocess', (x) => x || undefined),
    default: '7',
    max: 9,
    validate: noting('validate', Boolean),
    transform: noting('transform', String),
  });
  expect([validate(guard, '').data, validate(guard, 10).valid]).toEqual(['7', false]);
  expect(calls).toEqual([
    ['preprocess', ''],
    ['validate', 7],
    ['transform', 7],
    ['preprocess', 10],
  ]);
});

test('misuse is named', () => {
  expect(() => v.string({ min: 1 })).toThrow(/Unknown option "min".*minLength/);
  expect(() => validate(v.array, [])).toThrow(/has to be called/);
});
