import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { v } from '../../src/index.js';
import { consume, IS_MINI, inBothModes, never, repeat, sleep, spy } from '../support/streams.js';

const DAY = 86_400_000;

async function* trickle(count, pause) {
  for (const chunk of repeat('1\n', count)) yield sleep(pause).then(() => chunk);
}

/** Consumes a stream on the fake clock, and says how long that took. */
async function timed(iterable) {
  const start = performance.now();
  const outcome = consume(iterable).then((seen) => ({ ...seen, took: performance.now() - start }));
  await vi.runAllTimersAsync();
  return outcome;
}

async function* slowly(result, pause) {
  for await (const item of result) yield sleep(pause).then(() => item);
}

describe('on a fake clock', () => {
  beforeEach(() => void vi.useFakeTimers());
  afterEach(() => void vi.useRealTimers());

  test.each([
    [{ timeout: 50 }, 'timeout', 50],
    [{ timeout: '2 min' }, 'timeout', 120_000],
    [{ timeout: '25d' }, 'timeout', 25 * DAY],
    [{ idleTimeout: '60d' }, 'idle_timeout', 60 * DAY],
    [{ timeout: '1s', idleTimeout: 50 }, 'idle_timeout', 50],
    [{ timeout: 50, idleTimeout: '1s' }, 'timeout', 50],
  ])('%j interrupts a stalled read on time', async (options, code, took) => {
    const result = v.stream(spy(['[1,'], { staysOpen: true }), options);
    expect(await timed(result)).toMatchObject({ items: [1], thrown: { code, offset: 3 }, took });
  });

  test('timeout runs from the first read, not from the call', async () => {
    const result = v.streamLines(trickle(2, 10), { timeout: 50 });
    await vi.advanceTimersByTimeAsync(1000);
    expect(await timed(result)).toEqual({ items: [1, 1], took: 20 });
  });

  test('timeout is a total, and idleTimeout is not', async () => {
    expect(await timed(v.streamLines(trickle(4, 20), { timeout: 50 }))).toMatchObject({
      items: [1, 1],
      thrown: { code: 'timeout' },
      took: 50,
    });
    expect(await timed(v.streamLines(trickle(4, 20), { idleTimeout: 50 }))).toEqual({ items: [1, 1, 1, 1], took: 80 });
  });

  test("timeout counts the consumer's time", async () => {
    expect(await timed(slowly(v.streamLines('1\n2\n3\n', { timeout: 50 }), 30))).toMatchObject({
      items: [1, 2],
      thrown: { code: 'timeout' },
    });
  });

  describe('among items that are in memory, timeout is noticed at the first one after', () => {
    const lines = '1\n'.repeat(500);
    const members = `{${Array(500).fill('"k":1')}}`;
    const limit = { timeout: 50 };
    /** Takes 20 ms without a wait, so the third call passes the deadline. */
    const work = vi.fn(() => Boolean(vi.advanceTimersByTime(20)));
    const each = async (iterable) => {
      for await (const _ of iterable) work();
    };
    const refined = v.number().refine(work);
    const skipping = { ...limit, onError: 'skip', onInvalid: work };
    function* blocking() {
      for (const chunk of repeat('1\n', 2)) yield work() && chunk;
      work();
    }
    beforeEach(() => void work.mockClear());

    inBothModes(() => {
      test.each([
        ['the body of a loop', () => each(v.streamLines(v.number(), lines, limit))],
        ['the body of a loop over members', () => each(v.stream(v.record(v.number()), members, limit))],
        ['the body of a loop over batches', () => each(v.streamLines(v.number(), lines, limit).batches(2))],
        ["forEach's function", () => v.streamLines(v.number(), lines, limit).forEach(work)],
        ['a refinement, under drain', () => v.streamLines(refined, lines, limit).drain()],
        ['a refinement, under toArray', () => v.streamLines(refined, lines, limit).toArray()],
        [
          'a refinement, under toJSONStream',
          () => new Response(v.streamLines(refined, lines, limit).toJSONStream()).text(),
        ],
        ["a key's refinement", () => v.stream(v.record(v.string().refine(work), v.number()), members, limit).drain()],
        ['onInvalid', () => v.streamLines(v.number(), '1\nx\n'.repeat(250), skipping).drain()],
        ['a source that blocks', () => v.streamLines(v.number(), blocking(), limit).drain()],
      ])('%s', async (_, run) => {
        await expect(run()).rejects.toMatchObject({ code: 'timeout' });
        expect(work).toHaveBeenCalledTimes(3);
      });
    });
  });

  test.skipIf(IS_MINI).each(['drain', 'toArray'])(
    '%s under a timeout does not read the clock for each item',
    async (method) => {
      const now = vi.spyOn(performance, 'now');
      const result = v.streamLines(v.number(), '1\n'.repeat(10_000), { timeout: 50 });
      await result[method]();
      expect(result.stats.valid).toBe(10_000);
      expect(now.mock.calls.length).toBeGreaterThan(1);
      expect(now.mock.calls.length).toBeLessThan(20);
      expect(vi.getTimerCount()).toBe(0);
    },
  );

  test('idleTimeout counts neither the consumer, nor the schema, nor onInvalid', async () => {
    const schema = v.number().refine(() => sleep(100).then(() => true));
    const options = { idleTimeout: 50, onError: 'skip', onInvalid: () => sleep(100) };
    const result = v.streamLines(schema, spy(['1\n', 'x\n', '2\n']), options);
    expect(await timed(slowly(result, 100))).toEqual({ items: [1, 2], took: 500 });
  });

  test('timeout interrupts onInvalid', async () => {
    expect(await timed(v.streamLines('x\n', { timeout: 50, onInvalid: never }))).toMatchObject({
      thrown: { code: 'timeout' },
      took: 50,
    });
  });
});

inBothModes(() => {
  describe.each([
    ['items', '1\n'],
    ['invalid items', 'x\n'],
    ['blank lines', '\n'],
    ['empty chunks', ''],
  ])('endless %s from memory', (_, chunk) => {
    test('fail timeout, though no timer gets a turn', async () => {
      const result = v.streamLines(repeat(chunk), { timeout: 50, onError: 'skip' });
      await expect(result.drain()).rejects.toMatchObject({ code: 'timeout' });
    });

    test('let a timer abort the signal', async () => {
      const result = v.streamLines(repeat(chunk), { signal: AbortSignal.timeout(10), onError: 'skip' });
      await expect(result.drain()).rejects.toMatchObject({ name: 'TimeoutError' });
    });
  });
});

describe('signal', () => {
  const reason = new Error('enough');

  test('that is already aborted lets nothing be read', async () => {
    const source = spy(['1\n']);
    await expect(v.streamLines(source, { signal: AbortSignal.abort(reason) }).toArray()).rejects.toBe(reason);
    expect(source).toMatchObject({ reads: 0, cancels: 1 });
  });

  test.each([
    ['the source', v.number(), '', {}],
    ['the schema', v.number().refine(never), '1\n', {}],
    ['onInvalid', v.number(), 'x\n', { onInvalid: never }],
  ])('interrupts a wait for %s', async (_, schema, chunk, options) => {
    const controller = new AbortController();
    setTimeout(() => controller.abort(reason), 5);
    const result = v.streamLines(schema, spy([chunk], { staysOpen: true }), { ...options, signal: controller.signal });
    await expect(result.toArray()).rejects.toBe(reason);
    expect(result.stats.stoppedBy).toBe('error');
  });

  test('cancels the source between pulls, and no item in memory follows', async () => {
    const controller = new AbortController();
    const source = spy(['1\n2\n']);
    const items = v.streamLines(source, { signal: controller.signal })[Symbol.asyncIterator]();
    await items.next();
    controller.abort('any value');
    expect(source.cancels).toBe(1);
    await expect(items.next()).rejects.toBe('any value');
  });
});
