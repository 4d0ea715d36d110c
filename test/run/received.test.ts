import { expect, test } from 'vitest';
import { validateFile } from '../../dist/run/index.js';
import { project } from '../support/command.js';
import { folderWith } from '../support/files.js';
import { documents, range } from '../support/streams.js';

const zod = (from, name) => `import { ${name} as z } from '${from}';
const option = (kind) => z.object({ kind: z.literal(kind) });
export default z.object({ id: z.number(), state: z.enum(['on', 'off']), version: z.literal(1),
  size: z.union([z.literal(1), z.literal(2)]), pay: z.discriminatedUnion('kind', [option('card'), option('bank')]) });`;
const option = (kind) => ({ properties: { kind: { const: kind } }, required: ['kind'] });
const SCHEMAS = {
  's.json': JSON.stringify({
    properties: {
      id: { type: 'number' },
      state: { enum: ['on', 'off'] },
      version: { const: 1 },
      size: { anyOf: [{ const: 1 }, { const: 2 }] },
      pay: { oneOf: [option('card'), option('bank')] },
    },
    required: ['id'],
  }),
  'zod4.mjs': zod('zod', 'z'),
  'zod3.mjs': zod('zod/v3', 'z'),
  'v.mjs': zod('jsonweir', 'v'),
  'valibot.mjs': zod('valibot', 'z')
    .replace('{ z as z }', '* as z')
    .replace('z.enum', 'z.picklist')
    .replace('discriminatedUnion', 'variant'),
};
const GOOD = { id: 1, state: 'on', version: 1, size: 1, pay: { kind: 'card' } };
const CHANGES = [
  ...['1', null, undefined, undefined, undefined, null].map((id) => ({ id })),
  { state: 'new', version: 2, size: 3, pay: { kind: 'cash' } },
];
const listed = ({ received }) => received.map(({ what, count }) => `${count} ${what}`).join(', ');

test.each(Object.keys(SCHEMAS))('%s gives types, and the values of enums, literals and tags', async (schema) => {
  const a = `${documents.lines(CHANGES.map((change) => JSON.stringify({ ...GOOD, ...change })))}{\n`;
  const { run } = project({ [schema]: SCHEMAS[schema], a }, ['valibot']);
  const { problems } = JSON.parse((await run(`validate ${schema} a --report json`)).stdout);
  expect(Object.fromEntries(problems.map((problem) => [problem.path, listed(problem)]))).toEqual({
    id: '3 missing, 2 null, 1 string',
    state: '1 "new"',
    version: '1 2',
    size: '1 3',
    'pay.kind': '1 "cash"',
    '': '',
  });
});

test('ten values are listed, with one that comes late and often, on any number of threads', async () => {
  const texts = [...range(1000).map((n) => `"rare ${n}"`), ...range(50).map(() => '"l\\u0061te"')];
  const path = folderWith({ 's.json': '{"enum":["a"]}', a: documents.lines(texts) });
  const [one, two] = await Promise.all(
    [1, 2].map((threads) => validateFile(path('s.json'), path('a'), { threads, partSize: 900 })),
  );
  expect(two).toEqual(one);
  expect(one.problems[0].received).toHaveLength(10);
  expect(one.problems[0].received[0]).toEqual({ what: '"late"', count: 50 });
});

test('a value is cut between characters, keeps its digits, and stays text on a terminal', async () => {
  const texts = [`"${'😀'.repeat(50)}"`, '12345678901234567891', '{ "a b" : [ 1 ] }', 'null', '"\\u001b\\u202e"'];
  const { run } = project({ 's.json': '{"enum":["a"]}', a: documents.lines(texts) });
  const { problems } = JSON.parse((await run('validate s.json a --report json')).stdout);
  expect(problems[0].received.map(({ what }) => what)).toEqual([
    `"${'😀'.repeat(38)}…`,
    '12345678901234567891',
    '{"a b":[1]}',
    'null',
    '"\\u001b\u202e"',
  ]);
  const { stdout } = await run('validate s.json a --max-collected 0');
  expect(stdout).toMatch(/^ {7}received\n.*1 × null,\s+1 × "\\u001b\\u202e"$/ms);
});
