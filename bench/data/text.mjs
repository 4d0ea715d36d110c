const WORDS_PER_SCRIPT = 20_000;
const FIRST_INSTANT = Date.UTC(2020, 0, 1);
const FIVE_YEARS = 5 * 365 * 24 * 3600 * 1000;

const pairs = (consonants, vowels) => [...consonants].flatMap((first) => [...vowels].map((second) => first + second));
const codePoints = (first, count) => Array.from({ length: count }, (_, step) => String.fromCodePoint(first + step));

const ASCII_SYLLABLES = [...pairs('bcdfghklmnprstvw', 'aeiou'), ...'lnrstlnrstlnrst'];

// Two-byte characters are the most common, then three-byte, then four-byte.
const FOREIGN_SYLLABLES = [
  pairs('bcdfglmnrstz', 'aeioéüå'),
  pairs('bcdfglmnrstz', 'aeiuáóø'),
  pairs('бвгдклмнпрст', 'аеиоуя'),
  pairs('βγδκλμνπρστ', 'αεηιου'),
  codePoints(0x4e00, 2000),
  codePoints(0x3042, 80),
  [...ASCII_SYLLABLES, ...codePoints(0x1f600, 40)],
];

/** Invented words, so that strings vary in length and repeat about as often as in prose. */
export function createText(random, { nonAsciiShare = 0 } = {}) {
  const invent = (syllables) => random.list(random.integer(1, 4), () => random.pick(syllables)).join('');
  const asciiWords = random.list(WORDS_PER_SCRIPT, () => invent(ASCII_SYLLABLES));
  const foreignWords = random.list(WORDS_PER_SCRIPT, () => invent(random.pick(FOREIGN_SYLLABLES)));

  const asciiWord = () => random.pickSkewed(asciiWords);
  const word = () => (random.chance(nonAsciiShare) ? random.pickSkewed(foreignWords) : asciiWord());
  const capitalized = (text) => text[0].toUpperCase() + text.slice(1);
  const instant = () => FIRST_INSTANT + random.integer(0, FIVE_YEARS / 1000) * 1000 + random.integer(0, 999);
  const urlPath = () => `/${random.list(random.integer(1, 4), asciiWord).join('/')}`;

  return {
    asciiWord,
    word,
    instant,
    urlPath,
    name: () => `${capitalized(word())} ${capitalized(word())}`,
    sentence: (minWords, maxWords) => capitalized(random.list(random.skewed(minWords, maxWords), word).join(' ')),
    email: () => `${asciiWord()}${random.integer(1, 999)}@${asciiWord()}.example`,
    url: () => `https://${asciiWord()}.example${urlPath()}`,
    timestamp: () => new Date(instant()).toISOString(),
  };
}
