import fc from 'fast-check';
import * as valibot from 'valibot';
import { afterEach, expect, test, vi } from 'vitest';
import * as z from 'zod';
import { v } from '../../src/index.js';
import { ItemValidator } from '../../src/stream/pump/item-validator.js';
import { cut, observe, range, utf8 } from '../support/streams.js';

const KEYS = {
  'any string': v.string(),
  'a pattern': v.string().regex(/^k\d+$/),
  'a length': v.string().min(2).max(3),
  'a rewritten string': v.string().trim().toUpperCase().min(2),
  'a coerced number': v.coerce.number().int(),
  'a union': v.union([v.literal('k1'), v.string().startsWith('é')]),
  'a refinement': v.string().refine((key) => key.length !== 2),
  "Zod's pattern": z.string().regex(/^[ké]/),
  "Zod's length": z.string().length(2),
  "Zod's transform": z.string().transform((key) => key.length),
  "Valibot's pattern": valibot.pipe(valibot.string(), valibot.regex(/\d$/)),
};
const WRITTEN_KEYS = ['k1', 'k22', '', ' k ', '7', '1.5', 'é1', 'k\\u0031', '😀', '\\ud83d', 'k\\n', '__proto__'];
const member = fc.tuple(fc.constantFrom(...WRITTEN_KEYS), fc.constantFrom('1', '2', '3', '"x"'));
const cases = fc.record({
  members: fc.array(member, { maxLength: 30, size: 'max' }),
  chunk: fc.constantFrom(7, 60, 4096),
  options: fc.record({ onError: fc.constantFrom('collect', 'skip', 'throw'), skipItems: fc.constantFrom(0, 0, 2) }),
});

const READS = {
  loop: async (result, items) => {
    for await (const item of result) items.push([item, result.position]);
  },
  drain: (result) => result.drain(),
};

async function outcomeOf(schema, { members, chunk, options }, read, codegen) {
  v.configure({ codegen });
  const text = `{${members.map(([key, value]) => `"${key}": ${value}`).join(',\n')}}`;
  const result = v.stream(schema, cut(utf8(text), chunk), options);
  const items = [];
  const consumed = read(result, items).then(
    () => ({ items }),
    (thrown) => ({ items, thrown }),
  );
  return { ...(await observe(result, consumed)), position: result.position, resumeAt: result.resumeAt };
}

afterEach(() => {
  v.configure({ codegen: true });
  vi.restoreAllMocks();
});

test.each(Object.entries(KEYS))('keys under %s are read from the tape as by the interpreter', async (_, key) => {
  const schema = v.record(key, v.number());
  const property = fc.asyncProperty(cases, fc.constantFrom(...Object.values(READS)), async (input, read) => {
    expect(await outcomeOf(schema, input, read, true)).toEqual(await outcomeOf(schema, input, read, false));
  });
  await fc.assert(property, { seed: 23, numRuns: 60 });
});

test.each(['any string', 'a pattern', "Zod's pattern", "Valibot's pattern"])(
  'drain passes over runs of members whose keys are %s',
  async (name) => {
    const validate = vi.spyOn(ItemValidator.prototype, 'validate');
    const result = v.stream(v.record(KEYS[name], v.number()), `{${range(5000).map((n) => `"k${n}":1`)}}`);
    expect(await result.drain()).toMatchObject({ valid: 5000, compiled: 5000 });
    expect(result.position.path).toEqual(['k4999']);
    expect(validate.mock.calls.length).toBeLessThan(100);
  },
);
