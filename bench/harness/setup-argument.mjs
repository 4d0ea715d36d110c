import { jsonSchemaOf } from '../validators/json-schema.mjs';

/** What a child needs for `loadReader`. The JSON Schema is made here, so that Ajv's memory does not include Zod. */
export const setupArgument = ({ contender, workload, ...settings }) =>
  JSON.stringify({
    contender: contender.name,
    workload: workload.name,
    jsonSchema: jsonSchemaOf(workload),
    ...settings,
  });
