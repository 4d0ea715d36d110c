import { readFileSync } from 'node:fs';
import { json } from 'node:stream/consumers';
import { expect, test, vi } from 'vitest';
import { project } from './support/command.js';
import { serve } from './support/server.js';

const PAGE = readFileSync('docs/streams/recipes.md', 'utf8');

function start(heading, env, files) {
  const [, program] = /```js\n(.*?)```/s.exec(PAGE.slice(PAGE.indexOf(`## ${heading}`)));
  return project({ ...files, 'recipe.mjs': program }).node(['recipe.mjs'], env);
}

const event = (data) => `data: ${JSON.stringify(data)}\n\n`;
const chunk = (content) => event({ choices: [{ delta: { content } }] });
/** An answer that is whole but for these events in its middle. */
const around = (...events) => `${chunk('Hel')}${events.map(event).join('')}${chunk('lo')}data: [DONE]\n\n`;
const ERROR = { code: 502, message: 'Provider disconnected' };
const FILTERED = [
  { choices: [], prompt_filter_results: [] },
  { choices: [{ index: 0, finish_reason: null, content_filter_results: {} }] },
  { choices: [{ delta: null }], error: null },
];

test.each([
  ['good', 200, `: hi\n\n${chunk('Hel')}${chunk('lo')}${chunk(null)}data: [DONE]\n\n`, 'Hello', /^$/],
  ['cut', 200, chunk('Hel'), 'Hel', /truncated/],
  ['busy', 200, `${chunk('Hel')}data: {"error":"overloaded"}\n\n`, 'Hel', /overloaded/],
  ['filtered', 200, around(...FILTERED), 'Hello', /^$/],
  [
    'routed',
    200,
    around({ error: ERROR, choices: [{ delta: { content: '' }, finish_reason: 'error' }] }),
    'Hel',
    /disconnected/,
  ],
  ['without choices', 200, around({ error: ERROR, choices: [] }), 'Hel', /disconnected/],
  [
    'wrong in its choice',
    200,
    around({ choices: [{ delta: { content: 'l' }, error: ERROR }] }),
    'Hell',
    /disconnected/,
  ],
  ['broken', 200, around({ choices: [{ delta: {}, finish_reason: 'error' }] }), 'Hel', /cut short/],
  ['censored', 200, around({ choices: [{ finish_reason: 'content_filter' }] }), 'Hel', /content_filter/],
  ['self-hosted', 200, around({ object: 'error', message: 'too long' }), 'Hel', /too long/],
  ['unknown', 404, '{"error":"no model"}', '', /no model/],
])('an LLM stream from a model that is %s', async (MODEL, status, body, stdout, stderr) => {
  const { url } = await serve(
    async (response, request) => (await json(request)).model === MODEL && response.writeHead(status).end(body),
  );
  expect(await start('An LLM', { API: url, MODEL }).ended).toEqual({
    stdout,
    stderr: expect.stringMatching(stderr),
    status: stdout === 'Hello' ? 0 : 1,
  });
});

test('an upload handler', async () => {
  const { output } = start('An upload', { PORT: '0' });
  await vi.waitFor(() => expect(output.stdout).not.toBe(''), 20_000);
  const post = async (body) => {
    const response = await fetch(`http://127.0.0.1:${Number.parseInt(output.stdout, 10)}`, { method: 'POST', body });
    return `${response.status} ${await response.text()}`;
  };
  const good = '{"sensor":"roof","celsius":4}\n'.repeat(15_000);
  expect(await post(`{"sensor":"roof"}\n${good}`)).toMatch(/^400 .*line 1.*celsius/);
  expect(await post(good)).toBe('200 15000 readings\n');
  expect(await post('')).toMatch(/^400 .*0 items/);
});

test('Kubernetes logs', async () => {
  const lines = [
    'stdout F starting',
    'stderr P {"level":"error",',
    'stdout F {"level":"info","msg":"up"}',
    'stderr F "msg":"down"}',
  ];
  const log = lines.map((line) => `2025-01-01T00:00:00.123456789Z ${line}\n`).join('');
  expect((await start('Kubernetes', { LOG: '0.log' }, { '0.log': log }).ended).stdout).toBe(
    'line 2: down\n1 other lines\n',
  );
});

test('a paged API', async () => {
  const pages = {
    '/orders': '{"data":[{"id":1,"total":0.10}],"next":"/orders?page=2"}',
    '/orders?page=2': '{"next":null,"data":[{"id":2,"total":1200000000.00000001}]}',
  };
  const { url } = await serve((response, request) => response.end(pages[request.url]));
  expect((await start('A paged', { API: url, NO_COLOR: '1' }).ended).stdout).toBe('1 0.10\n2 1200000000.00000001\n');
});
