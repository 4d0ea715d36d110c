import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { v } from '../../src/index.js';
import {
  allCalls,
  calls,
  consume,
  cut,
  documents,
  IS_MINI,
  inBothModes,
  never,
  range,
  sleep,
  spy,
  utf8,
} from '../support/streams.js';
import { leavingNoRejection } from '../support/ways.js';

const Row = v.object({ id: v.number() });
const rows = (count) => range(count).map((id) => `{"id":${id}}`);
const open = (count, options) => v.streamLines(Row, documents.lines(rows(count)), options);
const parsedLines = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));

const READERS = {
  iterator: async (result) => (await consume(result)).items,
  toArray: (result) => result.toArray(),
  async forEach(result) {
    const items = [];
    await result.forEach((item) => items.push(item));
    return items;
  },
  batches: async (result) => (await consume(result.batches(3, { within: 0 }))).items.flat(),
  toReadableStream: async (result) => (await consume(result.toReadableStream())).items,
  toResponse: async (result) => parsedLines(await (await result.toResponse()).text()),
  'toJSONStream as an array': (result) => new Response(result.toJSONStream({ format: 'array' })).json(),
};

inBothModes((codegen) => {
  test('any chain, through any reader, gives what the same chain gives on an array, and calls in the same order', async () => {
    const stage = fc.record({
      method: fc.constantFrom('filter', 'map'),
      step: fc.integer({ min: 2, max: 4 }),
      waitsEvery: fc.constantFrom(0, 1, 3),
    });
    let compiled = 0;
    const property = fc.asyncProperty(
      fc.array(stage, { minLength: 1, maxLength: 3 }),
      fc.constantFrom(...Object.keys(calls)),
      fc.constantFrom(...Object.values(READERS)),
      fc.array(fc.oneof(fc.nat(50), fc.constant('"x"')), { maxLength: 30, size: 'max' }),
      fc.constantFrom(1, 40, 1e6),
      async (stages, call, read, ids, size) => {
        const apply = ({ method, step }, { id }) => (method === 'map' ? { id: id * step } : id % step);
        const [expectedCalls, actualCalls] = [[], []];
        const expected = ids.filter(Number.isInteger).flatMap((id) => {
          let item = { id };
          for (const [at, each] of stages.entries()) {
            expectedCalls.push([at, item.id]);
            if (each.method === 'map') item = apply(each, item);
            else if (!apply(each, item)) return [];
          }
          return [item];
        });
        const input = cut(utf8(documents[call](ids.map((id) => `{"id":${id}}`))), size);
        const result = stages.reduce(
          (earlier, each, at) =>
            earlier[each.method]((item) => {
              const waits = actualCalls.push([at, item.id]) % each.waitsEvery === 0;
              return waits ? Promise.resolve(apply(each, item)) : apply(each, item);
            }),
          calls[call](Row, spy(input), { onError: 'collect' }),
        );
        expect(await read(result)).toEqual(expected);
        expect(actualCalls).toEqual(expectedCalls);
        const valid = ids.filter(Number.isInteger).length;
        expect([result.stats.valid, result.errors.length, result.resumeAt]).toEqual([
          valid,
          ids.length - valid,
          ids.length,
        ]);
        compiled += result.stats.compiled;
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 300 });
    expect(compiled > 0).toBe(codegen && !IS_MINI);
  });

  describe('withSource', () => {
    const TEXTS = ['{"id":12345678901234567890, "x":"é"}', '{"id":"bad"}', '{ "id" : 1.50 }'];
    const INPUTS = {
      lines: ` ${TEXTS.join(' \r\n')}\r\n`,
      stream: `[\n ${TEXTS.join(' ,\n')}\n]`,
      values: TEXTS.join('\n\n'),
      record: `{${TEXTS.map((text, at) => `"k${at}": ${text}`).join(',\n')}}`,
      events: TEXTS.map((text) => `data: ${text}\n\n`).join(''),
    };
    const Waiting = Row.refine(async () => true);

    test.each(Object.keys(INPUTS))('gives the text as written and its place, for %s', async (call) => {
      const bytes = Buffer.from(INPUTS[call]);
      const expected = [0, 2].map((index) => {
        const offset = bytes.indexOf(TEXTS[index]);
        const line = bytes.toString('latin1', 0, offset).split('\n').length;
        const value = { id: JSON.parse(TEXTS[index]).id };
        const labels = call === 'events' && { event: 'message', id: undefined };
        return {
          value: call === 'record' ? [`k${index}`, value] : value,
          text: TEXTS[index],
          index,
          line,
          offset,
          ...labels,
        };
      });
      for (const schema of [Row, Waiting]) {
        for (const size of [1, 7, 1000]) {
          const result = allCalls[call](schema, spy(cut(bytes, size)), { onError: 'skip' });
          expect(
            await result
              .filter(async () => true)
              .withSource()
              .toArray(),
          ).toStrictEqual(expected);
        }
      }
    });

    test('counts skipped items, and goes with what map has made', async () => {
      const [item] = await open(3, { skipItems: 2 })
        .map(({ id }) => -id)
        .withSource()
        .toArray();
      expect(item).toEqual({ value: -2, text: '{"id":2}', index: 2, line: 3, offset: 18 });
    });

    test('gives each event its name, and the latest id', async () => {
      const input = utf8(
        [
          'data: 0\n',
          'event: a\nid: 7\ndata: 1\n',
          'data: [\ndata: 2]\nevent: b\n',
          'id: 8\n',
          'id: x\0\ndata: 3\n',
          'data: 4\nid\n',
          'data: [DONE]\n\n',
        ].join('\n'),
      );
      for (const size of [1, 9, 1000]) {
        const events = await v
          .streamEvents(spy(cut(input, size)))
          .withSource()
          .toArray();
        expect(events.map(({ text, event, id }) => [text, event, id])).toEqual([
          ['0', 'message', undefined],
          ['1', 'a', '7'],
          ['[\n2]', 'b', '7'],
          ['3', 'message', '8'],
          ['4', 'message', ''],
        ]);
      }
    });
  });
});

describe.each(['filter', 'map'])('%s', (method) => {
  const boom = new Error('boom');
  const throwing = ({ id }) => {
    if (id === 2) throw boom;
    return { id };
  };

  test.each([
    ['throws', throwing],
    ['rejects with', async (item) => throwing(item)],
  ])('what its function %s reaches the user after the earlier items, and cancels the source', async (_, change) => {
    const source = spy([documents.lines(rows(5))], { staysOpen: true });
    const result = v.streamLines(Row, source, { onError: 'skip' })[method](change);
    const { items, thrown } = await consume(result.batches(10));
    expect(thrown).toBe(boom);
    expect([items, source.cancels, result.resumeAt]).toEqual([[[{ id: 0 }, { id: 1 }]], 1, 2]);
  });

  test('a signal ends the wait for its function, whose item is then not done with', () =>
    leavingNoRejection(async () => {
      const controller = new AbortController();
      const late = async () => {
        controller.abort(boom);
        await sleep(1);
        throw new Error('late');
      };
      const result = open(5, { signal: controller.signal })[method]((item) => (item.id === 3 ? late() : item));
      expect(await consume(result)).toEqual({ items: range(3).map((id) => ({ id })), thrown: boom });
      expect(result.resumeAt).toBe(3);
      await sleep(5);
    }));

  test('the timeout runs while it waits', async () => {
    await expect(open(1, { timeout: 20 })[method](never).drain()).rejects.toMatchObject({ code: 'timeout' });
  });

  test('it runs no further than the consumer has asked, and a break cancels the source', async () => {
    const source = spy([documents.lines(rows(50))], { staysOpen: true });
    const change = vi.fn((item) => item);
    const result = v.streamLines(Row, source)[method](change);
    for await (const { id } of result) if (id === 1) break;
    expect([change.mock.calls.length, source.cancels, result.resumeAt]).toEqual([2, 1, 2]);
  });

  test('drain gives it whole items', async () => {
    const change = vi.fn();
    await open(500)[method](change).drain();
    expect(change.mock.calls).toEqual(range(500).map((id) => [{ id }]));
  });

  test('it wants a function, and leaves the stream unread without one', async () => {
    const result = open(1);
    expect(() => result[method]('id')).toThrow(new RegExp(`^${method} takes a function.*${method}\\(\\(item\\) =>`));
    expect(await result.toArray()).toHaveLength(1);
  });
});

test('a view and its result are one stream, which is read once', async () => {
  const result = v.stream(v.array(Row), '{"n":1,"rows":[{"id":1},{}]}', {
    path: 'rows',
    envelope: v.object({ n: v.number() }),
    onError: 'collect',
  });
  const view = result.map(({ id }) => id);
  expect(await view.toArray()).toEqual([1]);
  expect([view.envelope, result.resumeAt, result.errors.length]).toEqual([{ n: 1 }, 2, 1]);
  expect(view.errors).toBe(result.errors);
  await expect(result.toArray()).rejects.toThrow('only once');
});

test('what map makes is written as JSON as it was then, with every digit', async () => {
  const reused = {};
  const result = v
    .streamLines('{"id":12345678901234567890}\n{"id":2}\n{"id":3}\n')
    .map(({ id }) => Object.assign(reused, { id, big: 1n, set: new Set([id > 2]) }));
  expect(await (await result.toResponse()).text()).toBe(
    '{"id":12345678901234567890,"big":1,"set":[true]}\n{"id":2,"big":1,"set":[false]}\n{"id":3,"big":1,"set":[true]}\n',
  );
});

test.each([
  ['moved', (item) => ({ key: item.id }), '{"id":9007199254740993,"n":1}', '{"key":9007199254740993}'],
  [
    'moved to the place of a neighbour',
    (item) => item.slice(1),
    '[9007199254740993,9007199254740992]',
    '[9007199254740992]',
  ],
])('a large integer that map has %s never gets the digits of another', async (_, change, input, output) => {
  expect(await (await v.streamLines(input).map(change).toResponse()).text()).toBe(`${output}\n`);
});
