import { acceleration } from '../acceleration.js';
import type { Annotations, ErrorMap } from '../issues.js';
import { memo } from '../memo.js';
import type { Node } from '../node.js';
import type { Members } from '../values.js';
import { NODE, refuseAsSchema } from './marks.js';
import type { AnySchema, ItemSchema } from './types.js';

export interface SchemaParams {
  errorMap?: ErrorMap | undefined;
  invalid_type_error?: string | undefined;
  required_error?: string | undefined;
  message?: string | undefined;
  description?: string | undefined;
}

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
  let adapted = acceleration.adapt?.(schema);
  if (adapted) return { kind: 'foreign', schema, adapted };
  if (typeof schema['~standard']?.validate !== 'function') return undefined;
  return {
    kind: 'foreign',
    schema,
    // A notation may take the schema in before any stream has brought the adapters.
    get adapted() {
      adapted ??= acceleration.adapt?.(schema);
      return adapted;
    },
  };
});

function foreignNodeOf(value: unknown): Node | undefined {
  // Inputs and options come here too, and are left alone.
  const members = Object(value) as Members;
  return (members._zod ?? members._def ?? members['~standard']) ? nodeOfStandard(value as AnySchema) : undefined;
}

export const describedBy = (value: unknown): Node | undefined =>
  (value as { [NODE]?: Node } | undefined)?.[NODE] ?? foreignNodeOf(value);

export function isSchema(value: unknown): value is AnySchema {
  return describedBy(value) !== undefined;
}

/** The description of one of our schemas, or one that defers to a foreign schema. `role` names it in an error. */
export function nodeOf(schema: ItemSchema, role = 'The argument'): Node {
  return describedBy(schema) ?? refuseAsSchema(schema, role);
}
