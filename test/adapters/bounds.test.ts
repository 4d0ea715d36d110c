// A bound may be anything, as when it comes from an environment variable that is not set.
import * as valibot from 'valibot';
import { describe, expect, test } from 'vitest';
import { v } from '../../src/index.js';
import { withCodegen } from '../support/outcomes.js';
import { COPIES, EARLY_COPIES, sampleOf } from './copies.js';

const BOUNDS = [
  Number.NaN,
  1 / 0,
  -1 / 0,
  -1,
  -0,
  0.5,
  1.5,
  2,
  2 ** 53,
  1e4 + 0.5,
  '2',
  '',
  'x',
  2n,
  undefined,
  null,
  true,
];
const SUBJECTS = {
  string: ['""', '"a"', '"ab"', '"abc"', '"😀"', '"éé"'],
  array: ['[]', '[1]', '[1,2]', '[1,2,3]'],
  number: ['-2', '-1', '0', '0.5', '1', '1.5', '2', '3', '1e400'],
};
const baseOf = (z, subject) => (subject === 'array' ? z.array(z.number()) : z[subject]());

const byMethod = [
  ['min', 'max', 'length'],
  ['gt', 'gte', 'lt', 'lte', 'multipleOf'],
  (_, base, name, bound) => base[name](bound),
];
const byCheck = [
  ['minLength', 'maxLength', 'length'],
  byMethod[1],
  (z, base, name, bound) => base.check(z[name](bound)),
];
const byAction = [
  byCheck[0],
  ['minValue', 'maxValue', 'gtValue', 'ltValue', 'multipleOf'],
  (z, base, name, bound) => z.pipe(base, z[name](bound)),
];

/** Each rule with each bound, unless the library refuses to make that. */
function* schemasOf(z, [ofLength, ofValue, withRule]) {
  for (const subject of Object.keys(SUBJECTS)) {
    for (const name of subject === 'number' ? ofValue : ofLength) {
      for (const bound of BOUNDS) {
        const make = () => withRule(z, baseOf(z, subject), name, bound);
        if (attempt(make) !== 'throws') yield { subject, make, label: `${subject} ${name}(${typeof bound} ${bound})` };
      }
    }
  }
}

function attempt(run) {
  try {
    return run();
  } catch {
    return 'throws';
  }
}

async function expectVerdicts({ subject, make, label }, isValid) {
  const verdicts = SUBJECTS[subject].map((text) => [text, attempt(() => isValid(make(), JSON.parse(text)))]);
  const lines = verdicts.filter(([, verdict]) => verdict !== 'throws').map(([text]) => text);
  const valid = verdicts.filter(([, verdict]) => verdict === true).map(([text]) => JSON.parse(text));
  for (const codegen of [false, true]) {
    await withCodegen(codegen, async () => {
      const schema = make();
      const open = (onError) => v.streamLines(schema, lines.join('\n'), { onError });
      const ours = [await open('skip').toArray(), await open('collect').toArray(), (await open('skip').drain()).valid];
      expect(ours, label).toEqual([valid, valid, valid.length]);
    });
  }
  for (const [text, verdict] of subject === 'array' ? verdicts : []) {
    if (verdict === 'throws') continue;
    const outcome = await v
      .stream(make(), text)
      .toArray()
      .catch(({ name }) => name);
    expect(outcome, `${label}, streamed from ${text}`).toEqual(verdict ? JSON.parse(text) : 'StreamFailure');
  }
}

const LIBRARIES = [...Object.entries(COPIES), ...sampleOf(Object.entries(EARLY_COPIES), 4)];

test.each(LIBRARIES)('any bound of %s is as at home', async (name, library) => {
  const z = await import(library.specifier);
  const style = name.startsWith('Valibot') ? byAction : name === 'Zod Mini' ? byCheck : byMethod;
  const schemas = [...schemasOf(z, style)];
  expect(schemas.length).toBeGreaterThan(150);
  for (const each of schemas) await expectVerdicts(each, (schema, value) => !!library.resultOf(z, schema, value));
});

test('a streamed array that no length suits says so', async () => {
  const list = valibot.pipe(valibot.array(valibot.number()), valibot.length(Number.NaN));
  await expect(v.stream(list, '[1]').toArray()).rejects.toThrow(/No array can pass this length rule/);
});

describe('a bound of v', () => {
  const schemas = [...schemasOf(v, byMethod)];

  test('is refused unless it is a number', () => {
    for (const bound of [Number.NaN, '2', undefined, null, true]) {
      for (const base of [v.string(), v.array(v.number()), v.set(v.number()), v.number(), v.bigint()])
        expect(() => base.max(bound)).toThrow(/takes a number/);
    }
  });

  test('means in a stream what it means to safeParse', async () => {
    for (const each of schemas) await expectVerdicts(each, (schema, value) => schema.safeParse(value).success);
  });

  test('is exported as a JSON Schema that means the same', async () => {
    const { default: Ajv } = await import('ajv/dist/2020.js');
    const ajv = new Ajv();
    const positions = [-1, 0.5, 1.5, 1 / 0, Number.NaN].map((position) => ({
      subject: 'string',
      make: () => v.string().includes('b', { position }),
      label: `includes from ${position}`,
    }));
    for (const { subject, make, label } of [...schemas, ...positions]) {
      const passes = ajv.compile(JSON.parse(JSON.stringify(v.toJSONSchema(make()))));
      // JSON Schema counts code points, and has no infinite number.
      const values = SUBJECTS[subject].filter((text) => !/😀|e400/.test(text)).map((text) => JSON.parse(text));
      expect
        .soft(
          values.filter((value) => passes(value)),
          label,
        )
        .toEqual(values.filter((value) => make().safeParse(value).success));
    }
  });
});
