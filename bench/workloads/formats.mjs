import { createText } from '../data/text.mjs';

export const formats = {
  schema: (s) =>
    s.object({
      id: s.string().uuid(),
      email: s.string().email(),
      born: s.string().date(),
      created: s.string().datetime(),
      name: s.string(),
      visits: s.number().int(),
    }),

  items(random) {
    const text = createText(random);
    return () => ({
      id: [random.hex(8), random.hex(4), `4${random.hex(3)}`, `a${random.hex(3)}`, random.hex(12)].join('-'),
      email: text.email(),
      born: text.timestamp().slice(0, 10),
      created: text.timestamp(),
      name: text.name(),
      visits: random.skewed(0, 5000),
    });
  },
};
