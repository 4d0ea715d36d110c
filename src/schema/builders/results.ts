import type { StandardSchemaV1 } from '@standard-schema/spec';
import { ValError } from '../error.js';
import { interpret, Rejection, whenKnown } from '../interpret/interpret.js';
import { parserOf } from '../interpret/interpreter.js';
import type { Node, Validate } from '../node.js';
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

/** Interprets `node`, and never generates code for it. */
export function validatorOf(node: Node): Validate {
  const parser = parserOf(node);
  return (input, settings) => whenKnown(interpret(parser, input, settings), toStandardResult);
}
