import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { validateFile } from '../../dist/run/index.js';
import { fromJSONSchema } from '../../src/json-schema/index.js';
import { openReader } from '../../src/run/open-items.js';
import { NODE } from '../../src/schema/builders/marks.js';
import { readOptions } from '../../src/stream/calls/options.js';
import { END, WAIT } from '../../src/stream/pump/pump.js';
import { runs } from '../support/cases.js';
import { parseLines, project } from '../support/command.js';
import { partOf } from '../support/parts.js';
import { cut, range, utf8 } from '../support/streams.js';

const RATE = { type: 'object', required: ['id'], properties: { id: { type: 'integer' } } };
const PRICES = {
  type: 'object',
  required: ['name', 'body'],
  properties: {
    name: { type: 'string' },
    codes: { type: 'array', items: { type: 'string' }, uniqueItems: true, maxItems: 2 },
    body: { properties: { rates: { anyOf: [{ type: 'array', minItems: 1, items: RATE }, { type: 'null' }] } } },
  },
};
const module = (library, text) =>
  `import * as all from '${library}'; const s = all.v ?? all; const Rate = s.object({ id: s.number() }); export default ${text};`;
const AS_MODULE =
  's.object({ name: s.string(), codes: s.array(s.string()).max(2).optional(), body: s.object({ rates: s.array(Rate).min(1).nullable() }) })';
const FILES = {
  's.json': JSON.stringify(PRICES),
  'v.mjs': module('jsonweir', AS_MODULE),
  'zod.mjs': module('zod', AS_MODULE),
};

describe('--format document', () => {
  test.each(Object.keys(FILES))('streams the arrays of %s, and checks the rest as one more item', async (schema) => {
    const { run } = project(FILES);
    const check = (input, flags) => run(`validate ${schema} --format document ${flags}`, input);
    const good = '{"body":{"rates":[{"id":1},\n{"id":2}]},"codes":["a"],"name":"x"}';
    expect(await check(good, '--valid -')).toMatchObject({
      status: 0,
      stdout: '{"id":1}\n{"id":2}\n"a"\n{"body":{"rates":[]},"codes":[],"name":"x"}\n',
    });
    const bad = '{"body":{"rates":[{"id":1},\n{"id":"2"}]},"codes":["a","b","c"],"name":1}';
    const { stdout, stderr } = await check(bad, '--rejects - --report json');
    expect(JSON.parse(stderr)).toMatchObject({
      items: 6,
      invalid: 2,
      problems: [{ path: 'body.rates[*].id', line: 2 }, { path: 'name' }, { path: 'codes', code: 'too_big' }],
    });
    expect(parseLines(stdout).map(({ path }) => path)).toEqual([['body', 'rates', 1], []]);
    expect((await check('{"name":"","body":{"rates":[]}}', '--max-depth 9')).stdout).toMatch(/body\.rates: .*1/);
  });

  test('finds a repeated element, a repeated key, a cut, and says what it had to hold whole', async () => {
    const { run } = project({ ...FILES, 'whole.json': '{"properties":{"rows":{"contains":{"const":1}}}}' });
    const check = async (args, input) => Object.values(await run(`validate ${args} --format document`, input)).join();
    expect(await check('s.json', '{"name":"","body":{},"codes":["a","\\u0061"]}')).toContain(
      'codes[1]: Array must not hold the same',
    );
    expect(await check('s.json', '{"name":"","body":{"rates":[{"id":1}]},"body":{}}')).toContain('stands twice');
    expect(await check('s.json', '{"name":"","body":{"rates":[{"id":1}]}')).toContain('truncated');
    expect(await check('whole.json --max-item-bytes 99', `{"rows":[${range(99)}],"z":1}`)).toMatch(
      /--max-item-bytes.*at rows,/,
    );
    expect(await check('s.json --multiple', '{"name":"","body":{}}{"name":1,"body":{}}')).toContain(
      '1 valid, 1 invalid',
    );
  });

  test('is named for a document that is too large, and then takes it in a small heap', async () => {
    const rates = range(600_000).map((id) => `{"id":${id},"note":"${'x'.repeat(100)}"}`);
    const { shell } = project({ ...FILES, 'big.json': `{"name":"x","body":{"rates":[${rates}]}}` });
    expect((await shell('jsonweir validate s.json big.json')).stdout).toContain('--format document');
    expect(
      await shell('NODE_OPTIONS=--max-old-space-size=24 jsonweir validate s.json big.json --format document'),
    ).toMatchObject({ status: 0 });
  });

  test.each(['s.json', 'v.mjs', 'zod.mjs'])(
    'streams the arrays of an element that is too large, under %s',
    async (schema) => {
      const run = {
        required: ['tool'],
        properties: { tool: { type: 'string' }, results: { items: RATE, maxItems: 9 } },
      };
      const text = 's.object({ runs: s.array(s.object({ tool: s.string(), results: s.array(Rate).max(9) })) })';
      const results = (count) => range(count).map((id) => ({ id: id === 7 ? 'x' : id }));
      const all = [
        { tool: 'a', results: results(2) },
        { results: results(10), tool: 1 },
        { results: [] },
        { tool: 'x'.repeat(99) },
      ];
      const { path } = project({
        's.json': JSON.stringify({ properties: { runs: { type: 'array', items: run } } }),
        'v.mjs': module('jsonweir', text),
        'zod.mjs': module('zod', text),
        log: JSON.stringify({ runs: all }),
      });
      const found = [];
      const onInvalid = ({ index, path, issues }) =>
        found.push([index, path.join(), ...issues.map((issue) => issue.path[0] ?? issue.message)]);
      const report = await validateFile(path(schema), path('log'), { format: 'document', maxItemBytes: 80, onInvalid });
      expect([report.items, ...found]).toEqual([
        15,
        [8, 'runs,1,results,7', 'id'],
        [11, 'runs,1', 'tool', 'results'],
        [12, 'runs,2', 'tool'],
        [13, 'runs,3', expect.stringMatching(/rest of the element is larger.*at tool,/)],
      ]);
    },
  );

  test('in large elements too, passes exactly the documents that pass when they are held whole', async () => {
    const node = { type: 'object', required: ['n'], properties: { n: { maximum: 8 }, kids: { $ref: '#/$defs/kids' } } };
    const kids = { type: 'array', maxItems: 3, items: { anyOf: [{ $ref: '#' }, { $ref: '#/$defs/kids' }] } };
    const whole = fromJSONSchema({ ...node, $defs: { kids } });
    const { tree } = fc.letrec((tie) => ({
      list: fc.array(fc.oneof({ maxDepth: 3 }, fc.constant({ n: 1 }), tie('tree'), tie('list')), { maxLength: 4 }),
      tree: fc.record({ kids: tie('list'), n: fc.nat(9) }),
    }));
    const seen = { deep: 0, valid: 0 };
    const property = fc.asyncProperty(tree, fc.integer({ min: 1, max: 99 }), async (data, size) => {
      const options = { format: 'document', limits: { maxItemBytes: 24 } };
      const { items, rejects, failure } = await partOf(JSON.stringify(data), size, options, whole[NODE]);
      const places = rejects.flatMap(({ path, issues }) => issues.map((issue) => [...path, ...issue.path]));
      expect([failure, rejects.length === 0]).toEqual([undefined, whole.safeParse(data).success]);
      for (const place of places)
        expect(JSON.stringify(place.reduce((value, step) => value[step], data))).toMatch(/9|(,.*){3}/);
      seen.deep += Number(items > data.kids.length + 1);
      seen.valid += Number(rejects.length === 0);
    });
    await fc.assert(property, runs(150));
    expect(Math.min(seen.deep, seen.valid)).toBeGreaterThan(50);
  });

  test('passes exactly the documents that pass when they are held whole', async () => {
    const oneOf = fc.constantFrom;
    const members = (part) => fc.record({ a: part, b: part }, { requiredKeys: [], noNullPrototype: true });
    const { schema, value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3, depthSize: 'large' },
        fc.array(oneOf(1, 2, 'x', { a: 1, b: 2 }, { b: 2, a: 1 }), { maxLength: 3 }),
        oneOf(null, 1),
        members(tie('value')),
        members(tie('value')),
      ),
      keywords: fc.oneof(
        { maxDepth: 3, depthSize: 'large' },
        oneOf(
          { type: 'array' },
          { items: { type: 'number' } },
          { items: {}, minItems: 1 },
          { items: {}, maxItems: 2 },
          { items: {}, uniqueItems: true },
          { contains: { const: 1 } },
          { const: [] },
          { prefixItems: [{ const: 1 }] },
          { type: 'object' },
          { required: ['a'] },
          { additionalProperties: false },
          { type: 'object', unevaluatedProperties: false },
          { properties: { a: { $ref: '#' } } },
        ),
        ...range(3).map(() => fc.record({ properties: members(tie('schema')) })),
        fc
          .tuple(oneOf('allOf', 'anyOf', 'oneOf'), fc.array(tie('schema'), { minLength: 1, maxLength: 2 }))
          .map(([name, parts]) => ({ [name]: parts })),
        fc.tuple(oneOf('not', 'additionalProperties'), tie('schema')).map(([name, part]) => ({ [name]: part })),
        fc.record({ patternProperties: members(tie('schema')) }),
      ),
      schema: fc.array(tie('keywords'), { minLength: 1, maxLength: 2 }).map((parts) => Object.assign({}, ...parts)),
    }));
    let streamed = 0;
    const property = fc.asyncProperty(
      members(schema),
      schema,
      fc.array(members(value), { minLength: 8, maxLength: 8 }),
      fc.integer({ min: 1, max: 40 }),
      async (properties, more, values, size) => {
        const document = structuredClone({ properties, allOf: [more] });
        const whole = fromJSONSchema(document);
        const item = whole[NODE];
        for (const data of values) {
          const options = {
            item,
            format: 'document',
            settings: readOptions(),
            wanted: size % 2 === 0 ? 'items' : 'verdicts',
            rejects: { report() {} },
          };
          const { reader, stats } = await openReader(cut(utf8(JSON.stringify(data, null, size % 3)), size), options);
          for (let step = reader.poll(); step !== END; step = reader.poll()) if (step === WAIT) await reader.wait();
          await reader.finish();
          expect(stats.invalid === 0).toBe(whole.safeParse(data).success);
          streamed += stats.items - 1;
        }
      },
    );
    await fc.assert(property, runs(300));
    expect(streamed).toBeGreaterThan(300);
  });
});

describe('the schema of a whole array', () => {
  const list = (items, more) => JSON.stringify({ type: 'array', items, ...more });
  const numbers = { type: 'number' };

  test.each([
    [list(RATE), '[null,{"id":1},{}]', [1, 2]],
    [list(RATE, { uniqueItems: true }), '[{"id":1},{"id":1.0}]', [1, 1]],
    [list(numbers), '[1,2,"3"]', [2, 1]],
    [list(numbers), '[1,[2],3]', [2, 1]],
    [list({ type: ['string', 'null'] }), '[null,["a,\\"]"],["b"]]', [2, 1]],
    ['{"type":"array"}', '[5,[1,2],[3,4]]', [2, 1]],
    ['{"items":{"required":["id"]}}', '[{"x":1},{"id":1}]', [1, 1]],
    [list(numbers, { maxItems: 2 }), '[null,[],[1,2],[3],[4,5,6]]', [3, 2]],
    [list({ type: 'array', items: numbers }), '[[1],[2,3]]', [2, 0]],
    [list({ type: 'array', items: numbers }), '[[[1],[2]]]', [1, 0]],
    [module('zod', 's.array(Rate.refine(({ id }) => id > 1))'), '[{"id":1},{"id":2}]', [1, 1]],
  ])('%s on %s', async (schema, input, counts) => {
    const name = schema.startsWith('{') ? 's.json' : 's.mjs';
    const { valid, invalid } = JSON.parse(
      (await project({ [name]: schema }).run(`validate ${name} --report json`, input)).stdout,
    );
    expect([valid, invalid]).toEqual(counts);
  });

  test('has its length enforced, and says what to do if it needs more', async () => {
    const { run, path } = project({
      'a.json': list({ required: ['id'] }, { minItems: 1, maxItems: 1 }),
      'b.json': list(RATE, { contains: {} }),
    });
    for (const input of ['[]', '[{"id":1},{"id":2}]']) {
      writeFileSync(path('data'), input);
      await expect(validateFile(path('a.json'), path('data'))).rejects.toMatchObject({ code: 'array_length' });
    }
    expect(await run('validate b.json data')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--format document'),
    });
    expect((await run('validate b.json data --format document')).status).toBe(0);
  });
});
