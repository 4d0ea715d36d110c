// Holds one side of one case, and times a pass for each line of its input.
import { createHash } from 'node:crypto';
import { createInterface } from 'node:readline';
import { v } from '../../dist/index.js';
import { createRandom } from '../data/random.mjs';
import { chunksOf, forEachLine } from '../harness/chunked-lines.mjs';
import { MB } from '../harness/units.mjs';
import { KINDS } from './kinds.mjs';
import { PUBLISHED } from './published.mjs';

const { kind, name, library, side } = JSON.parse(process.argv[2]);
const { cases, uncompiled } = { ...KINDS, ...PUBLISHED }[kind];
const chosen = cases[name];

/** Each gives the schema, and the fastest way that its library has to check a value, unless the kind is `uncompiled`. */
const LIBRARIES = {
  async zod() {
    const z = await import('zod');
    const schema = await chosen.zod(z);
    return [schema, () => safely(uncompiled ? schema : z.compile(schema))];
  },
  async zod3() {
    const schema = await chosen.zod((await import('zod/v3')).z);
    return [schema, () => safely(schema)];
  },
  async valibot() {
    const b = await import('valibot');
    const schema = await chosen.valibot(b);
    const check = (value) => {
      const { issues, output } = b.safeParse(schema, value);
      return issues ? onInvalid(issues) : onValid(output);
    };
    return [schema, () => check];
  },
  v() {
    const schema = chosen.zod(v);
    return [schema, () => safely(v.compile(schema))];
  },
};

// Storing each result keeps the optimizer from leaving it unbuilt.
const sink = { last: undefined, digest: undefined, count: 0 };

function onValid(item) {
  sink.last = item;
  sink.count++;
  sink.digest?.update(JSON.stringify(item));
}

function onInvalid(issues) {
  if (!chosen.readsIssues) throw new Error(`An item is invalid: ${JSON.stringify(issues).slice(0, 500)}`);
  onValid(issues[0].message);
}

const safely = (schema) => (value) => {
  const result = schema.safeParse(value);
  return result.success ? onValid(result.data) : onInvalid(result.error.issues);
};

function makeChunks() {
  const next = chosen.items(createRandom(1));
  let text = '';
  while (text.length < 5 * MB) text += `${JSON.stringify(next())}\n`;
  return chunksOf(new TextEncoder().encode(text));
}

const [schema, makeCheck] = await LIBRARIES[library]();
const chunks = makeChunks();
const check = side === 'loop' && makeCheck();

const SIDES = {
  async stream() {
    const options = { onError: 'skip', onInvalid: ({ error }) => onInvalid(error.issues) };
    for await (const item of v.streamLines(schema, chunks, options)) onValid(item);
  },
  loop: () => forEachLine(chunks, (line) => check(JSON.parse(line))),
};

// The first pass is for comparing the results of the two sides.
sink.digest = createHash('sha1');
for await (const _ of createInterface({ input: process.stdin })) {
  sink.count = 0;
  const start = performance.now();
  await SIDES[side]();
  console.log(
    JSON.stringify({ milliseconds: performance.now() - start, items: sink.count, digest: sink.digest?.digest('hex') }),
  );
  sink.digest = undefined;
}
