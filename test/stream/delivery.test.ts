import { gzipSync } from 'node:zlib';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { ItemError, v } from '../../src/index.js';
import { openFile } from '../../src/node/file.js';
import { folderWith } from '../support/files.js';
import { consume, cut, range, sleep, spy, utf8 } from '../support/streams.js';

const numbers = (input, options) => v.streamLines(v.number(), input, options);

describe('toResponse', () => {
  test.each([
    [undefined, '1\n2\n', 'application/x-ndjson', '1\n2\n'],
    [undefined, '', 'application/x-ndjson', ''],
    ['array', '1\nx\n2\n', 'application/json', '[1,2]'],
    ['array', 'x\n', 'application/json', '[]'],
  ])('in the format %s, of %j', async (format, input, type, text) => {
    const response = await numbers(input, { onError: 'skip' }).toResponse({ format });
    expect([response.status, response.headers.get('content-type'), await response.text()]).toEqual([200, type, text]);
  });

  test('takes headers, but for those that describe other bytes', async () => {
    const kept = { 'cache-control': 'no-store', 'content-type': 'application/jsonl' };
    const headers = new Headers({ ...kept, 'Content-Length': '9', 'Content-Encoding': 'gzip' });
    expect(Object.fromEntries((await numbers('1').toResponse({ headers })).headers)).toEqual(kept);
    expect([...headers]).toHaveLength(4);
  });

  test.each([
    ['a status', () => numbers(new Response('1', { status: 500 })), { code: 'http_status' }],
    ['an invalid item', () => numbers('x\n1\n'), { name: 'ItemError' }],
    [
      'a cut after invalid items',
      () => v.stream(v.array(v.number()), '["",', { onError: 'skip' }),
      { code: 'truncated' },
    ],
    ['silence', () => numbers(spy([], { staysOpen: true }), { idleTimeout: 1 }), { code: 'idle_timeout' }],
    [
      'an unwritable item',
      () =>
        v.streamLines(
          v.number().transform(() => globalThis),
          '1',
        ),
      { name: 'TypeError' },
    ],
  ])('rejects for %s before the first item', async (_, open, error) => {
    await expect(open().toResponse()).rejects.toMatchObject(error);
  });

  test('errors the body for a later failure, and leaves an array open', async () => {
    const { body } = await numbers('1\n2\nx\n').toResponse({ format: 'array' });
    const { items, thrown } = await consume(body);
    expect([Buffer.concat(items).toString(), thrown]).toEqual(['[1,2', expect.any(ItemError)]);
  });

  test('reads no further than the first item, which a body that is cancelled has not delivered', async () => {
    const source = spy(['x\n1\ny\n', '2\n']);
    const result = numbers(source, { onError: 'collect' });
    await (await result.toResponse()).body.cancel();
    expect([source.reads, source.cancels, result.errors.length, result.resumeAt]).toEqual([1, 1, 1, 1]);
  });

  test('bad options do not use the stream up', async () => {
    const result = numbers('1');
    for (const options of ['array', null, { format: 'json' }, { status: 201 }, { headers: { 'a b': '' } }])
      await expect(result.toResponse(options)).rejects.toThrow(TypeError);
    expect(await result.toArray()).toEqual([1]);
  });
});

describe('batches with within', () => {
  beforeEach(() => vi.useFakeTimers());
  afterEach(() => vi.useRealTimers());

  /** A number among the steps is a silence. */
  async function* slow(...steps) {
    for (const step of steps) typeof step === 'number' ? await sleep(step) : yield step;
  }

  /** Each batch as `[time, resumeAt, ...items]`, and then the failure. The consumer works on each for `work`. */
  async function timeline(result, size, within, work = 0) {
    const start = performance.now();
    const seen = [];
    const run = async () => {
      for await (const batch of result.batches(size, { within })) {
        seen.push([performance.now() - start, result.resumeAt, ...batch]);
        if (work) await sleep(work);
      }
    };
    await Promise.all([
      run().catch((error) => seen.push([performance.now() - start, error.code])),
      vi.runAllTimersAsync(),
    ]);
    return seen;
  }

  test('counts from the first item of each batch, and gives no empty one', async () => {
    const result = numbers(slow(5000, '1\n', 600, '2\n3', 9000, '\n4\n5\n6\n', 100));
    expect(await timeline(result, 3, '1s')).toEqual([
      [6000, 2, 1, 2],
      [14_600, 5, 3, 4, 5],
      [14_700, 6, 6],
    ]);
  });

  test('under 0, the items that are ready go together', async () => {
    expect(await timeline(numbers(slow('1\n2\n', 50, '3\n')), 9, 0)).toEqual([
      [1, 2, 1, 2],
      [50, 3, 3],
    ]);
  });

  test('holds when nothing ever waits', async () => {
    const item = v.number().refine(() => vi.advanceTimersByTime(40));
    expect((await consume(v.streamLines(item, '1\n2\n3\n4\n5\n').batches(9, { within: 70 }))).items).toEqual([
      [1, 2, 3],
      [4, 5],
    ]);
  });

  test('does not wait for a slow async schema', async () => {
    const item = v.number().refine((time) => sleep(time).then(() => true));
    expect(await timeline(v.streamLines(item, '10\n500\n'), 9, 100)).toEqual([
      [110, 1, 10],
      [500, 2, 500],
    ]);
  });

  test("the consumer's time is not idle, and the silence before and after it adds up", async () => {
    const open = (silence) => numbers(slow('1\n', silence, '2\n'), { idleTimeout: 300 });
    expect((await timeline(open(1250), 9, 100, 1000))[1]).toEqual([1250, 2, 2]);
    expect((await timeline(open(1350), 9, 100, 1000))[1]).toEqual([1300, 'idle_timeout']);
  });

  test("the consumer's time counts towards timeout", async () => {
    const result = numbers(slow('1\n', 5000), { timeout: 500 });
    expect((await timeline(result, 9, 100, 1000))[1]).toEqual([expect.closeTo(1100, -1), 'timeout']);
  });

  test('a failure of the source while the consumer works comes at the next pull', async () => {
    async function* source() {
      yield* slow('1\n', 200);
      throw { code: 'lost' };
    }
    expect((await timeline(numbers(source()), 9, 100, 1000))[1]).toEqual([1100, 'lost']);
  });

  test('waits for onInvalid, whose failure keeps its item out of resumeAt', async () => {
    const onInvalid = () => sleep(500).then(() => Promise.reject({ code: 'full' }));
    expect(await timeline(numbers('1\nx\n2\n', { onError: 'skip', onInvalid }), 9, 100)).toEqual([
      [500, 1, 1],
      [500, 'full'],
    ]);
  });

  test('leaving after a short batch cancels the source, and leaves no timer', async () => {
    const source = spy(['1\n'], { staysOpen: true });
    const batches = numbers(source, { idleTimeout: '1h' }).batches(9, { within: 10 })[Symbol.asyncIterator]();
    const [first] = await Promise.all([batches.next(), vi.advanceTimersByTimeAsync(10)]);
    expect([first.value, vi.getTimerCount()]).toEqual([[1], 0]);
    await batches.return();
    expect([source.reads, source.cancels, vi.getTimerCount()]).toEqual([2, 1, 0]);
  });

  test('bad options do not use the stream up', async () => {
    const result = numbers('1');
    for (const options of [{ within: 'soon' }, { within: -1 }, { timeout: 5 }, '1s', 1000])
      expect(() => result.batches(5, options)).toThrow(/within/);
    expect(await result.toArray()).toEqual([1]);
  });
});

describe('stats.sourceBytes', () => {
  const text = range(40_000)
    .map((n) => `"é${(n * 7919) % 100_003}"\n`)
    .join('');
  const packed = gzipSync(text);
  const wide = Buffer.from(`\ufeff${text}`, 'utf16le');

  test.each([
    ['a string', () => text, utf8(text).length],
    ['gzip', () => cut(packed, 4096), packed.length],
    ['a gzip file', () => openFile(folderWith({ 'a.gz': packed })('a.gz')), packed.length],
    ['UTF-16', () => wide, wide.length],
  ])('grows to the size of %s', async (_, input, size) => {
    const result = v.streamLines(input());
    const seen = new Set();
    const stats = await result.forEach(() => seen.add(result.stats.sourceBytes));
    expect([stats.sourceBytes, stats.valid]).toEqual([size, 40_000]);
    expect([...seen]).toEqual([...seen].filter((count) => count > 0 && count <= size).sort((a, b) => a - b));
  });

  test('follows the reading', async () => {
    const result = numbers(['1\n', '22\n', '333\n']);
    const seen = [];
    await result.forEach(() => seen.push(result.stats.sourceBytes));
    expect(seen).toEqual([2, 5, 9]);
  });
});
