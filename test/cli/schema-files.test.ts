import { expect, test } from 'vitest';
import { validateFile } from '../../dist/run/index.js';
import { project } from '../support/command.js';
import { serve } from '../support/server.js';

const API = `openapi: 3.0.3
components:
  schemas:
    Id: &id { type: integer, minimum: 0, exclusiveMinimum: true }
    Row:
      type: object
      properties:
        id: { <<: *id, nullable: true }
        answer: { enum: [yes, no, 2025-01-01] }
        more: { $ref: 'parts/more.yml' }
`;
const ROWS = '{"id":null,"answer":"no"}\n{"answer":"2025-01-01","more":1}\n{"id":0}\n{"more":"x"}\n';
const FILES = { 'api.yaml': API, 'parts/more.yml': 'type: number', rows: ROWS };
const TWO_OF_FOUR = { status: 1, stdout: expect.stringContaining('2 valid, 2 invalid'), stderr: '' };
const refusal = (words) => ({ status: 2, stderr: expect.stringMatching(words) });

test('an OpenAPI document in YAML is read with a pointer, and lists its schemas without one', async () => {
  const { run } = project(FILES);
  expect(await run('validate api.yaml#/components/schemas/Row rows --threads 2 --part-size 20')).toMatchObject(
    TWO_OF_FOUR,
  );
  for (const pointer of ['/components', '/components/schemas'])
    expect(await run(`validate api.yaml#${pointer} rows`)).toMatchObject(refusal(/is no schema/));
  expect(await run('validate api.yaml rows')).toMatchObject(
    refusal(/\(Id, Row\), as in api.yaml#\/components\/schemas\/Id/),
  );
});

test.each([
  [
    `a0: &a0 [1,1,1,1,1,1,1,1,1]\n${[1, 2, 3, 4, 5, 6, 7, 8, 9].map((n) => `a${n}: &a${n} [${Array(9).fill(`*a${n - 1}`)}]`).join('\n')}`,
    /alias/i,
  ],
  ['items: &a\n  items: *a', /aliases.*\$ref/],
  ['type: a\n  b: [', /Invalid YAML.*line \d/],
  ['type: string\n---\ntype: number', /several YAML/],
])('YAML that cannot be meant is refused: %#', async (text, words) => {
  expect(await project({ 's.yaml': text }).run('validate s.yaml', '1')).toMatchObject(refusal(words));
});

test('nullable outside OpenAPI gets a warning, whose advice works', async () => {
  const { run } = project({ 's.json': '{"type":"number","nullable":true}' });
  expect(await run('validate s.json', 'null')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--dialect openapi-3.0'),
  });
  expect(await run('validate s.json --dialect openapi-3.0', 'null')).toMatchObject({ status: 0, stderr: '' });
});

test('an absolute $ref is found by its $id under --ref', async () => {
  const { run, path } = project({
    's.json': '{"$ref":"https://schemas.example/a"}',
    'lib/deep/x.json': '{"$id":"https://schemas.example/a","items":{"$ref":"b"}}',
    'lib/y.yaml': '$id: https://schemas.example/b\ntype: string',
    'lib/data.json': '{',
    'other.json': '{"$id":"https://schemas.example/a"}',
    rows: '["a"]\n[1]\n',
  });
  expect(await run('validate s.json rows')).toMatchObject(refusal(/--ref/));
  expect(await run('validate s.json rows --ref lib')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('1 valid'),
  });
  expect(await run('validate s.json rows --ref lib --ref other.json')).toMatchObject(
    refusal(/x.json and other.json differ/),
  );
  expect(await run('validate s.json rows --ref gone')).toMatchObject(refusal(/--ref gone: No such/));
  expect(
    await validateFile(path('s.json'), path('rows'), { ref: [path('lib/deep'), path('lib/y.yaml')] }),
  ).toMatchObject({ valid: 1 });
});

test('a relative $ref that is no file is found by a relative $id under --ref', async () => {
  const json = (documents) =>
    Object.fromEntries(Object.entries(documents).map(([name, value]) => [name, JSON.stringify(value)]));
  const { run } = project({
    ...json({
      'api/push/event.json': {
        $id: 'push$event',
        properties: { by: { $ref: 'common/user.json' }, is: { $ref: 'tag$1#/$defs/is' } },
      },
      'api/common/user.json': {
        $id: 'common/user.json',
        required: ['id'],
        properties: { team: { $ref: 'team.json' }, id: { $ref: 'id' } },
      },
      'api/common/team.json': { $id: 'common/team.json', items: { $ref: 'user.json' } },
      'api/elsewhere.json': { $id: 'common/id', type: 'integer' },
      'api/tag.json': { $id: 'tag$1', $defs: { is: { const: 'push' } } },
      'api/near/event.json': { properties: { by: { $ref: 'common/user.json' } } },
      'api/near/common/user.json': true,
      'api/near/bad.json': { $ref: 'wrong' },
      'api/lib/wrong.json': { $id: 'wrong', type: 'text' },
      'rival.json': { $id: './common/user.json' },
    }),
    rows: '{"by":{"id":1,"team":[{"id":2}]},"is":"push"}\n{"by":{"id":1,"team":[{"id":"2"}]}}\n{"is":"pull"}\n',
  });
  for (const flags of ['', ' --threads 2 --part-size 20']) {
    const { problems } = JSON.parse(
      (await run(`validate api/push/event.json rows --ref api --report json${flags}`)).stdout,
    );
    expect(problems.map(({ line, path }) => `${line} ${path}`)).toEqual(['2 by.team[*].id', '3 is']);
  }
  expect((await run('validate api/common/user.json --ref api', '{"id":1,"team":[{}]}')).status).toBe(1);
  expect(await run('validate api/near/bad.json rows --ref api')).toMatchObject(
    refusal(/at api\/lib\/wrong.json#\/type/),
  );
  expect((await run('validate api/near/event.json rows --ref api')).status).toBe(0);
  expect(await run('validate api/push/event.json rows')).toMatchObject(refusal(/No such file.*with --ref/));
  expect(await run('validate api/push/event.json rows --ref api --ref rival.json')).toMatchObject(
    refusal(/user.json and rival.json differ/),
  );
});

test('documents whose URLs differ only in the query are kept apart', async () => {
  const root = { prefixItems: [{ $ref: 'type?string' }, { $ref: 'type?number' }] };
  const { url } = await serve((response, { url }) =>
    response.end(JSON.stringify(url === '/' ? root : { type: url.split('?')[1] })),
  );
  const { stdout } = await project({ 'a.ndjson': '["a",1]\n["a","b"]\n' }).run(
    `validate ${url} a.ndjson --report json`,
  );
  expect(JSON.parse(stdout).problems).toMatchObject([{ line: 2, count: 1 }]);
});

test('a URL is downloaded once with its relative references, and nothing else is ever fetched', async () => {
  const other = await serve((response) => response.end(ROWS));
  const { run, path } = project({ ...FILES, 'local.json': 'true' });
  const pages = {
    '/v2/api': API,
    '/v2/parts/more.yml': 'type: number',
    '/absolute': JSON.stringify({ $ref: other.url }),
    '/host': JSON.stringify({ $ref: other.url.replace('http:', '') }),
    '/file': JSON.stringify({ $ref: `file://${path('local.json')}` }),
  };
  const { url, requests } = await serve((response, { url }) =>
    url in pages ? response.end(pages[url]) : response.writeHead(302, { location: '/v2/api' }).end(),
  );
  expect(await run(`validate ${url}latest#/components/schemas/Row rows --threads 2 --part-size 20`)).toMatchObject(
    TWO_OF_FOUR,
  );
  expect(requests.map((request) => request.url)).toEqual(['/latest', '/v2/api', '/v2/parts/more.yml']);
  for (const page of ['absolute', 'host', 'file'])
    expect(await run(`validate ${url}${page} rows`)).toMatchObject(refusal(/is not fetched/));
  expect(await run(`validate ${url}s.mjs rows`)).toMatchObject(refusal(/must be a file/));
  expect(other.requests).toEqual([]);
  await run(`validate ${url}v2/parts/more.yml ${other.url} -H X-Key:secret`);
  expect([requests.at(-1), other.requests[0]].map(({ headers }) => headers['x-key'])).toEqual([undefined, 'secret']);
});

test.each([
  ['{"id":1,"name":"Ada"}', /"name" is no keyword.*The schema comes first/],
  ['{"elements":{"type":"string"}}', /"elements" is no keyword.*JTD/],
  ['{"metadata":{},"values":{"type":"string"},"nullable":true}', /"values" is no keyword.*JTD/],
])('%s is not taken for a schema that passes everything', async (text, words) => {
  const { run } = project({ 'first.json': text, 'second.json': '{"type":"object"}' });
  expect(await run('validate first.json second.json -q')).toMatchObject(refusal(words));
});

test.each([
  ['{"$comment":"","title":"Any","examples":[1],"definitions":{}}', expect.stringContaining('demands nothing')],
  ['{"type":"number","unit":"kg"}', ''],
  ['{}', ''],
])('%s is still a schema', async (text, stderr) => {
  expect(await project({ 's.json': text }).run('validate s.json', '1')).toMatchObject({ status: 0, stderr });
});
