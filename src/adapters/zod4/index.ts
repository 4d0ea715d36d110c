import { START_AGAIN } from '../../schema/acceleration.js';
import type { Verdict } from '../../schema/node.js';
import { once } from '../../schema/values.js';
import { type Collection, type Library, refusals, worded } from '../library.js';
import { checksOf } from './checks.js';
import { type Context, Fresh, type Payload, withDefinition, withRun, type Zod4 } from './definition.js';
import { hasTextKeys, requiredKeysOf } from './objects.js';
import { isCompiled, isOwnSchema } from './own.js';
import { noted, noting, watched } from './promises.js';
import { lengthChecksOf, read } from './read.js';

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

function standIn(schema: Zod4, rest: (() => Zod4) | undefined): Zod4 {
  let made: Zod4['_zod'] | undefined;
  return withRun(schema, (payload, context) => {
    if (payload.value === undefined) return noted(watched(schema)._zod.run(payload, context), context);
    if (!rest) return payload;
    made ??= rest()._zod;
    return noted(made.run(payload, context), context);
  });
}

/**
 * Zod's own `validate` tries a sync run and starts again when it meets a promise or an exception, which calls the user's
 * functions twice. Told neither `async: true` nor `false`, Zod waits only where it has to.
 */
function runner(root: Zod4, callsUser: () => boolean): ReturnType<Library<Zod4>['runner']> {
  // Only through a schema does Zod word its issues. This one takes a finished run for its input.
  const wording = once(() => {
    const schema = withDefinition(root, {});
    schema._zod.run = (payload) => payload.value as Payload;
    return schema['~standard'];
  });
  const conclude = (result: Payload): Verdict =>
    result.issues.length === 0 ? { value: result.value } : wording().validate(result);
  const mustBeTold = (): boolean => watched(root) !== root;
  let needsAsync = false;
  return (schema, value, mayWait) => {
    const context: Context = !callsUser()
      ? { async: false }
      : !mayWait
        ? {}
        : needsAsync
          ? { async: true }
          : { mustBeTold };
    try {
      const copy = mayWait && schema === root && callsUser() ? watched(root) : schema;
      const result = copy._zod.run(new Fresh(value), context);
      return result instanceof Promise ? result.then(conclude) : conclude(result);
    } catch (error) {
      // Zod throws that for a transform which is not watched, since it lies within a schema of the user's own making.
      const metPromise = error === START_AGAIN || (error as Error)?.constructor?.name === '$ZodAsyncError';
      if (!mayWait || context.async || !metPromise) throw error;
      needsAsync = true;
      throw START_AGAIN;
    }
  };
}

const REFUSALS = refusals('z');

function collection(schema: Zod4): Collection<Zod4> | string {
  const { def } = schema._zod;
  if (!/^(array|record|pipe|readonly|lazy)$/.test(def.type)) return REFUSALS.other;
  if (!isOwnSchema(schema)) return REFUSALS.changed;
  const lengths = def.type === 'array' ? lengthChecksOf(schema) : undefined;
  if (lengths) {
    const messages = checksOf(schema).map(({ _zod }) => _zod.def.error);
    return { element: def.element, checks: lengths.map((check, index) => worded(check, messages[index])) };
  }
  if (def.type === 'pipe' || checksOf(schema).length > 0) return REFUSALS.whole('Item.refine(…)');
  if (def.type !== 'record') return collection(def.type === 'lazy' ? schema._zod.innerType : def.innerType);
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

const inside: Library<Zod4>['inside'] = (schema) => {
  const { def, innerType } = schema._zod;
  if (checksOf(schema).length > 0 || !isOwnSchema(schema)) return undefined;
  if (def.type === 'object') return { members: def.shape };
  if (def.type === 'lazy') return { inner: innerType };
  return /^(optional|nullable|readonly|default)$/.test(def.type) ? { inner: def.innerType } : undefined;
};

export const zod4: Library<Zod4> = {
  vendor: 'zod',
  read,
  standIn,
  watched: (schema) => noting(watched(schema)),
  runner,
  collection,
  inside,
};
