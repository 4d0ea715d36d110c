// What real schemas have beyond types, each added to the schema of the small records.
import { createText } from '../data/text.mjs';
import { smallRecords } from '../workloads/small-records.mjs';

const small = smallRecords();
const hasNoSpace = (text) => !text.includes(' ');
const isAdultIfAdmin = ({ role, age }) => role !== 'admin' || age >= 16;
const trimmed = (value) => (typeof value === 'string' ? value.trim() : value);

/** The small records, with `change` made to each. */
const records = (change) => (random) => {
  const next = small.items(random);
  return () => {
    const item = next();
    return { ...item, ...change?.(item, random) };
  };
};

/** `zod` is for the libraries that are written like Zod. Both give the fields to add. */
const withFields = (zod, valibot, change) => ({
  zod: (s) => small.schema(s).extend(zod(s)),
  valibot: (b) => b.object({ ...small.notations.valibot(b).entries, ...valibot(b) }),
  items: records(change),
});

const defaults = (change) =>
  withFields(
    (s) => ({ plan: s.string().default('free'), seen: s.array(s.number()).default(() => []) }),
    (b) => ({ plan: b.optional(b.string(), 'free'), seen: b.optional(b.array(b.number()), () => []) }),
    change,
  );

const catching = (change) =>
  withFields(
    (s) => ({ level: s.number().catch(0) }),
    (b) => ({ level: b.fallback(b.number(), 0) }),
    change,
  );

const looseWith = (zod, valibot) => ({
  zod: (s) =>
    small
      .schema(s)
      .extend({ site: zod(s) })
      .passthrough(),
  valibot: (b) => b.looseObject({ ...small.notations.valibot(b).entries, site: valibot(b) }),
  items: records(),
});

const halves = (shape) => [0, 5].map((start) => Object.fromEntries(Object.entries(shape).slice(start, start + 5)));

function messages(random) {
  const [text, user] = [createText(random), small.items(random)];
  const makers = [
    () => ({ query: text.sentence(3, 12), page: random.integer(1, 40) }),
    () => ({ to: text.email(), subject: text.sentence(2, 8), body: text.sentence(5, 30) }),
    user,
  ];
  return () => random.pick(makers)();
}

/** Flat records of about 90 bytes, on which what is done once for each item weighs most. */
const flat = (zod, valibot, more) => ({
  zod: (s) => s.object({ id: s.number(), name: s.string(), email: s.string(), active: s.boolean(), ...zod(s) }),
  valibot: (b) => b.object({ id: b.number(), name: b.string(), email: b.string(), active: b.boolean(), ...valibot(b) }),
  items(random) {
    const next = small.items(random);
    return () => {
      const { id, name, email, active } = next();
      return { id, name, email, active, ...more };
    };
  },
});

const isOld = ({ age }) => age > 60;
const isActive = ({ active }) => active;

export const KINDS = {
  'no callback': {
    least: 2,
    cases: {
      plain: withFields(
        () => ({}),
        () => ({}),
      ),
    },
  },
  defaults: {
    least: 2,
    cases: {
      'defaults, absent': defaults(),
      'defaults, present': defaults(({ age }) => ({ plan: 'team', seen: [age] })),
      'catch, not catching': catching(({ age }) => ({ level: age })),
      'catch, catching': catching(() => ({ level: 'high' })),
      'catch, absent': catching(),
    },
  },
  'defaults in flat records': {
    least: 1.8,
    cases: {
      'flat, a default absent': flat(
        (s) => ({ plan: s.string().default('free') }),
        (b) => ({ plan: b.optional(b.string(), 'free') }),
      ),
      'flat, a catch catching': flat(
        (s) => ({ level: s.number().catch(0) }),
        (b) => ({ level: b.fallback(b.number(), 0) }),
        { level: 'high' },
      ),
    },
  },
  'absent refinement': {
    least: 1.8,
    cases: {
      'refined, then optional': looseWith(
        (s) => s.string().refine(hasNoSpace).optional(),
        (b) => b.optional(b.pipe(b.string(), b.check(hasNoSpace))),
      ),
      'optional, then refined': looseWith(
        (s) =>
          s
            .string()
            .optional()
            .refine((site) => site !== ''),
        (b) =>
          b.pipe(
            b.optional(b.string()),
            b.check((site) => site !== ''),
          ),
      ),
    },
  },
  callbacks: {
    least: 1.5,
    cases: {
      'two refinements': {
        zod: (s) =>
          small
            .schema(s)
            .extend({ email: s.string().min(3).refine(hasNoSpace) })
            .refine(isAdultIfAdmin),
        valibot: (b) =>
          b.pipe(
            b.object({
              ...small.notations.valibot(b).entries,
              email: b.pipe(b.string(), b.minLength(3), b.check(hasNoSpace)),
            }),
            b.check(isAdultIfAdmin),
          ),
        items: records(),
      },
      'a transform': withFields(
        (s) => ({ name: s.string().transform((name) => name.toUpperCase()) }),
        (b) => ({
          name: b.pipe(
            b.string(),
            b.transform((name) => name.toUpperCase()),
          ),
        }),
      ),
      'a pipe': withFields(
        (s) => ({ count: s.string().transform(Number).pipe(s.number().int().min(0)) }),
        (b) => ({ count: b.pipe(b.string(), b.transform(Number), b.number(), b.integer(), b.minValue(0)) }),
        ({ age }) => ({ count: String(age) }),
      ),
      'refined elements': withFields(
        (s) => ({ tags: s.array(s.string().refine(hasNoSpace)) }),
        (b) => ({ tags: b.array(b.pipe(b.string(), b.check(hasNoSpace))) }),
      ),
    },
  },
  preprocess: {
    least: 1.4,
    cases: {
      'preprocess of a field': withFields(
        (s) => ({ name: s.preprocess(trimmed, s.string().min(1)) }),
        (b) => ({ name: b.pipe(b.unknown(), b.transform(trimmed), b.string(), b.minLength(1)) }),
      ),
      'preprocess of the item': {
        zod: (s) => s.preprocess((item) => item.user ?? item, small.schema(s)),
        valibot: (b) =>
          b.pipe(
            b.unknown(),
            b.transform((item) => item.user ?? item),
            small.notations.valibot(b),
          ),
        items: records(),
      },
    },
  },
  intersection: {
    least: 1.7,
    cases: {
      'two objects': {
        zod: (s) => s.intersection(...halves(small.schema(s).shape).map((shape) => s.object(shape))),
        valibot: (b) => b.intersect(halves(small.notations.valibot(b).entries).map((entries) => b.object(entries))),
        items: records(),
      },
    },
  },
  union: {
    least: 1.4,
    cases: {
      'a union in a field': withFields(
        (s) => ({ contact: s.union([s.number(), s.string().refine(hasNoSpace)]) }),
        (b) => ({ contact: b.union([b.number(), b.pipe(b.string(), b.check(hasNoSpace))]) }),
        ({ id, email }, random) => ({ contact: random.pick([id, email]) }),
      ),
      'a union of items': {
        zod: (s) =>
          s.union([
            s.object({ query: s.string(), page: s.number() }),
            s.object({ to: s.string().refine(hasNoSpace), subject: s.string(), body: s.string() }),
            small.schema(s),
          ]),
        valibot: (b) =>
          b.union([
            b.object({ query: b.string(), page: b.number() }),
            b.object({ to: b.pipe(b.string(), b.check(hasNoSpace)), subject: b.string(), body: b.string() }),
            small.notations.valibot(b),
          ]),
        items: messages,
      },
    },
  },
  'an option that never occurs': {
    least: 1.5,
    cases: {
      'instanceof in an option': {
        // Zod 3's `instanceof` cannot be told from a function of the user's.
        libraries: ['zod', 'valibot'],
        zod: (s) =>
          s.union([
            s.object({ name: s.string(), file: s.instanceof(Uint8Array) }),
            s.object({ query: s.string(), page: s.number() }),
            s.object({ to: s.string(), subject: s.string(), body: s.string() }),
            small.schema(s),
          ]),
        valibot: (b) =>
          b.union([
            b.object({ name: b.string(), file: b.instance(Uint8Array) }),
            b.object({ query: b.string(), page: b.number() }),
            b.object({ to: b.string(), subject: b.string(), body: b.string() }),
            small.notations.valibot(b),
          ]),
        items: messages,
      },
    },
  },
  'refined options': {
    least: 0.8,
    cases: {
      'a union of refined options': {
        zod: (s, user = small.schema(s)) => s.union([user.refine(isOld), user.refine(isActive), user]),
        valibot: (b, user = small.notations.valibot(b)) =>
          b.union([b.pipe(user, b.check(isOld)), b.pipe(user, b.check(isActive)), user]),
        items: records(),
      },
    },
  },
  invalid: {
    least: 0.8,
    cases: {
      'nine in ten invalid': {
        ...withFields(
          () => ({}),
          () => ({}),
          (_, random) => random.chance(0.9) && random.pick([{ age: 'old' }, { role: 'owner' }, { name: '' }]),
        ),
        readsIssues: true,
      },
    },
  },
};
