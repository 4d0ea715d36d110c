import type { StandardSchemaV1 } from '@standard-schema/spec';
import { ValError } from '../error.js';
import { Deferred, Rejection } from '../interpret/interpreter.js';
import type { SafeParseResult } from './types.js';

export function toSafeResult<In, Out>(outcome: unknown): SafeParseResult<In, Out> {
  if (!(outcome instanceof Rejection)) return { success: true, data: outcome as Out };
  // The messages are those of the error map that is set now; only the error, with its costly stack, waits for a reader.
  const issues = outcome.issues();
  let error: ValError<In> | undefined;
  return {
    success: false,
    get error() {
      error ??= new ValError(issues);
      return error;
    },
  };
}

export function toValue<Out>(outcome: unknown): Out {
  if (outcome instanceof Rejection) throw new ValError(outcome.issues());
  return outcome as Out;
}

export function toStandardResult<Out>(outcome: unknown): StandardSchemaV1.Result<Out> {
  return outcome instanceof Rejection ? { issues: outcome.issues() } : { value: outcome as Out };
}

/** Converts at once, or as soon as an async validation has ended. */
export function whenKnown<T>(outcome: unknown, convert: (outcome: unknown) => T): T | Promise<T> {
  return outcome instanceof Deferred ? outcome.promise.then((box) => convert(box.outcome)) : convert(outcome);
}
