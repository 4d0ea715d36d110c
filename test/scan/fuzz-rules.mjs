// Rules for the scanner's fuzz test, each with its meaning as a function.

// As in layout.ts.
const [NULL, BOOLEANS, OBJECT, ARRAY, ANY_STRING, SOME_STRINGS] = [2, 12, 16, 32, 64, 128];
const [ANY_NUMBER, SOME_NUMBERS, SOME_INTEGERS, ANYTHING] = [256, 512, 1024, 2048];
const [CHECK, COPY] = [1, 2];
const ANY_LENGTH = [0, Number.POSITIVE_INFINITY];

function recursive(rule) {
  return Object.assign(rule, { passes: rule.passes | OBJECT | ARRAY, elements: [rule], extra: rule });
}

export function makeRules({ keys, words }) {
  const anything = { passes: NULL | BOOLEANS | ANY_STRING | ANY_NUMBER | ANYTHING };
  const numbers = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];
  const copied = recursive({ passes: NULL | BOOLEANS | ANY_STRING | SOME_NUMBERS, numbers, counts: ANY_LENGTH });

  const word = { passes: SOME_STRINGS | SOME_INTEGERS | NULL, words, lengths: ANY_LENGTH, numbers: [0, 500] };
  const isWord = (value) =>
    value === null || words.includes(value) || (Number.isInteger(value) && value >= 0 && value <= 500);
  const bounded = recursive({
    passes: BOOLEANS | SOME_STRINGS | SOME_NUMBERS,
    lengths: [1, 40],
    shortestInUnits: 1,
    numbers: [-100, 1e12],
    counts: [0, 3],
  });
  bounded.fields = new Map([[keys[0], word], ...keys.slice(1, 4).map((key) => [key, bounded])]);
  const isBounded = (value) => {
    if (typeof value === 'string') return value.length >= 1 && value.length <= 40;
    if (typeof value === 'number') return value >= -100 && value <= 1e12;
    if (Array.isArray(value)) return value.length <= 3 && value.every(isBounded);
    return value !== null && Object.entries(value).every(([key, part]) => (key === keys[0] ? isWord : isBounded)(part));
  };

  const ordered = { passes: OBJECT, extra: copied, required: [keys[1]], order: 'declared' };
  ordered.fields = new Map(keys.slice(1, 3).map((key) => [key, copied]));
  const isOrdered = (value) => Object.keys(value)[0] === keys[1] && Object.keys(value).indexOf(keys[2]) <= 1;
  return [
    { rule: anything, task: CHECK, passes: () => true, isExact: true },
    { rule: copied, task: COPY, passes: () => true },
    { rule: bounded, task: CHECK, passes: isBounded },
    { rule: ordered, task: COPY, passes: isOrdered },
    { rule: { ...ordered, order: undefined }, task: CHECK, passes: (value) => Object.hasOwn(value, keys[1]) },
  ];
}
