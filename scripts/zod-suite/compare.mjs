// Set up before each of Zod's test files. After a test, it streams what the test has parsed, with the same schemas.
import { appendFileSync } from 'node:fs';
import { inspect, isDeepStrictEqual, types } from 'node:util';
import { afterEach, vi } from 'vitest';
import { v } from '../../dist/index.js';

let parsed = [];
let isComparing = false;

/** By descriptors, so that no getter or proxy of a test is touched. */
function isPlainJson(value, depth = 0) {
  if (typeof value !== 'object') {
    return typeof value === 'string' || typeof value === 'boolean' || (Number.isFinite(value) && !Object.is(value, -0));
  }
  if (value === null) return true;
  const isArray = Array.isArray(value);
  if (depth > 100 || Object.getPrototypeOf(value) !== (isArray ? Array : Object).prototype) return false;
  const keys = Reflect.ownKeys(value).filter((key) => !isArray || key !== 'length');
  if (isArray && keys.length !== value.length) return false;
  return keys.every((key) => {
    const { value: member, enumerable } = Object.getOwnPropertyDescriptor(value, key);
    return typeof key === 'string' && enumerable && isPlainJson(member, depth + 1);
  });
}

globalThis.onParse = (schema, value) => {
  if (!isComparing && !types.isProxy(value) && isPlainJson(value)) parsed.push({ schema, text: JSON.stringify(value) });
  return schema;
};

/** Shows the order of keys, which `isDeepStrictEqual` leaves out. */
const shown = (value) => inspect(value, { depth: 200, maxArrayLength: null, maxStringLength: null, breakLength: 1e9 });

function plainIssues(issues) {
  // A stream keeps no more of an item's issues than this.
  return issues.slice(0, 100).map(({ code, path = [], message }) => ({
    code: code ?? 'custom',
    path: path.map((key) => (typeof key === 'number' ? key : String(key))),
    message,
  }));
}

async function atHome(schema, text) {
  let result;
  try {
    result = await schema['~standard'].validate(JSON.parse(text));
    // Without being told to wait, Zod 3 takes the promise of a `preprocess` for the value. A stream waits for it.
    if (!schema._zod && result.issues?.some(({ received }) => received === 'promise')) {
      const { data, error } = await schema.safeParseAsync(JSON.parse(text));
      result = { value: data, issues: error?.issues };
    }
  } catch {
    return { throws: true };
  }
  return result.issues ? { issues: plainIssues(result.issues) } : { value: shown(result.value) };
}

async function streamed(schema, text, consumer) {
  const stream = v.streamLines(schema, Buffer.from(`${text}\n`), { onError: 'collect' });
  let output;
  try {
    output = await stream[consumer]();
  } catch {
    return { outcome: { throws: true } };
  }
  if (stream.errors.length > 0) return { outcome: { issues: plainIssues(stream.errors[0].error.issues) } };
  return { outcome: consumer === 'drain' ? {} : { value: shown(output[0]) }, isCompiled: stream.stats.compiled === 1 };
}

async function compare(schema, text) {
  const expected = await atHome(schema, text);
  const result = { isValid: 'value' in expected };
  const { value: _, ...verdict } = expected;
  for (const [consumer, prepare] of [
    ['toArray', () => schema],
    ['drain', () => schema],
    ['toArray', () => v.compile(schema)],
    ['drain', () => schema],
  ]) {
    const { outcome, isCompiled } = await streamed(prepare(), text, consumer);
    result.isCompiled ??= isCompiled;
    if (isDeepStrictEqual(outcome, consumer === 'drain' ? verdict : expected)) continue;
    result.mismatch = `${consumer} gave ${shown(outcome).slice(0, 400)}, and Zod ${shown(expected).slice(0, 400)}`;
    // A callback of the test counts its calls, or reads the clock.
    for (let again = 0; again < 3; again++)
      result.isUnsteady ||= !isDeepStrictEqual(await atHome(schema, text), expected);
    break;
  }
  return result;
}

/** What is left to Zod in a field, or an element, is run apart from the rest, so each case is tried there too. */
async function compareWithin(schema, text) {
  const z = await (schema._zod ? import('zod/v4') : import('zod/v3'));
  const holder = z.object({ first: z.number(), field: schema, list: z.array(schema), absent: z.optional(schema) });
  const { mismatch, isUnsteady } = await compare(holder, `{"list":[${text}],"field":${text},"first":1}`);
  return mismatch && { mismatch: `In an object, ${mismatch}`, isUnsteady };
}

afterEach(async ({ task }) => {
  const cases = parsed;
  parsed = [];
  isComparing = true;
  vi.useRealTimers();
  const test = `${task.file.name}: ${task.name}`;
  let lines = '';
  for (const { schema, text } of cases) {
    const alone = await compare(schema, text);
    lines += `${JSON.stringify({ test, text, ...alone, ...(!alone.mismatch && (await compareWithin(schema, text))) })}\n`;
  }
  appendFileSync(process.env.ZOD_SUITE_RESULTS, lines);
  isComparing = false;
});
