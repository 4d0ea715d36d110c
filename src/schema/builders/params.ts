import { acceleration } from '../acceleration.js';
import type { Annotations, ErrorMap } from '../issues.js';
import { memo } from '../memo.js';
import type { Node } from '../node.js';
import { isMembers, type Members, typeName } from '../values.js';
import type { AnySchema, ItemSchema } from './types.js';

export interface SchemaParams {
  errorMap?: ErrorMap | undefined;
  invalid_type_error?: string | undefined;
  required_error?: string | undefined;
  message?: string | undefined;
  description?: string | undefined;
}

/** Registered, so that a schema made with another copy of the package is still compiled. */
export const NODE: unique symbol = Symbol.for('jsonweir.description.1');

export function annotationsOf(params: SchemaParams | undefined): Annotations {
  if (!params) return {};
  const { errorMap, invalid_type_error: wrongType, required_error: missing, message, description } = params;
  if (errorMap && (wrongType || missing)) {
    throw new TypeError('Give either errorMap or invalid_type_error and required_error, not both');
  }
  if (errorMap) return { errorMap, description };
  return {
    description,
    errorMap: ({ code }, { data }) => {
      if (code === 'invalid_enum_value') return message;
      if (data === undefined) return message ?? missing;
      return code === 'invalid_type' ? (message ?? wrongType) : undefined;
    },
  };
}

// One node for each schema, since its readers are kept by the node.
const nodeOfStandard = /* @__PURE__ */ memo((schema: AnySchema): Node | undefined => {
  const adapted = acceleration.adapt?.(schema);
  return adapted || typeof schema['~standard']?.validate === 'function'
    ? { kind: 'foreign', schema, adapted }
    : undefined;
});

function foreignNodeOf(value: unknown): Node | undefined {
  // Inputs and options come here too, and are left alone.
  const members = Object(value) as Members;
  return (members._zod ?? members._def ?? members['~standard']) ? nodeOfStandard(value as AnySchema) : undefined;
}

const describedBy = (value: unknown): Node | undefined =>
  (value as { [NODE]?: Node } | undefined)?.[NODE] ?? foreignNodeOf(value);

export function isSchema(value: unknown): value is AnySchema {
  return describedBy(value) !== undefined;
}

/** TypeBox's types are such documents too. */
export function isJsonSchemaLike(value: unknown): boolean {
  const keywords = ['type', '$schema', '$ref', 'properties', 'anyOf', 'oneOf', 'allOf', 'enum', 'const', '~kind'];
  return isMembers(value) && Object.getPrototypeOf(value) === Object.prototype && keywords.some((key) => key in value);
}

/** The description of one of our schemas, or one that defers to a foreign schema. `role` names it in an error. */
export function nodeOf(schema: ItemSchema, role = 'The argument'): Node {
  const node = describedBy(schema);
  if (node) return node;
  let hint = typeof schema === 'function' ? '; is a call missing, as in v.string()?' : '';
  if (isJsonSchemaLike(schema))
    hint = ". For a JSON Schema or a TypeBox type, pass fromJSONSchema(schema), from 'jsonweir/json-schema'";
  throw new TypeError(`${role} must be a jsonweir schema or a Standard Schema, not ${typeName(schema)}${hint}`);
}
