// A transform of Zod Mini drops a promise that it was not told of, and takes any other thenable for the value. So a schema
// that has one is run as a copy, in which that function's answer is looked at.

import { memo } from '../../schema/memo.js';
import { START_AGAIN } from '../../schema/signals.js';
import { handled, isThenable, once } from '../../schema/values.js';
import { sourceOf } from '../functions.js';
import { readAll } from '../graph.js';
import {
  type Context,
  type Definition,
  type Payload,
  type Run,
  withDefinition,
  withRun,
  type Zod4,
} from './definition.js';
import { isOwnCheck, isOwnSchema } from './own.js';

const PARTS = 'element catchall rest keyType valueType innerType in out left right'.split(' ') as 'element'[];

function mappedParts({ _zod: { def, innerType } }: Zod4, map: (part: Zod4) => Zod4): Partial<Definition> {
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

function partsOf(schema: Zod4): Zod4[] {
  const parts: Zod4[] = [];
  mappedParts(schema, (part) => parts[parts.push(part) - 1]);
  return parts;
}

/** That of classic Zod waits by itself. */
const mustBeTold = ({ _zod: { traits } }: Zod4): boolean => traits?.has('$ZodTransform') && !traits.has('ZodTransform');

/** A run starts again at its first promise, before Zod has made others from it that nobody would wait for. */
export function noted(result: ReturnType<Run>, context: Context): ReturnType<Run> {
  if (!(result instanceof Promise && context.mustBeTold?.())) return result;
  handled(result);
  throw START_AGAIN;
}

export const noting = (schema: Zod4): Zod4 =>
  withRun(schema, (payload, context) => noted(schema._zod.run(payload, context), context));

function watchedTransform(schema: Zod4): Zod4 {
  const { def } = schema._zod;
  let current: Context;
  const transform = (value: unknown, payload: Payload): unknown => {
    const context = current;
    const answer = def.transform?.(value, payload);
    if (context.async || !isThenable(answer)) return answer;
    handled(Promise.resolve(answer));
    throw START_AGAIN;
  };
  const copy = withDefinition(schema, { transform });
  return withRun(schema, (payload, context) => {
    current = context;
    return copy._zod.run(payload, context);
  });
}

/** A container is copied when it first runs, since its parts may lead back to it, or have no end. */
const copyOf: (schema: Zod4) => Zod4 = /* @__PURE__ */ memo((schema: Zod4) => {
  if (!isOwnSchema(schema)) return noting(schema);
  if (mustBeTold(schema)) return watchedTransform(schema);
  const copy = once(() => (partsOf(schema).length > 0 ? withDefinition(schema, mappedParts(schema, copyOf)) : schema));
  return withRun(schema, (payload, context) => noted(copy()._zod.run(payload, context), context));
});

/** The schema and its parts. One that lies too deep to be read has no entry of its own. */
function allIn(schema: Zod4): Map<Zod4, object | undefined> {
  const read = (part: Zod4) => {
    const { type, shape, getter } = part._zod.def;
    const signature = type === 'object' ? String(Object.keys(shape)) : getter && sourceOf(getter);
    return { parts: partsOf(part), signature };
  };
  return readAll({ read }, schema);
}

/** The schema itself, unless it has such a transform. */
export const watched = /* @__PURE__ */ memo(
  (schema: Zod4): Zod4 => ([...allIn(schema).keys()].some(mustBeTold) ? copyOf(schema) : schema),
);

/** Whether a promise may turn up. Only a run that is told that none will can use the code that Zod generates. */
export function mayWait(schema: Zod4): boolean {
  return [...allIn(schema)].some(([part, parts]) => {
    const { def } = part._zod;
    const hasFunction = def.transform || /custom|promise|map|set/.test(def.type);
    return (
      !parts ||
      hasFunction ||
      !isOwnSchema(part) ||
      def.checks?.some((check) => !isOwnCheck(check) || /custom|prop/.test(check._zod.def.check))
    );
  });
}
