// A later version of a library may give a rule another meaning. Here copies of each library do, one rule at a time.
import { describe, expect, test } from 'vitest';
import { v } from '../../src/index.js';
import { withCodegen } from '../support/outcomes.js';
import { COPIES, load, sampleOf, schemaOf } from './copies.js';

const VALUES =
  String.raw`null true false 0 -0 1 2 3 -1 0.5 1.5 9007199254740992 1e400 "" "a" "A" "\u0020a\u0020" "ab" "abc"
  "1" "😀" "😀😀" "é" "éé" "e\u0301" "ann@example.com" "ann+x@example.com" "2024-01-02" [] ["a"] ["a",1] ["a",1,1] ["b",null] [3,1,2]
  {} {"b":"x"} {"B":"x"} {"a":1,"b":"x"} {"b":"x","a":null} {"b":"x","z":1} {"b":"x","z":null} {"a":1,"b":"x","z":1} {"b":null}
  {"t":"a","b":"x"} {"T":"a","b":"x"} {"t":1} {"t":"1"} {"t":null,"b":"x"}`.split(/\s+/);
const TEXTS = ['{}', ...VALUES.map((text) => `{"it":${text}}`)];

const entries = (change) =>
  `value?.constructor === Object ? Object.fromEntries(Object.entries(value).${change}) : value`;

/** What a later version might do to any input before it goes on as today. */
const TWISTS = {
  'takes null for missing': 'value ?? undefined',
  'takes an empty string for missing': 'value === "" ? undefined : value',
  'takes missing for null': 'value ?? null',
  'takes null for an empty object': 'value === null ? {} : value',
  'takes an array for an object': 'Array.isArray(value) ? { ...value } : value',
  'takes one value for a list': 'typeof value === "string" ? [value] : value',
  'takes digits for a number': 'typeof value === "string" && /^\\d$/.test(value) ? +value : value',
  'takes a number for text': 'typeof value === "number" ? String(value) : value',
  'takes 0 and 1 for booleans': 'value === 0 || value === 1 ? value === 1 : value',
  trims: 'value?.trim?.() ?? value',
  'ignores case': 'value?.toLowerCase?.() ?? value',
  normalises: 'value?.normalize?.() ?? value',
  rounds: 'typeof value === "number" ? Math.round(value) : value',
  'drops the sign of zero': 'value === 0 ? 0 : value',
  'drops null elements': 'value?.filter?.((each) => each !== null) ?? value',
  'drops repeated elements': 'Array.isArray(value) ? [...new Set(value)] : value',
  sorts: 'value?.toSorted?.() ?? value',
  'drops null members': entries('filter(([, each]) => each !== null)'),
  'ignores the case of keys': entries('map(([key, each]) => [key.toLowerCase(), each])'),
};

/** Applies `edit` to the top-level definition of that name, and to its twin that generates code. */
function edited(code, name, edit) {
  const definition = new RegExp(`^  (var|function) \\$?${name}(JIT)?\\b.*\\n(   .*\\n|\\n|\\S.*\\n)*`, 'gm');
  return code.replace(definition, edit);
}

function twisted(code, { head, value }, name, twist) {
  const first = `${value} = twist(${value});`;
  const withTwist = (start) =>
    start.endsWith('{') ? start + first : start.replace(/payload;$/, `{ ${first} return payload; };`);
  const patched = edited(code, name, (text) => text.replace(head, withTwist));
  return patched === code ? code : `const twist = (value) => ${twist};\n${patched}`;
}

function shown(value) {
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  return [Array.isArray(value), Object.isFrozen(value), Object.entries(value).map(([key, part]) => [key, shown(part)])];
}

/** The field's holder is no object of the copy, if it is the object that has changed. */
function itemOf(z, text) {
  const schema = schemaOf(z, text);
  return /^z\.\w*object/i.test(text) ? [schema, VALUES] : [z.object({ it: schema }), TEXTS];
}

/** An item on which the library throws is left out. */
function atHome({ resultOf }, z, text) {
  const [schema, texts] = itemOf(z, text);
  return texts.flatMap((line) => {
    try {
      return [[line, shown(resultOf(z, schema, JSON.parse(line)))]];
    } catch {
      return [];
    }
  });
}

async function streamed(z, text, lines) {
  const [schema] = itemOf(z, text);
  const open = (options) => v.streamLines(schema, lines.join('\n'), { onError: 'skip', ...options });
  const results = [];
  for await (const value of open({ onInvalid: () => results.push(undefined) })) results.push(shown({ value }));
  // Nobody hears of these items, so the library is not asked why they are invalid.
  const { valid, compiled } = await open().drain();
  return { results: results.map((result, index) => [lines[index], result]), valid, compiled };
}

async function expectAsAtHome(z, text, home, label) {
  const lines = home.map(([line]) => line);
  let compiled = 0;
  for (const codegen of [false, true]) {
    const ours = await withCodegen(codegen, () => streamed(z, text, lines));
    expect.soft(ours.results, label).toEqual(home);
    expect.soft(ours.valid, label).toBe(home.filter(([, result]) => result).length);
    compiled = ours.compiled;
  }
  return compiled;
}

describe.each(Object.entries(COPIES))('a copy of %s', async (_name, library) => {
  const code = await library.code();
  const original = load(code);

  test.each(sampleOf(library.rows, 9))('in which %s differs, under %s', async (name, text, ...edits) => {
    // The original goes first, since what has been learned of its code must not speak for a copy with the same text.
    const before = atHome(library, original, text);
    await expectAsAtHome(original, text, before, 'unpatched');
    const twists = Object.entries(TWISTS).map(([label, twist]) => [label, twisted(code, library, name, twist)]);
    const replacements = edits.map(([from, to]) => [to, edited(code, name, (part) => part.replaceAll(from, to))]);
    let differing = 0;
    for (const [index, [label, patched]] of [...replacements, ...twists].entries()) {
      if (differing > 0 && process.env.TRUST !== 'all') break;
      const z = patched === code ? original : load(patched);
      const home = atHome(library, z, text);
      const differs = !expect.objectContaining({ home: before }).asymmetricMatch({ home });
      if (index < replacements.length) expect.soft(differs, `the edit to ${label} has an effect`).toBe(true);
      if (!differs) continue;
      differing++;
      await expectAsAtHome(z, text, home, label);
    }
    expect(differing).toBeGreaterThan(0);
  });
});
