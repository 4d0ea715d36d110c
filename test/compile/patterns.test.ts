import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Automaton } from '../../src/compile/patterns/automaton.js';
import { v } from '../../src/index.js';
import { FORMATS } from '../../src/schema/checks/formats.js';
import { runs } from '../support/cases.js';
import { range, utf8 } from '../support/streams.js';

const vouches = (automaton, text) => automaton.vouchesFor(utf8(`"${text}"`), 1, text.length);

const SAMPLES = {
  uuid: ['123e4567-e89b-42d3-A456-426614174000'],
  email: ["o'neil.b+c@mail.example.org"],
  date: ['2024-02-29', '2000-02-29', '1999-12-31', '2100-02-28'],
  time: ['23:59:59.125', '00:00'],
  datetime: ['2024-02-29T23:59:59.125Z'],
  duration: ['P1Y2M3DT4H5M6.5S'],
  ulid: ['01ARZ3NDEKTSV4RRFFQ69G5FAV'],
  ip: ['192.168.0.255'],
};

test.each(Object.entries(SAMPLES))('%s: the bytes pass just where the check does', (name, samples) => {
  const { pattern, passes } = FORMATS[name]({ version: 'v4' });
  const automaton = new Automaton(pattern, 0);
  const verdicts = new Set();
  const change = fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom('', ...'01239afgIZT-:.@+ '));
  const property = fc.property(fc.constantFrom(...samples), fc.array(change, { maxLength: 2 }), (sample, changes) => {
    const text = changes.reduce(
      (all, [at, removed, added]) => all.slice(0, at % all.length) + added + all.slice((at % all.length) + removed),
      sample,
    );
    verdicts.add(passes(text));
    return vouches(automaton, text) === passes(text);
  });
  fc.assert(property, runs(750));
  expect(verdicts.size).toBe(2);
});

test.each(['^[ \\r\\n\\t\\S]+$', '^\\S*$', '^[^\\s]+(\\s[^\\s]+)*$', '^.+$', '^\\S.*', '\\S'])(
  '%s passes a word of any length, and spaces just where the engine does',
  (source) => {
    const pattern = new RegExp(source, 'u');
    const automaton = new Automaton(pattern, 0);
    expect(vouches(automaton, 'x'.repeat(1000))).toBe(true);
    const texts = fc.string({ unit: fc.constantFrom(...'aaa!~ '), maxLength: 11 });
    fc.assert(
      fc.property(texts, (text) => vouches(automaton, text) === pattern.test(text)),
      runs(150),
    );
  },
);

test.each(['^\\S{1,100}$', '^[^~]*$', '^(\\S\\S)*$', '^(?!x{101}$)'])(
  '%s is not taken to pass every word',
  (source) => {
    const automaton = new Automaton(new RegExp(source, 'u'), 0);
    expect(vouches(automaton, source.includes('~') ? 'x~' : 'x'.repeat(101))).toBe(false);
  },
);

const { pattern: patterns } = fc.letrec((tie) => ({
  atom: fc.oneof(
    { depthSize: 'small' },
    fc.constantFrom('a', 'b', 'A', '.', '[ab]', '[^a]', '\\d', '\\W', '\\.', '\\x61', '[]', '[\\]a]'),
    fc.constantFrom('^', '$', '\\b', '(a)\\1', '(?<=a)', '{', 'é', '\\p{L}', '\\u{61}', '\\cA', '\\0'),
    fc
      .tuple(fc.constantFrom('(', '(?:', '(?=', '(?!'), tie('pattern'))
      .map(([opening, inner]) => `${opening}${inner})`),
  ),
  piece: fc.tuple(tie('atom'), fc.constantFrom('', '', '', '', '*', '+', '?', '+?', '{2}', '{0}', '{1,}', '{0,2}')),
  pattern: fc
    .array(fc.array(tie('piece'), { maxLength: 3 }), { minLength: 1, maxLength: 2 })
    .map((options) => options.map((pieces) => pieces.flat().join('')).join('|')),
}));

test('no pattern passes bytes that the engine would not match', () => {
  let vouched = 0;
  const texts = fc.array(fc.string({ unit: fc.constantFrom(...'aabA1.]{p '), maxLength: 5 }), {
    minLength: 12,
    maxLength: 12,
  });
  const property = fc.property(
    patterns,
    fc.constantFrom('', 'i', 'u', 'm', 'y', 'gs'),
    fc.boolean(),
    texts,
    (source, flags, isWhole, samples) => {
      let pattern: RegExp;
      try {
        pattern = new RegExp(isWhole ? `^(?:${source})$` : source, flags);
      } catch {
        return true;
      }
      const automaton = new Automaton(pattern, 0);
      const passed = samples.filter((text) => vouches(automaton, text));
      vouched += passed.length;
      return passed.every((text) => new RegExp(pattern).test(text));
    },
  );
  fc.assert(property, runs(2000));
  expect(vouched).toBeGreaterThan(2000);
});

test('a long stream gives the verdicts of safeParse, however its strings are written', async () => {
  const Day = v.string().date();
  const texts = range(9000).map(
    (index) => `"20${10 + (index % 90)}${index % 7 ? '-' : '\\u002d'}02-${20 + (index % 11)}"`,
  );
  const valid = texts.map((text) => JSON.parse(text)).filter((day) => Day.safeParse(day).success);
  const open = () => v.streamLines(Day, texts.join('\n'), { onError: 'skip' });
  expect(await open().toArray()).toEqual(valid);
  expect(await open().drain()).toMatchObject({ valid: valid.length, compiled: valid.length });
});
