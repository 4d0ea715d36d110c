import type { Check, Sized } from '../../schema/checks/check.js';
import type { StandardResult } from '../../schema/node.js';
import { START_AGAIN } from '../../schema/signals.js';
import { once } from '../../schema/values.js';
import { type Collection, type Runnable, refusals, worded } from '../runnable.js';
import { type Context, Fresh, type Payload, withDefinition, type Zod4 } from './definition.js';
import { checksOf, isCompiled, isOwnSchema } from './own.js';
import { watched } from './promises.js';
import { surveyOf } from './survey.js';

export function isZod4(schema: unknown): schema is Zod4 {
  const internals = (schema as Partial<Zod4> | undefined)?._zod;
  return (
    typeof internals?.run === 'function' && typeof internals.constr === 'function' && internals.traits instanceof Set
  );
}

/** The schema that `z.compile` was given. */
export function uncompiled(schema: Zod4): Zod4 {
  const { def, parent } = schema._zod;
  const isCopy = isCompiled(schema) && parent?._zod.def === def && isOwnSchema(schema) && isOwnSchema(parent);
  return isCopy ? uncompiled(parent) : schema;
}

/** What Zod throws for a function within a schema of the user's own making. A minifier renames the error's class. */
const MET_PROMISE = /^Encountered Promise during synchronous parse/;

/**
 * Zod's own `validate` tries a sync run and starts again when it meets a promise or an exception, which calls the user's
 * functions twice. Told neither `async: true` nor `false`, Zod waits only where it has to.
 */
function runner(root: Zod4, callsUser: () => boolean): ReturnType<Runnable<Zod4>['runner']> {
  // Only through a schema does Zod word its issues. This one takes a finished run for its input.
  const wording = once(() => {
    const schema = withDefinition(root, {});
    schema._zod.run = (payload) => payload.value as Payload;
    return schema['~standard'];
  });
  const conclude = (result: Payload): StandardResult =>
    result.issues.length === 0 ? { value: result.value } : wording().validate(result);
  const mustBeTold = (): boolean => surveyOf(root).mustBeTold;
  let needsAsync = false;
  return (schema, value, mayWait) => {
    const context: Context = !callsUser()
      ? { async: false }
      : !mayWait
        ? {}
        : needsAsync
          ? { async: true }
          : { async: undefined, mustBeTold };
    try {
      const copy = mayWait && schema === root && callsUser() ? watched(root) : schema;
      const result = copy._zod.run(new Fresh(value), context);
      return result instanceof Promise ? result.then(conclude) : conclude(result);
    } catch (error) {
      const metPromise = error === START_AGAIN || MET_PROMISE.test((error as Error)?.message);
      if (!mayWait || context.async || !metPromise) throw error;
      needsAsync = true;
      throw START_AGAIN;
    }
  };
}

/** The keys that a record must all have, if its key is a closed set. */
export function requiredKeysOf({ _zod: { def } }: Zod4): unknown[] | undefined {
  return def.keyType._zod.values && !def.partial ? [...def.keyType._zod.values] : undefined;
}

/** Zod tries a key that looks like a number as a number too, and in a loose record keeps the keys that fail. */
export function hasTextKeys({ _zod: { def } }: Zod4): boolean {
  const { values, def: key } = def.keyType._zod;
  if (def.mode === 'loose' || key.coerce) return false;
  return values ? [...values].every((value) => typeof value === 'string') : /string|enum|template/.test(key.type);
}

const REFUSALS = /* @__PURE__ */ refusals('z');

/** One for each of an array's checks, if they are all of its length. */
type LengthsOf = (array: Zod4) => Check<Sized>[] | undefined;

function collection(schema: Zod4, lengthChecksOf: LengthsOf): Collection<Zod4> | string {
  const { def } = schema._zod;
  if (!/^(array|record|pipe|readonly|lazy)$/.test(def.type)) return REFUSALS.other;
  if (!isOwnSchema(schema)) return REFUSALS.changed;
  const lengths = def.type === 'array' ? lengthChecksOf(schema) : undefined;
  if (lengths) {
    const messages = checksOf(schema).map(({ _zod }) => _zod.def.error);
    return { element: def.element, checks: lengths.map((check, index) => worded(check, messages[index])) };
  }
  if (def.type === 'pipe' || checksOf(schema).length > 0) return REFUSALS.whole('Item.refine(…)');
  if (def.type !== 'record')
    return collection(def.type === 'lazy' ? schema._zod.innerType : def.innerType, lengthChecksOf);
  if (requiredKeysOf(schema)) {
    return 'v.stream cannot check that a record has every key of an enum. Let them be absent: v.stream(z.partialRecord(Key, Item), input)';
  }
  return hasTextKeys(schema) ||
    (def.mode !== 'loose' && /pipe|number/.test(def.keyType._zod.def.type) && takesText(def.keyType))
    ? { key: def.keyType, value: def.valueType }
    : 'v.stream gives the keys of a record as strings, and checks every one: v.stream(z.record(z.string(), Item), input)';
}

function takesText({ _zod: { def } }: Zod4): boolean {
  return def.type === 'pipe' ? takesText(def.in) : def.type === 'string' || def.coerce === true;
}

const inside: Runnable<Zod4>['inside'] = (schema) => {
  const { def, innerType } = schema._zod;
  if (checksOf(schema).length > 0 || !isOwnSchema(schema)) return undefined;
  if (def.type === 'object') return { members: def.shape };
  if (def.type === 'lazy') return { inner: innerType };
  return /^(optional|nullable|readonly|default)$/.test(def.type) ? { inner: def.innerType } : undefined;
};

export const runnableZod4 = (lengthChecksOf: LengthsOf): Runnable<Zod4> => ({
  vendor: 'zod',
  runner,
  collection: (schema) => collection(schema, lengthChecksOf),
  inside,
});
