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
