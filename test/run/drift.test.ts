import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { validateFile } from '../../dist/run/index.js';
import { FastWalker } from '../../src/run/drift/fast-walker.js';
import { validateFile as validateSource } from '../../src/run/index.js';
import { acceleration } from '../../src/schema/acceleration.js';
import { formatPath } from '../../src/schema/text.js';
import { project } from '../support/command.js';
import { folderWith } from '../support/files.js';
import { documents, range } from '../support/streams.js';

const FUZZ = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: 25 * Number(process.env.FUZZ_RUNS ?? 1) };
const lines = (items) => documents.lines(items.map((item) => JSON.stringify(item)));
const brief = ({ drift }) =>
  drift.map(({ path, change, count, types, line }) => [path, change, count, types.join(), line]);

const ORDER = {
  properties: {
    id: { type: 'integer' },
    note: { type: 'string' },
    rows: { items: { $ref: '#/$defs/row' } },
    byShop: { additionalProperties: { $ref: '#/$defs/row' } },
    pay: {
      oneOf: [
        { properties: { kind: { const: 'card' }, last4: {} } },
        { properties: { kind: { const: 'bank' }, iban: {} } },
      ],
    },
    free: {},
    never: { properties: { inner: {} } },
  },
  $defs: { row: { allOf: [{ properties: { sku: {} } }], properties: { parts: { items: { $ref: '#/$defs/row' } } } } },
};
const zod = (from, name) => `import { ${name} as z } from '${from}';
const Row = z.object({ sku: z.any(), parts: z.lazy(() => z.array(Row)).optional() }).refine(() => true);
const option = (kind, key) => z.object({ kind: z.literal(kind), [key]: z.any() });
export default z.object({
  id: z.number(), note: z.string().default(''), rows: z.array(Row).optional(), byShop: z.record(z.string(), Row).optional(),
  pay: z.discriminatedUnion('kind', [option('card', 'last4'), option('bank', 'iban')]).optional(),
  free: z.unknown(), never: z.object({ inner: z.any() }).optional(),
}).passthrough().transform(({ id }) => id);`;
const SCHEMAS = {
  's.json': JSON.stringify(ORDER),
  'zod4.mjs': zod('zod', 'z'),
  'zod3.mjs': zod('zod/v3', 'z'),
  'v.mjs': zod('jsonweir', 'v'),
  'valibot.mjs': `import * as v from 'valibot';
const Row = v.object({ sku: v.any(), parts: v.optional(v.lazy(() => v.array(Row))) });
const option = (kind, key) => v.object({ kind: v.literal(kind), [key]: v.any() });
export default v.pipeAsync(v.looseObject({
  id: v.number(), note: v.optional(v.string(), ''), rows: v.optional(v.array(Row)), byShop: v.optional(v.record(v.string(), Row)),
  pay: v.optional(v.variant('kind', [option('card', 'last4'), option('bank', 'iban')])),
  free: v.optional(v.unknown()), never: v.optional(v.object({ inner: v.any() })),
}), v.checkAsync(async () => true));`,
};
const ORDERS = `${lines([
  { id: 1, free: { any: 1 }, pay: { kind: 'card', last4: '1234' } },
  { id: 2, coupon: 'x', rows: [{ sku: 1, parts: [{ sku: 2, size: 3 }] }] },
  { id: 'invalid', coupon: null, byShop: { a: { sku: 1, tax: [] }, b: { sku: 1, tax: { deep: 1 } } } },
])}{"broken":\n{"id":5,"c\\u006fupon":true,"pay":{"kind":"card","last4":1,"cvc":1}}\n`;

test.each(Object.keys(SCHEMAS))('%s shows the same drift', async (schema) => {
  const { run } = project({ [schema]: SCHEMAS[schema], 'a.ndjson': ORDERS }, ['valibot']);
  const { stdout, stderr } = await run(`validate ${schema} a.ndjson --drift --report json`);
  expect([brief(JSON.parse(stdout)), stderr]).toEqual([
    [
      ['coupon', 'undeclared', 3, 'null,boolean,string', 2],
      ['byShop[*].tax', 'undeclared', 2, 'array,object', 3],
      ['rows[*].parts[*].size', 'undeclared', 1, 'number', 2],
      ['pay.cvc', 'undeclared', 1, 'number', 5],
      ...['byShop[*].parts', 'never', 'note', 'pay.iban'].map((path) => [path, 'absent', 0, '', null]),
    ],
    '',
  ]);
});

/** `a` and `b` are declared at every depth, and `map` is a record. */
const TREE = JSON.stringify({
  properties: { a: { $ref: '#' }, b: { $ref: '#' }, map: { additionalProperties: { $ref: '#' } } },
  items: { $ref: '#' },
  maxLength: 12,
});
const KEYS = [
  'a',
  'b',
  'map',
  'a',
  'x',
  '',
  'é',
  '__proto__',
  'a"\\',
  'a key of 16 byte',
  'a key of 16 bytes and more',
];
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(null, true, false, -1.5e30, 7, '', '}"]', '\\', '\\\\"{[ and on for some bytes \\'),
    fc.array(tie('tree'), { maxLength: 3 }),
    ...range(2).map(() => fc.dictionary(fc.constantFrom(...KEYS), tie('tree'), { maxKeys: 5 })),
  ),
}));

function straysIn(items, linesOf) {
  const found = new Map();
  const visit = (value, path, line, isRecord) => {
    if (Object(value) !== value || (isRecord && Array.isArray(value))) return;
    for (const [key, inner] of Object.entries(value)) {
      if (isRecord || Array.isArray(value)) visit(inner, [...path, 0], line);
      else if (['a', 'b', 'map'].includes(key)) visit(inner, [...path, key], line, key === 'map');
      else {
        const name = formatPath([...path, key], true);
        const { count, types, first } = found.get(name) ?? { count: 0, types: [], first: line };
        const type = inner === null ? 'null' : Array.isArray(inner) ? 'array' : typeof inner;
        found.set(name, { count: count + 1, types: [...new Set([...types, type])].sort(), first });
      }
    }
  };
  for (const [index, item] of items.entries()) visit(item, [], linesOf[index]);
  return found;
}

test('both walkers find what the oracle does', async () => {
  const walk = vi.spyOn(FastWalker.prototype, 'walk');
  const { codegen } = acceleration;
  onTestFinished(() => {
    walk.mockRestore();
    acceleration.codegen = codegen;
  });
  const check = async (items, indent) => {
    const texts = items.map((item, n) =>
      JSON.stringify(item, null, indent).replaceAll('"a":', n % 3 ? '"a" :' : '"\\u0061":'),
    );
    const linesOf = texts.map((_, n) => texts.slice(0, n).reduce((line, text) => line + text.split('\n').length, 1));
    const path = folderWith({ 's.json': TREE, a: documents.lines(texts) });
    const reports = [];
    for (const isFast of [true, false]) {
      acceleration.codegen = isFast;
      walk.mockClear();
      reports.push(
        await validateSource(path('s.json'), path('a'), { drift: true, format: indent ? 'values' : 'lines' }),
      );
      expect(walk.mock.calls.length).toBe(isFast ? items.filter((item) => Object(item) === item).length : 0);
    }
    const undeclared = reports[0].drift.filter(({ change }) => change === 'undeclared');
    expect(
      new Map(
        undeclared.map(({ path, count, types, line }) => [path, { count, types: types.toSorted(), first: line }]),
      ),
    ).toEqual(straysIn(items, linesOf));
    expect(reports[1].drift).toEqual(reports[0].drift);
  };
  await fc.assert(
    fc.asyncProperty(fc.array(tree, { minLength: 5, maxLength: 40 }), fc.constantFrom(0, 2), check),
    FUZZ,
  );
});

test.each([{}, { unique: 'id' }, { maxErrors: 2 }, { valid: '/dev/null', parsed: true }])(
  'new keys on every line are bounded alike on any number of threads: %j',
  async (options) => {
    const row = (n) => ({ id: n === 29_000 ? 1 : n, ok: n % 9000 > 0, [`k${n}`]: n, [`r${n % 1500}`]: 'x' });
    const text = lines(range(30_000).map(row));
    const schema = '{"properties":{"id":{},"ok":{"const":true},"gone":{}}}';
    const path = folderWith({
      's.json': schema,
      a: text,
      'b.gz': gzipSync(text.replaceAll('"id":', '"id":-')),
      c: '{"z":1}',
    });
    const [one, two] = await Promise.all(
      [1, 2].map((threads) =>
        validateFile(path('s.json'), ['a', 'b.gz', 'c'].map(path), {
          ...options,
          drift: true,
          threads,
          partSize: '300KB',
        }).catch((error) => error.report),
      ),
    );
    expect(two).toEqual(one);
    if (options.maxErrors) return expect(one.drift.map(({ path }) => path)).toEqual(['z', 'gone', 'id', 'ok']);
    expect(one.drift).toHaveLength(1002);
    expect(brief(one).slice(0, 2)).toEqual([
      [null, 'undeclared', 120_001 - 500 * 2 - 500 * 40, 'number,string', 501],
      ['r0', 'undeclared', 40, 'string', 1],
    ]);
  },
);

test('small files show the same drift whether or not they are read in one call', async () => {
  const texts = [
    '{"id":1}',
    '{"id":1}\r',
    '\n{"a":1}',
    '{"id":1}\n\n{"b":1}\n',
    '{"c":1}\n{"id":"x","d":1}',
    '{\n"id":1}\n{\n"e":1,"b":[]}',
    '{"f":1}\n',
  ];
  const path = folderWith({ 's.json': '{"properties":{"id":{"type":"number"},"gone":{}}}', ...texts });
  const inputs = texts.map((_, index) => path(String(index)));
  // With any limit, each is read as a stream.
  const [atOnce, streamed] = await Promise.all(
    [{}, { maxDepth: 99 }].map((limit) => validateFile(path('s.json'), inputs, { ...limit, drift: true })),
  );
  expect(atOnce).toEqual(streamed);
  expect(atOnce.drift.map(({ path, count, line }) => `${path} ${count} ${line}`).join()).toBe(
    'b 2 3,a 1 2,c 1 1,d 1 2,e 1 3,f 1 1,gone 0 null',
  );
});

test('paths begin at the item, and in a whole document at its root', async () => {
  const row = { type: 'object', properties: { id: {} } };
  const rows = [{ id: 1, x: 1 }, { x: 'y'.repeat(1_100_000) }];
  const path = folderWith({
    'row.json': JSON.stringify(row),
    'rows.json': JSON.stringify({ type: 'array', items: row }),
    'all.json': JSON.stringify({ properties: { data: { properties: { rows: { items: row } } }, next: {} } }),
    array: JSON.stringify(rows),
    record: JSON.stringify({ ...rows }),
    document: JSON.stringify({ data: { rows }, page: 1 }),
  });
  const pathsIn = async (schema, input, options) =>
    (await validateFile(path(schema), path(input), { ...options, drift: true })).drift.map(({ path, count }) => [
      path,
      count,
    ]);
  expect(await pathsIn('rows.json', 'array')).toEqual([['x', 2]]);
  expect(await pathsIn('row.json', 'record', { format: 'record' })).toEqual([['x', 2]]);
  expect(await pathsIn('row.json', 'document', { path: 'data.rows', skipItems: 1 })).toEqual([
    ['x', 1],
    ['id', 0],
  ]);
  expect(await pathsIn('all.json', 'document', { format: 'document' })).toEqual([
    ['data.rows[*].x', 2],
    ['page', 1],
    ['next', 0],
  ]);
});

test('keys that fit a pattern are data, and a forbidden key is never absent', async () => {
  const schema = {
    properties: { old: false },
    required: ['id'],
    patternProperties: { '^x-': { properties: { a: {} } } },
  };
  const path = folderWith({ 's.json': JSON.stringify(schema), a: '{"id":1,"x-1":{"a":1,"b":1},"x-2":{"b":1},"y":1}' });
  expect(brief(await validateFile(path('s.json'), path('a'), { drift: true }))).toEqual([
    ['[*].b', 'undeclared', 2, 'number', 1],
    ['y', 'undeclared', 1, 'number', 1],
  ]);
  expect(await validateFile(path('s.json'), path('a'))).not.toHaveProperty('drift');
  await expect(validateFile(path('s.json'), 'missing', { drift: 'yes' })).rejects.toThrow(
    'drift must be true or false',
  );
});

test('the command says where it cannot look, keeps its exit code, and shows keys as text', async () => {
  const { run } = project({
    'own.mjs': "export default { '~standard': { version: 1, vendor: 'own', validate: (value) => ({ value }) } };",
    'pre.mjs': `import { z } from 'zod'; const pre = (inner) => z.preprocess((value) => value, inner);
      export default z.object({ n: pre(z.number()), meta: pre(z.object({})), gone: z.string().optional() });`,
    a: '{"n":1,"meta":{"k":1},"\\u001b[2J\\u202e":1}\n',
  });
  const [own, pre] = await Promise.all(['own.mjs a', 'pre.mjs a'].map((args) => run(`validate ${args} --drift`)));
  expect(own).toMatchObject({ status: 0, stderr: expect.stringContaining('cannot be looked into at the root, so') });
  expect(own.stdout).not.toMatch(/drift/i);
  expect((await run('check a --drift')).stderr).toContain('jsonweir validate SCHEMA INPUT --drift');
  expect(pre).toMatchObject({ status: 0, stderr: expect.stringContaining('cannot be looked into at meta, so') });
  expect(pre.stdout.split('\n').slice(0, 3)).toEqual([
    'count  key                  drift       types   first line',
    '    1  ["\\u001b[2J\\u202e"]  undeclared  number  1',
    '    0  gone                 absent',
  ]);
});
