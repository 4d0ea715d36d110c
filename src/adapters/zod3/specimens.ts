// Tries Zod 3's code. Each class has one `_parse`, which also holds all of its rules.
import { REFUSED } from '../../schema/node.js';
import { among, kindAgrees, type Parts, type Specimen, type Variety } from '../kinds.js';
import { type RuleName, ruleAgrees, type Subject } from '../rules.js';
import { type Attempt, agrees, passes, UNCLAIMED } from '../trials.js';
import { type Definition, type Input, type Result, tryOn, type Zod3 } from './definition.js';
import { holderOf } from './own.js';

function adopt(meaning: (value: unknown) => unknown): Zod3 {
  const _parse = ({ data }: Input): Result => {
    const value = meaning(data);
    if (value !== REFUSED) return { status: 'valid', value };
    return { status: typeof data === 'number' ? 'dirty' : 'aborted', value: data };
  };
  return { _def: {}, _parse, _parseSync: _parse } as never;
}

const same = (value: unknown): unknown => value;

/** By Zod's own class, since a subclass may take other arguments, and an enum remembers its members. */
const specimenOf = (schema: Zod3, definition: object): Zod3 =>
  new (holderOf(schema).constructor as new (definition: object) => Zod3)({ checks: [], ...definition });

/** Zod hands an issue without a message to the user's error map. It looks here first, and is stopped. */
const SILENT = /* @__PURE__ */ Object.defineProperty({ async: false, issues: [] }, 'contextualErrorMap', {
  get() {
    throw REFUSED;
  },
});

const silently =
  (specimen: Zod3): Attempt =>
  (data) => {
    try {
      const { status, value } = specimen._parse({ data, path: [], parent: { common: SILENT } }) as Result;
      return status === 'valid' ? { value } : undefined;
    } catch (error) {
      if (error !== REFUSED) throw error;
      return undefined;
    }
  };

function varietyOf({ coerce, catchall, unknownKeys, rest }: Definition): Variety {
  if (rest || (catchall && catchall._def.typeName !== 'ZodNever')) return 'rest';
  return coerce ? 'coerce' : unknownKeys === 'strict' ? 'strict' : catchall && unknownKeys !== 'strip' ? 'loose' : '';
}

/** With the properties of every kind, of which a class reads its own. */
function definitionOf(definition: Definition, variety: Variety, parts: Parts<Zod3>): object {
  const { typeName, coerce, unknownKeys, catchall, effect } = definition;
  const { next, other } = parts;
  return {
    coerce,
    values: typeName === 'ZodEnum' ? ['a'] : { A: 'a', true: 0 },
    shape: () => ({ b: next, a: parts.optional, c: parts.defaulted }),
    unknownKeys,
    catchall: variety === 'rest' ? next : catchall,
    keyType: parts.key,
    valueType: next,
    ...NO_LENGTHS,
    type: next,
    items: variety ? [next] : [next, next],
    rest: variety && next,
    options: [next, other],
    optionsMap: new Map<unknown, Zod3>().set('a', parts.first).set(0, parts.second),
    discriminator: 't',
    left: parts.left,
    right: parts.right,
    innerType: next,
    getter: () => next,
    catchValue: () => 'caught',
    in: next,
    out: other,
    schema: next,
    effect: { type: effect?.type, transform: same, refinement: same },
  };
}

const NO_LENGTHS = { minLength: null, maxLength: null, exactLength: null };

const OTHER_NAMES: Record<string, Specimen<Zod3>['kind'] | undefined> = {
  ZodEnum: among('a'),
  ZodNativeEnum: among('a', 0),
  ZodDiscriminatedUnion: 'tagged',
  ZodPipeline: 'pipe',
};

export function schemaAgrees(schema: Zod3): boolean {
  const { _def: definition, _parse } = schema;
  const { typeName, effect } = definition;
  const variety = varietyOf(definition);
  return passes(_parse, effect?.type ?? variety, () => {
    const agreesAs = (kind: Specimen<Zod3>['kind'], value?: unknown): boolean =>
      kindAgrees({
        kind,
        variety,
        adopt,
        make: (parts) => silently(specimenOf(schema, { ...definitionOf(definition, variety, parts), value })),
        // Some versions throw what the conversion throws.
        amend: (expected) => (typeName === 'ZodBigInt' && variety && expected === REFUSED ? UNCLAIMED : expected),
      });
    return typeName === 'ZodLiteral'
      ? ['a', 0].every((value) => agreesAs(among(value), value))
      : agreesAs(OTHER_NAMES[typeName] ?? typeName.slice(3).toLowerCase());
  });
}

/** `rule` is a scalar's check, or the name under which an array keeps a bound. With a message, it asks no error map. */
export function attemptOfRule(schema: Zod3, rule: object | string, argument: unknown): Attempt {
  const bound = { value: argument, regex: argument, message: '' };
  const specimen = specimenOf(
    schema,
    typeof rule === 'string'
      ? { ...NO_LENGTHS, type: adopt(same), [rule]: bound }
      : { checks: [{ ...rule, ...bound }] },
  );
  // Not even `NaN` is to fail on its type, for which there is no message.
  return (value) => (Number.isNaN(value) ? undefined : tryOn(specimen, value));
}

export const checkAgrees = (schema: Zod3, rule: object | string, name: RuleName, subject: Subject): boolean =>
  ruleAgrees(schema._parse, name, subject, (argument) => attemptOfRule(schema, rule, argument));

/** Whether a string or a number runs all of its checks, in their order. */
export function runsChecksInTurn(schema: Zod3, subject: 'string' | 'number'): boolean {
  return passes(schema._parse, 'checks', () => {
    const [max, min] = ['max', 'min'].map((kind) => ({ kind, value: 1, inclusive: true }));
    const checks = subject === 'string' ? [max, { kind: 'trim' }, min] : [max, min];
    const meaning = (value: unknown): unknown => (value === 'a' || value === 1 ? value : REFUSED);
    return agrees(
      () => (subject === 'string' ? ['a', ' ', 'a '] : [0, 1, 2]),
      meaning,
      silently(specimenOf(schema, { checks })),
    );
  });
}
