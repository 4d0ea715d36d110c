import { NODE } from '../../schema/builders/marks.js';
import { isSchema, nodeOf } from '../../schema/builders/params.js';
import { ValSchema } from '../../schema/builders/schema.js';
import type { AnySchema, Output, SafeParseResult } from '../../schema/builders/types.js';
import type { Field, Node } from '../../schema/node.js';
import { isMembers } from '../../schema/values.js';
import { type Described, refuseUnknown } from '../shared.js';
import { ErrorCode, errorsOf, ValidationFailure, type ValidationResult } from './errors.js';
import type { Definition, Definitions, InferDefinitions } from './infer.js';
import { parseDefinition } from './parse-definition.js';

export interface InterfaceOptions {
  /** Refuses unknown keys, at every level, in place of stripping them. */
  strict?: boolean | undefined;
  /** Converts `"123"` to 123, `"true"` to true, and numbers and booleans to strings. */
  loose?: boolean | undefined;
  /** What a missing optional field becomes. It is not validated. */
  default?: unknown;
}

export type InferSchemaType<S extends AnySchema> = Output<S>;

function objectOf(fields: readonly Field[], options: InterfaceOptions): Node {
  const apply = (value: unknown): unknown => (value === undefined ? structuredClone(options.default) : value);
  const fill: Node = { kind: 'step', name: 'default', apply, issue: () => ({ code: 'custom' }) };
  const filled = fields.map(
    ([key, from]): Field => [
      key,
      from.kind === 'optional' || from.kind === 'dependent' ? { kind: 'pipe', from, to: fill } : from,
    ],
  );
  return {
    kind: 'object',
    fields: options.default === undefined ? fields : filled,
    extras: options.strict ? 'strict' : 'strip',
  };
}

function lower(definition: Definition, field: string, options: InterfaceOptions): Node {
  if (typeof definition === 'string') return parseDefinition(field, definition, options.loose === true);
  if (isSchema(definition)) return nodeOf(definition);
  if (isMembers(definition)) return objectOf(fieldsOf(definition as Definitions, `${field}.`, options), options);
  if (Array.isArray(definition) && definition.length === 1)
    return { kind: 'array', element: lower(definition[0], `${field}[]`, options), checks: [] };
  throw new TypeError(`Field "${field}" must be a string in the notation, an object, a schema, or one of these in [ ]`);
}

function fieldsOf(definitions: Definitions, prefix: string, options: InterfaceOptions): Field[] {
  return Object.entries(definitions).map(([key, definition]) => [key, lower(definition, prefix + key, options)]);
}

function resultOf<T>(result: SafeParseResult<unknown, T>, input: unknown): ValidationResult<T> {
  return result.success ? result : { success: false, errors: errorsOf(result.error.issues, input) };
}

function dataOf<T>(result: ValidationResult<T>): T {
  if (result.success) return result.data;
  throw new ValidationFailure(result.errors);
}

export const PARTS = Symbol('parts');

export class InterfaceSchema<T> implements Described<unknown, T> {
  readonly [NODE]: Node;
  readonly '~standard': Described<unknown, T>['~standard'];
  readonly [PARTS]: { readonly fields: readonly Field[]; readonly options: InterfaceOptions };
  readonly #schema: ValSchema<unknown, T>;

  constructor(fields: readonly Field[], options: InterfaceOptions) {
    this[PARTS] = { fields, options };
    this[NODE] = objectOf(fields, options);
    this.#schema = new ValSchema(this[NODE]);
    this['~standard'] = this.#schema['~standard'];
  }

  /** Throws an error with the list in `errors`. */
  readonly parse = (data: unknown): T => dataOf(this.safeParse(data));
  readonly safeParse = (data: unknown): ValidationResult<T> => resultOf(this.#schema.safeParse(data), data);
  readonly safeParseUnknown = this.safeParse;
  readonly parseAsync = async (data: unknown): Promise<T> =>
    dataOf(resultOf(await this.#schema.safeParseAsync(data), data));

  /** Never rejects: even what a nested schema's callback throws becomes an error, with the exception as `context`. */
  readonly safeParseAsync = async (data: unknown): Promise<ValidationResult<T>> => {
    try {
      return resultOf(await this.#schema.safeParseAsync(data), data);
    } catch (context) {
      const [error] = errorsOf(
        [{ code: 'custom', path: [], message: context instanceof Error ? context.message : 'Invalid input' }],
        data,
      );
      return { success: false, errors: [{ ...error, code: ErrorCode.EVALIDATION, context }] };
    }
  };
}

/** A schema from definitions such as `{ name: 'string(1,40)', role: 'admin|user' }`. A mistake in one throws here. */
export function Interface<const D extends Definitions>(
  definitions: D,
  options: InterfaceOptions = {},
): InterfaceSchema<InferDefinitions<D>> {
  if (!isMembers(definitions) || isSchema(definitions))
    throw new TypeError("Interface takes an object of definitions, such as { id: 'int' }");
  refuseUnknown(options, ['strict', 'loose', 'default'], 'Interface');
  return new InterfaceSchema(fieldsOf(definitions, '', options), { ...options });
}
