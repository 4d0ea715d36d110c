import fc from 'fast-check';
import { Get as formatNamed } from 'typebox/format';
import * as b from 'valibot';
import { afterEach, describe, expect, test, vi } from 'vitest';
import * as z from 'zod';
import { z as z3 } from 'zod/v3';
import { v } from '../../src/index.js';
import { fromJSONSchema } from '../../src/json-schema/index.js';
import { Tape } from '../../src/scan/tape.js';
import { runs } from '../support/cases.js';
import { withCodegen } from '../support/outcomes.js';
import { watchingScans } from '../support/scans.js';

afterEach(() => vi.restoreAllMocks());

const TIMES = ['23:59:59.125', '00:00:00', '12:30', '23:59:60', '15:59:60'];
const ZONES = ['Z', 'z', '', '+00:00', '-08:00', '+23:59', '+0530', '+24:00'];
const DAYS = ['2024-02-29', '2000-02-29', '1999-12-31', '2100-02-28', '2023-04-30'];
const zoned = TIMES.flatMap((time) => ZONES.map((zone) => time + zone));

/** For each format, some of its spellings, and its schemas. */
const FORMATS = {
  'date-time': {
    samples: zoned.map((time, n) => `${DAYS[n % DAYS.length]}T${time}`),
    Zod: z.iso.datetime(),
    'Zod with offsets': z.iso.datetime({ offset: true, local: true }),
    'Zod in milliseconds': z.iso.datetime({ precision: 3 }),
    'Zod 3': z3.string().datetime(),
    'Zod 3 with offsets': z3.string().datetime({ offset: true }),
    'Zod 3 in milliseconds': z3.string().datetime({ precision: 3 }),
    Valibot: b.pipe(b.string(), b.isoTimestamp()),
    v: v.string().datetime({ offset: true }),
  },
  date: {
    samples: DAYS,
    Zod: z.iso.date(),
    'Zod 3': z3.string().date(),
    Valibot: b.pipe(b.string(), b.isoDate()),
    v: v.string().date(),
  },
  time: {
    samples: zoned,
    Zod: z.iso.time(),
    'Zod 3': z3.string().time(),
    Valibot: b.pipe(b.string(), b.isoTimeSecond()),
    v: v.string().time(),
  },
  uuid: {
    samples: ['123e4567-e89b-42d3-A456-426614174000', '00000000-0000-0000-0000-000000000000'],
    Zod: z.uuid(),
    'Zod, version 4': z.uuidv4(),
    'Zod 3': z3.string().uuid(),
    Valibot: b.pipe(b.string(), b.uuid()),
    v: v.string().uuid(),
  },
  ipv4: {
    samples: ['192.168.0.255', '10.0.99.1'],
    Zod: z.ipv4(),
    'Zod 3': z3.string().ip({ version: 'v4' }),
    Valibot: b.pipe(b.string(), b.ipv4()),
    v: v.string().ip({ version: 'v4' }),
  },
  email: {
    samples: ["o'neil.b+c@mail.example.org", 'a_b@x-y.io', `a@${'d'.repeat(63)}.com`],
    Zod: z.email(),
    'Zod 3': z3.string().email(),
    Valibot: b.pipe(b.string(), b.email()),
    v: v.string().email(),
  },
};

const change = fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom('', ...'0123469afgtTZ-:.@+_ é'));
const changed = (text, [at, removed, added]) =>
  text.slice(0, at % text.length) + added + text.slice((at % text.length) + removed);
const lines = (texts) => texts.map((text) => `${JSON.stringify(text)}\n`).join('');

describe.each(Object.entries(FORMATS))('%s', (format, { samples, ...schemas }) => {
  const spellings = fc
    .tuple(fc.constantFrom(...samples), fc.array(change, { maxLength: 2 }))
    .map(([sample, changes]) => changes.reduce(changed, sample));
  const { numRuns, seed } = runs(1200);
  const texts = fc.sample(spellings, { numRuns, seed });
  const all = Object.entries({ ...schemas, 'JSON Schema': fromJSONSchema({ type: 'string', format }) });

  test.each(all)('means to a stream what it means to %s, on the bytes', async (name, schema) => {
    const isValid = name === 'JSON Schema' ? formatNamed(format) : (text) => !schema['~standard'].validate(text).issues;
    const invalid = [];
    const onInvalid = ({ rawValue }) => invalid.push(rawValue);
    // Each follows a valid value, after which the scanner's rules are tried.
    const usual = samples.filter((text) => isValid(text) && !/:60|\+24:|\d\+\d{4}$/.test(text));
    const mixed = texts.flatMap((text) => [...Array(3).fill(usual[0]), text]);
    await withCodegen('wasm', () => v.streamLines(schema, lines(mixed), { onError: 'skip', onInvalid }).drain());
    expect(invalid).toEqual(texts.filter((text) => !isValid(text)));
    expect(Math.min(invalid.length, texts.length - invalid.length)).toBeGreaterThan(5);

    await withCodegen('wasm', () => v.streamLines(schema, lines(usual)).drain());
    const made = vi.spyOn(Tape.prototype, 'string');
    const { checked } = await watchingScans(() =>
      withCodegen('wasm', () => v.streamLines(schema, lines(usual)).drain()),
    );
    expect([checked, made.mock.calls.length]).toEqual([usual.length, 0]);
  });
});
