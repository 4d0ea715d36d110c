import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { ItemError, v } from '../../src/index.js';
import { runs } from '../support/cases.js';
import { withCodegen } from '../support/outcomes.js';
import { allCalls, consume, cut, IS_MINI, never, range, sleep, spy, utf8 } from '../support/streams.js';

const TIME = '2025-01-01T00:00:00Z';
const STOP = new Error('stop');
const HOUR = 3_600_000;

afterEach(() => vi.restoreAllMocks());

const cri = (stream, tag, text) => `${TIME} ${stream} ${tag} ${text}\n`;
const inTwo = (text, n) => cri('stdout', 'P', text.slice(0, n % 5)) + cri('stdout', 'F', text.slice(n % 5));

/** Every third item of stderr stands between the parts of the next one, of stdout. */
function criLog(texts) {
  let log = '';
  for (let n = 0; n < texts.length; n++) {
    const next = texts[n + 1];
    if (n % 3 === 0 && next) {
      log += cri('stdout', 'P', next.slice(0, 3)) + cri('stderr', 'F', texts[n++]) + cri('stdout', 'F', next.slice(3));
    } else log += n % 2 ? inTwo(texts[n], n) : cri('stdout', 'F', texts[n]);
  }
  return log;
}

const event = (text, n) =>
  `${n % 4 ? '' : 'event: ping\ndata: 0\n\n: hi\n'}data: ${n % 3 ? text : text.replace(':', ':\ndata: ')}\n\n`;

const FORMATS = {
  lines: ['lines', (texts) => texts.map((text, n) => (n % 9 ? `${text}\n` : `\n${text}\n`)).join('')],
  cri: ['lines', criLog, { prefix: 'cri' }],
  values: ['values', (texts) => texts.join('')],
  events: ['events', (texts) => `${texts.map(event).join('')}data: [DONE]\n\n`, { event: 'message' }],
  array: ['stream', (texts) => `[${texts}]`],
  pages: ['stream', (texts) => `[[${texts.slice(0, 7)}],[],[${texts.slice(7)}]]`, { path: '*' }],
  record: ['record', (texts) => `{${texts.map((text, n) => `"k${n}":${text}`)}}`],
};

const TEXTS = {
  valid: (id) => `{"id":${id}}`,
  wrongType: (id) => `{"id":"${id}"}`,
  notJson: (id) => `{"id":${id},"a":NaN}`,
  tooLarge: (id) => `{"id":${id},"a":"${'x'.repeat(60)}"}`,
};

async function turns(count) {
  for (let turn = 0; turn < count; turn++) await undefined;
}

const Row = v.object({ id: v.number() });
// The async ones finish out of order, and one has items that need no wait among those that do.
const SCHEMAS = {
  plain: () => Row,
  refined: (check) => Row.refine(check),
  async: (check) => Row.refine((row) => turns((row.id * 7) % 11).then(() => check(row))),
  mixed: (check) => Row.refine((row) => (row.id % 3 ? check(row) : turns(9).then(() => check(row)))),
};

async function readWeb(stream, take) {
  const reader = stream.getReader();
  for (let step = await reader.read(); !step.done; step = await reader.read()) {
    const stop = take(step.value);
    if (!stop) continue;
    // With a read under way, which the cancelling may or may not overtake.
    const last = reader.read().then(({ done, value }) => done || take(value));
    const cancelled = turns(stop.turns).then(() => reader.cancel().catch(() => {}));
    await Promise.allSettled([last, cancelled]);
    await last;
    // An error that came after the last read is still the reader's to see.
    return reader.closed;
  }
}

const parseChunk = (bytes) => {
  const text = new TextDecoder().decode(bytes);
  return JSON.parse(`[${text.trim().replaceAll('\n', ',')}]`);
};

/** `take` gets the items that were delivered together. It may throw, and gives something truthy to leave. */
const CONSUMERS = {
  async forAwait(result, take) {
    for await (const item of result) if (take([item])) break;
  },
  async batches(result, take, size) {
    for await (const batch of result.batches(size)) if (take(batch)) break;
  },
  async timedBatches(result, take, size) {
    for await (const batch of result.batches(size * 3, { within: 1 })) if (take(batch)) break;
  },
  async toResponse(result, take, size) {
    const { body } = await result.toResponse();
    return size === 1 ? body.cancel() : readWeb(body, (bytes) => take(parseChunk(bytes)));
  },
  forEach: (result, take) => result.forEach((item) => void take([item])),
  asyncForEach: (result, take) => result.forEach(async (item) => take([item])),
  toArray: async (result, take) => take(await result.toArray()),
  drain: (result) => result.drain(),
  toReadableStream: (result, take) => readWeb(result.toReadableStream(), (item) => take([item])),
  toJSONStream: (result, take) => readWeb(result.toJSONStream(), (bytes) => take(parseChunk(bytes))),
  pipeTo(result, take) {
    let isFull = false;
    const write = (item) => {
      if (isFull) throw STOP;
      try {
        isFull = Boolean(take([item]));
      } catch {
        isFull = true;
      }
    };
    return result.pipeTo(new WritableStream({ write }));
  },
};

const STOPS = 'break throw maxItems maxErrors onError abort timeout source schema onInvalid'.split(' ');

const leg = fc.record({
  consumer: fc.constantFrom(...Object.keys(CONSUMERS)),
  schema: fc.constantFrom(...Object.keys(SCHEMAS)),
  stop: fc.constantFrom(...STOPS),
  after: fc.nat(25),
  hook: fc.constantFrom('none', 'sync', 'async'),
  chunk: fc.constantFrom(3, 40, 300, 100_000),
  size: fc.integer({ min: 1, max: 12 }),
  highWaterMark: fc.constantFrom(1, 3, 16),
  codegen: fc.boolean(),
});

/** One run from `skipItems` up to its stop. Gives the indexes that the user got, of valid items and of invalid ones. */
async function runLeg(format, texts, skipItems, { consumer, schema, stop, after, hook, chunk, size, highWaterMark }) {
  const [call, write, own] = FORMATS[format];
  const [delivered, reported] = [[], []];
  const controller = new AbortController();
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  // Called from the source, the schema, the hook and the consumer, so that a stop can fall in any of them.
  let steps = 0;
  const step = () => {
    // So that a batch falls due by the clock.
    now += 0.25;
    if (steps++ !== after) return;
    if (stop === 'abort') controller.abort(STOP);
    if (stop === 'timeout') now += 2 * HOUR;
  };

  const bytes = utf8(write(texts));
  async function* source() {
    for (const piece of cut(stop === 'source' ? bytes.subarray(0, (bytes.length * after) / 25) : bytes, chunk)) {
      if (chunk > 3) step();
      // And by its timer, in the middle of a read.
      if (consumer === 'timedBatches' && chunk > 3 && steps % 5 === 0) await sleep(2);
      yield piece;
    }
    if (stop === 'source') throw STOP;
  }
  const check = ({ id }) => {
    step();
    if (stop === 'schema' && id === skipItems + after) throw STOP;
    return true;
  };
  const hear = ({ index }) => {
    step();
    if (stop === 'onInvalid' && index >= skipItems + after) throw STOP;
    reported.push(index);
  };
  const onInvalid = { sync: hear, async: async (item) => turns(3, hear(item)) }[hook];
  const result = allCalls[call](SCHEMAS[schema](check), source(), {
    ...own,
    skipItems,
    highWaterMark,
    onInvalid,
    maxItemBytes: 50,
    onError: stop === 'onError' ? undefined : onInvalid ? 'skip' : 'collect',
    ...{
      maxItems: { maxItems: after },
      maxErrors: { maxErrors: after % 4 },
      abort: { signal: controller.signal },
      timeout: { timeout: HOUR },
    }[stop],
  });
  expect(result.resumeAt).toBe(skipItems);

  const seen = () => [...delivered, ...reported, ...result.errors.map(({ index }) => index)];
  const checkpoints = [];
  const take = (items) => {
    delivered.push(...items.map((item) => (call === 'record' ? item[1] : item).id));
    checkpoints.push([result.resumeAt, skipItems + seen().length]);
    step();
    if (stop === 'throw' && delivered.length > after) throw STOP;
    return stop === 'break' && delivered.length > after && { turns: size - 1 };
  };
  const thrown = await CONSUMERS[consumer](result, take, size).then(
    () => undefined,
    (error) => error,
  );
  if (thrown instanceof ItemError) {
    if (!onInvalid) reported.push(thrown.index);
  } else if (thrown && thrown !== STOP) expect(thrown.code).toBe({ maxErrors: 'max_errors', timeout: 'timeout' }[stop]);
  // What is stored with the work is right too, should the process be killed after it.
  for (const [stored, count] of checkpoints) expect(stored).toBe(count);
  return { result, thrown, delivered, seen: seen().sort((a, b) => a - b) };
}

test('a load that is stopped anywhere and resumed by resumeAt sees each item once', async () => {
  const kind = fc.oneof({ arbitrary: fc.constant('valid'), weight: 3 }, fc.constantFrom(...Object.keys(TEXTS)));
  const last = { consumer: 'forAwait', schema: 'plain', hook: 'sync', chunk: 300, codegen: true };
  const interrupted = new Set();
  let compiled = 0;
  const property = fc.asyncProperty(
    fc.constantFrom(...Object.keys(FORMATS)),
    fc.array(kind, { minLength: 20, maxLength: 120, size: 'max' }),
    fc.array(leg, { minLength: 3, maxLength: 8 }),
    async (format, kinds, legs) => {
      const texts = kinds.map((each, id) => TEXTS[each](id));
      const isValid = (index) => kinds[index] === 'valid';
      let from = 0;
      for (const each of [...legs, last]) {
        const { result, thrown, delivered, seen } = await withCodegen(each.codegen, () =>
          runLeg(format, texts, from, each),
        );
        const done = range(result.resumeAt).slice(from);
        expect(result.resumeAt).toBeGreaterThanOrEqual(from);
        if (each.consumer === 'drain') {
          expect(seen).toEqual(done.filter((index) => !isValid(index)));
          expect(result.stats.valid).toBe(done.filter(isValid).length);
        } else {
          expect(delivered).toEqual(done.filter(isValid));
          // No count can tell the lost items of a rejected toArray() from the invalid ones among them.
          const mayRepeat = each.consumer === 'toArray' && thrown && isValid(result.resumeAt);
          expect(mayRepeat ? seen.filter((index) => index < result.resumeAt) : seen).toEqual(done);
        }
        if (result.stats.stoppedBy !== 'end' && done.length > 0) interrupted.add(each.consumer).add(each.stop);
        compiled += result.stats.compiled;
        from = result.resumeAt;
      }
      expect(from).toBe(texts.length);
    },
  );
  await fc.assert(property, runs(150));
  expect(interrupted).toEqual(new Set([...Object.keys(CONSUMERS), ...STOPS]));
  expect(compiled > 1000).toBe(!IS_MINI);
});

describe('resumeAt', () => {
  const numbers = (input, options) => v.streamLines(v.number(), input, options);

  test('counts invalid items that nobody hears of', async () => {
    const result = numbers('1\n2\n"a"\n"b"\n3\n', { skipItems: 2, maxItems: 2, onError: 'skip' });
    expect([await result.toArray(), result.position, result.resumeAt]).toEqual([[], undefined, 4]);
  });

  describe.each(['throw', 'skip', 'collect'])('in a log that is still being written, under %s', (onError) => {
    const Long = v.object({ a: v.number().min(10) });
    const parts = (tag) => `${cri('stdout', 'F', '{"a":10}')}${cri('stdout', 'P', '{"a"')}${cri('stdout', tag, ':1')}`;
    test.each([
      ['a cut line', 'lines', Long, '{"a":10}\n{"a":', 1],
      ['a cut line with white space', 'lines', Long, '{"a":10}\r\n{"a": ', 1],
      ['an async schema', 'lines', Long.refine(async () => true), '{"a":10}\n{"a":', 1],
      ['the start of a number', 'lines', v.number().min(10), '10\n1', 1],
      ['the start of a number among values', 'values', v.number().min(10), '10 1', 1],
      ['a bare prefix', 'lines', Long, `${TIME} {"a":10}\n${TIME} `, 1, { prefix: 'timestamp' }],
      ['a cut line after a prefix', 'lines', Long, `${TIME} {"a":10}\n${TIME} {"a`, 1, { prefix: 'timestamp' }],
      ['parts that lack their last', 'lines', Long, parts('P'), 1, { prefix: 'cri' }],
      ['a last part that is cut', 'lines', Long, parts('F').trim(), 1, { prefix: 'cri' }],
      ['a last part that has ended', 'lines', Long, parts('F'), 2, { prefix: 'cri' }],
      ['an invalid line that has ended', 'lines', Long, '{"a":10}\n{"a":\n', 2],
      ['a valid line without an end', 'lines', Long, '{"a":10}\n{"a":11}', 2],
      ['a line that is too large already', 'lines', Long, '{"a":10}\n{"a":"too large', 2, { maxItemBytes: 9 }],
    ])('after %s', async (_name, call, schema, text, expected, options) => {
      for (const size of [1, 1000]) {
        for (const read of [(result) => consume(result), (result) => result.drain().catch(() => {})]) {
          const result = allCalls[call](schema, cut(utf8(text), size), { ...options, onError });
          await read(result);
          expect([result.stats.items, result.resumeAt]).toEqual([2, expected]);
        }
      }
    });
  });

  test('does not go back when the input is too short', async () => {
    const result = numbers('1\n2\n', { skipItems: 50 });
    await expect(result.drain()).rejects.toMatchObject({ code: 'min_items' });
    expect(result.resumeAt).toBe(50);
  });

  test('leaves out a batch that is still being filled', async () => {
    const result = numbers(spy(['x\n1\n2\n'], { staysOpen: true }), { onError: 'skip' });
    const batches = result.batches(5)[Symbol.asyncIterator]();
    const first = batches.next();
    await vi.waitFor(() => expect(result.stats.items).toBe(3));
    expect(result.resumeAt).toBe(1);
    await batches.return();
    expect([(await first).value, result.resumeAt]).toEqual([[1, 2], 3]);
  });

  test('counts the item of an ItemError only once that has been thrown', async () => {
    const result = numbers('1\n"a"\n3\n');
    const batches = result.batches(5)[Symbol.asyncIterator]();
    expect([(await batches.next()).value, result.resumeAt]).toEqual([[1], 1]);
    await expect(batches.next()).rejects.toThrow(ItemError);
    expect(result.resumeAt).toBe(2);
  });

  test.each(['toReadableStream', 'toJSONStream'])(
    'leaves out an ItemError that a cancel swallows: %s',
    async (name) => {
      const source = new ReadableStream({ start: (queue) => queue.enqueue(utf8('1\n"a"\n')), cancel: () => sleep(1) });
      const result = numbers(source);
      const reader = result[name]().getReader();
      await reader.read();
      const second = reader.read();
      await turns(20);
      await reader.cancel();
      expect([(await second).done, result.stats.invalid, result.resumeAt]).toEqual([true, 1, 1]);
    },
  );

  test('as onInvalid sees it, leaves out a chunk of toJSONStream that has yet to go', async () => {
    const seen = [];
    const result = numbers('"a"\n1\n"b"\n2\n', { onError: 'skip', onInvalid: () => void seen.push(result.resumeAt) });
    await consume(result.toJSONStream());
    expect([seen, result.resumeAt]).toEqual([[1, 1], 4]);
  });

  test('stays before the first item that a rejected toArray() has lost', async () => {
    const result = numbers('"a"\n1\n2\n"b"\n', { onError: 'skip', maxErrors: 1 });
    await expect(result.toArray()).rejects.toMatchObject({ code: 'max_errors' });
    expect(result.resumeAt).toBe(1);
  });

  test('stays before an item that cannot be written as JSON', async () => {
    const circle = [];
    circle.push(circle);
    const item = v.number().transform((n) => (n === 3 ? circle : n));
    const result = v.streamLines(item, '1\n2\n3\n4\n');
    const { items, thrown } = await consume(result.toJSONStream());
    expect([items.flatMap(parseChunk), thrown.name, result.resumeAt]).toEqual([[1, 2], 'TypeError', 2]);
  });

  test.each([
    ['is still at work', never, 2],
    ['fails afterwards', () => sleep(1).then(() => Promise.reject(STOP)), 1],
  ])('after an abort, with an onInvalid that %s', async (_, work, resumeAt) => {
    const controller = new AbortController();
    const onInvalid = () => {
      controller.abort(STOP);
      return work();
    };
    const result = numbers('1\n"a"\n3\n', { onError: 'skip', onInvalid, signal: controller.signal });
    expect(await consume(result)).toEqual({ items: [1], thrown: STOP });
    await sleep(5);
    expect(result.resumeAt).toBe(resumeAt);
  });
});
