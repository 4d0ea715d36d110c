import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { v } from '../../src/index.js';
import { ODD_BOUNDS, oddlyBounded, SUBJECTS } from '../support/bounds.js';
import { asField, COMPOSITES, EFFECTS, mixedValues, runs, withData } from '../support/cases.js';
import { FAULT, UNRULY } from '../support/functions.js';
import { plainResult, withCodegen } from '../support/outcomes.js';
import { ENGINES, heardBy, leavingNoRejection, readBy, WAYS, withRejections } from '../support/ways.js';
import { LIBRARIES, OURS } from './libraries.js';

const lines = (schema) =>
  fc.record({
    texts: fc.array(
      mixedValues(schema).map((value) => JSON.stringify(value) ?? 'null'),
      { minLength: 2, maxLength: 5 },
    ),
    // A schema learns from its first stream.
    first: fc.nat(WAYS.length - 1),
  });

const waitsIn = (calls, { overlooks }) =>
  calls.filter(({ label, gives }) => gives === 'promise' || (gives === 'thenable' && !overlooks.includes(label)))
    .length;

const labelsOf = (calls) => calls.map(({ label }) => label).sort();
const byText = (a, b) => fc.stringify(a).localeCompare(fc.stringify(b));

/** Where several parts of an item wait, its keys and issues may come in any order. */
function unordered(part) {
  if (Array.isArray(part)) return part.map(unordered);
  if (part?.constructor !== Object) return part;
  const isSet = (key) => /^(members|issues)$/.test(key) && Array.isArray(part[key]);
  return Object.fromEntries(
    Object.entries(part)
      .sort(byText)
      .map(([key, each]) => [key, isSet(key) ? unordered(each).sort(byText) : unordered(each)]),
  );
}

/** A tag rules out the options of a union before any function has changed what they hold, and they then say so. */
const hasTaggedUnion = ({ name }) =>
  /\bunion\(.*"tag"|under/.test(name) && /unknown|any|passthrough|preprocess/.test(name);
const withoutOptions = (outcome) =>
  outcome?.issues ? { issues: outcome.issues.map(({ errors: _, unionErrors: __, ...issue }) => issue) } : outcome;

/** With the calls that an option which has lost makes afterwards. */
async function attempt(validate, calls) {
  const { result, unhandled } = await withRejections(async () => {
    try {
      return await validate();
    } catch (error) {
      return { thrown: error.message };
    }
  });
  return { outcome: result, calls: calls.splice(0), unhandled };
}

/** For each line, what the library gives if it is told to wait and, unless a function does, if it is not. */
async function atHome(library, schemaCase, texts) {
  const calls = [];
  // `v` refuses NaN as a bound, and Zod 4.0 and Zod Mini call a default's function as they copy a schema.
  const { outcome: schema } = await attempt(() => library.makeAtHome(schemaCase, calls), calls);
  fc.pre(schema.thrown !== FAULT && !/takes a number, not NaN/.test(schema.thrown));
  // A parsed value has no text to start again from, so a part that must be told is told first.
  if (library.isPart) for (const text of texts) await attempt(() => schema.safeParseAsync(JSON.parse(text)), calls);
  const all = [];
  for (const text of texts) {
    const waiting = await attempt(() => library.parseAsync(schema, JSON.parse(text)), calls);
    const plain = await attempt(() => library.parse(schema, JSON.parse(text)), calls);
    all.push({ waiting, plain: library.isAsync(schema) || waitsIn(plain.calls, library) > 0 ? undefined : plain });
  }
  return all;
}

const hasOneResult = ({ plain, waiting }) =>
  !plain || isDeepStrictEqual(unordered(plain.outcome), unordered(waiting.outcome));

async function compare(library, cases, count) {
  const totals = { valid: 0, compiled: 0, thrown: 0 };
  const property = fc.asyncProperty(withData(cases, lines), async ({ schema: schemaCase, data: { texts, first } }) => {
    const home = await withCodegen(false, () => atHome(library, schemaCase, texts));
    // Such a schema ends the process without us, too.
    fc.pre(!(library.mayLeak && home.some(({ waiting }) => waiting.unhandled.length > 0)));
    fc.pre(home.every(({ waiting }) => [undefined, FAULT].includes(waiting.outcome.thrown)));
    const isSync = home.every(({ plain }) => plain);
    // Zod 3 and Zod Mini, once told to wait, also run every option of a union, and may then choose another.
    fc.pre(isSync || home.every(hasOneResult));
    const expected = home.map(({ plain, waiting }) => (isSync ? plain : waiting));
    const waitsOften = home.map(
      ({ waiting }) => waitsIn(waiting.calls, library) > 1 || (library.mustBeTold && !isSync),
    );
    const isBlurred = hasTaggedUnion(schemaCase);
    const tidy = (given, index) => {
      const outcome = isBlurred ? withoutOptions(given) : given;
      return waitsOften[index] ? unordered(outcome) : outcome;
    };
    const tidyCall = (call) => (isBlurred ? call.label : call);

    for (const engine of ENGINES) {
      const calls = [];
      const schema = library.make(schemaCase, calls);
      for (const way of [...WAYS.slice(first), ...WAYS.slice(0, first)]) {
        calls.length = 0;
        const read = () => withCodegen(engine, () => readBy(way, schema, texts));
        const { heard, compiled } = await leavingNoRejection(read);
        const due = heardBy(
          way,
          expected.map(({ outcome }) => outcome),
        );
        const where = fc.stringify({ engine, ...way });
        expect({ ...heard, outcomes: heard.outcomes.map(tidy) }, where).toEqual({
          ...due.heard,
          outcomes: due.heard.outcomes.map(tidy),
        });
        const dueCalls = expected.slice(0, due.reached).flatMap((each) => each.calls);
        const hasThrown = heard.outcomes.some((outcome) => outcome?.thrown);
        if (isSync) expect(calls.map(tidyCall), where).toEqual(dueCalls.map(tidyCall));
        else if (!library.mustBeTold && way.onError !== 'throw' && !hasThrown)
          expect(labelsOf(calls), where).toEqual(labelsOf(dueCalls));
        if (engine !== true) continue;
        totals.valid += heard.valid;
        totals.compiled += Math.min(compiled, heard.valid);
        totals.thrown += Number(hasThrown);
      }
    }
  });
  await fc.assert(property, runs(count));
  return totals;
}

const { object, union, array, catch: caught } = COMPOSITES;
const BOUNDED = fc.oneof(
  oddlyBounded.map(asField),
  ...[object, union, array, caught, EFFECTS.transform].map((family) => family(oddlyBounded)),
);

describe.each(Object.entries({ ...LIBRARIES, v: OURS }))('%s', (_name, library) => {
  test.each(Object.entries(UNRULY))('with functions that %s is as at home', async (_habit, cases) => {
    const { valid, compiled } = await compare(library, cases, 10);
    expect(compiled).toBeGreaterThan(valid / 5);
  });

  test('with odd bounds among other parts is as at home', async () => {
    expect((await compare(library, BOUNDED, 6)).compiled).toBeGreaterThan(0);
  });

  test.each(Object.entries(SUBJECTS))(
    'takes each odd bound on a %s as at home',
    async (name, { make, rules, values }) => {
      const texts = values.map((it) => JSON.stringify({ it }));
      for (const [rule, bound] of rules.flatMap((rule) => ODD_BOUNDS.map((bound) => [rule, bound]))) {
        if (library === OURS && Number.isNaN(bound)) continue;
        const bounded = (s) => make(s)[rule](bound);
        const schema = library.makeAtHome({ make: (s) => s.object({ it: bounded(s) }) });
        const home = values.map((it) => library.parse(schema, { it }));
        // Under 'skip' the tape's refusal is final, and under 'collect' only its pass.
        for (const onError of ['skip', 'collect']) {
          const way = { onError, drains: false };
          const { heard } = await withCodegen(true, () => readBy(way, schema, texts));
          expect(heard, `${rule}(${bound})`).toEqual(heardBy(way, home).heard);
        }
        for (const [index, list] of name === 'array' ? values.entries() : []) {
          const stream = v.stream(library.makeAtHome({ make: bounded }), JSON.stringify(list));
          const ending = await stream.drain().catch((error) => error);
          expect(ending.code, `${rule}(${bound}) on the streamed array`).toBe(home[index].issues && 'array_length');
        }
      }
    },
  );
});

test.each(['Zod 4', 'Zod Mini', 'Zod 3', 'Valibot'])('%s is the same as a part of ours', async (name) => {
  const inner = LIBRARIES[name];
  const hasKey = (row) => 'it' in row;
  const AROUND = [
    (it) => v.object({ it }).refine(hasKey),
    (it) => v.union([v.object({ it }), v.object({ it: v.any().transform((value) => value) })]),
    (it) =>
      v.object({
        it: v
          .any()
          .transform((value) => value)
          .pipe(it),
      }),
  ];
  const cases = fc.tuple(fc.oneof(...Object.values(UNRULY)), fc.nat(AROUND.length - 1)).map(([part, index]) => ({
    name: `${part.name} within ${AROUND[index]}`,
    make: (_, calls) => AROUND[index](inner.make(part, calls)),
    values: part.values.map((it) => ({ it })),
  }));
  const { mayLeak, mustBeTold, overlooks } = inner;
  const isAsync = () => name === 'Valibot';
  expect(
    (await compare({ ...OURS, mayLeak, mustBeTold, overlooks, isAsync, isPart: true }, cases, 10)).compiled,
  ).toBeGreaterThan(0);
});

test.each(Object.entries(UNRULY))('with functions that %s, v.compile changes no result', async (_habit, cases) => {
  const property = fc.asyncProperty(withData(cases, lines), async ({ schema: schemaCase, data: { texts } }) => {
    const parseAll = async () => {
      const calls = [];
      const schema = v.compile(schemaCase.make(v, calls));
      const results = [];
      for (const text of texts) {
        const parse = async () => plainResult(await schema.safeParseAsync(JSON.parse(text)));
        const { outcome, calls: made, unhandled } = await attempt(parse, calls);
        expect(unhandled).toEqual([]);
        results.push(waitsIn(made, OURS) > 0 ? unordered(outcome) : [outcome, made]);
      }
      return results;
    };
    expect(await withCodegen(true, parseAll)).toEqual(await withCodegen(false, parseAll));
  });
  await fc.assert(property, runs(40));
});
