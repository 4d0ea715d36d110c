import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { v } from '../../src/index.js';
import {
  anyLeaf,
  asField,
  COMPOSITES,
  casesOfDepth,
  EFFECTS,
  LEAVES,
  mixedValues,
  runs,
  UNFINISHED,
  withData,
} from '../support/cases.js';
import { readAll, withCodegen } from '../support/outcomes.js';
import { styles, writeJson } from '../support/writing.js';
import { LIBRARIES } from './libraries.js';

// Keys that the libraries drop, or read from the prototype.
const ODD_MEMBERS = ['', '', '', '"__proto__":1,', '"constructor":"a",', '"prototype":{},'];

const lines = (isHostile) => (schema) =>
  fc.array(fc.tuple(mixedValues(schema), styles, fc.nat(99)), { minLength: 1, maxLength: 5 }).map((items) =>
    items.map(([value, style, choice]) => {
      const text = writeJson(value, style, { repeatKeys: isHostile });
      return isHostile
        ? text.replace(/(?<=^|[:[,])\{(?="[\w]+":)/g, `{${ODD_MEMBERS[choice % ODD_MEMBERS.length]}`)
        : text;
    }),
  );

/** Holds every way of reading to the library itself. Gives how much was compiled. */
async function compare(library, cases, count, isHostile) {
  const totals = { valid: 0, compiled: 0 };
  const property = fc.asyncProperty(withData(cases, lines(isHostile)), async ({ schema, data: texts }) => {
    const read = async (codegen, how) => {
      const calls = [];
      const item = library.make(schema, calls);
      return {
        calls,
        ...(await withCodegen(codegen, () =>
          readAll((options) => v.streamLines(item, texts.join('\n'), options), how),
        )),
      };
    };
    const calls = [];
    let expected: { issues?: unknown }[];
    try {
      expected = library.atHome(
        schema,
        texts.map((text) => JSON.parse(text)),
        calls,
      );
    } catch (error) {
      // Generated code may never reach the option of a union in which a conversion throws.
      await expect(read(false)).rejects.toThrow(error.message);
      return;
    }
    const invalid = expected.filter(({ issues }) => issues);
    const [interpreted, generated, drained] = [
      await read(false),
      await read(true),
      await read('wasm', { drain: true }),
    ];
    const closures = await read('wasm');
    expect([closures.result.outcomes, closures.calls]).toEqual([expected, calls]);
    expect([interpreted.result.outcomes, interpreted.calls]).toEqual([expected, calls]);
    expect([generated.result.outcomes, generated.calls]).toEqual([expected, calls]);
    expect([drained.result.outcomes, drained.calls]).toEqual([invalid, calls]);
    const unheard = await v.streamLines(library.make(schema, []), texts.join('\n'), { onError: 'skip' }).drain();
    expect(unheard.invalid).toBe(invalid.length);
    totals.valid += unheard.valid;
    totals.compiled += Math.min(generated.compiled, closures.compiled, drained.compiled, unheard.valid);
  });
  await fc.assert(property, runs(count));
  return totals;
}

const FEATURES = [
  ...Object.entries(LEAVES),
  ...Object.entries({ ...COMPOSITES, ...EFFECTS }).map(([name, family]) => [name, family(anyLeaf)]),
];

describe.each(Object.entries(LIBRARIES))('%s', (_name, library) => {
  test.each(FEATURES)('%s, as a field, leaves the item compiled', async (_feature, cases) => {
    const { valid, compiled } = await compare(library, cases.map(asField), 7, false);
    expect(valid).toBeGreaterThan(3);
    expect(compiled).toBeGreaterThanOrEqual(0.75 * valid);
  });

  test.each(Object.entries(UNFINISHED))('%s with callbacks inside is finished in place', async (_kind, cases) => {
    const { valid, compiled } = await compare(library, cases.map(asField), 10, false);
    expect(compiled).toBeGreaterThan(0.6 * valid);
  });

  test('nested features, with repeated and odd keys', async () => {
    const { valid, compiled } = await compare(library, casesOfDepth(3), 60, true);
    expect(compiled).toBeGreaterThan(valid / 3);
  });
});
