import { type Origin, originOf } from '../../schema/interpret/findings.js';
import { Rejection } from '../../schema/interpret/interpret.js';
import type { PathKey, ValIssue } from '../../schema/issues.js';
import { Validator } from '../../schema/validator.js';
import { refuseUnknown, valueAt } from '../shared.js';
import { lower, type Note } from './guard.js';
import type { Eny, Parse } from './types.js';

export interface ValidationError {
  /** A key such as `vality.number.options.min`, `vality.number.base` for the type, or `vality.number.custom`. */
  message: string;
  path: PathKey[];
  /** Those of the guard that refused the value. */
  options: object;
  value: unknown;
}

export type ValidationResult<T> =
  { valid: true; data: T; errors: ValidationError[] } | { valid: false; data: undefined; errors: ValidationError[] };

function optionBrokenBy(issue: ValIssue, guard: string): unknown {
  const suffix = guard === 'string' || guard === 'array' ? 'Length' : '';
  if (issue.code === 'too_small' && guard !== 'tuple') return `min${suffix}`;
  if (issue.code === 'too_big' && guard !== 'tuple') return `max${suffix}`;
  if (issue.code === 'invalid_type' && issue.expected === 'integer') return 'integer';
  return issue.code === 'invalid_string' ? 'match' : issue.code === 'custom' ? issue.params?.option : undefined;
}

function errorOf(issue: ValIssue, input: unknown): ValidationError {
  const { path } = issue;
  const origin = originOf(issue);
  // A nested schema of another notation has words of its own.
  if (typeof (origin?.note as Note | undefined)?.name !== 'string')
    return { message: issue.message, path, options: {}, value: valueAt(input, path) };
  const { name, options } = (origin as Origin).note as Note;
  const option = optionBrokenBy(issue, name);
  const message = `vality.${name}.${option ? `options.${option}` : issue.code === 'custom' ? 'custom' : 'base'}`;
  return { message, path, options, value: origin?.input };
}

const validators = { casting: new WeakMap<object, Validator>(), strict: new WeakMap<object, Validator>() };

function validatorOf(schema: Eny, strict: boolean): Validator {
  const known = validators[strict ? 'strict' : 'casting'];
  const validator = known.get(schema as object) ?? new Validator(lower(schema, strict));
  if (Object(schema) === schema) known.set(schema as object, validator);
  return validator;
}

/** `strict` turns casting off, and `bail` keeps only the first error. */
export function validate<const S extends Eny>(
  schema: S,
  value: unknown,
  options: { strict?: boolean; bail?: boolean } = {},
): ValidationResult<Parse<S>> {
  refuseUnknown(options, ['strict', 'bail'], 'validate');
  const outcome = validatorOf(schema, options.strict === true).run(value, false, undefined);
  if (!(outcome instanceof Rejection)) return { valid: true, data: outcome as Parse<S>, errors: [] };
  const issues = outcome.issues().slice(0, options.bail ? 1 : undefined);
  return { valid: false, data: undefined, errors: issues.map((issue) => errorOf(issue, value)) };
}
