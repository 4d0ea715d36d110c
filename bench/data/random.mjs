/** A seeded source of choices: the same seed gives the same data on every machine. */
export function createRandom(seed) {
  // xorshift never leaves zero, and its first outputs are small for a small seed.
  let state = Math.imul(seed, 0x9e3779b1) || 1;

  function fraction() {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  }

  const integer = (min, max) => min + Math.floor(fraction() * (max - min + 1));

  /** Mostly near `min` with a long tail, as lengths and word frequencies are. */
  const skewed = (min, max) => min + Math.floor(fraction() * fraction() * fraction() * (max - min + 1));

  function list(length, makeElement) {
    const elements = [];
    while (elements.length < length) elements.push(makeElement());
    return elements;
  }

  return {
    fraction,
    integer,
    skewed,
    list,
    chance: (probability) => fraction() < probability,
    decimal: (min, max, places) => Math.round((min + fraction() * (max - min)) * 10 ** places) / 10 ** places,
    pick: (choices) => choices[integer(0, choices.length - 1)],
    pickSkewed: (choices) => choices[skewed(0, choices.length - 1)],
    hex: (length) => list(length, () => integer(0, 15).toString(16)).join(''),
  };
}
