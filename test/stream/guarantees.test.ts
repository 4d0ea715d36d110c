import { getEventListeners } from 'node:events';
import { Readable } from 'node:stream';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { v } from '../../src/index.js';
import {
  calls,
  chunksOf,
  consume,
  cut,
  documents,
  inBothModes,
  join,
  never,
  observe,
  range,
  repeat,
  spy,
  utf8,
  webSpy,
} from '../support/streams.js';

const CALLS = Object.keys(calls);
const collect = { onError: 'collect' };

afterEach(() => {
  v.configure({ codegen: true });
  vi.unstubAllGlobals();
  vi.useRealTimers();
});

describe('1. Same as the simple way', () =>
  inBothModes(() => {
    const shape = { b: v.number(), a: v.string().min(1).default('none') };
    const texts = [
      '{"a":"x","b":-0}',
      '{"z":1,"b":1e400,"2":0,"1":[-0.0],"z":2}',
      '{"b":"x","b":0.1234567890123456789}',
      '{"a":"","b":null}',
      '{ "\\u0062" : 5e-324 , "a" : "\\ud83d\\n€" }',
      '[]',
    ];

    test.each(CALLS)('%s gives the values, key order and issues of safeParse', async (call) => {
      for (const schema of [
        v.object(shape),
        v.object(shape).passthrough(),
        v.object(shape).strict(),
        v.record(v.unknown()),
        v.unknown(),
      ]) {
        const simple = texts.map((text) => schema.safeParse(JSON.parse(text)));
        const values = simple.filter(({ success }) => success).map(({ data }) => data);
        const { items, invalid } = await observe(calls[call](schema, documents[call](texts), collect));
        expect(items).toStrictEqual(values);
        expect(items.map(Object.keys)).toEqual(values.map(Object.keys));
        expect(invalid.map(({ issues }) => issues)).toEqual(
          simple.flatMap(({ error }) => (error ? [error.issues] : [])),
        );
      }
    });
  }));

describe('2. Chunks do not matter', () => {
  const tokens = [
    '[',
    ']',
    '{',
    '}',
    ',',
    ',',
    ':',
    '"',
    '\\',
    '\n',
    '\n',
    '\r',
    '\r\n',
    ' ',
    '1',
    '0',
    '-',
    '.',
    'e',
    'x',
  ];
  tokens.push(
    'true',
    'nul',
    'NaN',
    '"a"',
    '"a":',
    '{"a":1}',
    '{"a":1},',
    '"€"',
    '\xE2\x82',
    '\xFF',
    '\0',
    '\ufeff',
    '\\u00',
  );
  const limit = (max) => fc.option(fc.nat(max), { nil: undefined, freq: 2 });
  const cases = fc.record({
    opening: fc.constantFrom('', '[', '[', '[1,', '[{"a":', '{"a":[', '["'),
    parts: fc.array(fc.constantFrom(...tokens), { maxLength: 12 }),
    schema: fc.constantFrom(
      v.unknown(),
      v.number(),
      v.object({ a: v.number() }),
      v.any().refine(async (value) => value !== 1),
    ),
    options: fc.record({ maxItemBytes: limit(12), maxDepth: limit(2), maxBytes: limit(30), maxItems: limit(4) }),
  });

  test.each(CALLS)('%s makes the same of damaged input in any chunks and either mode', (call) =>
    fc.assert(
      fc.asyncProperty(cases, async ({ opening, parts, schema, options }) => {
        const bytes = join(chunksOf(opening + parts.join('')));
        const run = (chunks, codegen) => {
          v.configure({ codegen });
          return observe(calls[call](schema, chunks, { ...collect, ...options }));
        };
        const whole = await run([bytes], false);
        expect(whole.failure?.name ?? 'StreamFailure').toBe('StreamFailure');
        expect(await run([bytes], true)).toEqual(whole);
        for (const size of [1, 2, 5]) expect(await run(cut(bytes, size), size !== 2)).toEqual(whole);
      }),
      { numRuns: 2000 },
    ),
  );

  test.each(CALLS)('%s keeps positions exact far into the input', async (call) => {
    const texts = range(30_000).map((index) => (index % 1000 === 999 ? `-${index}` : `"é${index}"`));
    const bytes = Buffer.from(call === 'lines' ? texts.join('\r\n') : `[${texts.join(',\r\n')}]`);
    const expected = range(30)
      .map((thousand) => thousand * 1000 + 999)
      .map((index) => ({ index, line: index + 1, offset: bytes.indexOf(`-${index}`) }));
    for (const size of [61, 4096, bytes.length]) {
      expect((await observe(calls[call](v.string(), cut(bytes, size), collect))).invalid).toMatchObject(expected);
    }
  });
});

describe('3. Generated code does not matter', () => {
  const texts = ['{"a":1,"b":"x"}', '{"a":2,"b":3}', '{"a":0,"a":4,"b":"y"}', '{"b":"z","a":-5}', '{"a":6}'];

  inBothModes(() => {
    test.each(CALLS)(
      '%s runs callbacks as safeParse does, also for drain() and for items cut by a chunk',
      async (call) => {
        const log = [];
        const noted = (answer) => (value) => {
          log.push(value);
          return answer(value);
        };
        const schema = v.object({
          a: v.number().refine(noted((a) => a > 0)),
          b: v
            .string()
            .default(noted(() => 'none'))
            .transform(noted((b) => b.length)),
        });
        for (const text of texts) schema.safeParse(JSON.parse(text));
        const expected = log.splice(0);
        for (const use of ['toArray', 'drain']) {
          for (const size of [7, 1000]) {
            await calls[call](schema, cut(utf8(documents[call](texts)), size), collect)[use]();
            expect(log.splice(0)).toEqual(expected);
          }
        }
      },
    );
  });

  test('with codegen off, no attempt is made', async () => {
    const attempt = vi.fn();
    v.configure({ codegen: false });
    vi.stubGlobal('Function', attempt);
    const items = await v.stream(v.array(v.object({ a: v.number() })), '[{"a":1}]').toArray();
    vi.unstubAllGlobals();
    expect([items, attempt.mock.calls]).toEqual([[{ a: 1 }], []]);
  });
});

describe('4. Nothing is lost silently', () =>
  inBothModes(() => {
    test('an array that is cut anywhere fails, after exactly the items that are whole', async () => {
      const text = '[{"a":1},"b",[2],34,null]';
      const ends = [8, 12, 16, 20, 24];
      for (const length of range(text.length)) {
        const items = JSON.parse(text).filter((_, index) => ends[index] <= length);
        expect(await consume(v.stream(text.slice(0, length)))).toMatchObject({ items, thrown: { code: 'truncated' } });
      }
    });

    test.each(CALLS)('%s delivers a long run of items before the error in the same chunk', async (call) => {
      const result = calls[call](v.number(), documents[call]([...range(5000), 'null', 1]));
      expect(await consume(result)).toMatchObject({ items: range(5000), thrown: { index: 5000 } });
      expect(result.stats).toMatchObject({ items: 5001, valid: 5000, invalid: 1 });
    });

    test.each(CALLS)('%s checks what no schema looks at', async (call) => {
      const texts = ['{"other":"\xFF"}', '{"other":NaN}', '{"other":1}'];
      for (const schema of [v.object({}), v.unknown()]) {
        const stats = await calls[call](schema, chunksOf(documents[call](texts)), collect).drain();
        expect(stats).toMatchObject({ items: 3, valid: 1, invalid: 2 });
      }
    });
  }));

describe('5. Prompt', () =>
  inBothModes(() => {
    test.each([
      ['stream', '[{"a":1}', { a: 1 }],
      ['stream', '[[]', []],
      ['stream', '["€"', '€'],
      ['stream', '[null', null],
      ['stream', '[1,', 1],
      ['stream', '[1 ', 1],
      ['lines', '1\n', 1],
      ['lines', '[1]\n', [1]],
      ['lines', '{}\r', {}],
    ])('%s gives the item in %j without another read', async (call, text, value) => {
      for (const chunks of [[text], cut(utf8(text), 1)]) {
        const source = spy(chunks, { staysOpen: true });
        expect(await calls[call](v.unknown(), source)[Symbol.asyncIterator]().next()).toEqual({ done: false, value });
        expect(source.reads).toBe(chunks.length);
      }
    });

    test.each([
      ['1\nnope\n', [1]],
      ['nope\n', []],
      ['{"a":\n', []],
    ])('the error in %j comes without another read', async (text, items) => {
      const source = spy([text], { staysOpen: true });
      expect(await consume(v.streamLines(source))).toMatchObject({ items, thrown: { name: 'ItemError' } });
      expect(source.reads).toBe(1);
    });
  }));

// "6. Flat memory, linear time" needs processes and large inputs, and is in scale.test.ts.

describe('7. Tidy', () => {
  const first = async (result) => {
    for await (const _ of result) break;
  };
  const abortLater = (result, controller) => {
    setTimeout(() => controller.abort(), 5);
    return result.drain();
  };
  const ENDINGS = [
    { name: 'a break', use: first, stoppedBy: 'consumer' },
    { name: 'return() before a read', use: (result) => result[Symbol.asyncIterator]().return(), stoppedBy: 'consumer' },
    { name: 'maxItems', options: { maxItems: 1 }, stoppedBy: 'maxItems' },
    { name: 'maxItems: 0', options: { maxItems: 0 }, stoppedBy: 'maxItems' },
    { name: 'an invalid item', text: '[1,"x",' },
    { name: 'broken syntax', text: '[1,,' },
    { name: 'maxBytes', options: { maxBytes: 2 } },
    { name: 'timeout', options: { timeout: 10 } },
    { name: 'idleTimeout', options: { idleTimeout: 10 } },
    { name: 'an abort', use: abortLater },
  ];
  const SOURCES = {
    'an iterable': (text) => {
      const input = spy([text], { staysOpen: true });
      return { input, isTidy: () => input.cancels === 1 };
    },
    'a web stream': (text) => {
      const source = webSpy([text], { staysOpen: true });
      return { input: source.stream, isTidy: () => source.cancels === 1 && !source.stream.locked };
    },
    'a promised Response': (text) => {
      const source = webSpy([text], { staysOpen: true });
      return {
        input: Promise.resolve(new Response(source.stream)),
        isTidy: () => source.cancels === 1 && !source.stream.locked,
      };
    },
    'a Node stream': (text) => {
      const input = new Readable({ read() {} });
      input.push(text);
      return { input, isTidy: () => input.destroyed };
    },
  };

  describe.each(Object.keys(SOURCES))('%s is cancelled once, with no timer or listener left,', (kind) => {
    test.each(ENDINGS)(
      'after $name',
      async ({ text = '[1,2,', options, use = (result) => result.drain(), stoppedBy = 'error' }) => {
        vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
        const controller = new AbortController();
        const { input, isTidy } = SOURCES[kind](text);
        const result = v.stream(v.array(v.number()), input, {
          timeout: '1h',
          idleTimeout: '1h',
          signal: controller.signal,
          ...options,
        });
        const timersAtEnd = use(result, controller).then(vi.getTimerCount, vi.getTimerCount);
        await vi.advanceTimersByTimeAsync(20);
        expect(await timersAtEnd).toBe(0);
        expect(result.stats.stoppedBy).toBe(stoppedBy);
        expect(isTidy()).toBe(true);
        expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
      },
    );
  });

  inBothModes(() => {
    test('an endless source is cancelled once when the consumer breaks', async () => {
      const source = spy(repeat('1\n'));
      await first(v.streamLines(source));
      expect(source).toMatchObject({ reads: 1, cancels: 1 });
    });

    test.each(CALLS)('%s neither writes to a chunk nor needs it after the next read', async (call) => {
      const values = range(50).map((index) => `a string of some length, é ${index}`);
      const bytes = utf8(documents[call](values.map((value) => `"${value}"`)));
      function* reusing() {
        const buffer = new Uint8Array(64);
        for (const chunk of cut(bytes, 50)) {
          buffer.fill(0xff).set(chunk);
          const before = buffer.slice();
          yield buffer.subarray(0, chunk.length);
          expect(buffer).toEqual(before);
        }
      }
      expect(await calls[call](v.string(), reusing()).toArray()).toEqual(values);
    });
  });

  test('a source that has ended is unlocked and not cancelled', async () => {
    const { signal } = new AbortController();
    const source = webSpy(['[1]']);
    await v.stream(source.stream, { signal }).drain();
    expect([source.cancels, source.stream.locked, getEventListeners(signal, 'abort')]).toEqual([0, false, []]);
  });

  test.each([
    ['fails', () => Promise.reject(new Error('cancel'))],
    ['hangs', never],
  ])('a cancellation that %s does not hide the error', async (_, cancel) => {
    const input = new ReadableStream({ start: (controller) => controller.enqueue('[,'), cancel });
    await expect(v.stream(input).drain()).rejects.toMatchObject({ code: 'syntax' });
  });
});

describe('8. Data stays data', () =>
  inBothModes(() => {
    test.each([
      ['unknown', v.unknown()],
      ['a record', v.record(v.unknown())],
      ['passthrough', v.object({}).passthrough()],
      ['catchall', v.object({}).catchall(v.object({ admin: v.boolean() }))],
      ['a declared key', v.object({ ['__proto__']: v.object({ admin: v.boolean() }) })],
    ])('__proto__ is an own key under %s', async (_, schema) => {
      const items = await v
        .streamLines(schema, '{"__proto__":{"admin":true}}\n{"\\u005f_proto__":{"admin":true}}')
        .toArray();
      expect(items.map(Object.entries)).toEqual(Array(2).fill([['__proto__', { admin: true }]]));
      expect(items.map((item) => Object.getPrototypeOf(item) === Object.prototype)).toEqual([true, true]);
    });

    test.each(['"', "'", '`', '\\', '*/', '\n', '\u2028', `$\{0}`, '");throw 1;//', 'constructor', ''])(
      '%j is only text as a key, a literal and a pattern',
      async (text) => {
        const pattern = new RegExp(`^${text.replace(/[$()*{}\\]/g, '\\$&')}$`);
        const schema = v.object({
          [text]: v.literal(text),
          choice: v.enum([text, 'b']),
          match: v.string().regex(pattern),
        });
        const good = { [text]: text, choice: text, match: text };
        const result = v.stream(v.array(schema), JSON.stringify([good, { ...good, [text]: 'other' }]), collect);
        expect((await result.toArray()).map(Object.entries)).toEqual([Object.entries(good)]);
        expect(result.errors).toMatchObject([{ error: { issues: [{ code: 'invalid_literal', path: [text] }] } }]);
      },
    );
  }));
