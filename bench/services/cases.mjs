import { createParser } from 'eventsource-parser';
import { z } from 'zod';
import { v } from '../../dist/index.js';
import { fromJSONSchema } from '../../dist/json-schema/index.js';
import { jsonSchemaOf } from '../validators/json-schema.mjs';
import { workloadNamed } from '../workloads/index.mjs';

export const WORKLOAD = workloadNamed('small');
const Item = WORKLOAD.schema(v);
const DOCUMENT = jsonSchemaOf(WORKLOAD);

const time = (index) =>
  `2025-01-01T00:00:00.${
    String(index * 7919)
      .padStart(9, '0')
      .replace(/0+$/, '') || 0
  }Z`;
const FORMS = {
  lines: [(text) => `${text}\n`, v.streamLines],
  events: [(text) => `event: row\ndata: ${text}\n\n`, v.streamEvents],
  timestamp: [(text, index) => `${time(index)} ${text}\n`, v.streamLines, { prefix: 'timestamp' }],
  compose: [(text, index) => `web-${index % 3}  | ${text}\n`, v.streamLines, { prefix: 'compose' }],
  cri: [(text, index) => `${time(index)} stdout F ${text}\n`, v.streamLines, { prefix: 'cri' }],
  pattern: [(text, index) => `[pod/web-${index % 3}] ${text}\n`, v.streamLines, { prefix: /^\[[^\]]*\] / }],
};
const [plain] = FORMS.lines;

async function countItems(items) {
  let count = 0;
  for await (const _ of items) count++;
  return count;
}

function eachText(chunks, use) {
  const decoder = new TextDecoder();
  for (const chunk of chunks) use(decoder.decode(chunk, { stream: true }));
}

function parserWithZod() {
  const schema = z.compile(WORKLOAD.schema(z));
  return (chunks) => {
    let count = 0;
    const parser = createParser({ onEvent: ({ data }) => schema.safeParse(JSON.parse(data)).success && count++ });
    eachText(chunks, (text) => parser.feed(text));
    return count;
  };
}

function parseLines(chunks) {
  let [count, rest] = [0, ''];
  eachText(chunks, (text) => {
    const lines = (rest + text).split('\n');
    rest = lines.pop();
    for (const line of lines) if (JSON.parse(line)) count++;
  });
  return count;
}

const broken = (text) => `${text.replace('"age":', '"kind":"k1","age":-1,"was":')}\n`;

function countingInvalid(document, options) {
  const schema = fromJSONSchema(document);
  return async (chunks) => (await v.streamLines(schema, chunks, { onError: 'skip', ...options }).drain()).invalid;
}

const WITH_ISSUES = { onInvalid: () => {} };
const tagged = (count) => ({
  oneOf: Array.from({ length: count }, (_, n) => ({
    ...DOCUMENT,
    properties: { ...DOCUMENT.properties, [`own${n}`]: { type: 'string' }, kind: { const: `k${n}` } },
    required: [...DOCUMENT.required, 'kind'],
  })),
});

/** Each is how an item's text is written, and a function that makes the reader. That gives how many items it has seen. */
export const CASES = {
  ...Object.fromEntries(
    Object.entries(FORMS).flatMap(([name, [write, call, options]]) => [
      [name, [write, () => (chunks) => countItems(call(Item, chunks, options))]],
      [`${name}, drain()`, [write, () => async (chunks) => (await call(Item, chunks, options).drain()).valid]],
    ]),
  ),
  'eventsource-parser with Zod': [FORMS.events[0], parserWithZod],
  skipItems: [
    plain,
    () => async (chunks, count) =>
      count - 1 + (await v.streamLines(Item, chunks, { skipItems: count - 1 }).drain()).valid,
  ],
  'invalid, JSON.parse': [broken, () => parseLines],
  'invalid, skip': [broken, () => countingInvalid(DOCUMENT)],
  'invalid, with issues': [broken, () => countingInvalid(DOCUMENT, WITH_ISSUES)],
  'invalid, 2 options': [broken, () => countingInvalid(tagged(2), WITH_ISSUES)],
  'invalid, 150 options': [broken, () => countingInvalid(tagged(150), WITH_ISSUES)],
};
