import { escapes } from './escapes.mjs';

const range = (first, count) => String.fromCodePoint(...Array.from({ length: count }, (_, step) => first + step));
const LATIN = range(0x61, 26);
const CYRILLIC = { letters: range(0x430, 32) };

/** Items of invented words, in which `share` of the letters are `rare` ones, and `breaks` of the words end a line. */
function prose({ letters = LATIN, rare = '', share = 0, longest = 10, space = ' ', breaks = 0, words = [50, 300] }) {
  return {
    schema: (s) => s.object({ id: s.number().int(), title: s.string().min(1), text: s.string() }),
    items(random) {
      const [common, others] = [[...letters], [...rare]];
      const letter = () => random.pick(random.chance(share) ? others : common);
      const word = () => random.list(random.integer(1, longest), letter).join('');
      const text = (count) => random.list(count, () => word() + (random.chance(breaks) ? '\n' : space)).join('');
      let id = 0;
      return () => ({ id: ++id, title: text(random.integer(1, 4)), text: text(random.integer(...words)) });
    },
  };
}

/** Text in several alphabets, and the ASCII that each is compared with. */
export const PROSE = {
  ascii: prose({}),
  russian: prose(CYRILLIC),
  greek: prose({ letters: range(0x3b1, 25), rare: 'άέήίόύώ', share: 0.12 }),
  chinese: prose({ letters: range(0x4e00, 3000), rare: '，。', share: 0.1, longest: 3, space: '' }),
  french: prose({ rare: 'éééèàêçô’', share: 0.04 }),
  german: prose({ rare: 'äöüß', share: 0.02 }),
  emoji: prose({ rare: range(0x1f600, 60), share: 0.02 }),
  english: prose({ rare: '’“”—', share: 0.002 }),
  'ascii-lines': prose({ breaks: 0.08 }),
  'russian-lines': prose({ ...CYRILLIC, breaks: 0.08 }),
  'russian-escaped': { ...prose(CYRILLIC), serialize: escapes.serialize },
  'ascii-short': prose({ words: [1, 4] }),
  'russian-short': prose({ ...CYRILLIC, words: [1, 4] }),
};
