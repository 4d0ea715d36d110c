// Zod's objects run their generated code, at twice the speed, only if they are told that nothing will wait. And a transform
// of Zod Mini drops a promise that it was not told of, and takes any other thenable for the value. So a schema that may call
// a function is run as a copy, which tells each part what it can, and looks at that transform's answer.
import { memo } from '../../schema/memo.js';
import { START_AGAIN } from '../../schema/signals.js';
import { handled, isThenable, type Members } from '../../schema/values.js';
import {
  type Context,
  type Definition,
  Fresh,
  type Payload,
  type Run,
  withDefinition,
  withParse,
  withRun,
  type Zod4,
} from './definition.js';
import { hasOwnMaker, isOwnSchema } from './own.js';
import { hasOddKey, isMiniTransform, mappedParts, partsOf, reachOf, surveyOf } from './survey.js';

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

/** The context stays the same object, since Zod keeps on it what it has seen of a recursive schema. */
function withoutWaiting({ _zod }: Zod4, payload: Payload, context: Context): ReturnType<Run> {
  const { async } = context;
  context.async = false;
  try {
    return _zod.run(payload, context);
  } finally {
    context.async = async;
  }
}

/** One of Zod's own schemas, whose code has been replaced. That code runs the parts themselves, and not our copies. */
function watchedReplaced(schema: Zod4): Zod4 {
  const reaches = reachOf(schema);
  return withRun(schema, (payload, context) => {
    if (!context.mustBeTold || reaches(payload.value)) return schema._zod.run(payload, context);
    try {
      return withoutWaiting(schema, payload, context);
    } catch (error) {
      // That is how the generated code fails on a promise, which the new code may have got from anywhere.
      throw error instanceof TypeError ? START_AGAIN : error;
    }
  });
}

/** Runs the fields with functions first. Zod's object then only collects their results, and is known to wait or not. */
function watchedObject(schema: Zod4, { shape }: Pick<Definition, 'shape'>): Zod4 {
  const keys = Object.keys(shape).filter((key) => surveyOf(schema._zod.def.shape[key]).callsUser);
  const fields = keys.map((key) => shape[key]._zod);
  let current: ReturnType<Run>[] = [];
  const collected = Object.fromEntries(keys.map((key, index) => [key, withRun(shape[key], () => current[index])]));
  const collector = withDefinition(schema, { shape: { ...shape, ...collected }, checks: [] });
  return withParse(schema, (payload, context) => {
    const input = payload.value as Members;
    const results: ReturnType<Run>[] = [];
    let waits = false;
    const isObject = typeof input === 'object' && input !== null && !Array.isArray(input);
    for (let index = 0; isObject && index < keys.length; index++) {
      results[index] = handled(fields[index].run(new Fresh(input[keys[index]]), context));
      waits ||= results[index] instanceof Promise;
    }
    current = results;
    return waits ? collector._zod.run(payload, context) : withoutWaiting(collector, payload, context);
  });
}

function copyOf(schema: Zod4): Zod4 {
  const { mustBeTold, recurs } = surveyOf(schema);
  const parts = mappedParts(schema, (part) => (mustBeTold ? noting(watched(part)) : watched(part)));
  const { catchall } = schema._zod.def;
  const collects = parts.shape && !recurs && !(catchall && surveyOf(catchall).mayWait);
  return collects ? watchedObject(schema, parts as Definition) : withDefinition(schema, parts);
}

/** What is to run in the schema's place. */
export const watched: (schema: Zod4) => Zod4 = /* @__PURE__ */ memo((schema: Zod4): Zod4 => {
  const isLeaf = partsOf(schema).length === 0;
  if (isLeaf && !isMiniTransform(schema)) return schema;
  if (!isOwnSchema(schema)) return !isLeaf && hasOwnMaker(schema) ? watchedReplaced(schema) : schema;
  if (isLeaf) return watchedTransform(schema);
  const { mayWait, mustBeTold, recurs, hasObject } = surveyOf(schema);
  if (!mayWait)
    return hasObject ? withRun(schema, (payload, context) => withoutWaiting(schema, payload, context)) : schema;
  // Zod remembers what a recursive schema has seen, and a compiled one is fast already.
  if (hasOddKey(schema) || (!mustBeTold && (recurs || schema._zod.run.__originalRun))) return schema;
  // A container is copied when it first runs, since its parts may lead back to it, or have no end.
  let copy: Zod4['_zod'] | undefined;
  return withRun(schema, (payload, context) => {
    copy ??= copyOf(schema)._zod;
    return copy.run(payload, context);
  });
});
