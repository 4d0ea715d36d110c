import { createText } from '../data/text.mjs';

/** A thin envelope around a large payload that the schema keeps and does not look into. */
export const payloads = {
  schema: (s) =>
    s.object({ id: s.number().int(), topic: s.string().min(1), at: s.number().int(), payload: s.unknown().optional() }),

  items(random) {
    const text = createText(random);
    const person = () => ({
      id: random.integer(1, 9_000_000),
      login: text.word(),
      url: text.url(),
      admin: random.chance(0.1),
    });
    const commit = () => ({
      sha: random.hex(40),
      author: person(),
      message: text.sentence(3, 40),
      files: random.list(random.skewed(1, 8), text.urlPath),
    });
    let id = 0;
    return () => ({
      id: ++id,
      topic: text.word(),
      at: text.instant(),
      payload: {
        sender: person(),
        score: random.decimal(0, 100, 2),
        ref: null,
        commits: random.list(random.integer(1, 9), commit),
      },
    });
  },
};
