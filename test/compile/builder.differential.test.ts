import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { z } from 'zod/v3';
import { v } from '../../src/index.js';
import {
  anyLeaf,
  asField,
  COMPOSITES,
  casesOfDepth,
  EFFECTS,
  LEAVES,
  misleadsZod3,
  mixedValues,
  runs,
  UNFINISHED,
  withData,
} from '../support/cases.js';
import { plainResult, readAll, withCodegen } from '../support/outcomes.js';
import { chunkings, corrupt, corruptions, inChunks, styles, writeJson } from '../support/writing.js';

const SKIP = { onError: 'skip' };

const documents = (schema) =>
  fc.record({
    items: fc.array(fc.tuple(mixedValues(schema), styles), { minLength: 1, maxLength: 6 }),
    isArray: fc.boolean(),
    sizes: chunkings,
  });

function write({ items, isArray }, repeatKeys) {
  const texts = items.map(([value, style]) => writeJson(value, style, { multiline: isArray, repeatKeys }));
  return { texts, bytes: Buffer.from(isArray ? `[${texts.join(',\n')}]` : texts.join('\n')) };
}

async function stream(schema, { isArray }, input, codegen, how = {}) {
  const calls = [];
  const item = schema.make(v, calls);
  const open = (options) => (isArray ? v.stream(v.array(item), input, options) : v.streamLines(item, input, options));
  return { calls, ...(await withCodegen(codegen, () => readAll(open, how))) };
}

/** Holds the builder, the checker and the interpreter to `JSON.parse` followed by Zod. Gives how much was compiled. */
async function compare(cases, count, repeatKeys) {
  const totals = { valid: 0, compiled: 0 };
  const property = fc.asyncProperty(withData(cases, documents), async ({ schema, data }) => {
    const { texts, bytes } = write(data, repeatKeys);
    fc.pre(!misleadsZod3(schema, data.items));
    const calls = [];
    const oracle = schema.make(z, calls);
    const expected = texts.map((text) => plainResult(oracle.safeParse(JSON.parse(text))));

    const interpreted = await stream(schema, data, bytes, false);
    expect(interpreted.result.outcomes).toEqual(expected);
    expect(interpreted.calls).toEqual(calls);
    expect(interpreted.compiled).toBe(0);

    const fast = [];
    // Closures, generated code, and the one after the other.
    for (const codegen of ['wasm', true, 1.5]) {
      const built = await stream(schema, data, inChunks(bytes, data.sizes), codegen);
      expect([built.result, built.calls]).toEqual([interpreted.result, calls]);
      const drained = await stream(schema, data, bytes, codegen, { drain: true });
      expect(drained.result).toEqual({ ...interpreted.result, outcomes: expected.filter(({ issues }) => issues) });
      expect(drained.calls).toEqual(calls);
      fast.push(built.compiled, drained.compiled);
    }

    // With nobody to hear of an invalid item, the builder's refusal is final.
    const item = schema.make(v, []);
    const unheard = data.isArray ? v.stream(v.array(item), bytes, SKIP) : v.streamLines(item, bytes, SKIP);
    expect(await unheard.drain()).toMatchObject(interpreted.result.stats);

    totals.valid += interpreted.result.stats.valid;
    totals.compiled += Math.min(interpreted.result.stats.valid, ...fast);
  });
  await fc.assert(property, runs(count));
  return totals;
}

const FEATURES = [
  ...Object.entries(LEAVES),
  ...Object.entries({ ...COMPOSITES, ...EFFECTS }).map(([name, family]) => [name, family(anyLeaf)]),
];

describe('each feature gives what Zod gives, and every valid item is read from the tape', () => {
  test.each(FEATURES)('%s', async (_name, cases) => {
    const { valid, compiled } = await compare(cases.map(asField), 20, false);
    expect(valid).toBeGreaterThan(20);
    expect(compiled).toBe(valid);
  });
});

test.each(Object.entries(UNFINISHED))('%s with callbacks inside is finished in place', async (_name, cases) => {
  const { valid, compiled } = await compare(cases.map(asField), 30, false);
  expect(compiled).toBeGreaterThan(0.9 * valid);
});

test('so do nested features, with repeated keys', async () => {
  const { valid, compiled } = await compare(casesOfDepth(3), 300, true);
  expect(compiled).toBeGreaterThan(valid / 2);
});

test('a repeated key cannot make a later option of a union win', async () => {
  const { compiled } = await compare(COMPOSITES['union of objects'](casesOfDepth(1, COMPOSITES)), 150, true);
  expect(compiled).toBeGreaterThan(100);
});

function parsesStrictly(bytes) {
  try {
    JSON.parse(new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes));
    return true;
  } catch {
    return false;
  }
}

test('damaged bytes give the same items, errors and positions on every path and in any chunks', async () => {
  let failures = 0;
  const limits = fc.record(
    { maxItemBytes: fc.integer({ min: 1, max: 200 }), maxDepth: fc.nat(3), maxBytes: fc.nat(500) },
    { requiredKeys: [] },
  );
  const damaged = (schema) =>
    fc.tuple(documents(schema), fc.array(corruptions, { minLength: 1, maxLength: 2 }), limits);
  const property = fc.asyncProperty(
    withData(casesOfDepth(2), damaged),
    async ({ schema, data: [data, changes, given] }) => {
      const bytes = changes.reduce(corrupt, write(data, true).bytes);
      const item = schema.make(v, []);
      const read = (input, codegen) =>
        withCodegen(codegen, () =>
          readAll((options) =>
            data.isArray
              ? v.stream(v.array(item), input, { ...options, ...given })
              : v.streamLines(item, input, { ...options, ...given }),
          ),
        );
      const { result } = await read(bytes, false);
      expect((await read(bytes, true)).result).toEqual(result);
      expect((await read(inChunks(bytes, data.sizes), true)).result).toEqual(result);
      expect((await read(inChunks(bytes, [1]), false)).result).toEqual(result);
      if (data.isArray && !parsesStrictly(bytes)) expect(result.failure ?? result.places[0]).toBeDefined();
      if (data.isArray && parsesStrictly(bytes)) expect(result.failure?.code).not.toBe('syntax');
      if (result.failure) failures++;
    },
  );
  await fc.assert(property, runs(600));
  expect(failures).toBeGreaterThan(100);
});
