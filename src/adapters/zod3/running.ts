import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Check, Sized } from '../../schema/checks/check.js';
import type { StandardResult } from '../../schema/node.js';
import { START_WHOLE } from '../../schema/signals.js';
import { type Collection, type Runnable, refusals } from '../runnable.js';
import { parse, type Result, type Zod3 } from './definition.js';
import { isOwn } from './own.js';
import { waiting, watched } from './promises.js';

/** Before 3.24 it is no Standard Schema. */
export function isZod3(schema: unknown): schema is Zod3 {
  const { _def, _parse } = Object(schema) as Partial<Zod3>;
  return typeof _parse === 'function' && typeof _def?.typeName === 'string';
}

/** What Zod throws for a function that is not watched, since it lies within a class of the user's. */
const MET_PROMISE = /^(Async refinement|Asynchronous transform|Synchronous parse) encountered /;

/** Zod 3 must be told beforehand whether to wait, and a function shows that it is async only by its answer. */
function runner(root: Zod3, callsUser: () => boolean): ReturnType<Runnable<Zod3>['runner']> {
  let needsAsync = false;
  return (schema, input, mayWait) => {
    const issues: StandardSchemaV1.Issue[] = [];
    const conclude = ({ status, value }: Result): Awaited<StandardResult> =>
      status === 'valid' ? { value } : { issues };
    const async = needsAsync && mayWait;
    // In that mode Zod runs its parts in another order, and every option of a union.
    if (async && schema !== root) throw START_WHOLE;
    const copy = async ? waiting(root) : mayWait && schema === root && callsUser() ? watched(root) : schema;
    try {
      const result = parse(copy, input, async, issues);
      return result instanceof Promise ? result.then(conclude) : conclude(result);
    } catch (error) {
      if (!mayWait || async || (error !== START_WHOLE && !MET_PROMISE.test((error as Error)?.message))) throw error;
      needsAsync = true;
      throw START_WHOLE;
    }
  };
}

const REFUSALS = /* @__PURE__ */ refusals('z');

/** The checks of an array's length, unless one is of a kind that cannot be had. */
type LengthsOf = (array: Zod3) => Check<Sized>[] | undefined;

function collection(schema: Zod3, lengthChecksOf: LengthsOf): Collection<Zod3> | string {
  const definition = schema._def;
  if (!isOwn(schema))
    return definition.typeName === 'ZodArray' || definition.typeName === 'ZodRecord'
      ? REFUSALS.changed
      : REFUSALS.other;
  switch (definition.typeName) {
    case 'ZodArray': {
      const checks = lengthChecksOf(schema);
      return checks ? { element: definition.type, checks } : REFUSALS.changed;
    }
    case 'ZodRecord':
      return { key: definition.keyType, value: definition.valueType };
    case 'ZodReadonly':
    case 'ZodBranded':
    case 'ZodLazy':
      return collection(definition.innerType ?? definition.type ?? definition.getter(), lengthChecksOf);
    case 'ZodEffects':
    case 'ZodPipeline':
      return REFUSALS.whole('Item.refine(…)');
    default:
      return REFUSALS.other;
  }
}

const inside: Runnable<Zod3>['inside'] = (schema) => {
  const definition = schema._def;
  if (!isOwn(schema)) return undefined;
  if (definition.typeName === 'ZodObject') return { members: definition.shape() };
  if (definition.typeName === 'ZodLazy') return { inner: definition.getter() };
  return /^Zod(Optional|Nullable|Readonly|Default)$/.test(definition.typeName)
    ? { inner: definition.innerType }
    : undefined;
};

export const runnableZod3 = (lengthChecksOf: LengthsOf): Runnable<Zod3> => ({
  vendor: 'zod',
  runner,
  collection: (schema) => collection(schema, lengthChecksOf),
  inside,
});
