// Who is tried, and how often.
import * as valibot from 'valibot';
import { describe, expect, test } from 'vitest';
import { v } from '../../src/index.js';
import { COPIES, canMake, load, schemaOf } from './copies.js';

const plan = (schema) => v.streamLines(schema, '').drain();

describe("a user's copy of minLength", () => {
  const seen = [];
  const report = (_action, _label, dataset) => {
    dataset.issues = [{ message: 'Too short' }];
  };
  const copyOf = (condition) =>
    new Function(
      'report',
      'count',
      `return function minLength(requirement) {
        return {
          kind: 'validation', type: 'min_length', reference: minLength, async: false, requirement,
          '~run'(dataset, config) {
            if (dataset.typed && ${condition} < this.requirement)
              report(this, 'length', dataset, config, { received: \`\${dataset.value.length}\` });
            return dataset;
          },
        };
      }`,
    )(report, (text) => seen.push(text) && [...text]);
  const read = (action) =>
    v.streamLines(valibot.pipe(valibot.string(), action), '"😀"\n"ab"', { onError: 'skip' }).toArray();

  test('that counts code points keeps its meaning, also after the original, and under its reference', async () => {
    const minLength = copyOf('[...dataset.value].length');
    expect(await read(valibot.minLength(2))).toEqual(['😀', 'ab']);
    expect(await read(minLength(2))).toEqual(['ab']);
    expect(await read({ ...minLength(2), reference: valibot.minLength })).toEqual(['ab']);
    expect(await read(valibot.minLength(2))).toEqual(['😀', 'ab']);
  });

  test('whose text is its own gets only the items', async () => {
    expect(await read(copyOf('count(dataset.value).length')(2))).toEqual(['ab']);
    expect(seen).toEqual(['😀', 'ab']);
  });
});

test('a pipe has its own items again after its trial, and one that only shows other items is not run', async () => {
  const z = load(await COPIES.Valibot.code());
  const seen = [];
  const schema = z.pipe(
    z.unknown(),
    z.check((value) => seen.push(value) > 0),
  );
  const items = [...schema.pipe];
  await plan({ ...schema, pipe: [...items] });
  await plan(z.pipe(z.string(), z.trim()));
  expect(seen).toEqual([]);
  const trimmed = z.pipe(z.number(), z.minValue(1));
  const own = [...trimmed.pipe];
  await plan(trimmed);
  expect(trimmed.pipe).toEqual(own);
});

describe.each(Object.entries(COPIES))('%s', (name, library) => {
  const planAll = async (z) => {
    for (const [, text] of library.rows) if (canMake(z, text)) await plan(schemaOf(z, text));
  };

  test('is tried once, however many schemas are made', async () => {
    // Only a trial has this string.
    const counted = `if (${library.value} === '2020-02-30' || ${library.value} === '\\r\\n') tried();`;
    const code = (await library.code()).replace(library.head, (start) =>
      start.endsWith('{') ? start + counted : start,
    );
    let tried = 0;
    const z = new Function('tried', `${code}; return made`)(() => tried++);
    await planAll(z);
    expect(tried).toBeGreaterThan(0);
    tried = 0;
    await planAll(z);
    expect(tried).toBe(0);
  });

  test("asks no function of the user for a trial's messages", async () => {
    const z = load(await library.code());
    const inputs = [];
    const word = (issue, context) => {
      inputs.push(context?.data ?? issue.input);
      return { message: 'Wrong' };
    };
    const set =
      name === 'Valibot' ? z.setGlobalMessage : (z.setErrorMap ?? ((customError) => z.config({ customError })));
    set(word);
    try {
      const rule = name === 'Valibot' ? 'z.pipe(z.string(), z.minLength(1, word))' : 'z.string()';
      const schema = new Function('z', 'word', `return z.object({ a: z.union([${rule}, z.array(z.number())]) })`)(
        z,
        word,
      );
      await plan(schema);
      await plan(schemaOf(z, library.rows.findLast(([, text]) => /\.min(Length)?\(/.test(text))[1]));
      expect(inputs).toEqual([]);
      await v.streamLines(schema, '7', { onError: 'collect' }).drain();
      expect(inputs).toEqual([7]);
    } finally {
      set(undefined);
    }
  });
});
