// Random schemas. A case has a `name` that reads like its source, `make(library, calls)`, which builds it with `v` or
// with Zod and notes every callback in `calls`, and `values`, an arbitrary of JSON values that it mostly accepts.
import fc from 'fast-check';

const KEYS = [
  'a',
  'b',
  'ab',
  'id',
  'name',
  'type',
  'größe',
  '名',
  '',
  '0',
  '17',
  'a"b',
  'a\\b',
  'x\ny',
  `\${x}`,
  'a.b',
];
const WORDS = ['red', 'green', 'grey', 'r', '', 'é', 'x"y', '🙂', '1', 'null'];

const character = fc.oneof(
  { weight: 6, arbitrary: fc.constantFrom(...'abcXYZ019 _-') },
  fc.constantFrom(...'"\\/\n\t\0\x7f{}[],:éß€\u2028\ufeff🙂', '\ud83d'),
);
export const strings = fc.oneof(
  fc.string({ unit: character }),
  fc.string({ unit: character, minLength: 24, maxLength: 60 }),
);
const smallNumbers = fc.oneof(
  fc.integer({ min: -20, max: 20 }),
  fc.integer({ min: -9999, max: 9999 }).map((n) => n / 100),
);
const numbers = fc.oneof(
  smallNumbers,
  fc.maxSafeInteger(),
  fc.constant(-0),
  fc.double({ min: -1e15, max: 1e15, noNaN: true }),
);
const key = fc.constantFrom(...KEYS);
const dictionary = (keys, values) => fc.array(fc.tuple(keys, values), { maxLength: 3 }).map(Object.fromEntries);
const scalars = fc.oneof(strings, numbers, fc.boolean(), fc.constant(null));
export const anyJson = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 2 }, scalars, fc.array(tie('value'), { maxLength: 3 }), dictionary(key, tie('value'))),
})).value;

const show = JSON.stringify;
const leaf = (make, values) => ({ name: String(make).replace(/^\(?s\)? => /, ''), make, values });
const leaves = (...cases) => fc.constantFrom(...cases);
const oneOf = (...values) => fc.constantFrom(...values);

export function wrap(inner, suffix, make, values = inner.values) {
  return { name: inner.name + suffix, make: (s, calls) => make(inner.make(s, calls), calls, s), values };
}

const noted = (calls, label, body) => (value, context) => {
  calls.push([label, structuredClone(value)]);
  return body(value, context);
};
const passesMostly = (value) =>
  String(show(value, (_, part) => (typeof part === 'bigint' ? 0 : part))).length % 5 !== 0;

function objectCase(fields, mode = '', extras = undefined) {
  const members = fc.record(Object.fromEntries(fields.map(([name, field]) => [name, field.values])), {
    noNullPrototype: true,
  });
  const others = mode === 'strict' ? fc.constant({}) : dictionary(oneOf('zz', 'ü', '3'), extras?.values ?? anyJson);
  return {
    name: `object({${fields.map(([name, field]) => `${show(name)}: ${field.name}`)}})${mode && `.${mode}(${extras?.name ?? ''})`}`,
    make: (s, calls) => {
      const object = s.object(Object.fromEntries(fields.map(([name, field]) => [name, field.make(s, calls)])));
      return mode ? object[mode](extras?.make(s, calls)) : object;
    },
    values: fc.tuple(members, others).map(([own, more]) => ({ ...own, ...more })),
  };
}

function choiceCase(call, options, make) {
  return {
    name: `${call}([${options.map(({ name }) => name)}])`,
    make: (s, calls) =>
      make(
        s,
        options.map((option) => option.make(s, calls)),
      ),
    values: fc.oneof(...options.map(({ values }) => values)),
  };
}

const fieldsOf = (part) => fc.uniqueArray(fc.tuple(key, part), { selector: ([name]) => name, maxLength: 4 });
const literalCase = (value) => ({
  name: `literal(${show(value)})`,
  make: (s) => s.literal(value),
  values: oneOf(value),
});
const plainUnion = (options) => choiceCase('union', options, (s, made) => s.union(made));

function taggedObjects(part) {
  const tags = fc.uniqueArray(oneOf(...WORDS, 1, true, null), { minLength: 2, maxLength: 3 });
  return tags.chain((values) =>
    fc.tuple(
      ...values.map((value) =>
        fc
          .tuple(fieldsOf(part), fc.nat(4))
          .map(([fields, at]) => objectCase(fields.toSpliced(at, 0, ['tag', literalCase(value)]))),
      ),
    ),
  );
}

function treeCase(payload) {
  const values = fc.letrec((tie) => ({
    tree: fc.record({
      payload: payload.values,
      kids: fc.oneof({ maxDepth: 2 }, oneOf([]), fc.array(tie('tree'), { maxLength: 2 })),
    }),
  })).tree;
  return {
    name: `tree(${payload.name})`,
    make: (s, calls) => {
      const inner = payload.make(s, calls);
      // Valibot has to be told beforehand whether the payload is async.
      const tree = s.lazy(Object.assign(() => s.object({ payload: inner, kids: s.array(tree) }), { payload: inner }));
      return tree;
    },
    values,
  };
}

const absent = (inner) => fc.oneof(inner.values, oneOf(undefined));
const sampleOf = (inner) => inner.values.filter((value) => value !== undefined);

export const LEAVES = {
  string: leaves(leaf((s) => s.string(), strings)),
  'string checks': leaves(
    leaf((s) => s.string().min(2).max(30), strings),
    leaf((s) => s.string().length(2), oneOf('ab', '🙂', 'é\n', 'abc')),
    leaf((s) => s.string().regex(/^[a-z]*$/g, 'letters'), oneOf(...WORDS)),
    leaf((s) => s.string().startsWith('g').endsWith('n').includes('e', { position: 1 }), oneOf('green', 'grey', 'gen')),
    leaf((s) => s.string().email(), oneOf('a@b.cd', 'a.b@c.de', 'a@b')),
    leaf((s) => s.string().datetime({ offset: true }), oneOf('2024-02-29T10:00:00Z', '2023-02-29T10:00:00Z')),
  ),
  'string transforms': leaves(
    leaf((s) => s.string().trim().min(1), strings),
    leaf((s) => s.string().max(40).toUpperCase(), strings),
    leaf((s) => s.string().toLowerCase(), strings),
  ),
  number: leaves(leaf((s) => s.number(), numbers)),
  'number checks': leaves(
    leaf((s) => s.number().int(), numbers),
    leaf((s) => s.number().gt(-10).lte(50), smallNumbers),
    leaf((s) => s.number().nonnegative().finite().safe(), numbers),
    leaf((s) => s.number().multipleOf(0.05), smallNumbers),
  ),
  boolean: leaves(leaf((s) => s.boolean(), fc.boolean())),
  null: leaves(leaf((s) => s.null(), oneOf(null))),
  literal: oneOf(...WORDS, 0, -1.5, true, false, null).map(literalCase),
  enum: fc.uniqueArray(oneOf(...WORDS), { minLength: 1 }).map((words) => ({
    name: `enum(${show(words)})`,
    make: (s) => s.enum(words),
    values: oneOf(...words),
  })),
  nativeEnum: leaves(leaf((s) => s.nativeEnum({ A: 0, 0: 'A', B: 'b' }), oneOf(0, 'b', -0, 'A'))),
  unknown: leaves(
    leaf((s) => s.unknown(), anyJson),
    leaf((s) => s.any(), anyJson),
  ),
  coerce: leaves(
    leaf((s) => s.coerce.string().min(1), anyJson),
    leaf((s) => s.coerce.number().min(0), fc.oneof(smallNumbers, smallNumbers.map(String), scalars)),
    leaf((s) => s.coerce.boolean(), anyJson),
    leaf((s) => s.coerce.bigint().positive(), oneOf(12, '12345678901234567890', 1.5, true, -3)),
    leaf((s) => s.coerce.date().min(new Date(0)), oneOf('2020-01-02', 86400000, 'never', -5)),
  ),
};

/** Each takes an arbitrary of its parts. */
export const COMPOSITES = {
  object: (part) => fieldsOf(part).map((fields) => objectCase(fields)),
  strict: (part) => fieldsOf(part).map((fields) => objectCase(fields, 'strict')),
  passthrough: (part) => fieldsOf(part).map((fields) => objectCase(fields, 'passthrough')),
  catchall: (part) => fc.tuple(fieldsOf(part), part).map(([fields, extras]) => objectCase(fields, 'catchall', extras)),
  array: (part) =>
    fc.tuple(part, fc.boolean()).map(([inner, bounded]) => {
      const values = fc.array(inner.values, { maxLength: 4 });
      return bounded
        ? wrap(inner, '.array().max(3).min(1)', (made) => made.array().max(3).min(1), values)
        : wrap(inner, '.array()', (made) => made.array(), values);
    }),
  tuple: (part) =>
    fc.tuple(fc.array(part, { maxLength: 3 }), fc.option(part)).map(([items, rest]) => ({
      name: `tuple([${items.map(({ name }) => name)}])${rest ? `.rest(${rest.name})` : ''}`,
      make: (s, calls) => {
        const tuple = s.tuple(items.map((item) => item.make(s, calls)));
        return rest ? tuple.rest(rest.make(s, calls)) : tuple;
      },
      values: fc
        .tuple(
          fc.tuple(...items.map(({ values }) => values)),
          rest ? fc.array(rest.values, { maxLength: 2 }) : oneOf([]),
        )
        .map(([fixed, more]) => [...fixed, ...more]),
    })),
  record: (part) =>
    fc
      .tuple(
        part,
        oneOf(
          (s) => s.string(),
          (s) => s.string().min(1),
          (s) => s.enum(KEYS),
          (s) => s.string().max(1).toUpperCase(),
        ),
      )
      .map(([inner, keys]) =>
        wrap(inner, `.record(${keys})`, (made, _, s) => s.record(keys(s), made), dictionary(key, inner.values)),
      ),
  union: (part) => fc.array(part, { minLength: 2, maxLength: 3 }).map(plainUnion),
  'union of objects': (part) => fc.array(COMPOSITES.object(part), { minLength: 2, maxLength: 3 }).map(plainUnion),
  'union with tags': (part) => taggedObjects(part).map(plainUnion),
  discriminatedUnion: (part) =>
    taggedObjects(part).map((options) =>
      choiceCase('discriminatedUnion', options, (s, made) => s.discriminatedUnion('tag', made)),
    ),
  intersection: (part) =>
    fc.tuple(COMPOSITES.object(part), COMPOSITES.object(part)).map(([left, right]) => ({
      ...choiceCase('intersection', [left, right], (s, made) => s.intersection(...made)),
      values: fc.tuple(left.values, right.values).map(([a, b]) => ({ ...a, ...b })),
    })),
  lazy: (part) => part.map(treeCase),
  optional: (part) => part.map((inner) => wrap(inner, '.optional()', (made) => made.optional(), absent(inner))),
  nullable: (part) =>
    part.map((inner) => wrap(inner, '.nullable()', (made) => made.nullable(), fc.option(inner.values))),
  readonly: (part) => part.map((inner) => wrap(inner, '.readonly()', (made) => made.readonly())),
  default: (part) =>
    part.chain((inner) =>
      sampleOf(inner).map((value) =>
        wrap(inner, `.default(${show(value)})`, (made) => made.default(value), absent(inner)),
      ),
    ),
  catch: (part) =>
    fc
      .tuple(part, oneOf(null, undefined, 'caught'))
      .map(([inner, value]) =>
        wrap(inner, `.catch(${value})`, (made) => made.catch(value), fc.oneof(inner.values, anyJson)),
      ),
  pipe: (part) =>
    fc.oneof(
      part.map((inner) => wrap(inner, '.after(unknown)', (made, _, s) => s.unknown().pipe(made))),
      leaves(leaf((s) => s.string().trim().pipe(s.coerce.number().int()), oneOf(' 12', '7', '1.5', 'x'))),
    ),
};

/** The same, for those that call the user back. */
export const EFFECTS = {
  refine: (part) =>
    part.map((inner) =>
      wrap(inner, '.refine()', (made, calls) => made.refine(noted(calls, 'refine', passesMostly), 'no')),
    ),
  superRefine: (part) =>
    fc.tuple(part, fc.boolean()).map(([inner, fatal]) =>
      wrap(inner, `.superRefine(${fatal})`, (made, calls) =>
        made.superRefine(
          noted(calls, 'superRefine', (value, context) => {
            if (!passesMostly(value))
              context.addIssue({ code: 'custom', fatal, path: ['x'], params: { at: context.path } });
          }),
        ),
      ),
    ),
  transform: (part) =>
    part.map((inner) =>
      wrap(inner, '.transform()', (made, calls) =>
        made.transform(noted(calls, 'transform', (value) => value && [value])),
      ),
    ),
  preprocess: (part) =>
    part.map((inner) =>
      wrap(inner, '.preprocessed()', (made, calls, s) =>
        s.preprocess(
          noted(calls, 'preprocess', (value) => value),
          made,
        ),
      ),
    ),
  'default from a function': (part) =>
    part.chain((inner) =>
      sampleOf(inner).map((value) =>
        wrap(
          inner,
          `.default(() => ${show(value)})`,
          (made, calls) => made.default(noted(calls, 'default', () => value)),
          absent(inner),
        ),
      ),
    ),
  'catch with a function': (part) =>
    part.map((inner) =>
      wrap(inner, '.catch(() => …)', (made, calls) =>
        made.catch(({ error }) => noted(calls, 'catch', () => 'caught')(error.issues.map(({ code }) => code))),
      ),
    ),
};

export const anyLeaf = fc.oneof(...Object.values(LEAVES));

export function casesOfDepth(depth, families = { ...COMPOSITES, ...EFFECTS }) {
  if (depth === 0) return anyLeaf;
  const part = casesOfDepth(depth - 1, families);
  return fc.oneof({ weight: 6, arbitrary: anyLeaf }, ...Object.values(families).map((family) => family(part)));
}

const effectOn = (part) => fc.oneof(...Object.values(EFFECTS).map((family) => family(part)));
const sometimesCalling = (part) =>
  fc.oneof(part, effectOn(part), COMPOSITES.optional(effectOn(part)), effectOn(COMPOSITES.optional(part)));
const callingParts = sometimesCalling(
  fc.oneof({ weight: 3, arbitrary: anyLeaf }, COMPOSITES.object(sometimesCalling(anyLeaf))),
);

/** The kinds that are finished in place, around parts of which most call a function. */
export const UNFINISHED = Object.fromEntries(
  ['object', 'passthrough', 'array', 'union', 'union of objects', 'union with tags', 'intersection'].map((name) => [
    name,
    sometimesCalling(COMPOSITES[name](callingParts)),
  ]),
);

/** Zod 3's multipleOf misreads a number that prints with an exponent, or whose hundredths a double cannot count. */
export const misleadsZod3 = (schema, data) =>
  schema.name.includes('multipleOf(') && /\de[+-]\d|\d{14}/.test(fc.stringify(data));

/** The case as a field between two others, where a fault shows in its neighbours too. */
export function asField(inner) {
  const number = leaf((s) => s.number(), smallNumbers);
  return objectCase([
    ['before', number],
    ['it', inner],
    ['after', number],
  ]);
}

/** Replaces or removes one part of a value. */
export function damage(value, path, replacement) {
  const keys = typeof value === 'object' && value !== null ? Object.keys(value) : [];
  if (path.length === 0 || keys.length === 0) return replacement;
  const chosen = keys[path[0] % keys.length];
  return Object.assign(Array.isArray(value) ? [...value] : { ...value }, {
    [chosen]: damage(value[chosen], path.slice(1), replacement),
  });
}

/** Values for a case, a third of them damaged. */
export function mixedValues({ values }) {
  const damaged = fc.tuple(values, fc.array(fc.nat(), { maxLength: 4 }), fc.option(anyJson, { nil: undefined }));
  return fc.oneof(
    values,
    values,
    damaged.map((parts) => damage(...parts)),
  );
}

/** Pairs a case with an arbitrary that depends on it, in a form that a failure prints readably. */
export function withData(cases, dataFor) {
  return cases.chain((schema) =>
    dataFor(schema).map((data) => ({
      schema,
      data,
      [fc.toStringMethod]: () => `${schema.name} on ${fc.stringify(data)}`,
    })),
  );
}

/** Seeded, so that a run can be repeated. FUZZ_SEED and FUZZ_RUNS make it a longer search. */
export const runs = (count) => ({
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: count * Number(process.env.FUZZ_RUNS ?? 1),
  endOnFailure: true,
});
