// Cases, as in ./cases.ts, with bounds that nobody writes and a program may compute, as from an unset variable.
import fc from 'fast-check';

export const ODD_BOUNDS = [Number.NaN, 1 / 0, -1 / 0, -1, -0, -1.5, 0.5, 1.5, 2 ** 32, 1e21];

const LENGTHS = ['min', 'max', 'length'];

export const SUBJECTS = {
  string: { make: (s) => s.string(), rules: LENGTHS, values: ['', 'a', 'ab', 'é', '🙂', '\n', '🙂🙂'] },
  array: { make: (s) => s.number().array(), rules: LENGTHS, values: [[], [1], [1, 2], [1, 2, 3]] },
  number: {
    make: (s) => s.number(),
    rules: ['min', 'max', 'gt', 'lte', 'multipleOf'],
    values: [0, 1, -1, 2, 0.5, -1.5, 3, 2 ** 32, 1e21],
  },
};

const oneOf = (values) => fc.constantFrom(...values);

export const oddlyBounded = fc.oneof(
  ...Object.entries(SUBJECTS).map(([name, { make, rules, values }]) =>
    fc.array(fc.tuple(oneOf(rules), oneOf(ODD_BOUNDS)), { minLength: 1, maxLength: 2 }).map((bounds) => ({
      name: name + bounds.map(([rule, bound]) => `.${rule}(${fc.stringify(bound)})`).join(''),
      make: (s) => bounds.reduce((schema, [rule, bound]) => schema[rule](bound), make(s)),
      values: oneOf(values),
    })),
  ),
);
