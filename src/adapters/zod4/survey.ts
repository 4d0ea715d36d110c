// Where a schema of Zod 4 has functions of the user, as far as running it whole depends on that.
import { memo } from '../../schema/memo.js';
import type { Members } from '../../schema/values.js';
import { sourceOf } from '../functions.js';
import { readAll } from '../graph.js';
import type { Definition, Zod4 } from './definition.js';
import { checksOf, hasOwnMaker, isOwnCheck, isOwnSchema } from './own.js';

const PARTS = 'element catchall rest keyType valueType innerType in out left right'.split(' ') as 'element'[];

export function mappedParts({ _zod: { def, innerType } }: Zod4, map: (part: Zod4) => Zod4): Partial<Definition> {
  const { items, options, shape } = def;
  const parts: Partial<Definition> = {};
  for (const name of PARTS) if (def[name]?._zod) parts[name] = map(def[name]);
  if (def.type === 'tuple') parts.items = items.map(map);
  if (def.type === 'union') parts.options = options.map(map);
  if (def.type === 'object')
    parts.shape = Object.fromEntries(Object.entries(shape).map(([key, field]) => [key, map(field)]));
  if (def.type !== 'lazy') return parts;
  const inner = map(innerType);
  return { getter: () => inner, _cachedInner: inner } as Partial<Definition>;
}

export function partsOf(schema: Zod4): Zod4[] {
  const parts: Zod4[] = [];
  mappedParts(schema, (part) => parts[parts.push(part) - 1]);
  return parts;
}

/** That of classic Zod waits by itself. */
export const isMiniTransform = ({ _zod: { traits } }: Zod4): boolean =>
  traits?.has('$ZodTransform') && !traits.has('ZodTransform');

/** A copy of the object would lose such a field. */
export const hasOddKey = ({ _zod: { def } }: Zod4): boolean =>
  def.type === 'object' && Reflect.ownKeys(def.shape).some((key) => typeof key === 'symbol' || key === '__proto__');

const mayWaitItself = /* @__PURE__ */ memo(
  (schema: Zod4): boolean =>
    !hasOwnMaker(schema) ||
    'transform' in schema._zod.def ||
    hasOddKey(schema) ||
    checksOf(schema).some((check) => check._zod.def.check === 'custom' || !isOwnCheck(check)),
);

/** Zod does not wait for what these functions give. */
const makesValues = ({ _zod: { def } }: Zod4): boolean =>
  /fault$|catch/.test(def.type) || def.checks?.some(({ _zod }) => _zod.def.check === 'overwrite') === true;

const isReplaced = /* @__PURE__ */ memo((schema: Zod4) => !isOwnSchema(schema));

function branchesOf(schema: Zod4): { parts: Zod4[]; signature: string | undefined } {
  const { type, shape, getter } = schema._zod.def;
  return {
    parts: partsOf(schema),
    signature: type === 'object' ? String(Object.keys(shape)) : getter && sourceOf(getter),
  };
}

function hasCycle(graph: ReadonlyMap<Zod4, { parts: Zod4[] } | undefined>, root: Zod4): boolean {
  const isOnWay = new Map<Zod4, boolean>();
  const visit = (schema: Zod4): boolean => {
    if (!isOnWay.has(schema)) {
      isOnWay.set(schema, true);
      isOnWay.set(schema, graph.get(schema)?.parts.some(visit) === true);
    }
    return isOnWay.get(schema) === true;
  };
  return visit(root);
}

/** What holds of the schema or of any part of it. */
export const surveyOf = /* @__PURE__ */ memo((root: Zod4) => {
  const graph = readAll({ read: branchesOf }, root);
  const [schemas, branches] = [[...graph.keys()], [...graph.values()]];
  const isEndless = branches.includes(undefined);
  const showsWait = isEndless || schemas.some(mayWaitItself);
  const mayWait = showsWait || schemas.some(isReplaced);
  return {
    mustBeTold: schemas.some(isMiniTransform),
    /** Whether it may wait for a function that its definition shows. */
    showsWait,
    mayWait,
    callsUser: mayWait || schemas.some(makesValues),
    recurs: isEndless || hasCycle(graph, root),
    hasObject: schemas.some(({ _zod }) => _zod.def.type === 'object'),
  };
});

type Reach = (value: unknown) => boolean;

const always: Reach = () => true;

function reachWithin(schema: Zod4): Reach {
  const { type, shape, catchall, innerType, coerce } = schema._zod.def;
  const shows = (part: Zod4): boolean => surveyOf(part).showsWait;
  if (!shows(schema)) return () => false;
  if (type === 'string' && !coerce && hasOwnMaker(schema) && checksOf(schema).every(({ _zod }) => !_zod.def.when))
    return (value) => typeof value === 'string';
  if (mayWaitItself(schema) || surveyOf(schema).recurs || (catchall && shows(catchall))) return always;
  const parts = partsOf(schema).filter(shows).map(reachOf);
  const inAny: Reach = (value) => parts.some((reaches) => reaches(value));
  if (type === 'union') return inAny;
  if (type === 'array') return (value) => Array.isArray(value) && value.some(inAny);
  if (type === 'optional' && !innerType._zod.optin) return (value) => value !== undefined && inAny(value);
  if (type !== 'object') return always;
  const keys = Object.keys(shape).filter((key) => shows(shape[key]));
  return (value) => Object(value) === value && parts.some((reaches, index) => reaches((value as Members)[keys[index]]));
}

/** Whether a run on a value may come to a function that the definition shows, and that may wait. It errs towards yes. */
export const reachOf: (schema: Zod4) => Reach = /* @__PURE__ */ memo(reachWithin);
