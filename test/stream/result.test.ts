import { describe, expect, test } from 'vitest';
import { ItemError, v } from '../../src/index.js';
import { calls, consume, documents, inBothModes, repeat, sleep, spy } from '../support/streams.js';

const numbers = (input, options) => v.streamLines(v.number(), input, options);

function sink(overrides) {
  const log = [];
  const writable = new WritableStream({
    write: (item) => void log.push(item),
    close: () => void log.push('close'),
    abort: (reason) => void log.push(reason),
    ...overrides,
  });
  return { log, writable };
}

const USES = {
  'for await': async (result) => result[Symbol.asyncIterator]().next(),
  toArray: (result) => result.toArray(),
  forEach: (result) => result.forEach(() => {}),
  drain: (result) => result.drain(),
  batches: async (result) => consume(result.batches(2)),
  pipeTo: (result) => result.pipeTo(sink().writable),
  toReadableStream: async (result) => consume(result.toReadableStream()),
};

test.each(Object.keys(USES))('after %s, no other use is allowed', async (first) => {
  const result = numbers('1\n');
  await USES[first](result);
  for (const use of Object.values(USES)) await expect(use(result)).rejects.toThrow(/only once/);
});

test.each([
  ['an iterator', (result) => result[Symbol.asyncIterator]()],
  ['batches', (result) => result.batches(2)],
  ['a ReadableStream', (result) => result.toReadableStream()],
])('making %s reads nothing', async (_, make) => {
  const source = spy(['1\n']);
  make(numbers(source));
  await sleep(5);
  expect(source.reads).toBe(0);
});

inBothModes((codegen) => {
  describe('the iterator', () => {
    test('answers overlapping calls in order, and throws once', async () => {
      const items = numbers(spy(['1\n2', '\n3\n', 'x\n4\n']))[Symbol.asyncIterator]();
      const steps = await Promise.allSettled(Array.from({ length: 5 }, () => items.next()));
      expect(steps.map((step) => step.value ?? step.reason.name)).toEqual([
        ...[1, 2, 3].map((value) => ({ done: false, value })),
        'ItemError',
        { done: true },
      ]);
    });

    test('return() ends a call that waits for the source', async () => {
      const items = numbers(spy([], { staysOpen: true }))[Symbol.asyncIterator]();
      const waiting = items.next();
      await items.return();
      expect(await waiting).toEqual({ done: true });
    });

    test('gives undefined and null as items', async () => {
      const schema = v.number().transform((value) => (value ? null : undefined));
      expect((await consume(v.streamLines(schema, '0\n1\n0'))).items).toEqual([undefined, null, undefined]);
    });
  });

  describe('batches', () => {
    test.each([
      ['1\n2\n3\n4\n5', [[1, 2], [3, 4], [5]]],
      [
        '1\n2\nx\n3\n4\n',
        [
          [1, 2],
          [3, 4],
        ],
      ],
      ['', []],
    ])('of %j are full but for the last', async (input, items) => {
      expect(await consume(numbers(input, { onError: 'skip' }).batches(2))).toEqual({ items });
    });

    test('give a short batch before an error', async () => {
      const { items, thrown } = await consume(numbers('1\n2\n3\nx\n').batches(2));
      expect(items).toEqual([[1, 2], [3]]);
      expect(thrown).toBeInstanceOf(ItemError);
    });

    test('read no more than one batch ahead, and a break cancels the source', async () => {
      const source = spy(repeat('1\n'));
      const result = numbers(source);
      for await (const _ of result.batches(3)) break;
      expect(source).toMatchObject({ reads: 3, cancels: 1 });
      expect(result.stats).toMatchObject({ items: 3, stoppedBy: 'consumer' });
    });
  });

  describe('pipeTo', () => {
    test('writes every item, closes the destination and unlocks it', async () => {
      const { log, writable } = sink();
      await numbers('1\n2').pipeTo(writable);
      expect(log).toEqual([1, 2, 'close']);
      expect(writable.locked).toBe(false);
    });

    test('aborts the destination after the items before an error', async () => {
      const { log, writable } = sink();
      const error = await numbers('1\n2\nx')
        .pipeTo(writable)
        .catch((thrown) => thrown);
      expect(error).toBeInstanceOf(ItemError);
      expect(log).toEqual([1, 2, error]);
    });

    test('keeps pace with the destination', async () => {
      const source = spy(repeat('1\n', 3));
      const reads = [];
      await numbers(source).pipeTo(sink({ write: () => sleep(1).then(() => reads.push(source.reads)) }).writable);
      expect(reads).toEqual([1, 2, 3]);
    });

    const error = new Error('full');
    test.each([
      ['in a write', { write: () => Promise.reject(error) }],
      ['while the source is silent', { write: (_, controller) => void setTimeout(() => controller.error(error), 5) }],
    ])('throws the error of a destination that fails %s', async (_, overrides) => {
      const source = spy(['1\n'], { staysOpen: true });
      await expect(numbers(source).pipeTo(sink(overrides).writable)).rejects.toBe(error);
      expect(source.cancels).toBe(1);
    });
  });

  describe('toReadableStream', () => {
    test('gives a slow reader every item before an error', async () => {
      const reader = numbers('1\n2\nx').toReadableStream().getReader();
      for (const value of [1, 2]) {
        expect(await reader.read()).toEqual({ done: false, value });
        await sleep(2);
      }
      await expect(reader.read()).rejects.toBeInstanceOf(ItemError);
    });

    test('closes at the end', async () => {
      expect(await consume(numbers('1\n2').toReadableStream())).toEqual({ items: [1, 2] });
    });

    test('passes a cancellation on during a stalled read', async () => {
      const source = spy([], { staysOpen: true });
      const result = numbers(source);
      const reader = result.toReadableStream().getReader();
      const waiting = reader.read();
      await sleep(2);
      await reader.cancel();
      expect(await waiting).toEqual({ done: true });
      expect([source.cancels, result.stats.stoppedBy]).toEqual([1, 'consumer']);
    });
  });

  describe.each(Object.keys(calls))('stats of %s', (call) => {
    const text = documents[call](['1', '"x"', '3']);
    const atEnd = {
      items: 3,
      valid: 2,
      invalid: 1,
      bytes: text.length,
      sourceBytes: text.length,
      compiled: codegen ? 2 : 0,
      stoppedBy: 'end',
    };

    test('are live', async () => {
      const result = calls[call](v.number(), text, { onError: 'skip' });
      const { stats } = result;
      expect(stats).toEqual({
        items: 0,
        valid: 0,
        invalid: 0,
        bytes: 0,
        sourceBytes: 0,
        compiled: 0,
        stoppedBy: undefined,
      });
      const seen = [];
      for await (const _ of result) seen.push([stats.valid, stats.invalid, stats.stoppedBy]);
      expect(seen).toEqual([
        [1, 0, undefined],
        [2, 1, undefined],
      ]);
      expect(stats).toEqual(atEnd);
    });

    test('are what drain() resolves to', async () => {
      const result = calls[call](v.number(), text, { onError: 'skip' });
      expect(await result.drain()).toBe(result.stats);
      expect(result.stats).toEqual(atEnd);
    });

    test('count an item that came in several chunks as compiled', async () => {
      const { compiled } = await calls[call](v.number(), [...text], { onError: 'skip' }).drain();
      expect(compiled).toBe(atEnd.compiled);
    });
  });

  describe('errors', () => {
    test('hold the position, the issues and the item', async () => {
      const result = v.streamLines(v.object({ a: v.array(v.number()) }), '{"a":[]}\n\n {"a": [1, "x"]}\r\n', {
        onError: 'collect',
      });
      await result.drain();
      expect(result.errors).toEqual([
        {
          index: 1,
          line: 3,
          offset: 11,
          error: expect.any(v.ValError),
          rawValue: { a: [1, 'x'] },
          text: '{"a": [1, "x"]}',
        },
      ]);
      expect(result.errors[0].error.issues).toMatchObject([{ code: 'invalid_type', path: ['a', 1] }]);
    });

    test('keep at most 100 issues for an item', async () => {
      const result = v.streamLines(v.array(v.string()), JSON.stringify(Array(500).fill(0)), { onError: 'collect' });
      await result.drain();
      expect(result.errors[0].error.issues).toHaveLength(100);
    });

    test('drop the text and value of an item over 64 KB, which onInvalid gets whole', async () => {
      const values = [65_534, 65_535].map((length) => 'x'.repeat(length));
      const heard = [];
      const onInvalid = ({ text, rawValue }) => heard.push([text, rawValue]);
      const result = numbers(`"${values[0]}"\n"${values[1]}"`, { onError: 'collect', onInvalid });
      await result.drain();
      expect(heard).toEqual(values.map((value) => [`"${value}"`, value]));
      expect(result.errors.map(({ text, rawValue }) => [text, rawValue])).toEqual([heard[0], [undefined, undefined]]);
    });

    test('hold the value as written, though a callback changed it', async () => {
      const result = v.streamLines(
        v.any().refine((list) => list.pop() === 0),
        '[1,2]',
        { onError: 'collect' },
      );
      await result.drain();
      expect(result.errors[0].rawValue).toEqual([1, 2]);
    });
  });
});

describe('forEach', () => {
  test('calls back for the items in memory without a pause, and resolves to the stats', async () => {
    const log = [];
    const result = numbers('1\n"x"\n2\n3\n', { onError: 'skip' });
    const stats = await result.forEach((item) => {
      queueMicrotask(() => log.push('pause'));
      return log.push(item);
    });
    expect(log).toEqual([1, 2, 3, 'pause', 'pause', 'pause']);
    expect(stats).toBe(result.stats);
    expect(stats).toMatchObject({ valid: 3, invalid: 1, stoppedBy: 'end' });
  });

  test('waits for a promise before it validates the next item', async () => {
    const log = [];
    const Logged = v.number().refine((item) => log.push(`check ${item}`));
    await v.streamLines(Logged, '1\n2\n').forEach((item) => sleep(2).then(() => log.push(`used ${item}`)));
    expect(log).toEqual(['check 1', 'used 1', 'check 2', 'used 2']);
  });

  const error = new Error('full');
  const fail = () => {
    throw error;
  };
  test.each([
    ['throws', fail],
    ['rejects', async () => fail()],
  ])('cancels the source if the callback %s', async (_, use) => {
    const source = spy(repeat('1\n2\n'));
    const result = numbers(source);
    await expect(result.forEach(use)).rejects.toBe(error);
    expect([source.cancels, result.stats.items, result.stats.stoppedBy]).toEqual([1, 1, 'consumer']);
  });

  test('delivers the items before a failure, and none after an abort', async () => {
    const items = [];
    await expect(numbers('1\n2\n"x"\n').forEach((item) => items.push(item))).rejects.toBeInstanceOf(ItemError);
    const controller = new AbortController();
    const aborted = numbers('3\n4\n5\n', { signal: controller.signal });
    await expect(aborted.forEach((item) => items.push(item) > 3 && controller.abort(error))).rejects.toBe(error);
    expect(items).toEqual([1, 2, 3, 4]);
  });

  test('without a function it leaves the stream unread', async () => {
    const result = numbers('1\n');
    await expect(result.forEach()).rejects.toThrow(TypeError);
    expect(await result.toArray()).toEqual([1]);
  });
});
