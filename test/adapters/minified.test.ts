// A minifier rewrites a library's text, and inlines its helpers. The code is still the library's own, and stays fast.
import { minify as swc } from '@swc/core';
import { rolldown } from 'rolldown';
import { minify as terser } from 'terser';
import { describe, expect, test } from 'vitest';
import { adapt } from '../../src/adapters/index.js';
import { childrenOf } from '../../src/schema/node.js';
import { bundleOf, COPIES, canMake, EARLY_COPIES, load, sampleOf, schemaOf } from './copies.js';

async function vite(contents) {
  const entry = `${import.meta.dirname}/entry.js`;
  const plugin = {
    name: 'entry',
    resolveId: (id) => (id === entry ? id : null),
    load: (id) => (id === entry ? contents : null),
  };
  const bundle = await rolldown({ input: entry, plugins: [plugin] });
  return (await bundle.generate({ minify: true })).output[0];
}

const bundled = (contents) => bundleOf(contents, { format: 'esm' });

const MINIFIERS = {
  esbuild: async (contents) => ({ code: await bundleOf(contents, { format: 'esm', minify: true }) }),
  'swc, as in Next.js': async (contents) =>
    swc(await bundled(contents), { compress: true, mangle: true, module: true }),
  'Rolldown, as in Vite': vite,
  terser: async (contents) => terser(await bundled(contents), { module: true }),
  'terser, with two passes': async (contents) =>
    terser(await bundled(contents), { module: true, compress: { passes: 2 } }),
};

/** What has been lowered, down to which checks are ours. */
function planOf(schema) {
  const { pure, rest } = adapt(schema).lowered();
  const describe = (node) => [
    node.kind,
    node.calls,
    node.checks?.map(({ name, lengths, pattern }) => [name, lengths, pattern]),
    childrenOf(node).map(describe),
  ];
  return { pure: describe(pure), hasRest: rest !== undefined };
}

const LEFT_WHOLE = ['unknown', 'always', undefined, []];

describe.each(Object.entries({ ...COPIES, ...EARLY_COPIES }))('%s', async (name, library) => {
  const z = await import(library.specifier);
  const texts = [...new Set(library.rows.map(([, text]) => text))].filter((text) => canMake(z, text));
  const plans = (all, schemas) => Object.fromEntries(all.map((text, index) => [text, planOf(schemas[index])]));
  const plain = (all) =>
    plans(
      all,
      all.map((text) => schemaOf(z, text)),
    );

  test('has every kind and rule lowered', () => {
    const isLeft = ([text, { pure }]) =>
      !/preprocess/.test(text) &&
      !(name === 'Zod 4.0' && /partialRecord/.test(text)) &&
      String(pure) === String(LEFT_WHOLE);
    expect(Object.entries(plain(texts)).filter(isLeft)).toEqual([]);
    const withOurChecks = texts.filter((text) =>
      /\.(m(in|ax)(Length|Value)?|length|[gl]te?|regex|trim|to\w+Case)\(/.test(text),
    );
    const asksLibrary = ([text, { pure, hasRest }]) =>
      !text.includes('.pipe(z.string().') && (hasRest || pure.includes('pipe'));
    expect(Object.entries(plain(withOurChecks)).filter(asksLibrary)).toEqual([]);
  });

  // A helper that a bundle uses once is inlined, so each of Valibot's schemas also gets a bundle of its own.
  const alone = name.startsWith('Valibot')
    ? sampleOf(texts, texts.length).map((text) => [text, 'z.object({})', 'z.null()'])
    : [];
  const minifiers = sampleOf(Object.entries(MINIFIERS), name === 'Valibot' ? 1 : 5);

  test.each(minifiers)('is lowered alike after %s', async (_minifier, minify) => {
    for (const some of [texts, ...alone]) {
      const { code } = await minify(`import * as z from '${library.specifier}'; made = [${some}];`);
      expect.soft(plans(some, load(`{${code}}`))).toEqual(plain(some));
    }
  });
});
