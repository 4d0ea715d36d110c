import { describe, expect, test, vi } from 'vitest';
import { ItemError, StreamFailure, ValError, v } from '../../src/index.js';
import { consume, inBothModes, repeat, sleep, spy } from '../support/streams.js';

const MODES = ['throw', 'skip', 'collect'];
const A = v.object({ a: v.number() });
const MIXED = '{"a":1}\n{"a":"x"}\n{"a":3}\nnope\n';

inBothModes(() => {
  describe('an invalid item', () => {
    test('is thrown by default, as an ItemError that states its position', async () => {
      const result = v.streamLines(A, MIXED);
      const { items, thrown } = await consume(result);
      expect(items).toEqual([{ a: 1 }]);
      expect(thrown).toBeInstanceOf(ItemError);
      expect(thrown).toBeInstanceOf(ValError);
      expect(thrown).toMatchObject({ name: 'ItemError', index: 1, line: 2, offset: 8, issues: [{ path: ['a'] }] });
      expect(thrown.message).toBe('Invalid item at index 1, line 2, offset 8: a: Expected number, received string');
      expect(result.stats).toMatchObject({ items: 2, valid: 1, invalid: 1, stoppedBy: 'error' });
      expect(result.errors).toEqual([]);
    });

    test.each([
      ['skip', []],
      ['collect', [2, 4]],
    ])('is passed over under %s', async (onError, lines) => {
      const result = v.streamLines(A, MIXED, { onError });
      expect(await result.toArray()).toEqual([{ a: 1 }, { a: 3 }]);
      expect(result.errors.map(({ line }) => line)).toEqual(lines);
      expect(result.stats).toMatchObject({ invalid: 2, stoppedBy: 'end' });
    });

    test.each(MODES)('goes to onInvalid under %s, which is awaited', async (onError) => {
      const log = [];
      const onInvalid = ({ text }) => sleep(2).then(() => log.push(text));
      try {
        for await (const { a } of v.streamLines(A, MIXED, { onError, onInvalid })) log.push(a);
      } catch (error) {
        log.push(error.name);
      }
      expect(log).toEqual(onError === 'throw' ? [1, '{"a":"x"}', 'ItemError'] : [1, '{"a":"x"}', 3, 'nope']);
    });

    test.each([0, 2])('is kept up to maxCollected: %i, and counted and heard beyond it', async (maxCollected) => {
      const onInvalid = vi.fn();
      const result = v.streamLines(repeat('x\n', 5), { onError: 'collect', maxCollected, onInvalid });
      expect((await result.drain()).invalid).toBe(5);
      expect(result.errors.map(({ index }) => index)).toEqual([0, 1].slice(0, maxCollected));
      expect(onInvalid).toHaveBeenCalledTimes(5);
    });

    test.each(['skip', 'collect'])(
      'past maxErrors fails the stream under %s, once onInvalid has it',
      async (onError) => {
        const heard = [];
        const onInvalid = async ({ line }) => heard.push(line);
        const { items, thrown } = await consume(v.streamLines(A, MIXED, { onError, maxErrors: 1, onInvalid }));
        expect(items).toEqual([{ a: 1 }, { a: 3 }]);
        expect(heard).toEqual([2, 4]);
        expect(thrown).toMatchObject({
          code: 'max_errors',
          index: 3,
          line: 4,
          offset: 26,
          cause: expect.any(ItemError),
        });
      },
    );
  });

  describe.each(MODES)('under %s', (onError) => {
    test('a failed stream throws a StreamFailure that states its position', async () => {
      const result = v.stream('[1,\n2,]', { onError });
      const { items, thrown } = await consume(result);
      expect(items).toEqual([1, 2]);
      expect(thrown).toBeInstanceOf(StreamFailure);
      expect(thrown).not.toBeInstanceOf(ValError);
      expect(thrown).toMatchObject({ name: 'StreamFailure', code: 'syntax', line: 2, offset: 6 });
      expect(thrown.message).toBe(`${thrown.reason} (line 2, offset 6)`);
      expect(result.stats.stoppedBy).toBe('error');
    });

    // The engine catches these two classes for its own reasons, and a ValError could pass for a verdict.
    describe.each([new SyntaxError('mine'), new RangeError('mine'), new ValError([])])(
      'a $name passes through',
      (error) => {
        const raise = () => {
          throw error;
        };
        const atTwo = (value) => (value === 2 ? raise() : value);
        test.each([
          ['a refinement', v.number().refine(atTwo), {}],
          ['a transform', v.number().transform(atTwo), {}],
          ['an async transform', v.number().transform(async (value) => atTwo(value)), {}],
          ['onInvalid', v.literal(1), { onInvalid: raise }],
          ['an async onInvalid', v.literal(1), { onInvalid: async () => raise() }],
        ])('from %s', async (_, schema, options) => {
          const source = spy(['1\n2\n1\n'], { staysOpen: true });
          const { items, thrown } = await consume(v.streamLines(schema, source, { onError, ...options }));
          expect(items).toEqual([1]);
          expect(thrown).toBe(error);
          expect(source.cancels).toBe(1);
        });
      },
    );
  });

  describe("the array's own length", () => {
    const list = v.array(v.number());
    test.each([
      ['min', list.min(3), '[1,2]', [1, 2]],
      ['max', list.max(1), '[1,2]', [1]],
      ['length, from below', list.length(2), '[1]', [1]],
      ['length, from above', list.length(2), '[1,2,3]', [1, 2]],
      ['nonempty', list.nonempty(), '[]', []],
    ])('fails %s', async (_, schema, input, items) => {
      expect(await consume(v.stream(schema, input, { onError: 'skip' }))).toMatchObject({
        items,
        thrown: { code: 'array_length' },
      });
    });

    test('counts invalid items', async () => {
      expect(await v.stream(list.length(2), '[1,"x"]', { onError: 'skip' }).toArray()).toEqual([1]);
    });

    test('is not judged when maxItems stops the stream', async () => {
      expect(await v.stream(list.min(3), '[1,2]', { maxItems: 1 }).toArray()).toEqual([1]);
    });

    test("fails with the check's own message", async () => {
      await expect(v.stream(list.min(1, 'No rows'), '[]').drain()).rejects.toMatchObject({ reason: 'No rows' });
    });
  });
});
