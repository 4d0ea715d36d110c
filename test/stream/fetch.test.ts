import { expect, test } from 'vitest';
import { v } from '../../src/index.js';
import { serve } from '../support/server.js';
import { consume, cut, inBothModes, sleep, utf8 } from '../support/streams.js';

inBothModes(() => {
  test('a body that trickles in byte by byte is read whole', async () => {
    const { url } = await serve(async (response) => {
      for (const byte of cut(utf8('[{"a":"€"},{"a":"😀"}]'), 1)) await sleep(1).then(() => response.write(byte));
      response.end();
    });
    const result = v.stream(v.array(v.object({ a: v.string() })), fetch(url), { idleTimeout: '20s' });
    expect(await result.toArray()).toEqual([{ a: '€' }, { a: '😀' }]);
  });

  test('each item arrives before the server sends the next', async () => {
    let send = (_) => {};
    const { url } = await serve((response) => {
      send = (number) => (number < 4 ? response.write(`${number}\n`) : response.end());
      send(1);
    });
    const items = [];
    for await (const item of v.streamLines(v.number(), fetch(url))) send(items.push(item) + 1);
    expect(items).toEqual([1, 2, 3]);
  });

  test.each([
    ['timeout', 'timeout'],
    ['idleTimeout', 'idle_timeout'],
  ])('%s ends a stalled body and hangs up', async (option, code) => {
    const { url, closed } = await serve((response) => response.write('[1,2'));
    expect(await consume(v.stream(await fetch(url), { [option]: 300 }))).toMatchObject({
      items: [1],
      thrown: { code },
    });
    expect(await closed).toBe(true);
  });

  test('timeout ends a body that trickles for ever', async () => {
    const { url, closed } = await serve(async (response) => {
      for (response.write('['); !response.destroyed; await sleep(5)) response.write(' ');
    });
    await expect(v.stream(await fetch(url), { timeout: 100, idleTimeout: '20s' }).drain()).rejects.toMatchObject({
      code: 'timeout',
    });
    expect(await closed).toBe(true);
  });

  test('timeout ends the wait for headers', async () => {
    const { url } = await serve(() => {});
    await expect(v.stream(fetch(url), { timeout: 50 }).drain()).rejects.toMatchObject({ code: 'timeout' });
  });

  test.each([
    ['a chunked body', {}],
    ['a body shorter than its Content-Length', { 'content-length': 100 }],
  ])("a connection that drops in %s gives fetch's error, and no half item", async (_, headers) => {
    let drop = () => {};
    const { url } = await serve((response) => {
      response.writeHead(200, headers).write('1\n23');
      drop = () => response.destroy();
    });
    const items = v.streamLines(fetch(url), { onError: 'skip' })[Symbol.asyncIterator]();
    expect((await items.next()).value).toBe(1);
    drop();
    await expect(items.next()).rejects.toMatchObject({ name: 'TypeError', message: 'terminated' });
  });

  test('an array that is cut off by a clean end of the response is truncated', async () => {
    const { url } = await serve((response) => response.end('[1,23'));
    expect(await consume(v.stream(fetch(url)))).toMatchObject({ items: [1], thrown: { code: 'truncated' } });
  });

  test('a break hangs up', async () => {
    const { url, closed } = await serve((response) => response.write('1\n'));
    for await (const _ of v.streamLines(fetch(url))) break;
    expect(await closed).toBe(true);
  });

  test('a 502 fails and hangs up', async () => {
    const { url, closed } = await serve((response) => response.writeHead(502).write('[]'));
    await expect(v.stream(fetch(url)).drain()).rejects.toMatchObject({ code: 'http_status', status: 502 });
    expect(await closed).toBe(true);
  });

  test('a server can still answer an upload that it stopped reading', async () => {
    const { url } = await serve(async (response, request) => {
      const { thrown } = await consume(v.streamLines(v.number(), request));
      response.writeHead(422).end(`line ${thrown.line}`);
    });
    const response = await fetch(url, { method: 'POST', body: '1\nx\n3\n' });
    expect([response.status, await response.text()]).toEqual([422, 'line 2']);
  });

  test('a server can still answer an upload that stalled', async () => {
    const { url } = await serve(async (response, request) => {
      const { thrown } = await consume(v.streamLines(request, { idleTimeout: 50 }));
      response.writeHead(408).end(thrown.code);
    });
    const body = new ReadableStream({ start: (controller) => controller.enqueue(utf8('1\n')) });
    const response = await fetch(url, { method: 'POST', body, duplex: 'half' });
    expect([response.status, await response.text()]).toEqual([408, 'idle_timeout']);
  });
});
