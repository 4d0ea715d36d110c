import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { inspect } from 'node:util';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { v } from '../../src/index.js';
import { openUrl } from '../../src/run/index.js';
import { serve } from '../support/server.js';
import { consume, range, sleep } from '../support/streams.js';

const NUMBERS = range(5000);
const BODY = Buffer.from(`${NUMBERS.join('\n')}\n`);
const STRONG = { etag: '"v1"' };
const read = (url, options, streamOptions) => consume(v.streamLines(openUrl(url, options), streamOptions));

beforeEach(() => {
  for (const name of ['http_proxy', 'https_proxy', 'no_proxy']) vi.stubEnv(name, '');
});
afterEach(() => void vi.unstubAllEnvs());

/** Sends the range that is asked for, and drops the connection after `dropAfter` bytes of it. */
function send(response, request, { body = BODY, headers = STRONG, dropAfter = body.length, ranges = true, shift = 0 }) {
  const asked = ranges ? /\d+/.exec(request.headers.range ?? '')?.[0] : undefined;
  const start = asked === undefined ? 0 : Number(asked) + shift;
  const partial = asked !== undefined && { 'content-range': `bytes ${start}-${body.length - 1}/${body.length}` };
  response.writeHead(partial ? 206 : 200, { ...headers, ...partial, 'content-length': body.length - start });
  if (start + dropAfter >= body.length) response.end(body.subarray(start));
  else response.write(body.subarray(start, start + dropAfter), () => response.socket.end());
}

const inTurn = (...answers) =>
  serve((response, request, turn) => send(response, request, answers[turn] ?? answers.at(-1)));

describe('a dropped download is resumed with no byte lost or repeated', () => {
  const settled = { 'last-modified': new Date(0).toUTCString() };
  const encoded = (encoding, body) => ({ body, headers: { ...STRONG, 'content-encoding': encoding } });
  test.each([
    ['by its ETag', {}, {}],
    ['by a date that had long passed', { headers: settled }, {}],
    ['under gzip', encoded('gzip', gzipSync(BODY)), {}],
    ['under brotli', encoded('br', brotliCompressSync(BODY)), {}],
    ['if the server ignores Range', {}, { ranges: false }],
    ['if the server starts too early', {}, { shift: -7 }],
  ])('%s', async (_name, resource, later) => {
    const { url, requests } = await inTurn(
      { ...resource, dropAfter: 1001 },
      { ...resource, ...later, dropAfter: 1500 },
      { ...resource, ...later },
    );
    expect(await read(url)).toEqual({ items: NUMBERS, thrown: undefined });
    expect(requests[1].headers).toMatchObject({
      range: 'bytes=1001-',
      'if-range': Object.values(resource.headers ?? STRONG)[0],
    });
  });

  test('if the server sends each range in parts', async () => {
    const { url } = await serve((response, request, turn) => {
      if (turn === 0) return send(response, request, { dropAfter: 10 });
      const start = Number(/\d+/.exec(request.headers.range)[0]);
      const part = BODY.subarray(start, start + 4000);
      response
        .writeHead(206, { ...STRONG, 'content-range': `bytes ${start}-${start + part.length - 1}/${BODY.length}` })
        .end(part);
    });
    expect((await read(url, { retries: 1 })).items).toEqual(NUMBERS);
  });
});

describe('otherwise it fails, after the items that came', () => {
  const recent = { 'last-modified': new Date(Date.now() + 60_000).toUTCString() };
  test.each([
    ['no validator', { headers: {} }, {}, 'no strong ETag'],
    ['a weak ETag', { headers: { etag: 'W/"v1"' } }, {}, 'no strong ETag'],
    ['a date that may not have been final', { headers: recent }, {}, 'no strong ETag'],
    ['a changed ETag', {}, { headers: { etag: '"v2"' } }, 'changed'],
    ['a changed ETag, sent whole', {}, { headers: { etag: '"v2"' }, ranges: false }, 'changed'],
    ['a changed length', {}, { body: BODY.subarray(1) }, 'changed'],
    ['a changed encoding', {}, { headers: { ...STRONG, 'content-encoding': 'gzip' } }, 'changed'],
    ['a range with a gap', {}, { shift: 1 }, 'another range'],
    ['no retries left', {}, { dropAfter: 1 }, 'no retries'],
  ])('%s', async (_name, first, later, says) => {
    const { url } = await inTurn({ ...first, dropAfter: 20 }, later);
    expect(await read(url, { retries: 1 })).toMatchObject({
      items: range(10),
      thrown: { code: 'truncated', message: expect.stringContaining(says) },
    });
  });

  test('even when the consumer was busy at the time', async () => {
    const { url } = await serve(async (response) => {
      for (const text of ['1\n', '2\n', '3\n']) await sleep(20).then(() => response.write(text));
      response.socket.end();
    });
    const items = [];
    const slowly = async () => {
      for await (const item of v.streamLines(openUrl(url))) await sleep(items.push(item) === 1 ? 300 : 0);
    };
    await expect(slowly()).rejects.toMatchObject({ code: 'truncated' });
    expect(items).toEqual([1, 2, 3]);
  });
});

describe('a server that compresses as it sends', () => {
  const WEAK = { etag: 'W/"v1"' };
  const DATED = { 'last-modified': new Date(0).toUTCString() };
  const zipped = (headers, body = gzipSync(BODY)) => ({
    body,
    headers: { ...headers, 'content-encoding': 'gzip' },
    ranges: false,
  });
  const cut = (headers) => ({ ...zipped(headers), dropAfter: 5000 });
  const asked = (requests) => requests.map(({ headers }) => `${headers['accept-encoding']} ${headers.range ?? 'all'}`);

  test('is asked again without compression, and that download is resumed', async () => {
    const { url, requests } = await inTurn(cut(WEAK), { dropAfter: 100 }, {});
    expect(await read(url)).toEqual({ items: NUMBERS, thrown: undefined });
    expect(asked(requests)).toEqual(['gzip all', 'identity all', 'identity bytes=100-']);
  });

  test.each([
    ['has only a date', cut(DATED), { headers: DATED }],
    ['compresses again, in another way', cut(WEAK), zipped(WEAK, gzipSync(BODY, { level: 0 }))],
    ['is cut before any text', { ...cut(WEAK), dropAfter: 5 }, {}],
    ['ends well, but inside the gzip data', zipped(WEAK, gzipSync(BODY).subarray(0, 5000)), {}],
  ])('and %s gives every item once', async (_name, first, later) => {
    expect(await read((await inTurn(first, later)).url)).toEqual({ items: NUMBERS, thrown: undefined });
  });

  test.each([
    ['other bytes under the same ETag', cut(WEAK), { body: Buffer.from(`9${BODY.subarray(1)}`) }, 1, 2],
    ['fewer bytes', cut(WEAK), { body: BODY.subarray(0, 20) }, 1, 2],
    ['another ETag', cut(WEAK), { headers: { etag: '"v2"' } }, 1, 2],
    ['no strong ETag then either', cut(WEAK), { headers: WEAK, dropAfter: 20 }, 1, 2],
    ['no version at all', cut({}), {}, 1, 1],
    ['no retries', cut(WEAK), {}, 0, 1],
  ])('fails with %s, and names the cure', async (_name, first, later, retries, count) => {
    const { url, requests } = await inTurn(first, later);
    const { items, thrown } = await read(url, { retries });
    expect(thrown).toMatchObject({ code: 'truncated', message: expect.stringContaining('Accept-Encoding: identity') });
    expect([items.length > 1000, items, requests.length]).toEqual([true, range(items.length), count]);
  });
});

describe('retries', () => {
  test('wait as long as Retry-After says', async () => {
    const times = [];
    const { url } = await serve((response, _request, turn) => {
      times.push(performance.now());
      if (turn === 0) response.writeHead(429, { 'retry-after': '1' }).end();
      else if (turn === 1) response.socket.destroy();
      else response.end('1');
    });
    expect((await read(url)).items).toEqual([1]);
    expect(times[1] - times[0]).toBeGreaterThan(990);
  });

  test.each([
    [503, {}, 2],
    [404, {}, 1],
    [503, { 'retry-after': '86400' }, 1],
  ])('end in the status %i with %j after %i requests', async (status, headers, count) => {
    const { url, requests } = await serve((response) => response.writeHead(status, headers).end('1'));
    expect(await read(url, { retries: 1 })).toMatchObject({ items: [], thrown: { code: 'http_status', status } });
    expect(requests).toHaveLength(count);
  });
});

test('credentials follow a redirect within the origin, and never to another', async () => {
  const other = await serve((response) => response.end('1'));
  const own = await serve((response, _request, turn) =>
    response.writeHead(302, { location: turn === 0 ? '/next' : other.url }).end(),
  );
  const headers = { 'X-Api-Key': 'secret', Cookie: 'secret', Accept: 'application/x-ndjson' };
  expect((await read(own.url.replace('//', '//me:p%40ss@'), { headers })).items).toEqual([1]);
  expect(own.requests[1].headers).toMatchObject({ 'x-api-key': 'secret', authorization: `Basic ${btoa('me:p@ss')}` });
  expect(Object.keys(other.requests[0].headers).sort()).toEqual([
    'accept',
    'accept-encoding',
    'connection',
    'host',
    'user-agent',
  ]);
});

test('a Location in raw UTF-8 is encoded once', async () => {
  const { url, requests } = await serve((response, _request, turn) =>
    response.writeHead(turn ? 200 : 302, { location: '/\xc3\xa9' }).end(),
  );
  await read(url);
  expect(requests[1].url).toBe('/%C3%A9');
});

test('a loop of redirects ends', async () => {
  const { url } = await serve((response) => response.writeHead(307, { location: '/' }).end());
  expect((await read(url)).thrown).toMatchObject({ code: 'http_status', status: 307 });
});

test('the proxy variables are honoured', async () => {
  const origin = await serve((response) => response.end('1'));
  let uses = 0;
  const proxy = await serve((response) => response.end(String(++uses && 1)));
  proxy.server.on('connect', (_request, socket) => {
    uses++;
    const upstream = connect(origin.server.address().port, '127.0.0.1', () => socket.write('HTTP/1.1 200 OK\r\n\r\n'));
    for (const side of [socket, upstream]) side.on('error', () => {});
    socket.pipe(upstream).pipe(socket);
  });
  vi.stubEnv('http_proxy', proxy.url);
  expect([(await read(origin.url)).items, uses]).toEqual([[1], 1]);
  vi.stubEnv('no_proxy', '127.0.0.1');
  expect([(await read(origin.url)).items, uses]).toEqual([[1], 1]);
});

test('an http: URL goes through a proxy as a plain GET, named with or without a scheme, and its 503 is retried', async () => {
  const origin = await serve((response) => response.end('0'));
  const proxy = await serve((response, _request, turn) => response.writeHead(turn === 0 ? 503 : 200).end('1'));
  proxy.server.on('connect', (_request, socket) => socket.end('HTTP/1.1 403 Forbidden\r\n\r\n'));
  vi.stubEnv('http_proxy', `me:secret@${new URL(proxy.url).host}`);
  expect((await read(`${origin.url}a?b`)).items).toEqual([1]);
  expect(proxy.requests[1]).toMatchObject({
    url: `${origin.url}a?b`,
    headers: { 'proxy-authorization': `Basic ${btoa('me:secret')}` },
  });
  vi.stubEnv('http_proxy', 'me:secret@[');
  expect(inspect((await read(origin.url)).thrown)).toMatch(/^(?!.*secret).*http_proxy/s);
});

test.each([
  [503, 2],
  [403, 1],
])("a proxy's %i to a tunnel ends after %i tries", async (status, count) => {
  const proxy = await serve(() => {});
  let tries = 0;
  proxy.server.on('connect', (_request, socket) => socket.end(`HTTP/1.1 ${++tries && status} No\r\n\r\n`));
  vi.stubEnv('https_proxy', proxy.url);
  const { thrown } = await read(proxy.url.replace('http', 'https'), { retries: 1 });
  expect([thrown.code, thrown.status, tries]).toEqual(['http_status', status, count]);
});

test('a proxy is chosen for each URL, and one that does not apply may be anything', async () => {
  const origin = await serve((response) => response.end('1'));
  const moved = await serve((response) => response.writeHead(302, { location: origin.url }).end());
  vi.stubEnv('https_proxy', 'socks4://me:secret@127.0.0.1:1');
  expect((await read(moved.url)).items).toEqual([1]);
  vi.stubEnv('http_proxy', 'socks4://me:secret@127.0.0.1:1');
  vi.stubEnv('no_proxy', '127.0.0.0/8');
  expect((await read(moved.url)).items).toEqual([1]);
  vi.stubEnv('no_proxy', new URL(moved.url).host);
  expect(inspect((await read(moved.url)).thrown)).toMatch(/^(?!.*secret).*http_proxy names a socks4: proxy/s);
  expect([moved.requests.length, origin.requests.length]).toEqual([3, 2]);
});

test.each(['socks5', 'socks5h'])('a %s proxy carries the download', async (scheme) => {
  const origin = await serve((response) => response.end('1'));
  const asked = [];
  const proxy = createServer(async (socket) => {
    await once(socket, 'data');
    socket.write(Buffer.of(5, 0));
    const [request] = await once(socket, 'data');
    asked.push(request.readUInt16BE(request.length - 2));
    const upstream = connect(origin.server.address().port, '127.0.0.1');
    for (const side of [socket, upstream]) side.on('error', () => {});
    socket.write(Buffer.of(5, 0, 0, 1, 0, 0, 0, 0, 0, 0));
    socket.pipe(upstream).pipe(socket);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void proxy.close());
  vi.stubEnv('http_proxy', `${scheme}://127.0.0.1:${proxy.address().port}`);
  expect([await read(origin.url), asked]).toEqual([{ items: [1] }, [origin.server.address().port]]);
});

test.each(['http', 'socks5h'])('a %s proxy that is down is named by its variable', async (scheme) => {
  const [origin, proxy] = [await serve((response) => response.end('1')), await serve(() => {})];
  await once(proxy.server.close(), 'close');
  vi.stubEnv('http_proxy', proxy.url.replace('http', scheme));
  expect((await read(origin.url, { retries: 0 })).thrown).toMatchObject({
    code: 'ECONNREFUSED',
    message: expect.stringMatching(/^Cannot connect through the proxy in http_proxy: connect /),
  });
});

test('status 202 is no result', async () => {
  const { url } = await serve((response) => response.writeHead(202).end('{"state":"running"}'));
  expect(await read(url)).toMatchObject({ items: [], thrown: { code: 'http_status', status: 202 } });
});

describe('a body that ends with its connection', () => {
  const head = (...headers) => ['HTTP/1.1 200 OK', 'Connection: close', ...headers, '', ''].join('\r\n');
  const first = (answer) =>
    serve((response, request, turn) => (turn === 0 ? answer(response.socket) : send(response, request, {})));

  test.each([0, 30])('and is reset %i ms after its data fails, or is resumed if it has an ETag', async (delay) => {
    const cut = (headers) => (socket) =>
      socket.write(`${headers}0\n1\n`, () =>
        delay ? setTimeout(() => socket.resetAndDestroy(), delay) : socket.resetAndDestroy(),
      );
    expect(await read((await first(cut(head()))).url)).toMatchObject({ items: [0, 1], thrown: { code: 'truncated' } });
    expect(await read((await first(cut(head('ETag: "v1"')))).url)).toEqual({ items: NUMBERS, thrown: undefined });
  });

  test('and is closed in good order is whole', async () => {
    const { url } = await first((socket) => socket.end(`${head()}0\n1\n`));
    expect(await read(url)).toEqual({ items: [0, 1], thrown: undefined });
  });

  test('is resumed if it is chunked and cut', async () => {
    const { url } = await first((socket) =>
      socket.end(`${head('ETag: "v1"', 'Transfer-Encoding: chunked')}4\r\n0\n1\n\r\n`),
    );
    expect(await read(url)).toEqual({ items: NUMBERS, thrown: undefined });
  });
});

test.each([
  [STRONG, undefined],
  [{ 'last-modified': new Date(0).toUTCString() }, 'truncated'],
])('a redirect to a fresh path is resumed by an ETag, but not by a date: %j', async (headers, code) => {
  const { url } = await serve((response, request, turn) =>
    request.url === '/'
      ? response.writeHead(302, { location: `/signed/${turn}` }).end()
      : send(response, request, { headers, dropAfter: turn === 1 ? 20 : undefined }),
  );
  const { items, thrown } = await read(url);
  expect([items.length, thrown?.code]).toEqual([code ? 10 : NUMBERS.length, code]);
});

test.each([
  ['aws-chunked', BODY],
  ['UTF-8', BODY],
  ['gzip, aws-chunked', gzipSync(BODY)],
  ['deflate', deflateSync(BODY)],
  ['deflate', deflateRawSync(BODY)],
])('Content-Encoding: %s is read', async (encoding, body) => {
  const { url } = await inTurn({ body, headers: { 'content-encoding': encoding } });
  expect(await read(url)).toEqual({ items: NUMBERS, thrown: undefined });
});

test('a Content-Encoding that gives nothing counts towards maxBytes', async () => {
  const body = gzipSync(Buffer.concat([gzipSync('1\n'), Buffer.alloc(2 ** 24)]));
  const { url } = await inTurn({ body, headers: { 'content-encoding': 'gzip, gzip' } });
  expect(await read(url, {}, { maxBytes: '1MB' })).toMatchObject({ items: [1], thrown: { code: 'max_bytes' } });
});

test('an asctime Retry-After is in UTC, and idleTimeout ends that wait too', async () => {
  vi.stubEnv('TZ', 'Asia/Tokyo');
  const [day, date, month, year, time] = new Date(Date.now() + 60_000).toUTCString().replace(',', '').split(' ');
  const headers = { 'retry-after': `${day} ${month} ${date} ${time} ${year}` };
  const { url, requests } = await serve((response) => response.writeHead(503, headers).end());
  expect((await read(url, {}, { idleTimeout: 1500 })).thrown.code).toBe('idle_timeout');
  expect(requests).toHaveLength(1);
});

test('a stalled download is closed by a limit of the stream, or by its own signal', async () => {
  const limited = await serve((response) => response.write('1\n'));
  expect(await read(limited.url, {}, { idleTimeout: 1500 })).toMatchObject({
    items: [1],
    thrown: { code: 'idle_timeout' },
  });
  await limited.closed;

  const controller = new AbortController();
  const reason = new Error('enough');
  const aborted = await serve(() => controller.abort(reason));
  expect((await read(aborted.url, { signal: controller.signal })).thrown).toBe(reason);
  await aborted.closed;
});

test.each([
  [() => openUrl('data.json'), /openFile/],
  [() => openUrl('http://127.0.0.1/', { retry: 1 }), /Unknown option/],
  [() => openUrl('http://127.0.0.1/', { retries: -1 }), /retries/],
  [() => openUrl('http://127.0.0.1/', { headers: { Range: 'bytes=1-' } }), /Range/],
])('misuse: %s', (call, message) => expect(call).toThrow(message));
