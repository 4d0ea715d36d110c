import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { vality } from '../../src/dialects/guards/index.js';
import { allSteps, createValchecker } from '../../src/dialects/steps/index.js';
import { v } from '../../src/index.js';
import { Interface } from '../../src/interface.js';
import { damage, runs } from '../support/cases.js';
import { project } from '../support/command.js';
import { plainResult, readAll, withCodegen } from '../support/outcomes.js';
import { styles, writeJson } from '../support/writing.js';

const steps = createValchecker({ steps: allSteps });

// Each uses what the core gained for the notations: casts, pure steps, JSON strings.
const SCHEMAS = {
  interface: Interface(
    { id: 'int(1,)!', on: 'boolean', name: 'string(1,)?', tags: '(a|b|int)[]', at: 'date', more: 'any?' },
    { loose: true, default: 'none' },
  ),
  guards: vality.object({
    id: vality.number({ min: 1 }),
    on: vality.boolean,
    'name?': vality.string({ transform: (text) => text.length }),
    tags: [['a', 'b', vality.number]],
    at: vality.date,
  }),
  steps: steps.object({
    id: steps.looseNumber().integer().min(1),
    on: steps.any().toString().toUppercase(),
    name: [
      steps
        .string()
        .parseJSON()
        .fallback(() => 0),
    ],
    tags: steps.array(steps.union([steps.string().toTrimmed().min(1), steps.number()])).max(2),
  }),
  v: v.object({ id: v.coerce.number(), name: v.jsonString(v.number().array()).optional() }),
};

describe.each(Object.entries(SCHEMAS))('%s', (_name, schema) => {
  test('streams on the compiled path, with the results of the interpreter', async () => {
    const oneOf = fc.constantFrom;
    const items = fc.record({
      id: oneOf(1, '2', 3),
      on: oneOf(true, 0, 'true'),
      name: oneOf(undefined, '[1]', '[]'),
      tags: fc.array(oneOf('a', 1), { maxLength: 2 }),
      at: oneOf(5, '2024-01-01'),
    });
    const damaged = fc
      .tuple(items, fc.array(fc.nat(), { maxLength: 2 }), oneOf(undefined, null, '', ' ', 0, 1.5, 'x', [], {}))
      .map((parts) => damage(...parts));
    const totals = { valid: 0, compiled: 0 };
    const property = fc.asyncProperty(
      fc.array(fc.tuple(fc.oneof(items, damaged), styles), { minLength: 1 }),
      async (lines) => {
        const texts = lines.map(([item, style]) => writeJson(item, style));
        const nested = v.lazy(() => schema);
        const expected = await withCodegen(false, () =>
          texts.map((text) => plainResult(nested.safeParse(JSON.parse(text)))),
        );
        const { result, compiled } = await readAll((options) => v.streamLines(schema, texts.join('\n'), options));
        expect(result.outcomes).toEqual(expected);
        expect(texts.map((text) => plainResult(v.compile(nested).safeParse(JSON.parse(text))))).toEqual(expected);
        totals.valid += result.stats.valid;
        totals.compiled += Math.min(compiled, result.stats.valid);
      },
    );
    await fc.assert(property, runs(80));
    expect([totals.compiled, totals.valid > 100]).toEqual([totals.valid, true]);
  });

  test('is a Standard Schema', () => {
    expect(schema['~standard'].validate({ id: 'x' }).issues[0].path).toEqual(['id']);
  });
});

test('v.dependent chooses by the objects around a field, and calls back once', async () => {
  let calls = 0;
  const size = v.dependent((row, order) =>
    ++calls && (row.unit ?? order.unit) === 'piece' ? v.number().int() : v.number(),
  );
  const schema = v.object({ rows: v.array(v.object({ size })) });
  const stream = v.streamLines(
    schema,
    '{"rows":[{"size":1.5,"unit":"kg"}],"unit":"piece"}\n{"rows":[{"size":1.5}],"unit":"piece"}',
    { onError: 'skip' },
  );
  expect([await stream.toArray(), calls]).toEqual([[{ rows: [{ size: 1.5 }] }], 2]);
});

test('v.jsonString names the text or the place inside it', () => {
  const schema = v.object({ body: v.jsonString(v.object({ a: v.number() })) });
  expect(['{', '{}'].map((body) => schema.safeParse({ body }).error.message)).toEqual([
    'body: Invalid json',
    'body.a: Required',
  ]);
});

test.each([
  ["import { Interface } from 'jsonweir/interface'; export default Interface({ id: 'int' });"],
  ["import { vality } from 'jsonweir/guards'; export default vality.object({ id: vality.number });"],
  [
    "import * as s from 'jsonweir/steps'; const v = s.createValchecker({ steps: [s.object, s.number] }); export default v.object({ id: v.number() });",
  ],
])('the command takes: %s', async (module) => {
  const { stdout, status } = await project({ 's.mjs': module }).run('validate s.mjs', '{"id":1}\n{}');
  expect([status, stdout]).toEqual([1, expect.stringMatching(/^<stdin>:2: id: Required\n.*1 valid/s)]);
});
