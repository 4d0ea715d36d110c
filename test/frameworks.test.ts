import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { transformSync } from 'esbuild';
import { describe, expect, test, vi } from 'vitest';
import { project } from './support/command.js';
import { typeErrors, VERSIONS } from './support/compilers.js';
import { serve } from './support/server.js';

const PAGE = readFileSync('docs/streams/recipes.md', 'utf8');
const FRAMEWORKS = ['Hono', 'Express', 'Fastify'];
const PACKAGES = ['hono', '@hono', 'express', 'fastify', '@types'];
const ROW = '{"sku":"a","price":1}';

const recipeOf = (name) => /```ts\n(.*?)```/s.exec(PAGE.slice(PAGE.indexOf(`## ${name}\n`)))[1];

async function start(name, answer) {
  const upstream = await serve(answer);
  const { code } = transformSync(recipeOf(name), { loader: 'ts' });
  const env = { PORT: '0', API: upstream.url.slice(0, -1), NO_COLOR: '1' };
  const { output } = project({ 'recipe.mjs': code }, PACKAGES).node(['recipe.mjs'], env);
  await vi.waitFor(() => expect(output.stdout, output.stderr).toContain('\n'), 20_000);
  return { upstream, url: `http://127.0.0.1:${/(\d+)\D*$/.exec(output.stdout)[1]}/products` };
}

const outcomeOf = (asked) =>
  asked.then(async (response) => `${response.status} ${await response.text()}`).catch(() => 'broken off');

describe.each(FRAMEWORKS)('the recipe for %s', (name) => {
  test('passes an upstream on, and never a failed one as whole', async () => {
    let answer = (response) => response.end();
    const { url } = await start(name, (response) => answer(response));
    const get = (body, status = 200) => {
      answer = typeof body === 'function' ? body : (response) => response.writeHead(status).end(body);
      return outcomeOf(fetch(url));
    };
    expect(await get('[]')).toBe('200 ');
    expect(await get(`[${Array(9000).fill('{"sku":"a","cost":0,"price":1}')}]`)).toBe(`200 ${`${ROW}\n`.repeat(9000)}`);
    expect((await fetch(url)).headers.get('content-type')).toBe('application/x-ndjson');
    for (const failure of [['[]', 401], ['[]', 500], ['<html>'], ['[{}]'], [(response) => response.destroy()]])
      expect(await get(...failure)).toBe('502 The upstream failed');
    const late = (response) => response.write(`[${ROW},`, () => sleep(50).then(() => response.destroy()));
    for (const failure of [
      `[${ROW},{}]`,
      `[${ROW}`,
      `[${Array(4000).fill(ROW)},{}]`,
      `[${Array(9000).fill(ROW)}`,
      late,
    ])
      expect(await get(failure), String(failure).slice(-40)).toBe('broken off');
    expect(await get(`[${ROW}]`)).toBe(`200 ${ROW}\n`);
  });

  test('streams, and lets a silent upstream go when the client leaves', async () => {
    const { url, upstream } = await start(name, (response) => response.write(`[${ROW},`));
    const reader = (await fetch(url)).body.getReader();
    expect(Buffer.from((await reader.read()).value).toString()).toBe(`${ROW}\n`);
    await reader.cancel();
    expect(await Promise.race([upstream.closed, sleep(5000, false, { ref: false })])).toBe(true);
  });

  test('answers HEAD with the headers of GET, and lets the upstream go', async () => {
    let answer = (response) => response.write(`[${ROW},`);
    const { url, upstream } = await start(name, (response) => answer(response));
    const head = () => fetch(url, { method: 'HEAD', signal: AbortSignal.timeout(5000) });
    const { status, headers } = await head();
    expect([status, headers.get('content-type'), headers.get('content-length')]).toEqual([
      200,
      'application/x-ndjson',
      null,
    ]);
    expect(await Promise.race([upstream.closed, sleep(5000, false, { ref: false })])).toBe(true);
    for (const [body, expected] of [
      ['[]', 200],
      [`[${ROW},{}]`, 200],
      ['<html>', 502],
    ]) {
      answer = (response) => response.end(body);
      expect((await head()).status, body).toBe(expected);
    }
    answer = (response) => response.end(`[${ROW}]`);
    expect(await outcomeOf(fetch(url))).toBe(`200 ${ROW}\n`);
  });

  test('answers an upload with 200, 400 or 413', async () => {
    const { url } = await start(name);
    const post = (body, headers = { 'content-type': 'application/x-ndjson' }) =>
      outcomeOf(fetch(url, { method: 'POST', body, headers }));
    const good = `${ROW}\n`.repeat(20_000);
    expect(await post(`{"sku":"a"}\n${good}`)).toMatch(/^400 .*line 1.*price/);
    expect(await post(`[\n${ROW}\n]`)).toMatch(/^400 .*not NDJSON/);
    expect(await post(good.repeat(3))).toMatch(/^413 .*maxBytes/);
    expect(await post(good.repeat(12))).toMatch(/^413 .*maxBytes/);
    expect(await post(good)).toBe('200 {"valid":20000}');
    expect(await post(undefined, {})).toBe('200 {"valid":0}');
    expect(await post(ROW, { 'content-type': 'application/json' })).toMatch(name === 'Fastify' ? /^415/ : /^200/);
  });
});

test.each(VERSIONS)('the recipes compile under strict in TypeScript %s', { timeout: 120_000 }, async (version) => {
  const compilerOptions = { strict: true, noEmit: true, skipLibCheck: true, module: 'nodenext', types: ['node'] };
  const files = Object.fromEntries(FRAMEWORKS.map((name) => [`${name}.mts`, recipeOf(name)]));
  const { path } = project({ ...files, 'tsconfig.json': JSON.stringify({ compilerOptions }) }, PACKAGES);
  expect(await typeErrors(version, path('tsconfig.json'))).toEqual([]);
});
