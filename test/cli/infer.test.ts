import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { fullBudget, Shape } from '../../src/cli/infer/shape.js';
import { toJsonSchema } from '../../src/cli/infer/to-json-schema.js';
import { toModule, V, ZOD } from '../../src/cli/infer/to-module.js';
import { v } from '../../src/index.js';
import { fromJSONSchema } from '../../src/json-schema/index.js';
import { anyJson, casesOfDepth, mixedValues, runs } from '../support/cases.js';
import { project } from '../support/command.js';
import { range } from '../support/streams.js';

function shapeOf(items, budget = fullBudget()) {
  const shape = new Shape(budget);
  for (const item of items) shape.add(item);
  shape.settle(true);
  return shape;
}

const schemaOf = (items) => JSON.parse(toJsonSchema(shapeOf(items)));
const evaluate = (module) =>
  new Function(
    'v',
    'z',
    `${module.replace(/^import.*|^export type.*|export (?=const)/gm, '').replace('export default', 'return')}`,
  )(v, z);

test('what it prints accepts every item that it read', async () => {
  const edgy = fc.constantFrom(
    '2024-02-29',
    '2024-02-29T10:00Z',
    '2024-02-29T10:00:00+25:00',
    'a@b.cd',
    "it's",
    '::1',
    '123e4567-e89b-02d3-0456-426614174000',
    '2024-02-29T10:00:00.5-01:00',
    '1.1.1.1',
    'http://a/ b',
    'http://a/',
    2 ** 60,
    1e300,
    1,
  );
  const keys = fc.oneof(
    fc.nat(99).map((id) => `u${id}`),
    fc.constantFrom('__proto__', 'constructor', "a'\\", 'x'.repeat(300)),
  );
  const keyed = (values, ids = keys) => fc.array(fc.tuple(ids, values), { maxLength: 12 }).map(Object.fromEntries);
  const ids = fc.nat(99).map(String);
  const kinds = fc.oneof(
    casesOfDepth(2).map(mixedValues),
    fc.constantFrom(
      edgy,
      fc.tuple(fc.nat(), fc.string(), edgy),
      keyed(fc.oneof(fc.tuple(fc.nat(), anyJson), anyJson), ids),
      keyed(edgy),
      keyed(anyJson, ids),
      keyed(keyed(fc.oneof(edgy, anyJson)), ids),
    ),
  );
  const lists = kinds.chain((values) => fc.array(values, { minLength: 1, maxLength: 30, size: 'max' }));
  const property = fc.asyncProperty(
    lists,
    fc.constantFrom(3, 40, 50_000),
    fc.boolean(),
    async (items, left, hasInfinity) => {
      const texts = [...items.map((item) => JSON.stringify(item ?? null)), ...(hasInfinity ? ['{"a":1e999}'] : [])];
      const shape = shapeOf(
        texts.map((text) => JSON.parse(text)),
        { left },
      );
      for (const schema of [
        fromJSONSchema(JSON.parse(toJsonSchema(shape))),
        evaluate(toModule(shape, V)),
        evaluate(toModule(shape, ZOD)),
      ]) {
        expect((await v.streamLines(schema, texts.join('\n')).drain()).valid).toBe(texts.length);
      }
    },
  );
  await fc.assert(property, runs(150));
});

test('it finds optional and nullable fields, integers, enums and formats', () => {
  const items = range(40).map((id) => ({
    id,
    price: id / 2,
    role: ['a', 'b', null][id % 3],
    name: `n ${id}`,
    mail: `m${id}@b.cd`,
    ...(id % 2 && { tags: [] }),
  }));
  expect(schemaOf(items)).toMatchObject({
    required: ['id', 'price', 'role', 'name', 'mail'],
    properties: {
      id: { type: 'integer' },
      price: { type: 'number' },
      role: { enum: ['a', 'b', null] },
      mail: { format: 'email' },
      tags: { type: 'array' },
    },
  });
  expect(schemaOf(items).properties.name).toEqual({ type: 'string' });
  expect(schemaOf(['a', 'a', 'b']).enum).toBeUndefined();
});

test('objects keyed by id are records, and numbered fields are not', () => {
  const record = { additionalProperties: { required: ['n'] } };
  expect(schemaOf(range(3).map((id) => ({ [`u${id}`]: { n: id } })))).toMatchObject(record);
  expect(schemaOf([{ 1001: { n: 1 }, 1002: { n: 2 } }])).toMatchObject(record);
  expect(schemaOf(range(9).map(() => ({ line1: '', line2: '' }))).required).toEqual(['line1', 'line2']);
});

test('endless distinct keys, at every level, keep the description small', () => {
  const name = (id) => id.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit]);
  const items = range(100_000).map((id) => ({ [name(id % 400)]: { [name(id)]: { [name(id)]: id } } }));
  expect(toJsonSchema(shapeOf(items)).length).toBeLessThan(5_000_000);
});

test.each([
  ['json', 'item.json'],
  ['ts', 'item.mjs'],
  ['zod', 'item.mjs'],
  ['zod', 'item.ts'],
])('the command prints %s that validate takes', async (kind, name) => {
  const { run, path } = project({ data: '{"rows":[{"id":1,"\u009b":"x"},{"id":2}]}' });
  const { stdout, status } = await run(`infer data --path rows --as ${kind}`);
  expect([status, stdout.includes('\u009b')]).toEqual([0, false]);
  expect(/^export type Item = [vz]\.infer<typeof Item>;$/m.test(stdout)).toBe(kind !== 'json');
  writeFileSync(path(name), stdout);
  expect((await run(`validate ${name} data --path rows`)).status).toBe(0);
  expect((await run(`validate ${name}`, '{"id":"1"}')).status).toBe(1);
});

test.each(['ts', 'zod'])('--as %s --js prints a module that Node imports', async (kind) => {
  const { run, node, path } = project({
    data: '{"id":1}\n',
    'use.mjs': `import Default, { Item } from './item.mjs';
      console.log([Default === Item, Item.safeParse({ id: 2 }).success, Item.safeParse({}).success].join());`,
  });
  writeFileSync(path('item.mjs'), (await run(`infer data --as ${kind} --js`)).stdout);
  expect(await node(['use.mjs']).ended).toEqual({ status: 0, stdout: 'true,true,false\n', stderr: '' });
  expect((await run('validate item.mjs data')).status).toBe(0);
});

test('--js is in the help, and needs a module', async () => {
  const { run } = project({ data: '1\n' });
  expect((await run('infer --help')).stdout).toContain('--as zod --js > user.mjs');
  expect(await run('infer data --js')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('add --as zod'),
  });
});

test('in a sample, only ids, counts and years are integers', async () => {
  const whole = ['id', 'userID', 'order_no', 'retryCount', 'n_rows', 'Year', 'year_built'];
  const measures = ['Miles_per_Gallon', 'paid', 'discount', 'avg_count', 'cost_per_year', 'age_years', 'price_index'];
  const row = { ...Object.fromEntries([...whole, ...measures].map((key) => [key, 1])), tag_ids: [1], xs: [1] };
  const { run } = project({ rows: `${JSON.stringify(row)}\n`.repeat(3) });
  const integers = async (count) => {
    const { properties } = JSON.parse((await run(`infer rows --max-items ${count}`)).stdout);
    return Object.keys(properties).filter((key) => (properties[key].items ?? properties[key]).type === 'integer');
  };
  expect(await Promise.all([integers(2), integers(9)])).toEqual([[...whole, 'tag_ids'], Object.keys(row)]);
});

test('unreadable items are named and left out, a cut input gives the schema of what was read, and an empty one none', async () => {
  const { run } = project();
  expect(await run('infer', '1\nx\n')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('integer'),
    stderr: expect.stringContaining('<stdin>:2:'),
  });
  expect(await run('infer', '[1,')).toMatchObject({ status: 2, stdout: expect.stringContaining('integer') });
  for (const input of ['[', '']) expect(await run('infer', input)).toMatchObject({ status: 2, stdout: '' });
});

const LEVELS = ['info', 'warn', 'info', 'error', 'info', 'info', 'warn'];

test.each([
  ['a constant', () => ({ a: 'web' })],
  ['times', (n) => ({ a: `10:00:0${n % 3}` })],
  ['ids', (n) => ({ a: `u${n % 3}` })],
  ['names', (n) => ({ a: ['Ada Lovelace', 'Alan Turing'][n % 2] })],
  ['two-letter codes', (n) => ({ a: ['de', 'fr'][n % 2] })],
  ['values that come in runs', (n) => ({ a: ['red', 'green', 'blue'][Math.floor(n / 20) % 3] })],
  ['a set with a rare member', (n) => ({ a: n === 5 ? 'fatal' : LEVELS[n % 7] })],
  ['a set with a late member', (n) => ({ a: n > 150 && n % 2 ? 'fatal' : LEVELS[n % 7] })],
  ['rows that are sorted by another value', (n) => ({ a: LEVELS[n % 7], size: Math.floor(n / 9) })],
])('%s make no enum', (_name, rowAt) =>
  expect(schemaOf(range(200).map(rowAt)).properties.a).toEqual({ type: 'string' }),
);

test('the levels of a log do, unless enums are not wanted', async () => {
  const log = range(200)
    .map((n) => JSON.stringify({ at: 1.7e12 + n * 9, batch: n >> 4, level: LEVELS[n % 7] }))
    .join('\n');
  const levelOf = async (flags) => JSON.parse((await project().run(flags, log)).stdout).properties.level.enum;
  expect([await levelOf('infer'), await levelOf('infer --no-enums')]).toEqual([['error', 'info', 'warn'], undefined]);
});

test('arrays of one length whose indexes differ in type are tuples', () => {
  const rows = [
    ['a', 1, true],
    ['b', 2.5, null],
  ];
  expect(schemaOf(rows)).toMatchObject({
    prefixItems: [{ type: 'string' }, { type: 'number' }, { type: ['boolean', 'null'] }],
    minItems: 3,
    items: false,
  });
  for (const others of [
    [
      [1, 2.5],
      [3, 4],
    ],
    [
      ['a', 1],
      [1, 'a'],
    ],
    [...rows, ['c']],
  ])
    expect(schemaOf(others).prefixItems).toBeUndefined();
});
