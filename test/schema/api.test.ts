import { afterEach, describe, expect, test } from 'vitest';
import { z } from 'zod/v3';
import defaultExport, {
  getErrorMap,
  init,
  isInitialized,
  resetErrorMap,
  setErrorMap,
  ValError,
  ValIssueCode,
  v,
} from '../../src/index.js';
import { plainResult } from '../support/outcomes.js';

const user = (s) =>
  s.object({
    id: s.number(),
    name: s.string().optional(),
    home: s.object({
      tags: s.array(s.object({ a: s.string() })).min(1),
      pair: s.tuple([s.object({ b: s.null() })]).nullable(),
    }),
  });
const USERS = [
  {},
  { id: 1, extra: 1 },
  { id: 'x', name: 'n', home: {} },
  { id: 1, name: 'n', home: { tags: [{}], pair: [{}] } },
  { id: 1, home: { tags: [{ a: '' }], pair: null }, extra: 'e' },
];
const INPUTS = [undefined, null, '', 'abc', 3, 1.5, [], ['a', 1], ...USERS];

describe('the same schema in Zod 3 gives the same results', () => {
  test.each([
    (s) => user(s).pick({ name: true, id: true }),
    (s) => user(s).strict().omit({ home: true }),
    (s) => user(s).partial(),
    (s) => user(s).partial({ home: true }).required({ name: true }),
    (s) => user(s).deepPartial(),
    (s) => user(s).required(),
    (s) => user(s).extend({ id: s.string(), more: s.number().default(1) }),
    (s) =>
      user(s)
        .strict()
        .merge(s.object({ home: s.any() }).passthrough()),
    (s) => user(s).setKey('home', s.unknown()).catchall(s.string()).strict(),
    (s) => user(s).passthrough().catchall(s.never()),
    (s) => user(s).passthrough().strip().shape.home,
    (s) => user(s).keyof(),
    (s) => s.strictObject({ id: s.number() }),
    (s) => s.object({ id: s.number() }, { required_error: 'gone' }).strict('too much'),
    (s) => s.string({ required_error: 'needed', invalid_type_error: 'text please' }).min(1, { message: 'short' }),
    (s) => s.string({ message: 'one for all' }).email(),
    (s) => s.enum(['a', 'abc', 'z'], { message: 'pick one' }).exclude(['abc']),
    (s) => s.enum(['a', 'abc', 'z']).extract(['abc']),
    (s) =>
      s
        .number({
          errorMap: (issue, { data, defaultError }) => ({ message: `${issue.code} ${typeof data} ${defaultError}` }),
        })
        .int(),
    (s) => s.string({ errorMap: () => ({ message: 'mine' }) }).or(s.number()),
    (s) => s.number().negative('a').lt(2, 'b').step(2, 'c').nonpositive(),
    (s) => s.array(s.string()).max(1).length(1).min(3).nonempty('empty'),
    (s) => s.string().nullish().unwrap().unwrap(),
    (s) => s.string().default('x').removeDefault().brand().array().element,
    (s) => s.object({ id: s.number() }).and(s.object({ id: s.number().transform((id) => id + 1) })),
    (s) => s.any().refine(Array.isArray, (value) => ({ message: typeof value, path: ['p'], params: { q: 1 } })),
    (s) =>
      s
        .any()
        .transform((value, { addIssue }) =>
          value
            ? value
            : (addIssue({ code: s.ZodIssueCode.too_small, minimum: 1, type: 'number', inclusive: false }) ?? s.NEVER),
        ),
    (s) =>
      s.preprocess(
        (value, context) => (value === null ? context.addIssue({ code: 'custom', fatal: true }) : String(value)),
        s.string().length(3),
      ),
    (s) => s.custom((value) => typeof value === 'string', 'not text').refine((value) => value.length > 0),
    (s) => s.optional(s.nullable(s.string({ coerce: true }).nonempty())),
    (s) =>
      s.discriminatedUnion('name', [
        s.object({ name: s.literal('n') }),
        s.object({ name: s.undefined(), id: s.number() }),
      ]),
  ])('%s', (make) => {
    const [ours, theirs] = [make(v), make(z)];
    for (const input of INPUTS) {
      const [got, expected] = [ours.safeParse(input, { path: ['root'] }), theirs.safeParse(input, { path: ['root'] })];
      expect(plainResult(got)).toEqual(plainResult(expected));
      expect(got.error?.format()).toEqual(expected.error?.format());
      expect(got.error?.flatten(({ code }) => code)).toEqual(expected.error?.flatten(({ code }) => code));
    }
  });

  test.each([
    (s) => s.string().describe('d').optional().default('x').description,
    (s) => [s.enum(['a', 'b']).options, s.enum(['a', 'b']).enum, s.enum(['a']).Enum, s.literal(1).value],
    (s) => [
      s.string().optional().isOptional(),
      s.string().isNullable(),
      s.string().min(1).min(3).minLength,
      s.string().maxLength,
    ],
    (s) => [
      s.number().int().isInt,
      s.number().gt(1).max(5).max(9).maxValue,
      s.bigint().positive().minValue,
      s.date().min(new Date(1)).minDate,
    ],
    (s) => [
      s.union([s.string(), s.number()]).options.length,
      s.record(s.number()).valueSchema.parse(1),
      s.lazy(s.string).schema.parse(''),
    ],
    (s) => ['a', 'b'].map(s.string().parse),
    (s) => Object.isFrozen(s.object({}).readonly().parse({})),
  ])('%s', (read) => expect(read(v)).toEqual(read(z)));
});

describe('ValError', () => {
  const { error } = v
    .object({ a: v.object({ b: v.string() }), 'c\u001b': v.array(v.number()) })
    .safeParse({ a: {}, 'c\u001b': ['x'] });

  test('names each place in its message, without control characters', () => {
    expect(error).toBeInstanceOf(Error);
    expect(String(error)).toBe('ValError: a.b: Required\n["c\\u001b"][0]: Expected number, received string');
  });

  test('finds issues by path', () => {
    expect(error.firstError).toBe(error.issues[0]);
    expect([error.hasErrorAt(['a', 'b']), error.hasErrorAt(['a'])]).toEqual([true, false]);
    expect(error.errorsAt(['c\u001b', 0])).toEqual([error.issues[1]]);
  });

  test('grows into a new error', () => {
    const issue = { code: ValIssueCode.custom, path: [], message: 'more' };
    expect(error.addIssue(issue).addIssues([issue]).issues).toHaveLength(4);
    expect(error.issues).toHaveLength(2);
    expect(ValError.fromValIssues([issue]).flatten()).toEqual({ formErrors: ['more'], fieldErrors: {} });
    expect([error, new Error(), null].map(ValError.isValError)).toEqual([true, false, false]);
  });

  test('treats __proto__ in a path as a key', () => {
    const failed = v.record(v.number()).safeParse(JSON.parse('{"__proto__":"x","constructor":"y"}')).error;
    expect(Object.keys(failed.format())).toEqual(['_errors', '__proto__', 'constructor']);
    expect(Object.keys(failed.flatten().fieldErrors)).toEqual(['__proto__', 'constructor']);
  });
});

describe('error maps', () => {
  afterEach(resetErrorMap);

  test('the global map, the schema and the call each refine the message, as a string or an object', () => {
    const global = (_issue, { defaultError }) => `${defaultError} global`;
    setErrorMap(global);
    const schema = v
      .string({ errorMap: (_issue, { defaultError }) => ({ message: `${defaultError} schema` }) })
      .min(2, 'own');
    const errorMap = (_issue, { defaultError }) => `${defaultError} call`;
    expect(schema.safeParse(undefined, { errorMap }).error.issues[0].message).toBe('Required global schema call');
    expect(schema.safeParse('a', { errorMap }).error.issues[0].message).toBe('own');
    expect(getErrorMap()).toBe(global);
    resetErrorMap();
    expect([getErrorMap(), schema.safeParse(undefined).error.issues[0].message]).toEqual([
      undefined,
      'Required schema',
    ]);
  });
});

describe('async', () => {
  test('a promise in a sync parse names the right call', () => {
    expect(() =>
      v
        .string()
        .refine(async () => true)
        .safeParse(''),
    ).toThrow(/parseAsync/);
  });

  test('the elements of an array are checked side by side', async () => {
    const started = [];
    const gate = new Promise(setImmediate);
    const pending = v
      .array(v.number().refine((n) => started.push(n) && gate.then(() => n !== 2)))
      .safeParseAsync([1, 2, 3]);
    expect(started).toEqual([1, 2, 3]);
    expect((await pending).error.issues).toMatchObject([{ code: 'custom', path: [1] }]);
  });

  test("a callback's rejection passes through, and a promise in the data stays one", async () => {
    const thrown = new Error('mine');
    await expect(v.array(v.any().refine(() => Promise.reject(thrown))).parseAsync([1, 2])).rejects.toBe(thrown);
    const promise = Promise.resolve(1);
    expect(
      (
        await v
          .object({ a: v.any().refine(() => true), b: v.any().refine(async () => true) })
          .parseAsync({ a: promise })
      ).a,
    ).toBe(promise);
  });
});

test('nothing needs loading', async () => {
  expect([isInitialized(), await init(), defaultExport]).toEqual([true, undefined, v]);
});

test.each([
  [() => v.object({ a: v.string }), /field "a".*v\.string\(\)/],
  [() => v.object(v.object({})), /plain object/],
  [() => v.union(v.string(), v.number()), /array of schemas/],
  [() => v.enum({ A: 'a' }), /nativeEnum/],
  [() => v.string().min('3'), /takes a number/],
  [() => v.string().refine('x'), /takes a function/],
  [() => v.discriminatedUnion('t', [v.object({ t: v.string() })]), /Option 0.*"t"/],
  [() => v.discriminatedUnion('t', [v.object({ t: v.literal(1) }), v.object({ t: v.literal(1) })]), /Two options/],
])('misuse throws where the schema is built: %s', (build, message) => expect(build).toThrow(message));

test('pick and omit take a list of keys too', () => {
  const Pair = v.object({ a: v.string(), b: v.number() });
  expect([Pair.pick(['b']), Pair.omit(['b'])].map(({ shape }) => Object.keys(shape))).toEqual([['b'], ['a']]);
  expect(Pair.partial(['a']).parse({ b: 1 })).toEqual({ b: 1 });
  expect(() => Pair.pick('a')).toThrow("pick(['id'])");
});
