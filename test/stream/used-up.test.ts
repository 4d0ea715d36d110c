import { once } from 'node:events';
import { Agent, request as send } from 'node:http';
import { createInterface } from 'node:readline';
import { PassThrough, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { Type } from 'typebox';
import { describe, expect, onTestFinished, test } from 'vitest';
import { v } from '../../src/index.js';
import { fromJSONSchema } from '../../src/json-schema/index.js';
import { serve } from '../support/server.js';
import { consume, range, sleep } from '../support/streams.js';

const read = async (input, options) => v.streamLines(input, options).toArray();

describe('an input that is used up is never empty', () => {
  test.each([
    ['a Node stream', () => Readable.from(['1\n']), text],
    ['a web stream that others read', () => new Response('1\n').body, text],
    ['a web stream that we read', () => new Blob(['1\n']).stream(), read],
    ['a generator', () => ['1\n'].values(), read],
  ])('%s', async (_name, make, use) => {
    const input = make();
    await use(input);
    await expect(read(input)).rejects.toMatchObject({
      name: 'TypeError',
      message: expect.stringMatching(/already been read/),
    });
  });

  test('a request behind a body parser', async () => {
    const { url } = await serve(async (response, request) => {
      await text(request);
      response.end(String(await read(request).catch((error) => error)));
    });
    expect(await text((await fetch(url, { method: 'POST', body: '1' })).body)).toMatch(/^TypeError.*body parser/);
  });

  test('a stream that flowed away before the first read', async () => {
    const stream = new PassThrough().resume();
    const items = v.streamLines(stream);
    stream.write('1\n');
    await sleep(5);
    stream.end('2\n');
    await expect(items.toArray()).rejects.toThrow(TypeError);
  });

  test('but one that is empty, or of which only a header was taken, is read', async () => {
    const stream = new PassThrough().end('head\n1\n');
    stream.read(5);
    expect([await read(stream), await read(Readable.from([])), await read(new Blob([]))]).toEqual([[1], [], []]);
  });

  test('status 202 without a body', async () => {
    await expect(read(new Response('', { status: 202 }))).rejects.toMatchObject({ code: 'http_status', status: 202 });
    expect(await read(new Response('1', { status: 202 }))).toEqual([1]);
  });
});

test('a mistaken argument names the fix, and the fix works', async () => {
  const body = () => new Response('1\n2').body;
  const lines = () => createInterface({ input: Readable.from(['1\n2']) });
  const hono = { raw: new Request('http://localhost/', { method: 'POST', body: '1\n2' }), json() {} };
  const form = new FormData();
  form.set('file', new Blob(['1\n2']));
  expect(() => v.streamLines(lines())).toThrow('Pass the stream that it reads');
  expect(() => v.streamLines(hono)).toThrow('pass its .raw');
  expect(() => v.streamLines(form)).toThrow("form.get('file')");
  expect(() => v.streamLines(Type.Number(), body())).toThrow('fromJSONSchema(schema)');
  expect(() => v.array(Type.Number())).toThrow('fromJSONSchema(schema)');
  expect(() => v.stream(v.number())).toThrow('toReadableStream()');
  await expect(read(new Response(form).clone().body)).rejects.toMatchObject({
    code: 'format',
    message: expect.stringMatching(/multipart/),
  });
  for (const items of [
    v.streamLines(hono.raw),
    v.streamLines(form.get('file')),
    v.streamLines(fromJSONSchema(Type.Number()), body()),
    v.streamLines(v.number(), body()).toReadableStream(),
  ])
    expect((await consume(items)).items).toEqual([1, 2]);
});

test('a tar archive or a form is known however it is chunked, and what resembles one is read', async () => {
  const bytewise = (text) => [...Buffer.from(text, 'latin1')].map((byte) => Uint8Array.of(byte));
  const tar = `${`${'2025 data.json'.padEnd(100, '\0')}0000644`.padEnd(257, '\0')}ustar\0\n1\n`;
  for (const input of [tar, '--b\r\nContent-Type: a\r\n\r\n1\n'])
    await expect(read(bytewise(input), { onError: 'skip' })).rejects.toMatchObject({ code: 'format' });
  for (const input of ['--b\r\n1\n', `title\0\0\n1\n`, `"${'x'.repeat(256)}ustar\n1`])
    expect(await read(bytewise(input), { onError: 'skip' })).toEqual([1]);
});

describe('gzip', () => {
  test('of many small members gives every one, within any maxBytes that its text meets', async () => {
    const members = range(20_000).map((n) => gzipSync(`${n % 10}\n`));
    expect(await read(Buffer.concat(members), { maxBytes: 40_000 })).toEqual(range(20_000).map((n) => n % 10));
    members[9000][members[9000].length - 6] ^= 1;
    const { items, thrown } = await consume(v.streamLines(Buffer.concat(members)));
    expect([items.length, thrown.code]).toEqual([9001, 'encoding']);
  });

  test('that gives nothing still ends at a timeout', async () => {
    const zeros = gzipSync(Buffer.alloc(2 ** 24));
    const input = gzipSync(Buffer.concat([gzipSync(gzipSync('1\n')), ...Array(3000).fill(zeros)]));
    await expect(read(input, { timeout: 100 })).rejects.toMatchObject({ code: 'timeout' });
  });
});

describe('after an upload that was refused at its first item', () => {
  test.each([
    ['a small rest is read away', 500_000, true, 1],
    ['also without a length', 500_000, false, 1],
    ['a large one closes the connection', 30_000_000, true, 2],
    ['also without a length', 30_000_000, false, 2],
  ])('%s', async (_name, size, hasLength, connections) => {
    const { url, requests } = await serve(async (response, request) => {
      const { thrown } = await consume(v.streamLines(v.number(), request));
      response.writeHead(thrown ? 400 : 200).end();
    });
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    onTestFinished(() => agent.destroy());
    const ports = new Set();
    const post = async (body) => {
      const request = send(url, { agent, method: 'POST', headers: hasLength ? { 'content-length': body.length } : {} });
      request.on('error', () => {}).write(body);
      const [response] = await once(request.end(), 'response');
      ports.add(request.socket.localPort);
      await Promise.all([text(response), once(request, 'close')]);
      await sleep(50);
      return response.statusCode;
    };
    expect([await post(`x\n${'1\n'.repeat(size / 2)}`), await post('1\n')]).toEqual([400, 200]);
    expect([requests.length, ports.size]).toEqual([2, connections]);
  });
});
