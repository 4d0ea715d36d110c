// What OpenAPI adds: documents that hold schemas but are none, and `discriminator`.
import { printable } from '../schema/text.js';
import { childAt } from '../schema/values.js';
import { DIALECTS, type Dialect, dialectAt, OPENAPI_3_1 } from './dialects.js';
import { escapePointer, isSchemaObject, type JsonSchema, type SchemaObject } from './json.js';
import { conjuncts, tagsOf } from './shapes.js';

const MOST_NAMED = 40;

/** The dialect of the schemas in `document`, if it is an OpenAPI or Swagger document. YAML may give a version as a number. */
export function openApiDialect(document: unknown): Dialect | undefined {
  const version = String(childAt(document, 'openapi') ?? childAt(document, 'swagger'));
  if (!/^\d/.test(version)) return undefined;
  if (/^(2|3\.0|3$)/.test(version)) return DIALECTS['openapi-3.0'];
  const named = dialectAt(String(childAt(document, 'jsonSchemaDialect')));
  return !named || named.name === '2020-12' ? OPENAPI_3_1 : named;
}

/** The named schemas of an OpenAPI document, by pointer. */
export function componentsOf(document: unknown): [pointer: string, schema: unknown][] {
  const isSwagger = childAt(document, 'swagger') !== undefined;
  const schemas = isSwagger ? childAt(document, 'definitions') : childAt(childAt(document, 'components'), 'schemas');
  const prefix = isSwagger ? '/definitions/' : '/components/schemas/';
  return Object.entries(schemas ?? {}).map(([name, schema]) => [prefix + escapePointer(name), schema]);
}

/** Taken for a schema, such a document would pass everything. `advise` words how to name the schema at a pointer. */
export function refuseWholeApi(document: unknown, advise: (pointer: string) => string): void {
  if (!openApiDialect(document) || childAt(document, '$ref') !== undefined) return;
  const pointers = componentsOf(document).map(([pointer]) => printable(pointer, 100));
  const names = pointers.slice(0, MOST_NAMED).map((pointer) => pointer.slice(pointer.lastIndexOf('/') + 1));
  const more = pointers.length > MOST_NAMED ? ` and ${pointers.length - MOST_NAMED} more` : '';
  throw new TypeError(
    pointers.length > 0
      ? `It is an OpenAPI document. Name one of its schemas (${names.join(', ')}${more}), as in ${advise(pointers[0])}`
      : `It is an OpenAPI document without named schemas. Point at one, as in ${advise('/paths/~1rows/get/responses/200/content/application~1json/schema')}`,
  );
}

/** A choice with a `discriminator`, once it is linked. */
export interface Discriminated {
  readonly parent: SchemaObject;
  readonly keyword: 'oneOf' | 'anyOf';
  readonly key: string;
  /** For each option: the values that the mapping gives it, and the name of its schema if it is a reference. */
  readonly options: readonly { mapped: string[]; name: string | undefined }[];
}

/** Options often include their parent for its properties. That is not meant to make the choice again. */
export function untangle({ parent, keyword }: Discriminated): void {
  const { [keyword]: options, ...inherited } = parent;
  for (const part of (options as JsonSchema[]).flatMap((option) => conjuncts(option, parent))) {
    if (part.allOf) part.allOf = (part.allOf as JsonSchema[]).map((each) => (each === parent ? inherited : each));
  }
}

/** Writes the tag into each option, after which the choice is one like any other. */
export function tagOptions({ parent, keyword, key, options }: Discriminated): void {
  const linked = parent[keyword] as JsonSchema[];
  const tags = options.map(({ mapped, name }, index) =>
    mapped.length > 0 ? mapped : (tagsOf(linked[index], key) ?? (name === undefined ? [] : [name])),
  );
  if (tags.some((values) => values.length === 0)) return;
  parent[keyword] = linked.map((option, index) =>
    isSchemaObject(option)
      ? { required: [key], properties: { [key]: { enum: tags[index] } }, allOf: [option] }
      : option,
  );
}
