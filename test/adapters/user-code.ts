// Schemas that look like a library's own and are not, or that are the library's own in a form that misleads.
// Each maker notes its calls. `texts` are values on which taking it for something else would show.
import * as valibot from 'valibot';
import * as earlyValibot from 'valibot-1.0';
import * as zod4 from 'zod';
import * as mini from 'zod/mini';
import { z as zod3 } from 'zod/v3';
import { z as earlyZod3 } from 'zod-3.23';
import * as earlyZod4 from 'zod-4.0';
import * as zod41 from 'zod-4.1';

const NUMBERS = ['1', '2', '3.5', '"a"'];
const WORDS = ['"a"', '"<b>"', '"abcdef"', '" admin"', '1'];
const COLLIDING = ['{"A":-1,"a":1}', '{"A":1,"a":-1}', '{"A":1,"a":2}', '{"b":1}'];
const INHERITED = ['toString', 'constructor', '__proto__', 'prototype', 'other'].map((key) => `{"a":1,"${key}":2}`);
const tree = (levels, leaf) =>
  levels === 0 ? leaf : `{"value":1,"left":[${tree(levels - 1, leaf)}],"right":[${tree(0, leaf)}]}`;
const TREES = [0, 1, 40].flatMap((levels) =>
  ['1', '"a"'].map((value) => tree(levels, `{"value":${value},"left":[],"right":[]}`)),
);

const positive = (note) => (value) => note(value) > 0;

const anyZod = (z) => ({
  'a factory, by lazy': [
    TREES,
    () => {
      const Tree = (value) =>
        z.object({ value, left: z.array(z.lazy(() => Tree(value))), right: z.array(z.lazy(() => Tree(value))) });
      return Tree(z.number());
    },
  ],
  'rewritten keys that collide': [
    COLLIDING,
    (note) => z.record(z.string().toLowerCase(), z.number().refine(positive(note))),
  ],
  'inherited names among kept keys': [INHERITED, () => z.object({ a: z.number() }).passthrough()],
  'inherited names in a strict option': [
    INHERITED,
    () => z.union([z.object({ a: z.number() }).strict(), z.object({})]),
  ],
  'a subclass of RegExp': [
    WORDS,
    (note) => {
      class Unlike extends RegExp {
        test(text) {
          return !super.test(note(text));
        }
      }
      return z.string().regex(new Unlike('<'));
    },
  ],
});

function zod3Cases(z) {
  const onlyEven = (note, result, input) => (note(input.data) % 2 === 0 ? result : refuse(input));
  const refuse = (input) => z.never()._parse(input);
  return {
    ...anyZod(z),
    'a subclass with its own _parse': [
      NUMBERS,
      (note) => {
        class Even extends z.ZodNumber {
          _parse(input) {
            return onlyEven(note, super._parse(input), input);
          }
        }
        return new Even(z.number()._def);
      },
    ],
    'a class that borrows a typeName': [
      NUMBERS,
      (note) => {
        class ZodEven extends z.ZodType {
          static create = () => new ZodEven({ typeName: 'ZodBoolean' });
          _parse(input) {
            return onlyEven(note, z.OK(input.data), input);
          }
        }
        return ZodEven.create();
      },
    ],
    'a _parse that is replaced on one schema': [
      NUMBERS,
      (note) => Object.assign(z.number(), { _parse: (input) => onlyEven(note, z.OK(input.data), input) }),
    ],
    'a subclass with other arguments and a helper': [
      ['{"a":1}', '{"a":-1}'],
      (note) => {
        class Row extends z.ZodObject {
          constructor(shape) {
            super(z.object(shape)._def);
          }
        }
        return new Row({ a: z.number().refine(positive(note)) });
      },
    ],
  };
}

function refuseOdd(note, holder, name) {
  const own = holder[name];
  holder[name] = (payload, context) => {
    if (note(payload.value) % 2 === 1) payload.issues.push({ code: 'custom', input: payload.value });
    return own(payload, context);
  };
}

const zod4Cases = (z) => ({
  ...anyZod(z),
  'a factory, by a getter': [
    TREES,
    () => {
      const Tree = (value) =>
        z.object({
          value,
          get left() {
            return z.array(Tree(value));
          },
          get right() {
            return z.array(Tree(value));
          },
        });
      return Tree(z.number());
    },
  ],
  'a constructor that wraps parse': [
    NUMBERS,
    (note) => {
      const Even = z.core.$constructor('ZodEven', (schema, definition) => {
        z.ZodNumber.init(schema, definition);
        refuseOdd(note, schema._zod, 'parse');
      });
      return new Even({ type: 'number' });
    },
  ],
  'a run that is replaced': [
    NUMBERS,
    (note) => {
      const schema = z.number().min(0);
      refuseOdd(note, schema._zod, 'run');
      return schema;
    },
  ],
  'a check that is replaced': [
    NUMBERS,
    (note) => {
      const check = z.gte(0);
      refuseOdd(note, check._zod, 'check');
      return z.number().check(check);
    },
  ],
  'a length with a condition of its own': [
    WORDS,
    (note) => {
      const when = ({ value }) => note(value).length !== undefined && value !== 'a';
      return z.string().check(new z.core.$ZodCheckMinLength({ check: 'min_length', minimum: 3, when }));
    },
  ],
  'a partial record in a union': [
    ['{"a":1}', '{"b":1}', '{}'],
    () => z.union([z.partialRecord(z.enum(['a']), z.number()), z.object({})]),
  ],
});

const newestZod = {
  withParser: [NUMBERS, (note) => zod4.withParser(zod4.number(), (value) => [note(value)])],
  'withParser, in Zod Mini': [NUMBERS, (note) => mini.withParser(mini.number(), (value) => [note(value)])],
  'a tuple whose lazy end may be missing': [
    ['[1]', '[1,2]', '[]'],
    (_, z = zod4) =>
      z.union([z.tuple([z.number(), z.lazy(() => z.number().exactOptional())]), z.array(z.coerce.string())]),
  ],
};

function valibotCases(b) {
  const report = (action, dataset, config) => b.check(() => false, action.type)['~run'](dataset, config);
  const action = (type, reference, refuses) => ({
    kind: 'validation',
    type,
    reference,
    async: false,
    expects: null,
    requirement: /</,
    message: undefined,
    '~run'(dataset, config) {
      if (dataset.typed && refuses(this.requirement.test(dataset.value), dataset.value)) report(this, dataset, config);
      return dataset;
    },
  });
  const byKind = (note, input) =>
    note(input)?.kind === 'n' ? b.object({ n: b.number() }) : b.object({ s: b.string() });
  const KINDS = ['{"kind":"n","n":1}', '{"kind":"n","s":"a"}', '{"s":"a"}'];
  const a = { a: b.number() };
  return {
    'a factory': [
      TREES,
      () => {
        const Tree = (value) =>
          b.object({ value, left: b.array(b.lazy(() => Tree(value))), right: b.array(b.lazy(() => Tree(value))) });
        return Tree(b.number());
      },
    ],
    'rewritten keys that collide': [
      COLLIDING,
      (note) => b.record(b.pipe(b.string(), b.toLowerCase()), b.pipe(b.number(), b.check(positive(note)))),
    ],
    'an action that refuses a match': [
      WORDS,
      () => {
        const regex = () => ({
          ...action('regex', regex),
          '~run'(dataset, config) {
            if (dataset.typed && this.requirement.test(dataset.value)) report(this, dataset, config);
            return dataset;
          },
        });
        return b.pipe(b.string(), regex());
      },
    ],
    'an action with a second condition': [
      WORDS,
      (note) =>
        b.pipe(
          b.string(),
          action('regex', b.regex, (matches, value) => !matches || note(value) === '<b>'),
        ),
    ],
    'a brand that checks': [
      WORDS,
      (note) =>
        b.pipe(
          b.string(),
          action('brand', b.brand, (matches) => note(matches)),
        ),
    ],
    'integer with another requirement': [
      NUMBERS,
      (note) => b.pipe(b.number(), { ...b.integer(), requirement: (value) => note(value) > 1 }),
    ],
    'a trim that does more': [
      WORDS,
      (note) =>
        b.pipe(b.string(), { ...b.trim(), '~run': (dataset) => ({ ...dataset, value: `${note(dataset.value)}!` }) }),
    ],
    'a schema from a factory of the same name': [
      WORDS,
      () => {
        const string = () => ({
          ...b.string(),
          reference: string,
          '~run'(dataset, config) {
            if (typeof dataset.value === 'string' && dataset.value !== 'a') dataset.typed = true;
            else return b.never()['~run'](dataset, config);
            return dataset;
          },
        });
        return string();
      },
    ],
    'a lazy getter with a default parameter': [KINDS, (note) => b.lazy((input = {}) => byKind(note, input))],
    'a lazy getter with a rest parameter': [KINDS, (note) => b.lazy((...all) => byKind(note, all[0]))],
    'inherited names in a loose object': [INHERITED, () => b.looseObject(a)],
    'inherited names in an object with a rest': [INHERITED, () => b.objectWithRest(a, b.string())],
    'inherited names in a strict option': [INHERITED, () => b.union([b.strictObject(a), b.object({})])],
    ...(b.toNumber && {
      'a variant with an option that becomes a string': [
        ['{"is":"a"}', '{"is":"b","n":1}', '{"is":"b","n":-1}'],
        (note) =>
          b.variant('is', [
            b.pipe(b.object({ is: b.literal('a') }), b.toString()),
            b.object({ is: b.literal('b'), n: b.pipe(b.number(), b.check(positive(note))) }),
          ]),
      ],
    }),
  };
}

export const USER_CODE = {
  'Zod 4': [zod4, { ...zod4Cases(zod4), ...newestZod }],
  'Zod 4.1': [zod41, zod4Cases(zod41)],
  'Zod 4.0': [earlyZod4, zod4Cases(earlyZod4)],
  'Zod 3': [zod3, zod3Cases(zod3)],
  'Zod 3.23': [earlyZod3, zod3Cases(earlyZod3)],
  Valibot: [valibot, valibotCases(valibot)],
  'Valibot 1.0': [earlyValibot, valibotCases(earlyValibot)],
};
