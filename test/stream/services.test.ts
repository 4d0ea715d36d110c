import { gzipSync } from 'node:zlib';
import { createParser } from 'eventsource-parser';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { v } from '../../src/index.js';
import { anyJson, runs } from '../support/cases.js';
import { withCodegen } from '../support/outcomes.js';
import { allCalls, consume, cut, IS_MINI, observe, range, spy, utf8 } from '../support/streams.js';
import { each, table } from './table.js';

const TIME = '2025-01-01T00:00:00Z';
const A = { a: 1 };

describe('events', () => {
  const call = 'events';
  table([
    ...each(
      [
        ': hi\n\ndata: {"a":\ndata: 1}\n\ndata: [DONE]\n\n',
        '\xef\xbb\xbfdata:{"a":1}\r\n\r\n: ping',
        'event: x\rid: 1\rdata:  {"a":1} \rretry: 5\rother\r\r',
        'data\n\ndata: \ndata\n\ndata\ndata: {"a":1}\ndata\n\n',
        'data: {"a":1}\n\ndata: [DONE]\n\ndata: 2\n\nand anything',
      ],
      { call, items: [A] },
    ),
    { call, input: 'data: 1\n\ndata: [DONE]\n\n', staysOpen: true, items: [1] },
    { call, input: 'data: 1\n\ndata: 0\n\ndata: 2\n\n', options: { until: '0', maxItemBytes: 1 }, items: [1] },
    { call, input: 'data: [DONE]\n\ndata: 1\n\n', options: { until: null }, items: [1], invalid: [{ text: '[DONE]' }] },
    { call, input: 'data: 1\n\n', options: { until: '[DONE]' }, items: [1], fails: 'truncated' },
    ...each(['data: 1\n\ndata: 2', 'data: 1\n\ndata: 2\n', 'data: 1\n\nevent: a\n', 'data: 1\n\nda'], {
      call,
      items: [1],
      fails: 'truncated',
    }),
    {
      call,
      input: 'data: 1\nevent: a\n\nevent: b\ndata: x\n\ndata: 3\n\nevent: b\nevent: a\ndata: 4\n\n',
      options: { event: ['a', 'message'] },
      items: [1, 3, 4],
    },
    {
      call,
      input: ':\n\nid: 1\ndata: "a\ndata: b"\n\ndata: x\n\ndata: 1\ndata: 2\n\ndata: 3\n\n',
      items: [3],
      invalid: [
        { line: 4, offset: 15, text: '"a\nb"', code: 'invalid_json' },
        { index: 1, line: 7, text: 'x' },
        { text: '1\n2' },
      ],
    },
    {
      call,
      input: `data: "${'x'.repeat(9000)}"\n\n:${'y'.repeat(9000)}\ndata: [1,\ndata: 222222222]\n\ndata: 1\n\n`,
      options: { maxItemBytes: 10 },
      items: [1],
      invalid: [{ code: 'item_too_large' }, { code: 'item_too_large', line: 4 }],
    },
    ...each(['{"error":"no"}\n', '<html>\n', 'Bad gateway\n\n', 'Bad gateway'], { call, fails: 'format' }),
    ...each(['', ': ping\n\n'], { call }),
    ...['lines', 'values', 'stream'].flatMap((other) =>
      each([': hi\n\ndata: {"a":1}\n\n', 'event: a\r\ndata: 1\r\n\r\n'], {
        call: other,
        fails: { code: 'format', says: 'v.streamEvents' },
      }),
    ),
    ...each(['data: of May\n\n1\n', 'data: {"a":1}\n1\n', 'id: 5\n1'], {
      call: 'lines',
      items: [1],
      invalid: [{ line: 1 }],
    }),
  ]);

  test('are framed as eventsource-parser frames them, at any chunking, and read by generated code', async () => {
    const data = anyJson.map((value) => JSON.stringify(value ?? null, null, ' ').split('\n'));
    const others = fc.constantFrom(
      ': c',
      'id: 1',
      'event: a',
      'event:b',
      'event',
      'retry: 9',
      'datum: 1',
      'data',
      'data: x',
    );
    const events = fc.tuple(
      fc.array(others, { maxLength: 2 }),
      data,
      fc.constantFrom('data: ', 'data:'),
      fc.array(others, { maxLength: 1 }),
    );
    const texts = fc
      .tuple(fc.array(events, { maxLength: 8 }), fc.constantFrom('\n', '\r\n', '\r'))
      .map(([all, end]) =>
        [
          ':',
          ...all.flatMap(([before, lines, field, after]) => [
            ...before,
            ...lines.map((line) => field + line),
            ...after,
            '',
          ]),
          ':',
        ].join(end),
      );
    const totals = { valid: 0, compiled: 0 };
    const property = fc.asyncProperty(
      texts,
      fc.integer({ min: 1, max: 300 }),
      fc.constantFrom(undefined, 'a'),
      async (text, size, event) => {
        const expected = [];
        createParser({
          onEvent: (message) =>
            (!event || message.event === event) && message.data.trim() && expected.push(message.data.trim()),
        }).feed(text);
        const parsed = expected.map((each) => {
          try {
            return { item: JSON.parse(each) };
          } catch {
            return { text: each };
          }
        });
        const result = v.streamEvents(v.unknown(), cut(utf8(text), size), { event, onError: 'collect' });
        const seen = await observe(result);
        expect(seen.items).toEqual(parsed.filter((each) => 'item' in each).map(({ item }) => item));
        expect(seen.invalid.map(({ text }) => text)).toEqual(parsed.flatMap(({ text }) => text ?? []));
        expect(
          await withCodegen(false, () => observe(v.streamEvents(v.unknown(), text, { event, onError: 'collect' }))),
        ).toEqual(seen);
        totals.valid += result.stats.valid;
        totals.compiled += result.stats.compiled;
      },
    );
    await fc.assert(property, runs(150));
    expect(totals.compiled > 0.8 * totals.valid).toBe(!IS_MINI);
  });
});

describe('prefixes', () => {
  const call = 'lines';
  const cri = { prefix: 'cri' };
  table([
    ...[
      ['timestamp', `${TIME} `],
      ['timestamp', '2025-01-01T00:00:00.123456789+02:00 '],
      ['compose', 'web-1  | '],
      ['compose', `\x1b[36mweb_1 |\x1b[0m ${TIME} `],
      ['cri', `${TIME} stderr F `],
    ].flatMap(([prefix, text]) => [
      {
        call,
        input: `${text}{"a":1}\r\n${text}\n2\n${text}x\n${text}3`,
        options: { prefix },
        items: [A, 2, 3],
        invalid: [{ line: 4, text: 'x' }],
      },
      { call, input: `${text}{"a":1}\n`, invalid: [{ says: `prefix: '${prefix}'` }] },
    ]),
    {
      call,
      input: '[名] 1\n[a] 2\nx [b] 3\n4',
      options: { prefix: /\[\p{L}\]/gu },
      items: [1, 2, 4],
      invalid: [{ line: 3 }],
    },
    {
      call,
      input: `${TIME} stdout F {"a":1}\n`,
      options: { prefix: 'timestamp' },
      invalid: [{ says: "prefix: 'cri'" }],
    },
    { call, input: `${TIME} {\n${TIME} }\n${TIME} 1`, options: { prefix: 'timestamp' }, items: [1], invalid: [{}, {}] },
    { call, input: `${TIME} 1\n`, options: { prefix: 'timestamp', maxItemBytes: 1 }, items: [1] },
    {
      call,
      input: `${TIME} "${'x'.repeat(9000)}"\n${TIME} 1\n`,
      options: { prefix: 'timestamp', maxItemBytes: 9 },
      items: [1],
      invalid: [{ code: 'item_too_large', offset: 21 }],
    },
    {
      call,
      input: [
        `stdout P {"a":`,
        'stderr P "x ',
        'stderr P  y',
        'stdout F 1}',
        'stdout F 2',
        'stderr F "',
        'stdout P [',
        'stdout F',
        'stderr P 3',
      ]
        .map((line) => `${TIME} ${line}\n`)
        .join(''),
      options: cri,
      items: [A, 2, 'x  y'],
      invalid: [
        { line: 7, text: '[' },
        { line: 9, text: '3', says: 'cut off' },
      ],
    },
    { call, input: `${TIME} stdout P "\xc3\n${TIME} stdout F \xa9"\n`, options: cri, items: ['é'] },
    {
      call,
      input: `${`${TIME} stdout P 11111\n`.repeat(4)}${TIME} stdout F 1\n2`,
      options: { ...cri, maxItemBytes: 9 },
      items: [2],
      invalid: [{ code: 'item_too_large', line: 1 }],
    },
  ]);
});

describe('several documents', () => {
  const call = 'stream';
  const options = { path: 'items', multiple: true };
  table([
    { call, input: '{"items":[1]}{"items":[]}\n{"items":[2]}', options, items: [1, 2] },
    { call, input: [gzipSync('[1]'), gzipSync('[2]')], options: { multiple: true }, items: [1, 2] },
    { call, input: '[1][2]', items: [1], fails: { code: 'format', says: 'multiple' } },
    { call, input: '{"items":[1]}{"items":[2]}', options: { path: 'items' }, items: [1], fails: { says: 'multiple' } },
    {
      call,
      input: '{"items":[1]}{"error":"slow down"}',
      options,
      items: [1],
      fails: { code: 'path_not_found', offset: 13 },
    },
    { call, input: '{"items":[1]}{"items":[2', options, items: [1], fails: 'truncated' },
    {
      call,
      input: '{"items":[1],"ok":true}{"items":[2],"ok":false}{"items":[3],"ok":true}',
      options: { ...options, envelope: v.object({ ok: v.literal(true) }) },
      items: [1, 2],
      fails: 'envelope',
    },
    {
      call,
      input: '{"n":"x","items":[1]}',
      options: { path: 'items', header: v.object({ n: v.number() }) },
      fails: { code: 'envelope', says: 'header' },
    },
  ]);

  test.each([v.number(), v.number().refine(async () => true)])(
    'each has its header from before its first item',
    async (item) => {
      const header = v.object({ columns: v.array(v.string()), page: v.object({}).strict() }).refine(async () => true);
      const input = '{"columns":["a"],"page":{"rows":[1,2],"n":1}}{"columns":["b"],"page":{"rows":[3]}}';
      const result = v.stream(v.array(item), input, { path: 'page.rows', header, multiple: true });
      const seen = [];
      await result.forEach((row) => void seen.push(result.header.columns + row));
      expect(seen).toEqual(['a1', 'a2', 'b3']);
    },
  );
});

describe('RFC 7464', () => {
  const call = 'values';
  table([
    { call, input: '\x1e1\n\x1en2\n\x1e3\n', items: [1, 3], invalid: [{ code: 'invalid_json', text: 'n2', line: 2 }] },
    {
      call,
      input: '\x1e{"a":\r\n\x1e"b\x1e12\x1e,\n\x1e3\n\x1e}',
      items: [3],
      invalid: [{ text: '{"a":' }, { text: '"b', line: 2 }, { text: '12' }, { text: ',' }, { text: '}', line: 4 }],
    },
    {
      call,
      input: '\x1e[1,2,3,4,5 x 6]\n\x1exxxxxxxxxxx\n\x1e1\n',
      options: { maxItemBytes: 6 },
      items: [1],
      invalid: [{ code: 'item_too_large' }, { code: 'item_too_large' }],
    },
    { call, input: '\x1e[0]\n\x1e[1][2]\n\x1e3\n4\n', items: [[0], [1], 3, 4], invalid: [{ text: '[2]' }] },
    { call, input: '\x1e1\n\x1e{"a":', items: [1], fails: 'truncated' },
  ]);
});

describe('counting', () =>
  table([
    {
      call: 'lines',
      input: '1\nx\n3\n4\nx\n6',
      options: { skipItems: 3, maxItems: 2 },
      items: [4],
      invalid: [{ index: 4, line: 5, offset: 8 }],
    },
    { call: 'stream', input: '[1,"x",NaN,4]', schema: v.number(), options: { skipItems: 3, minItems: 4 }, items: [4] },
    { call: 'record', input: '{"a":1,"b":2}', options: { skipItems: 1 }, items: [['b', 2]] },
    { call: 'lines', input: '1\nx\n', options: { skipItems: 2 } },
    ...[
      ['lines', '1\nx\n'],
      ['values', '1 2'],
      ['stream', '[1,2]'],
      ['record', '{"a":1,"b":2}'],
      ['events', 'data: 1\n\ndata: 2\n\ndata: [DONE]\n\n'],
    ].map(([call, input]) => ({
      call,
      input,
      options: { skipItems: 3, maxItems: 1 },
      fails: { code: 'min_items', says: 'after 2 items, fewer than skipItems (3)' },
    })),
    { call: 'lines', input: '', options: { skipItems: 1 }, fails: 'min_items' },
    {
      call: 'lines',
      input: '1\nx\n',
      options: { minItems: 3 },
      items: [1],
      invalid: [{}],
      fails: { code: 'min_items', says: '2 items' },
    },
    { call: 'lines', input: '1\n2\n', options: { minItems: 3, maxItems: 1 }, items: [1] },
    { call: 'events', input: 'data: [DONE]\n\n', options: { minItems: 1 }, fails: 'min_items' },
  ]));

describe('position', () => {
  const texts = range(400).map((n) => (n % 7 === 3 ? '"x"' : String(n)));
  const halves = [texts.slice(0, 150), texts.slice(150)];
  const INPUTS = [
    ['lines', texts.join('\n'), {}],
    [
      'lines',
      texts
        .map((text, n) => (n % 5 ? `${TIME} stdout F ${text}\n` : `${TIME} stdout P ${text}\n${TIME} stdout F\n`))
        .join(''),
      { prefix: 'cri' },
    ],
    ['values', texts.join(' '), {}],
    ['events', texts.map((text) => `data: ${text}\n\n`).join(''), {}],
    ['stream', `{"pages":[${halves.map((rows) => `{"rows":[${rows.join(',\n')}]}`)}]}`, { path: 'pages.*.rows' }],
    ['stream', halves.map((rows) => `[${rows}]`).join('\n'), { multiple: true }],
  ];

  test('is that of the item or batch delivered last, and resuming from it gives the rest', async () => {
    const situations = fc.record({
      format: fc.constantFrom(...INPUTS),
      schema: fc.constantFrom(
        v.number(),
        v.number().refine(() => true),
        v.number().refine(async () => true),
      ),
      size: fc.integer({ min: 1, max: 2000 }),
      batch: fc.integer({ min: 1, max: 90 }),
      timeout: fc.constantFrom(undefined, '1h'),
      codegen: fc.boolean(),
    });
    const property = fc.asyncProperty(
      situations,
      ({ format: [call, text, own], schema, size, batch, timeout, codegen }) =>
        withCodegen(codegen, async () => {
          const open = (more) =>
            allCalls[call](schema, cut(utf8(text), size), { ...own, timeout, onError: 'skip', ...more });
          const result = open();
          expect(result.position).toBeUndefined();
          const positions = [];
          for await (const items of result.batches(batch)) {
            const { index, line, offset, path } = result.position;
            expect([index, Number.parseInt(text.slice(offset), 10), line]).toEqual([
              items.at(-1),
              index,
              text.slice(0, offset).split('\n').length,
            ]);
            const page = Number(index >= 150);
            expect(path).toEqual(
              own.path ? ['pages', page, 'rows', index - 150 * page] : own.multiple ? [index - 150 * page] : [],
            );
            positions.push(result.position);
          }
          expect(result.position).toEqual(positions.at(-1));
          const rest = open({ skipItems: positions[0].index + 1 });
          expect(await rest.toArray()).toEqual(range(400).filter((n) => n % 7 !== 3 && n > positions[0].index));
          expect(rest.position).toEqual(result.position);
        }),
    );
    await fc.assert(property, runs(150));
  });

  test('tells apart the members of several records, valid or not', async () => {
    const result = v.stream(v.record(v.number().max(1)), '{"users":{"a":1},"posts":{"a":2}}', {
      path: '*',
      onError: 'collect',
    });
    await result.toArray();
    expect([result.position.path, result.errors[0].path]).toEqual([
      ['users', 'a'],
      ['posts', 'a'],
    ]);
  });
});

describe("the server's reason", () => {
  const failureOf = (result) => result.drain().catch((error) => error);

  test('is in body, or in text', async () => {
    const answer = '{"errors":["no"],"data":null}';
    expect((await failureOf(v.streamEvents(new Response('{"error":"no model"}', { status: 404 })))).body).toBe(
      '{"error":"no model"}',
    );
    expect((await failureOf(v.streamLines(new Response('€'.repeat(999), { status: 500 })))).body).toBe('€'.repeat(682));
    expect(await failureOf(v.stream(answer, { path: 'data.rows' }))).toMatchObject({
      code: 'path_not_found',
      body: answer,
    });
    expect((await failureOf(v.stream(cut(utf8('{"data":1,"why":"no"}'), 1), { path: 'data' }))).body).toBe(
      '{"data":1,"why":"no"}',
    );
    expect((await failureOf(v.streamLines(v.number(), '1\n{"error":"no"}'))).text).toBe('{"error":"no"}');
    expect((await failureOf(v.streamLines(v.number(), `"${'x'.repeat(70_000)}"`))).text).toBeUndefined();
  });

  test('is not waited for beyond a time limit, and the source is cancelled once', async () => {
    const source = spy(['{"data":1,'], { staysOpen: true });
    expect(await failureOf(v.stream(source, { path: 'data', idleTimeout: 200 }))).toMatchObject({
      code: 'path_not_found',
      body: '{"data":1,',
    });
    const body = spy([utf8('no')], { staysOpen: true });
    const response = { ok: false, status: 503, bodyUsed: false, body };
    expect(await failureOf(v.streamLines(response, { idleTimeout: 400 }))).toMatchObject({
      code: 'http_status',
      body: 'no',
    });
    expect([source.cancels, body.cancels]).toEqual([1, 1]);
  });
});

describe('toJSONStream', () => {
  const written = async (result, format) => {
    const { items, thrown } = await consume(result.toJSONStream({ format }));
    return [Buffer.concat(items).toString(), thrown?.code ?? thrown?.name];
  };

  test.each([
    ['[1,18446744073709551615]', undefined, '1\n18446744073709551615\n', undefined],
    ['[1,2]', 'array', '[1,2]', undefined],
    ['[]', 'array', '[]', undefined],
    ['[1,2,', 'array', '[1,2', 'truncated'],
    ['[1,"x"]', 'lines', '1\n', 'ItemError'],
  ])('%s as %s', async (input, format, ...expected) =>
    expect(await written(v.stream(v.array(v.bigint()), input), format)).toEqual(expected),
  );

  test('is prompt, cancels its source, and fails at what cannot be written', async () => {
    const source = spy(['1\n'], { staysOpen: true });
    const reader = v.streamLines(source).toJSONStream().getReader();
    expect((await reader.read()).value).toEqual(utf8('1\n'));
    await reader.cancel();
    expect(source.cancels).toBe(1);
    const cycle = [];
    cycle.push(cycle);
    expect(
      await written(
        v.streamLines(
          v.number().transform((n) => (n > 1 ? cycle : n)),
          '1\n2\n3',
        ),
        'array',
      ),
    ).toEqual(['[1', 'TypeError']);
    expect(() => v.streamLines('1').toJSONStream({ format: 'csv' })).toThrow(TypeError);
  });
});

test.each([
  [() => v.streamLines('', { multiple: true }), 'v.stream'],
  [() => v.stream('', { prefix: 'cri' }), 'v.streamLines'],
  [() => v.streamLines('', { until: null }), 'v.streamEvents'],
  [() => v.streamLines('', { prefix: 'docker' }), "'compose'"],
  [() => v.streamEvents('', { event: [] }), 'list of names'],
  [() => v.stream('', { header: v.unknown() }), 'needs the path'],
])('misuse: %s', (call, words) => expect(call).toThrow(words));
