// Tries Valibot's code, which reads its parts and its bounds from `this`. With a message of its own, a specimen asks no
// function of the user for one.
import { REFUSED } from '../../schema/node.js';
import { among, IN_TURN, kindAgrees, type Parts, type Specimen, type Variety } from '../kinds.js';
import { type RuleName, ruleAgrees, type Subject } from '../rules.js';
import { type Attempt, passes, UNCLAIMED, unreadable } from '../trials.js';
import { type Action, type Dataset, tryOn, type Valibot } from './definition.js';

function adopt(meaning: (value: unknown) => unknown): Valibot {
  const run = ({ value, issues }: Dataset): Dataset => {
    const output = meaning(value);
    if (output === REFUSED) return { value, typed: typeof value === 'number', issues: [{}] };
    return issues ? { value, typed: true, issues } : { value: output, typed: true };
  };
  return { kind: 'schema', type: 'nullable', expects: '', '~run': run } as never;
}

/** With the properties of every kind, of which a schema reads its own. */
function propertiesOf({ type, default: fallback }: Valibot, parts: Parts<Valibot>): object {
  const { next, other } = parts;
  const tagged = (option: Valibot, tag: unknown): object => ({
    ...option,
    entries: { t: adopt((value) => (value === tag ? value : REFUSED)) },
  });
  const options: Record<string, unknown[] | undefined> = {
    union: [next, other],
    intersect: [parts.left, parts.right],
    variant: [tagged(parts.first, 'a'), tagged(parts.second, 0)],
  };
  // It is the object that decides on a missing key, by the entry's type and default.
  const entry = (type: string, fallback?: number): object => ({ ...next, type, default: fallback });
  return {
    message: '',
    entries: {
      b: next,
      a: entry('optional'),
      c: entry('optional', 1),
      d: entry('nullish'),
      e: entry('exact_optional'),
    },
    key: type === 'variant' ? 't' : parts.key,
    value: next,
    item: next,
    items: type === 'tuple_with_rest' ? [next] : [next, next],
    rest: next,
    options: options[type] ?? ['a', 0],
    wrapped: next,
    default: fallback === undefined || fallback === null ? fallback : 1,
    getter: () => next,
  };
}

const OTHER_NAMES: Record<string, Specimen<Valibot>['kind'] | undefined> = {
  picklist: among('a', 0),
  enum: among('a', 0),
  variant: 'tagged',
  intersect: 'intersection',
  optional: 'default',
  exact_optional: 'default',
  nullish: 'nullable',
};

export function schemaAgrees(code: object, schema: Valibot): boolean {
  const { type } = schema;
  return passes(code, schema.default === undefined ? type : `${type}=`, () => {
    const words = type.split('_');
    const kind = OTHER_NAMES[type] ?? words.find((word) => word === 'object' || word === 'tuple') ?? type;
    const variety = (words.find((word) => word === 'strict' || word === 'loose' || word === 'rest') ?? '') as Variety;
    const isUnclaimed = (value: unknown): boolean =>
      Array.isArray(value)
        ? kind === 'object' || kind === 'record' || (type === 'tuple' && value.length > 2)
        : value === undefined && type === 'nullish';
    const agreesAs = (kind: Specimen<Valibot>['kind'], literal?: unknown): boolean =>
      kindAgrees({
        kind,
        variety,
        adopt,
        make: (parts) => {
          const specimen = { ...schema, ...propertiesOf(schema, parts), literal };
          return (value) => {
            const result = specimen['~run']({ value }, {}) as Dataset;
            // What has no issue is valid, and yet no union would take it unless it is typed.
            return result.issues ? undefined : result.typed ? result : { value: UNCLAIMED };
          };
        },
        amend: (expected, value) => (isUnclaimed(value) ? UNCLAIMED : expected),
      });
    return type === 'literal' ? ['a', 0].every((value) => agreesAs(among(value), value)) : agreesAs(kind);
  });
}

/** A pipe keeps its items in a closure, which holds the very list that it shows. So ours take their place for a moment. */
export function pipeAgrees(code: object, schema: Valibot): boolean {
  return passes(code, 'pipe', () => {
    const items = schema.pipe as unknown as Action[];
    const [first, last] = IN_TURN.steps.map(adopt);
    const idle = adopt((value) => value);
    const own = items.splice(0);
    try {
      // If the pipe ran another list after all, this would stop it before a function of the user got a value.
      schema['~run'](unreadable() as Dataset, {});
      items.push(first, { ...first, kind: 'metadata' }, { ...idle, kind: 'validation' }, idle);
      items.push({ ...last, kind: 'transformation' });
      return IN_TURN.agrees((value) => tryOn(schema, value));
    } finally {
      items.splice(0, items.length, ...own);
    }
  });
}

export function attemptOfAction(action: Action, requirement = action.requirement): Attempt {
  const specimen = { ...action, requirement, message: '' };
  return (value) => tryOn(specimen, value);
}

export const actionAgrees = (code: object, action: Action, name: RuleName, subject: Subject): boolean =>
  ruleAgrees(code, name, subject, (argument) => attemptOfAction(action, argument));
