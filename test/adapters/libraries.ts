// Each library behind the fluent API of Zod, so that the cases of ../support/cases.ts can be built with it.
import * as valibot from 'valibot';
import * as earlyValibot from 'valibot-1.0';
import * as zod4 from 'zod';
import * as mini from 'zod/mini';
import { z as zod3 } from 'zod/v3';
import { z as earlyZod3 } from 'zod-3.23';
import * as earlyZod4 from 'zod-4.0';
import { v } from '../../src/index.js';
import { exactly, plainResult } from '../support/outcomes.js';

const INNER = Symbol('inner');

function unwrap(value) {
  if (value?.[INNER]) return value[INNER];
  if (Array.isArray(value)) return value.map(unwrap);
  return value?.constructor === Object
    ? Object.fromEntries(Object.entries(value).map(([key, part]) => [key, unwrap(part)]))
    : value;
}

/** `calls` has the constructors, and `methods` functions that take the schema first. */
function fluent(calls, methods) {
  const wrap = (schema) => {
    const bound = Object.entries(methods).map(([name, method]) => [
      name,
      (...given) => wrap(method(schema, ...given.map(unwrap))),
    ]);
    return { ...Object.fromEntries(bound), [INNER]: schema };
  };
  const lift = (table) =>
    Object.fromEntries(
      Object.entries(table).map(([name, call]) => [
        name,
        typeof call === 'function' ? (...given) => wrap(call(...given.map(unwrap))) : lift(call),
      ]),
    );
  return lift(calls);
}

const same = (library, names) => Object.fromEntries(names.split(' ').map((name) => [name, library[name]]));
const SHARED = 'string number boolean null literal unknown any object record union';

function miniFacade(z) {
  const checks = (table) =>
    Object.entries(table).map(([name, make]) => [name, (schema, ...given) => schema.check(make(...given))]);
  const bySize = (ofLength, ofValue) => (schema, limit) =>
    schema.check((/string|array/.test(schema.def.type) ? ofLength : ofValue)(limit));
  return fluent(
    {
      ...same(z, `${SHARED} enum nativeEnum tuple discriminatedUnion intersection array`),
      coerce: same(z.coerce, 'string number boolean bigint date'),
      lazy: (getter) => z.lazy(() => unwrap(getter())),
      preprocess: (convert, schema) => z.pipe(z.transform(convert), schema),
    },
    {
      ...Object.fromEntries(
        checks({
          ...same(
            z,
            'length regex startsWith endsWith includes email trim toLowerCase toUpperCase int gt lte nonnegative positive multipleOf refine superRefine',
          ),
          datetime: z.iso.datetime,
          finite: z.float64,
          safe: z.int,
        }),
      ),
      ...same(z, 'array optional nullable readonly catch catchall pipe'),
      min: bySize(z.minLength, z.gte),
      max: bySize(z.maxLength, z.lte),
      default: z._default,
      strict: ({ shape }) => z.strictObject(shape),
      passthrough: ({ shape }) => z.looseObject(shape),
      rest: ({ def }, rest) => z.tuple(def.items, rest),
      transform: (schema, convert) => z.pipe(schema, z.transform(convert)),
    },
  );
}

/** Valibot, whose functions turn into their async twins for what is async. */
function withTwins(b) {
  const isAsync = (part) =>
    part?.isAsync || part?.async || (Object(part) === part && !part.kind && Object.values(part).some(isAsync));
  const twins = Object.keys(b)
    .filter((name) => b[`${name}Async`])
    .map((name) => [name, (...given) => b[isAsync(given) ? `${name}Async` : name](...given)]);
  return { ...b, ...Object.fromEntries(twins) };
}

function valibotFacade(b) {
  const actions = (table) =>
    Object.entries(table).map(([name, make]) => [name, (schema, ...given) => b.pipe(schema, make(...given))]);
  const isSized = (schema) =>
    /string|array/.test(schema.type) || schema.pipe?.[1].type === 'to_string' || schema.pipe?.[1].operation === String;
  const bySize = (ofLength, ofValue) => (schema, limit) =>
    b.pipe(schema, (isSized(schema) ? ofLength : ofValue)(limit));
  // Valibot 1.0 has no conversions of its own.
  const converted = (name, convert) => () => b.pipe(b.unknown(), b.toNumber ? b[name]() : b.transform(convert));
  return fluent(
    {
      ...same(b, `${SHARED} tuple array`),
      enum: b.picklist,
      nativeEnum: b.enum,
      discriminatedUnion: b.variant,
      intersection: (left, right) => b.intersect([left, right]),
      coerce: {
        string: converted('toString', String),
        number: converted('toNumber', Number),
        boolean: converted('toBoolean', Boolean),
        bigint: converted('toBigint', (value) => (Number.isInteger(value) ? BigInt(value) : 0n)),
        date: converted('toDate', (value) => new Date(value)),
      },
      lazy: (getter) => b.lazy(Object.assign(() => unwrap(getter()), { isAsync: unwrap(getter.payload).async })),
      preprocess: (convert, schema) => b.pipe(b.unknown(), b.transform(convert), schema),
    },
    {
      ...Object.fromEntries(
        actions({
          ...same(
            b,
            'length startsWith endsWith email trim toLowerCase toUpperCase finite multipleOf transform readonly',
          ),
          regex: ({ source }, message) => b.regex(new RegExp(source), message),
          includes: (part) => b.includes(part),
          datetime: () => b.isoTimestamp(),
          int: b.integer,
          safe: b.safeInteger,
          gt: b.gtValue,
          lte: b.maxValue,
          nonnegative: () => b.minValue(0),
          positive: () => b.gtValue(0),
          refine: b.check,
          superRefine: (refine) =>
            (refine.isAsync ? b.rawCheckAsync : b.rawCheck)(({ dataset, addIssue }) =>
              refine(dataset.value, { addIssue: () => addIssue({ message: 'raw' }) }),
            ),
        }),
      ),
      ...same(b, 'array optional nullable pipe'),
      min: bySize(b.minLength, b.minValue),
      max: bySize(b.maxLength, b.maxValue),
      default: b.optional,
      catch: (schema, value) =>
        b.fallback(
          schema,
          typeof value === 'function' ? ({ issues = [] } = {}) => value({ error: { issues } }) : value,
        ),
      strict: ({ entries }) => b.strictObject(entries),
      passthrough: ({ entries }) => b.looseObject(entries),
      catchall: ({ entries }, rest) => b.objectWithRest(entries, rest),
      rest: ({ items }, rest) => b.tupleWithRest(items, rest),
    },
  );
}

const zodResult = (schema, value) => plainResult(schema.safeParse(value));

const valibotResult = (schema, value) => plainValibot(valibot.safeParse(schema, value));

function plainValibot({ issues, output }) {
  if (!issues) return { value: exactly(output) };
  return {
    issues: issues.map(({ path = [], message }) => ({ code: 'custom', path: path.map(({ key }) => key), message })),
  };
}

export const resultAtHome = (library, schema, value) => (library.pipeAsync ? valibotResult : zodResult)(schema, value);

const ZOD = {
  parse: zodResult,
  parseAsync: async (schema, value) => plainResult(await schema.safeParseAsync(value)),
  isAsync: () => false,
  /** The uses of a function in which it takes a thenable for a plain value. */
  overlooks: [],
};
/** `mayLeak`: by itself, it can leave a rejection unhandled. `mustBeTold`: it waits only if it knows beforehand. */
const ZOD_3 = { ...ZOD, mustBeTold: true, overlooks: ['refine'] };
const ZOD_4 = { ...ZOD, mayLeak: true, overlooks: ['refine', 'superRefine', 'transform', 'preprocess'] };
const ZOD_MINI = { ...ZOD_4, mustBeTold: true, overlooks: ['refine', 'superRefine'] };
const VALIBOT = {
  parse: (schema, value) => (schema.async ? {} : valibotResult(schema, value)),
  parseAsync: async (schema, value) => plainValibot(await valibot.safeParseAsync(schema, value)),
  isAsync: (schema) => schema.async,
  mayLeak: true,
  overlooks: [],
};

function library(api, home, finish = (schema) => schema) {
  const makeAtHome = (schemaCase, calls) => unwrap(schemaCase.make(api, calls));
  return {
    ...home,
    makeAtHome,
    make: (schemaCase, calls) => finish(makeAtHome(schemaCase, calls)),
    /** What the library itself gives for each value. */
    atHome(schemaCase, values, calls) {
      const schema = makeAtHome(schemaCase, calls);
      return values.map((value) => home.parse(schema, value));
    },
  };
}

const withPipes = (api) => ({ ...api, takesPipesAsOptions: true });

export const LIBRARIES = {
  'Zod 4': library(withPipes(zod4), ZOD_4),
  'Zod 4, compiled': library(zod4, ZOD_4, zod4.compile),
  'Zod Mini': library(withPipes(miniFacade(mini)), ZOD_MINI),
  'Zod 4.0': library(earlyZod4, ZOD_4),
  'Zod 3': library(zod3, ZOD_3),
  'Zod 3.23': library(earlyZod3, ZOD_3),
  Valibot: library(withPipes(valibotFacade(withTwins(valibot))), VALIBOT),
  'Valibot 1.0': library(withPipes(valibotFacade(withTwins(earlyValibot))), VALIBOT),
};

export const OURS = library(v, ZOD);
