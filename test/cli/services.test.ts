import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { validateFile } from '../../dist/run/index.js';
import { parseLines, project } from '../support/command.js';
import { SCHEMA } from '../support/messy-log.js';
import { serve } from '../support/server.js';
import { range } from '../support/streams.js';

const TIME = '2025-01-01T00:00:00Z';

test.each([
  ['--prefix timestamp', `${TIME} {"id":1}\n${TIME} {"id":2}\n`, ''],
  ['--prefix compose', 'web-1  | {"id":1}\nweb-1  | {"id":2}\n', ''],
  ['--prefix cri', `${TIME} stdout P {"id":\n${TIME} stdout F 1}\n${TIME} stderr F {"id":2}\n`, ''],
  ['--multiple', '{"items":[{"id":1}]}{"items":[{"id":2}]}', '--path items '],
  ['--multiple', '[{"id":1}][{"id":2}]', ''],
  ['--format events', 'data: {"id":1}\n\ndata: {"id":2}\n\n', '--format lines '],
  ['--format lines', '{"id":1}\n{"id":2}\n', '--format events '],
])('the advice %s is given, and works', async (advice, input, flags) => {
  const { run } = project({ 's.json': SCHEMA });
  const { stdout, stderr } = await run(`validate s.json ${flags}-`, input);
  expect(stdout + stderr).toContain(advice);
  expect(await run(`validate s.json ${flags}${advice}`, input)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('2 valid'),
  });
  expect(JSON.parse((await run(`infer ${flags}${advice}`, input)).stdout).required).toEqual(['id']);
});

test.each([
  ['--prefix timestamp', 1],
  ['--prefix /^\\S+Z/i', 1],
  ['--prefix timestamp --skip-items 700 --max-errors 9', 2],
  ['--prefix timestamp --min-items 1000', 1],
  ['--prefix timestamp --min-items 1001', 2],
  ['--prefix timestamp --min-items 1001 --max-items 20', 1],
  ['--prefix timestamp --min-items 1000 --skip-items 999', 0],
  ['--prefix timestamp --skip-items 1000', 0],
  ['--prefix timestamp --skip-items 1001', 2],
])('threads give what one thread gives: %s', async (flags, status) => {
  const { run } = project({
    's.json': SCHEMA,
    log: range(1000)
      .map((id) => `${TIME} {"id":${id % 10 ? id : '"x"'}}\n`)
      .join(''),
  });
  const [one, several] = await Promise.all(
    ['1', '2 --part-size 999'].map((threads) =>
      run(`validate s.json log ${flags} --rejects - --report json --threads ${threads}`),
    ),
  );
  expect(several).toEqual(one);
  expect(one.status).toBe(status);
});

test.each([
  ['lines', '{"id":1}\n{"id":2}\n{"id":3}\n', '{"id":1}\n'],
  ['array', '[{"id":1},{"id":2},{"id":3}]', '[{"id":1}]'],
])('each input that is shorter than --skip-items fails, and the others are read: %s', async (format, long, short) => {
  const { run } = project({ 's.json': SCHEMA, 'd/a.json': short, 'd/b.json': long, 'd/c.json': '' });
  const { status, stdout } = await run(`validate s.json d --format ${format} --skip-items 2 --report json`);
  expect(status).toBe(2);
  expect(JSON.parse(stdout).files.map(({ valid, failure }) => [valid, failure?.code, failure?.message])).toEqual([
    [0, 'min_items', 'The input ends after 1 item, fewer than --skip-items (2)'],
    [1, undefined, undefined],
    [0, 'min_items', 'The input ends after 0 items, fewer than --skip-items (2)'],
  ]);
  const inferred = await run(`infer d --format ${format} --skip-items 2`);
  expect([inferred.status, inferred.stderr.match(/fewer than --skip-items/g).length]).toEqual([2, 2]);
});

test('events are filtered and ended by flags, and written as lines', async () => {
  const { run, path } = project({
    's.json': SCHEMA,
    log: 'event: a\ndata: {"id":\ndata: 1}\n\nevent: b\ndata: x\n\ndata: [DONE]\n\n',
  });
  expect(await run('validate s.json log --event a --event c --valid -')).toMatchObject({
    status: 0,
    stdout: '{"id":1}\n',
  });
  expect((await run('validate s.json log --no-until')).stdout).toContain('2 invalid');
  expect(await run('validate s.json log --event a --until END')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--until'),
  });
  expect((await run('validate s.json log --event a --prefix cri')).stderr).toContain('cannot go with');
  expect((await run('infer log --event a --min-items 2')).stderr).toContain('--min-items');
  expect(await validateFile(path('s.json'), path('log'), { event: 'a', minItems: 1 })).toMatchObject({ items: 1 });
});

test("the server's reason is printed and stored, without the request's secrets", async () => {
  const { url } = await serve((response, request) =>
    request.url.startsWith('/ok')
      ? response.end(`{"errors":["no field ${request.url} ${request.headers.authorization}"],"data":null}`)
      : response
          .writeHead(404, { 'content-encoding': 'gzip' })
          .end(gzipSync(`{"error":"no model for ${request.url} ${request.headers.authorization}"}`)),
  );
  const { run, path } = project({ 's.json': SCHEMA });
  const { stderr } = await run(['validate', 's.json', `${url}?sig=SECRET`, '-H', 'Authorization: Bearer TOKEN']);
  expect(stderr).toContain('{"error":"no model for /?sig=*** Bearer ***"}');
  expect(
    (await run(`validate s.json ${url.replace('//', '//me:SECRET@')}ok?sig=SECRET --path data.rows`)).stderr,
  ).toContain('no field /ok?sig=*** Basic ***');
  await expect(validateFile(path('s.json'), url)).rejects.toMatchObject({
    code: 'http_status',
    body: expect.stringContaining('no model'),
  });
});

test('under --path a reject says where its item is', async () => {
  const { stdout } = await project({ 's.json': SCHEMA }).run(
    'validate s.json --path * --rejects -',
    '{"a":[{"id":1}],"b":[{"id":2},{}]}',
  );
  expect(parseLines(stdout)).toMatchObject([{ index: 2, path: ['b', 1], issues: [{ path: ['id'] }] }]);
});

test("a server's error is in the report and the rejects, with its text", async () => {
  const { run } = project({ 's.json': SCHEMA, log: 'error: maxItems is 4\n\ndata: {"id":1}\n\ndata: [DONE]\n' });
  expect(await run('validate s.json log')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('The server sent an error: "maxItems is 4"'),
  });
  expect(parseLines((await run('validate s.json log --rejects -')).stdout)).toMatchObject([
    { line: 1, text: 'maxItems is 4', issues: [{ code: 'error_event' }] },
  ]);
  expect((await run('validate s.json log --report json')).stdout).toContain('error_event');
});

test('the name of an event ends the stream', async () => {
  const { run, path } = project({ 's.json': SCHEMA, log: 'data: {"id":1}\n\nevent: stop\ndata: {   }\n\ndata: x\n\n' });
  expect(await run('validate s.json log --until-event stop --valid -')).toMatchObject({
    status: 0,
    stdout: '{"id":1}\n',
  });
  for (const flags of ['end', 'stop --until x', 'stop --no-until', 'stop --format lines'])
    expect(await run(`validate s.json log --until-event ${flags}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--until-event'),
    });
  expect(await validateFile(path('s.json'), path('log'), { until: { event: 'stop' } })).toMatchObject({ items: 1 });
});
