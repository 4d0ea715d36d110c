import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { z } from 'zod/v3';
import { validatorFor } from '../../src/compile/value-validators.js';
import { v } from '../../src/index.js';
import { nodeOf } from '../../src/schema/builders/params.js';
import { GIVE_BACK } from '../../src/schema/signals.js';
import {
  anyLeaf,
  asField,
  COMPOSITES,
  casesOfDepth,
  damage,
  EFFECTS,
  LEAVES,
  misleadsZod3,
  mixedValues,
  runs,
  withData,
} from '../support/cases.js';
import { plainResult, withCodegen } from '../support/outcomes.js';

const oddities = fc.constantFrom(
  undefined,
  Number.NaN,
  -Infinity,
  5n,
  new Date(5),
  new Date(Number.NaN),
  new Map([['a', 1]]),
  new Set([1]),
);
const leaf = (make, ...values) => ({
  name: String(make),
  make,
  values: fc.oneof(fc.constantFrom(...values), oddities),
});
const collection = (make, values) => (inner) => ({
  name: `${make} of ${inner.name}`,
  make: (s, calls) => make(s, inner.make(s, calls)),
  values: values(fc.array(inner.values, { maxLength: 3 })),
});

const BEYOND_JSON = {
  bigint: fc.constantFrom(leaf((s) => s.bigint().gt(0n).max(10n).multipleOf(2n), 0n, 2n, 3n, 12n, 2)),
  date: fc.constantFrom(
    leaf((s) => s.date().min(new Date(1)).max(new Date(9), 'late'), new Date(0), new Date(3), new Date(10), ''),
  ),
  'bare types': fc.constantFrom(
    leaf((s) => s.undefined(), undefined, null),
    leaf((s) => s.void(), undefined, null),
    leaf((s) => s.nan(), Number.NaN, 1),
    leaf((s) => s.never().optional(), undefined, 1),
    leaf((s) => s.literal(5n), 5n, 5),
    leaf((s) => s.symbol(), Symbol.iterator, 's'),
  ),
  custom: fc.constantFrom(
    leaf((s) => s.instanceof(Map), new Map()),
    leaf((s) => s.custom((value) => value === 1, { params: { a: 1 } }), 1, 2),
  ),
  set: anyLeaf.map(
    collection(
      (s, made) => s.set(made).max(2).nonempty(),
      (arrays) => arrays.map((array) => new Set(array)),
    ),
  ),
  map: anyLeaf.map(
    collection(
      (s, made) => s.map(s.number().max(1), made),
      (arrays) => arrays.map((array) => new Map(array.entries())),
    ),
  ),
};

/** Holds the interpreter, sync and async, and the generated validator to Zod. Gives how often the latter sufficed. */
async function compare(cases, count) {
  const totals = { valid: 0, generated: 0 };
  const odd = (schema) =>
    fc.tuple(schema.values, fc.array(fc.nat(), { maxLength: 3 }), oddities).map((parts) => damage(...parts));
  const values = (schema) =>
    fc.array(fc.oneof({ weight: 5, arbitrary: mixedValues(schema) }, odd(schema)), { minLength: 1, maxLength: 5 });
  const property = fc.asyncProperty(withData(cases, values), async ({ schema, data }) => {
    fc.pre(!misleadsZod3(schema, data));
    const outcome = async (library, method, prepare = (made) => made) => {
      const calls = [];
      const made = prepare(schema.make(library, calls));
      const results = [];
      for (const value of data) results.push(plainResult(await made[method](value)));
      return { results, calls };
    };
    // Zod throws where a coercion does, as on `new Date(1n)`.
    const expected = await outcome(z, 'safeParse').catch(() => fc.pre(false));
    expect(await withCodegen(false, () => outcome(v, 'safeParse'))).toEqual(expected);
    expect(await withCodegen(false, () => outcome(v, 'safeParseAsync'))).toEqual(expected);
    expect(await outcome(v, 'safeParse', v.compile)).toEqual(expected);

    const shortcut = validatorFor(nodeOf(schema.make(v, [])));
    const valid = data.filter((_, index) => !expected.results[index].issues);
    totals.valid += valid.length;
    totals.generated += valid.filter((value) => shortcut && shortcut.read(value) !== GIVE_BACK).length;
  });
  await fc.assert(property, runs(count));
  return totals;
}

describe('values and issues are those of Zod 3, and generated code takes every valid value', () => {
  const composites = Object.entries({ ...COMPOSITES, ...EFFECTS }).map(([name, family]) => [name, family(anyLeaf)]);
  test.each([...Object.entries({ ...LEAVES, ...BEYOND_JSON }), ...composites])('%s', async (_name, cases) => {
    const { valid, generated } = await compare(cases.map(asField), 30);
    expect(valid).toBeGreaterThan(3);
    expect(generated).toBe(valid);
  });
});

test('nested features', async () => {
  const { valid, generated } = await compare(casesOfDepth(3), 400);
  expect(generated).toBeGreaterThan(valid / 2);
});

test('async callbacks give the same values and issues as sync ones', async () => {
  const delayed = (schema) => schema.transform(async (value) => value);
  const families = {
    ...COMPOSITES,
    async: (part) =>
      part.map((inner) => ({
        ...inner,
        name: `async(${inner.name})`,
        make: (s, calls) => (s.isAsync ? delayed : (made) => made.transform((value) => value))(inner.make(s, calls)),
      })),
  };
  const cases = fc.oneof(
    ...Object.values(COMPOSITES).map((family) => family(families.async(casesOfDepth(2, families)))),
  );
  const sorted = ({ issues, ...rest }) => (issues ? issues.map(({ code, path }) => `${code} ${path}`).sort() : rest);
  const property = fc.asyncProperty(withData(cases, mixedValues), async ({ schema, data }) => {
    const expected = sorted(plainResult(schema.make(v, []).safeParse(data)));
    const later = schema.make({ ...v, isAsync: true }, []);
    expect(sorted(plainResult(await later.safeParseAsync(data)))).toEqual(expected);
    expect(sorted(plainResult(await v.compile(later).safeParseAsync(data)))).toEqual(expected);
  });
  await fc.assert(property, runs(200));
});
