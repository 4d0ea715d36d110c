import { describe, expect, test } from 'vitest';
import { v } from '../../src/index.js';
import { each, table } from './table.js';

const call = 'events';
const error = (text, more) => ({ code: 'error_event', text, ...more });

describe("a server's error", () =>
  table([
    {
      call,
      input: 'data: 1\n\nerror: {"code":400}\n\ndata: [DONE]\n\n',
      items: [1],
      invalid: [error('{"code":400}', { index: 1, line: 3, offset: 16, says: 'sent an error: "{"code":400}"' })],
    },
    ...each(
      [
        'data: 1\n\n{"error":1}\n\ndata: 2\n\n',
        'data: 1\r\n\r\n  {"error":1} \r\ndata: 2\r\n\r\n',
        'data: 1\nerror:{"error":1}\n\ndata: 2\n\n',
        'data: 1\n\nevent: error\nerror: {"error":1}\n\ndata: 2\n\n',
      ],
      { call, items: [1, 2], invalid: [error('{"error":1}', { index: 1 })] },
    ),
    ...each(['event: error\ndata: no\n\nevent: a\ndata: 1\n\n', 'data: no\nevent:error\n\nevent: a\ndata: 1\n\n'], {
      call,
      options: { event: 'a' },
      items: [1],
      invalid: [error('no')],
    }),
    { call, input: 'event: error\ndata: a\ndata: b\n\n', options: { event: 'a' }, invalid: [error('a\nb')] },
    { call, input: 'event: error\ndata: 1\n\n', options: { until: { event: 'error' } }, invalid: [error('1')] },
    ...[undefined, 'error'].map((event) => ({
      call,
      input: 'event: error\ndata: 1\n\n',
      options: { event },
      items: [1],
    })),
    ...each(['event: error\n\n', 'event: error\ndata:\n\n'], { call, invalid: [error('event: error')] }),
    { call, input: 'error: a\nerror:\n\n', invalid: [error('a'), error('error:')] },
    { call, input: ':\n{"a":1}\n[2]\n"no"\n\n', invalid: [error('{"a":1}'), error('[2]'), error('"no"')] },
    {
      call,
      input: 'data: 1\n\n[{\n  "error": {\n  }\n}\n]\ndata: 2\n\n',
      items: [1, 2],
      invalid: [error('[{\n  "error": {\n  }\n}\n]', { line: 3 })],
    },
    { call, input: 'data: [DONE]\nerror: late\n\n', invalid: [error('late')] },
    ...each([':\nerror: {"a":1}', ':\n{"a":1}\n', 'event: error\ndata: {"a":1}\n'], {
      call,
      invalid: [error('{"a":1}')],
      fails: 'truncated',
    }),
    ...each([':\nerror: {"a":1}\n', ':\n{"a":1}\n'], {
      call,
      staysOpen: true,
      options: { maxItems: 1 },
      invalid: [error('{"a":1}')],
    }),
    {
      call,
      input: `:\n{"a":"${'x'.repeat(9000)}"}\n{}\n\ndata: 1\n\n`,
      options: { maxItemBytes: 9 },
      items: [1],
      invalid: [{ code: 'item_too_large' }, error('{}')],
    },
    { call, input: 'Bad gateway\n{"error":1}\n\ndata: 1\n\n', fails: 'format' },
    {
      call,
      input: ': error: a\nerrors: b\n[INFO] c\nevent: errors\ndata: x\n\nevent: error\nevent: a\ndata: 1\n\n',
      options: { event: 'a' },
      items: [1],
    },
  ]));

test('an error is thrown by default, with its text', async () => {
  await expect(v.streamEvents('data: 1\n\nerror: busy\n\n').drain()).rejects.toMatchObject({
    name: 'ItemError',
    text: 'busy',
    issues: [{ code: 'error_event' }],
  });
});

describe('the end of events', () => {
  const until = { event: 'stop' };
  table([
    ...each(
      [
        'data: 1\n\nevent: stop\ndata: {"type":"stop"   }\n\ndata: 2\n\n',
        'data: 1\n\ndata: x\ndata: y\nevent:stop\r\n\r\n',
        'data: 1\n\nevent: stop\n\n',
      ],
      { call, options: { until }, staysOpen: true, items: [1] },
    ),
    ...each(['data: 1\n\nevent: stop\n', 'data: 1\n\nevent: stop\ndata: {}\n', 'data: 1\n\nevent: stop\ndata: {'], {
      call,
      options: { until, event: 'message' },
      items: [1],
    }),
    ...each(['data: 1\n\n', 'data: 1\n\nevent: stop', 'event: stop\nevent: stopped\ndata: 1\n\n'], {
      call,
      options: { until },
      items: [1],
      fails: 'truncated',
    }),
    { call, input: 'data: [DONE]\n\nevent: stop\n\n', options: { until }, invalid: [{ text: '[DONE]' }] },
    { call, input: ':\n\nevent: a\ndata: 1\n\ndata: 2\n\n', options: { until: { event: 'message' } }, items: [1] },
    ...[undefined, '[DONE]'].flatMap((until) => [
      ...each(['data: 1\n\ndata: [DONE]\n', 'data: 1\r\rdata: [DONE]\r', 'data: 1\n\ndata: [DONE]\r\nid: 2\r\n'], {
        call,
        options: { until },
        items: [1],
      }),
      ...each(['data: 1\n\ndata: [DONE]', 'data: 1\n\ndata: [DONE]\nda', 'data: 1\n\ndata: [DONE]\ndata: 2\n'], {
        call,
        options: { until },
        items: [1],
        fails: 'truncated',
      }),
    ]),
  ]);

  test.each([{}, { event: '' }, { event: 1 }, { event: 'a\nb' }, { event: 'a', data: 'b' }, ['a']])(
    'until cannot be %j',
    (until) => expect(() => v.streamEvents('', { until })).toThrow("{ event: 'name' }"),
  );
});
