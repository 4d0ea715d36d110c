import { build } from 'esbuild';
import fc from 'fast-check';
import * as valibot from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { adapt } from '../../src/adapters/index.js';
import { v } from '../../src/index.js';
import { runs } from '../support/cases.js';
import { readAll, withCodegen } from '../support/outcomes.js';
import { resultAtHome } from './libraries.js';
import { USER_CODE } from './user-code.js';

const PLACES = {
  alone: [(_, schema) => schema, (text) => text],
  field: [(s, it) => s.object({ before: s.number(), it }), (text) => `{"it":${text},"before":1}`],
  element: [(s, schema) => s.array(schema), (text) => `[${text},${text}]`],
  option: [(s, schema) => s.union([schema, s.null()]), (text) => text],
};

describe.each(Object.entries(USER_CODE))('%s', (_name, [library, cases]) => {
  test.each(Object.entries(cases))('%s is as at home', async (_case, [samples, make]) => {
    const places = fc.array(fc.constantFrom(...Object.keys(PLACES)), { maxLength: 2 });
    const property = fc.asyncProperty(places, async (names) => {
      const texts = samples.map((sample) => names.reduce((text, name) => PLACES[name][1](text), sample));
      const fresh = () => {
        const calls = [];
        const note = (value) => calls.push(value) && value;
        return { calls, schema: names.reduce((schema, name) => PLACES[name][0](library, schema), make(note)) };
      };
      const home = fresh();
      const expected = texts.map((text) => resultAtHome(library, home.schema, JSON.parse(text)));
      for (const [codegen, drain] of [
        [false, false],
        [true, false],
        [true, true],
      ]) {
        const { calls, schema } = fresh();
        const open = (options) => v.streamLines(schema, texts.join('\n'), options);
        const { result } = await withCodegen(codegen, () => readAll(open, { drain }));
        expect([result.outcomes, calls]).toEqual([expected.filter(({ issues }) => issues || !drain), home.calls]);
      }
    });
    await fc.assert(property, { ...runs(5), examples: [[[]], [['field']]] });
  });
});

test("a factory's first levels are compiled, and few more are made", async () => {
  let made = 0;
  const Tree = () =>
    z.object({ id: z.literal(++made > 0), left: z.lazy(Tree).nullable(), right: z.lazy(Tree).nullable() });
  const stats = await v.streamLines(Tree(), '{"id":true,"left":null,"right":null}').drain();
  expect(stats).toMatchObject({ valid: 1, compiled: 1 });
  expect(made).toBeLessThan(200);
});

test('a collection with code of its own is refused, since that code could not run', () => {
  class Short extends z3.ZodArray {
    _parse(input) {
      return input.data.length > 2 ? z3.INVALID : super._parse(input);
    }
  }
  const list = valibot.array(valibot.number());
  for (const schema of [
    new Short(z3.array(z3.number())._def),
    z.withParser(z.array(z.number()), () => []),
    { ...list, '~run': (dataset, config) => list['~run']({ value: dataset.value.slice(1) }, config) },
  ]) {
    expect(() => v.stream(schema, '[1]')).toThrow(/cannot run code that was added/);
  }
});

test('a collection that only has other messages is streamed', async () => {
  const list = valibot.message(valibot.array(valibot.number()), 'Not a list');
  expect(await v.stream(list, '[1]').toArray()).toEqual([1]);
});

test('a minifier does not hide what is a library’s own', async () => {
  const contents = `
    import * as b from 'valibot';
    import * as z from 'zod/mini';
    import { z as z3 } from 'zod/v3';
    export default [
      b.object({ a: b.pipe(b.string(), b.trim(), b.email(), b.minLength(1)), b: b.array(b.pipe(b.number(), b.minValue(1), b.integer())) }),
      z.object({ a: z.email().check(z.trim(), z.minLength(1)), b: z.array(z.int().check(z.gte(1))) }),
      z3.object({ a: z3.string().trim().email(), b: z3.array(z3.number().min(1)), c: z3.boolean().optional() }),
    ];`;
  const stdin = { contents, resolveDir: import.meta.dirname };
  const { outputFiles } = await build({ stdin, bundle: true, minify: true, write: false, globalName: 'made' });
  const schemas = new Function(`${outputFiles[0].text}; return made.default`)();
  for (const schema of schemas) expect(adapt(schema).lowered()).toEqual({ pure: expect.anything(), rest: undefined });
});
