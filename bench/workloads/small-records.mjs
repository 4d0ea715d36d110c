import { createText } from '../data/text.mjs';

const ROLES = ['member', 'viewer', 'editor', 'admin'];

export const smallRecords = (textOptions) => ({
  schema: (s) =>
    s.object({
      id: s.number().int().positive(),
      name: s.string().min(1).max(100),
      email: s.string().min(3),
      age: s.number().int().min(0).max(130),
      active: s.boolean(),
      role: s.enum(ROLES),
      balance: s.number(),
      tags: s.array(s.string()).max(10),
      address: s.object({ street: s.string(), city: s.string().min(1), zip: s.string().length(5) }),
      bio: s.string().nullable(),
    }),

  /** The same checks in jsonweir's other notations, and in other libraries. */
  notations: {
    // The two functions change no verdict and no value, so that the results can be compared.
    'zod-refined': (z) =>
      smallRecords()
        .schema(z)
        .extend({
          email: z
            .string()
            .min(3)
            .refine((email) => !email.includes(' ')),
          name: z
            .string()
            .min(1)
            .max(100)
            .transform((name) => name.trim()),
        }),
    valibot: (b) =>
      b.object({
        id: b.pipe(b.number(), b.integer(), b.minValue(1)),
        name: b.pipe(b.string(), b.minLength(1), b.maxLength(100)),
        email: b.pipe(b.string(), b.minLength(3)),
        age: b.pipe(b.number(), b.integer(), b.minValue(0), b.maxValue(130)),
        active: b.boolean(),
        role: b.picklist(ROLES),
        balance: b.number(),
        tags: b.pipe(b.array(b.string()), b.maxLength(10)),
        address: b.object({
          street: b.string(),
          city: b.pipe(b.string(), b.minLength(1)),
          zip: b.pipe(b.string(), b.length(5)),
        }),
        bio: b.nullable(b.string()),
      }),
    arktype: ({ type }) =>
      type({
        id: 'number.integer > 0',
        name: '1 <= string <= 100',
        email: 'string >= 3',
        age: '0 <= number.integer <= 130',
        active: 'boolean',
        role: type.enumerated(...ROLES),
        balance: 'number',
        tags: 'string[] <= 10',
        address: { street: 'string', city: 'string >= 1', zip: 'string == 5' },
        bio: 'string | null',
      }),
    interface: ({ Interface }) =>
      Interface({
        id: 'int(1,)',
        name: 'string(1,100)',
        email: 'string(3,)',
        age: 'int(0,130)',
        active: 'boolean',
        role: ROLES.join('|'),
        balance: 'number',
        tags: 'string[](,10)',
        address: { street: 'string', city: 'string(1,)', zip: 'string(5,5)' },
        bio: 'string|null',
      }),
    guards: ({ v }) =>
      v.object({
        id: v.number({ integer: true, min: 1 }),
        name: v.string({ minLength: 1, maxLength: 100 }),
        email: v.string({ minLength: 3 }),
        age: v.number({ integer: true, min: 0, max: 130 }),
        active: v.boolean,
        role: ROLES,
        balance: v.number,
        tags: v.array(v.string)({ maxLength: 10 }),
        address: { street: v.string, city: v.string({ minLength: 1 }), zip: v.string({ minLength: 5, maxLength: 5 }) },
        bio: [v.string, null],
      }),
    steps: ({ createValchecker, allSteps }) => {
      const v = createValchecker({ steps: allSteps });
      return v.object({
        id: v.number().integer().min(1),
        name: v.string().min(1).max(100),
        email: v.string().min(3),
        age: v.number().integer().min(0).max(130),
        active: v.boolean(),
        role: v.union(ROLES.map((role) => v.literal(role))),
        balance: v.number(),
        tags: v.array(v.string()).max(10),
        address: v.object({ street: v.string(), city: v.string().min(1), zip: v.string().min(5).max(5) }),
        bio: v.union([v.string(), v.null()]),
      });
    },
  },

  items(random) {
    const text = createText(random, textOptions);
    let id = 0;
    return () => {
      id += random.integer(1, 9);
      return {
        id,
        name: text.name(),
        email: text.email(),
        age: random.integer(16, 90),
        active: random.chance(0.8),
        role: random.pickSkewed(ROLES),
        balance: random.decimal(-500, 20_000, 2),
        tags: random.list(random.integer(0, 4), text.word),
        address: {
          street: `${random.skewed(1, 2000)} ${text.name()}`,
          city: text.word(),
          zip: String(random.integer(10_000, 99_999)),
        },
        bio: random.chance(0.3) ? null : text.sentence(3, 25),
      };
    };
  },
});
