import Ajv from 'ajv';
import Ajv2020 from 'ajv/dist/2020.js';
import fc from 'fast-check';
import * as valibot from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { v } from '../../src/index.js';
import { COMPOSITES, LEAVES, mixedValues, runs, withData } from '../support/cases.js';

const OPTIONS = { strict: false, validateFormats: false, unicode: false, logger: false };

// Coercions and rewrites have an input that JSON Schema can only approximate.
const { coerce: _, 'string transforms': __, ...exactLeaves } = LEAVES;
const casesOfDepth = (depth) => {
  const leaves = fc.oneof(...Object.values(exactLeaves));
  if (depth === 0) return leaves;
  const part = casesOfDepth(depth - 1);
  return fc.oneof(leaves, ...Object.values(COMPOSITES).map((family) => family(part)));
};

describe.each([
  ['draft-2020-12', Ajv2020],
  ['draft-07', Ajv],
])('%s', (target, Validator) => {
  const ajv = new Validator(OPTIONS);

  test('Ajv accepts just the inputs that the schema does, and every output', () => {
    const verdicts = { true: 0, false: 0 };
    // An invalid default makes a key required, and an intersection can fail in merging; JSON Schema can say neither.
    // Validators also round `multipleOf` each in their own way.
    const cases = casesOfDepth(2).filter(({ name }) => !/toUpperCase|coerce|multipleOf|default\(/.test(name));
    const property = fc.property(
      withData(cases, (schema) => fc.array(mixedValues(schema), { minLength: 6, maxLength: 6 })),
      ({ schema, data }) => {
        const made = schema.make(v, []);
        const [input, output] = ['input', 'output'].map((io) =>
          ajv.compile(made['~standard'].jsonSchema[io]({ target })),
        );
        for (const value of JSON.parse(JSON.stringify(data))) {
          const result = made.safeParse(value);
          if (schema.name.includes('intersection') && !result.success) continue;
          expect(input(value), JSON.stringify(value)).toBe(result.success);
          if (result.success && !schema.name.includes('catch(undefined)')) expect(output(result.data)).toBe(true);
          verdicts[result.success]++;
        }
      },
    );
    fc.assert(property, runs(125));
    expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(150);
  });

  test('every format has a pattern that Ajv can use', () => {
    const samples = {
      email: 'a@b.cd',
      cuid: 'c12345678',
      base64: 'YQ==',
      base64url: 'YQ',
      date: '2024-02-29',
      time: '10:00',
      duration: 'P1D',
      ip: '::1',
      cidr: '::1/8',
      emoji: '🙂',
    };
    for (const [format, sample] of Object.entries(samples)) {
      const accepts = ajv.compile(v.toJSONSchema(v.string()[format](), { target }));
      expect([accepts(sample), accepts(`${sample} `)], format).toEqual([true, false]);
    }
  });

  test('a recursive Zod part keeps its references', () => {
    const list = z.object({ next: z.lazy(() => list).optional() });
    const accepts = ajv.compile(v.toJSONSchema(v.object({ id: v.number(), list }), { target, io: 'input' }));
    expect([{ next: {} }, { next: { next: 1 } }].map((value) => accepts({ id: 1, list: value }))).toEqual([
      true,
      false,
    ]);
  });
});

test('input and output differ in defaults, unknown keys and conversions', () => {
  const schema = v.object({
    n: v.string().transform(Number).pipe(v.number().int().min(0)),
    role: v.enum(['a']).default('a').describe('Role'),
  });
  const role = { type: 'string', enum: ['a'], default: 'a', description: 'Role' };
  const shared = { $schema: 'https://json-schema.org/draft/2020-12/schema', type: 'object' };
  expect(v.toJSONSchema(schema, { io: 'input' })).toEqual({
    ...shared,
    properties: { n: { type: 'string' }, role },
    required: ['n'],
  });
  expect(v.toJSONSchema(schema)).toEqual({
    ...shared,
    properties: { n: { type: 'integer', minimum: 0 }, role },
    required: ['n', 'role'],
    additionalProperties: false,
  });
});

test.each([
  v.date(),
  v.bigint(),
  v.set(v.string()),
  v.undefined(),
  v.literal(1n),
  v.string().regex(/a/i),
  v.string().jwt(),
  v.string().refine(Boolean),
  v.string().transform(Number),
  valibot.string(),
  z.date(),
])('what cannot be expressed throws, naming the path (%#)', (part) => {
  expect(() => v.toJSONSchema(v.object({ rows: v.array(v.object({ it: part })) }))).toThrow(
    /cannot be expressed.* at rows\[\*\]\.it$/,
  );
});

test('an unknown target or option is refused', () => {
  expect(() => v.string()['~standard'].jsonSchema.input({ target: 'openapi-3.0' })).toThrow(/draft-07/);
  expect(() => v.toJSONSchema(v.string(), { mode: 'input' })).toThrow(/Unknown option/);
});
