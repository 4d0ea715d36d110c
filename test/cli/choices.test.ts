import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { validateFile } from '../../dist/run/index.js';
import { parseLines, project } from '../support/command.js';

const LISTS = {
  oneOf: [
    { type: 'array', items: { type: 'number', minimum: 10 } },
    { type: 'array', items: { const: 0 }, minItems: 1, maxItems: 1 },
  ],
};

/** The same choices in each notation, from these few builders. */
const CHOICES = `
const card = object({ kind: literal('card'), amount: number(), last4: string() });
const cash = object({ kind: literal('cash'), amount: string(), till: number(), note: union([string(), number()]) });
const link = object({ href: string() });
const rows = object({ title: string(), rows: array(object({ id: number() })) });
export default finish(object({ pay: optional(union([card, cash])), body: optional(union([string(), union([link, rows])])) }));`;
const zod = (from, name = 'z', finish = '(s) => s') => `import { ${name} as z, v } from '${from}';
const { object, literal, number, string, union, array } = z, optional = (s) => s.optional(), finish = ${finish};`;
const NOTATIONS = {
  v: zod('jsonweir', 'v'),
  'Zod 4': zod('zod').replace(', v', ''),
  'Zod 3': zod('zod/v3').replace(', v', ''),
  'Zod 3 inside v': `import { v } from 'jsonweir'; ${zod('zod/v3', 'z', '(s) => v.object(s.shape)').replace(', v', '')}`,
  Valibot: `import { object, literal, number, string, union, array, optional } from 'valibot'; const finish = (s) => s;`,
  'JSON Schema': `import { fromJSONSchema as finish } from 'jsonweir/json-schema';
const object = (properties) => ({ type: 'object', properties, required: Object.keys(properties).filter((key) => !properties[key].title) });
const literal = (value) => ({ const: value }), number = () => ({ type: 'number' }), string = () => ({ type: 'string' });
const union = (anyOf) => ({ anyOf }), array = (items) => ({ type: 'array', items }), optional = (s) => ({ ...s, title: 'o' });`,
};

/** The first issue of each item, and the text from where its cause, or else the issue itself, is marked. */
async function explained(files, items, options = {}) {
  const { path } = project(files, ['valibot', 'arktype']);
  const text = items.map((item) => `${JSON.stringify(item)}\n`).join('');
  writeFileSync(path('a.ndjson'), text);
  const found = [];
  const onInvalid = ({ issues: [issue] }) => {
    const { path, message, at } = issue.cause ?? issue;
    found.push({ issue, path: path.join('.'), message, marked: text.slice(at.offset).split(/[,}\]]/)[0] });
  };
  await validateFile(path(Object.keys(files)[0]), path('a.ndjson'), { ...options, onInvalid });
  return found;
}

describe.each(Object.entries(NOTATIONS))('in %s', (name, builders) => {
  test('the closest option is found by tag, by keys and through nested choices', async () => {
    const cash = { kind: 'cash', amount: '1', till: 1, note: 1 };
    const found = await explained({ 's.mjs': builders + CHOICES }, [
      { pay: { ...cash, last4: '1', amount: 7, till: 'x' } },
      { pay: { ...cash, note: true } },
      { pay: { ...cash, kind: 'gold' } },
      { body: { title: 't', rows: [{ id: 1 }, ...Array(9).fill({ id: 'x' })] } },
      { body: { href: 8 } },
      { body: 9 },
    ]);
    expect(found.map(({ path, marked }) => `${path} ${marked}`)).toEqual([
      'pay.amount 7',
      'pay.note true',
      'pay.kind "gold"',
      'body.rows.1.id "x"',
      'body.href 8',
      'body 9',
    ]);
    expect(found[1].message).toMatch(/string \| number/);
    expect(found[2].message).toMatch(/.card. \| .cash./);
    // A JSON Schema gives the issue of the one option that has no type of its own, and so has no choice to explain.
    expect(found[5].message).toMatch(name === 'JSON Schema' ? /object/ : /string \| object/i);
  });
});

test("ArkType's errors and Zod's keys have causes, and a refinement's own cause is left alone", async () => {
  const ark = `import { type } from 'arktype'; export default type({ a: type('(number >= 10)[]').or(['0']) });`;
  expect(await explained({ 's.mjs': ark }, [{ a: [11, 3] }])).toMatchObject([{ path: 'a.1', marked: '3' }]);
  const zod = `import { z } from 'zod';
    export default z.record(z.string().min(2), z.number().superRefine((n, c) => c.addIssue({ code: 'custom', cause: n })));`;
  const { path } = project({ 's.mjs': zod, a: '{"a":1}\n{"bb":2}\n' });
  const causes = [];
  await validateFile(path('s.mjs'), path('a'), { onInvalid: ({ issues }) => causes.push(issues[0].cause) });
  expect(causes).toMatchObject([{ code: 'too_small', path: ['a'] }, 2]);
});

test("Valibot's options are told apart without a second call of the user's functions", async () => {
  const schema = `import * as v from 'valibot'; let calls = 0;
    const even = v.pipe(v.number(), v.check((n) => (calls++, n % 2 === 0), () => 'odd at call ' + calls));
    export default v.union([v.strictObject({ a: v.string(), b: v.number() }), v.object({ a: even, c: v.string() })]);`;
  const found = await explained({ 's.mjs': schema }, [
    { a: 1, c: 2 },
    { a: 3, c: 2 },
  ]);
  expect(found.map(({ message }) => message)).toEqual(['odd at call 1', 'odd at call 2']);
});

test('where any of several keys would do, all are named', async () => {
  const schema = JSON.stringify({ anyOf: [{ required: ['a'] }, { required: ['b', 'c'] }, { required: ['d'] }] });
  const [{ message }] = await explained({ 's.json': schema }, [{}]);
  expect(message).toBe("Expected one of the keys 'a' | 'd'");
});

test('choices in choices, 60 deep, are explained promptly', async () => {
  const schema = `import { v } from 'jsonweir';
    const T = v.lazy(() => v.union([v.object({ a: T, x: v.null() }), v.object({ a: T }), v.number()])); export default T;`;
  const item = Array(60)
    .fill()
    .reduce((a) => ({ a }), true);
  expect(await explained({ 's.mjs': schema }, [item])).toMatchObject([{ marked: 'true' }]);
});

test('every report has the first line, and then the cause at its value', async () => {
  const { run } = project({ 's.json': JSON.stringify(LISTS), 'a.json': '[[10],\n[11,\n 3]]' });
  const [text, json, github, junit] = await Promise.all(
    ['text', 'json --rejects -', 'github', 'junit'].map((kind) => run(`validate s.json a.json --report ${kind}`)),
  );
  const message = 'Number must be greater than or equal to 10';
  expect(text.stdout.split('\n').slice(0, 5)).toEqual([
    'a.json:2: (item): Invalid input',
    `  [1]: ${message}`,
    '  item 2 (index 1), line 3, column 2',
    '  | 3]',
    '  | ^',
  ]);
  expect(JSON.parse(json.stderr).problems).toMatchObject([
    { path: '', code: 'invalid_union', message: 'Invalid input', cause: { path: '[*]', code: 'too_small', message } },
  ]);
  expect(parseLines(json.stdout)[0].issues).toMatchObject([
    {
      path: [],
      at: { line: 2, column: 1, offset: 7 },
      unionErrors: { length: 2 },
      cause: { code: 'too_small', minimum: 10, path: [1], at: { line: 3, column: 2, offset: 13 } },
    },
  ]);
  expect(github.stdout).toContain(`line=3,col=2,title=jsonweir::(item): Invalid input; [1]: ${message}; found 3,`);
  expect(junit.stdout).toContain(`line 3, column 2: (item): Invalid input; [1]: ${message}; found 3,`);
});

test('threads give the same causes, and a document gives their paths from its root', async () => {
  const { run } = project({
    's.json': JSON.stringify(LISTS),
    'a.ndjson': '[10,20,30,40,50,60,70,80,90]\n[11,3]\n'.repeat(400),
    'whole.json': JSON.stringify({ properties: { rows: { type: 'array', items: LISTS } } }),
    'b.json': '{"rows":[[0],[11,3]]}',
  });
  const [one, two, whole] = await Promise.all([
    run('validate s.json a.ndjson --rejects - --threads 1'),
    run('validate s.json a.ndjson --rejects - --threads 2 --part-size 4KB'),
    run('validate whole.json b.json --format document'),
  ]);
  expect(parseLines(one.stdout).at(-1).issues[0].cause.at).toEqual({ line: 800, column: 5, offset: 14_397 });
  expect(two).toEqual(one);
  expect(whole.stdout).toContain('b.json:1: rows[1]: Invalid input\n  rows[1][1]: Number must');
});

test('a long list of tags is cut where it is shown, and stored whole', async () => {
  const oneOf = Array.from({ length: 146 }, (_, at) => ({ properties: { t: { const: `T${at}` } }, required: ['t'] }));
  const { run } = project({ 's.json': JSON.stringify({ oneOf }) });
  const { stdout, stderr } = await run('validate s.json --rejects -', '{"t":"x"}\n');
  expect(stderr.split('\n')[0]).toMatch(/t: Invalid discriminator value. Expected 'T0' \| .* 'T7' \| … 138 more$/);
  expect(parseLines(stdout)[0].issues[0].options).toHaveLength(146);
});
