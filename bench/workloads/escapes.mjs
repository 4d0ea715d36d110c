import { createText } from '../data/text.mjs';

/** Text as people and programs write it: quoted, over several lines, with paths, JSON inside, and `\u` escapes. */
export const escapes = {
  schema: (s) =>
    s.object({ id: s.number().int(), title: s.string().min(1), body: s.string(), path: s.string(), raw: s.string() }),

  // As Python's json.dumps writes by default.
  serialize: (item) =>
    JSON.stringify(item).replace(
      /[\u0080-\uffff]/g,
      (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
    ),

  items(random) {
    const text = createText(random, { nonAsciiShare: 0.1 });
    const line = () =>
      `${random.chance(0.3) ? '\t' : ''}${text.sentence(2, 12)}${random.chance(0.4) ? ` "${text.word()}"` : ''}`;
    let id = 0;
    return () => ({
      id: ++id,
      title: `"${text.sentence(1, 6)}"`,
      body: random.list(random.skewed(1, 12), line).join('\n'),
      path: `C:${text.urlPath().replaceAll('/', '\\')}`,
      raw: JSON.stringify({ [text.asciiWord()]: text.word(), at: text.timestamp() }),
    });
  },
};
