export const numeric = {
  schema: (s) =>
    s.object({
      sensor: s.number().int().positive(),
      position: s.tuple([s.number().min(-180).max(180), s.number().min(-90).max(90)]),
      counts: s.array(s.number().int().min(0)),
      readings: s.array(s.number()).min(1),
      weights: s.array(s.number().min(0).max(1)),
    }),

  items: (random) => () => ({
    sensor: random.integer(1, 50_000),
    position: [random.decimal(-180, 180, 6), random.decimal(-90, 90, 6)],
    counts: random.list(random.integer(4, 32), () => random.skewed(0, 100_000)),
    readings: random.list(random.integer(8, 64), () => random.decimal(-200, 1200, random.integer(1, 4))),
    // Unrounded doubles have 16 or 17 digits, more than a shortcut through integers can read exactly.
    weights: random.list(random.integer(0, 8), () => random.fraction() * random.fraction()),
  }),
};
