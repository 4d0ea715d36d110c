import { type JSONSchemaOptions, toDocument } from '../export/document.js';
import { refuseUnknownOptions } from '../options.js';
import { nodeOf } from './params.js';
import type { AnySchema } from './types.js';

/** The schema as a JSON Schema document. What cannot be expressed throws a `TypeError` that names the path. */
export function toJSONSchema(schema: AnySchema, options: JSONSchemaOptions = {}): Record<string, unknown> {
  refuseUnknownOptions(options, ['target', 'io'], 'The options are target and io');
  return toDocument(nodeOf(schema), options);
}
