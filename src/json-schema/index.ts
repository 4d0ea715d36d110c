import { isSchema } from '../schema/builders/params.js';
import { ValSchema } from '../schema/builders/schema.js';
import { refuseUnknownOptions } from '../schema/options.js';
import { isMembers } from '../schema/values.js';
import type { DialectName } from './dialects.js';
import { loadDocument } from './load.js';
import { refuseWholeApi } from './openapi.js';
import { DEFAULT_BASE } from './registry.js';

export interface FromJSONSchemaOptions {
  /** The documents that `$ref`s may name, by URI. Nothing is ever fetched. */
  refs?: Readonly<Record<string, unknown>> | ReadonlyMap<string, unknown> | undefined;
  /** Default true. With false, `format` is only an annotation. */
  formats?: boolean | undefined;
  /** For a document that names none in `$schema`. Default `'2020-12'`. */
  dialect?: DialectName | undefined;
}

/**
 * A JSON Schema of draft-04 to 2020-12, or of OpenAPI, as a jsonweir schema, whose values come out unchanged. A malformed
 * document or an unresolved `$ref` throws here. `T` is your word for what the document describes; it is not checked.
 */
export function fromJSONSchema<T = unknown>(document: unknown, options: FromJSONSchemaOptions = {}): ValSchema<T> {
  const { refs = {}, formats = true, dialect } = options;
  refuseUnknownOptions(options, ['refs', 'formats', 'dialect'], 'The options are refs, formats and dialect');
  // Some libraries give their JSON Schema documents a hidden `~standard` too.
  if (isSchema(document) && (document.constructor !== Object || Object.keys(document).includes('~standard'))) {
    throw new TypeError('fromJSONSchema takes a JSON Schema document. A Standard Schema can be used as it is');
  }
  if (typeof formats !== 'boolean') throw new TypeError('formats must be true or false');
  if (!(refs instanceof Map) && !isMembers(refs)) throw new TypeError('refs must map URIs to documents');
  refuseWholeApi(document, (pointer) => `fromJSONSchema({ ...document, $ref: '#${pointer}' })`);
  const entries = refs instanceof Map ? refs : Object.entries(refs);
  return new ValSchema(loadDocument(document, DEFAULT_BASE, { refs: entries, formats, dialect, vets: true }).node);
}
