import * as z from 'zod';

/** Ajv tries `oneOf` and `anyOf` branch by branch and builds an error for each miss; these forms spare it that. */
function useAjvShortcuts({ zodSchema, jsonSchema }) {
  const { discriminator, type } = zodSchema._zod.def;
  if (discriminator) Object.assign(jsonSchema, { type: 'object', discriminator: { propertyName: discriminator } });

  const inner = type === 'nullable' ? jsonSchema.anyOf?.[0] : undefined;
  if (typeof inner?.type === 'string' && !('enum' in inner) && !('const' in inner)) {
    delete jsonSchema.anyOf;
    Object.assign(jsonSchema, inner, { type: [inner.type, 'null'] });
  }
}

/** The workload's checks as a JSON Schema. The input side allows unknown members, as the other two schemas do. */
export const jsonSchemaOf = (workload) =>
  z.toJSONSchema(workload.schema(z), { target: 'draft-7', io: 'input', override: useAjvShortcuts });
