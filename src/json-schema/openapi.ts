// What OpenAPI adds: documents that hold schemas but are none, and `discriminator`.
import type { Primitive } from '../schema/issues.js';
import { printable } from '../schema/text.js';
import { childAt } from '../schema/values.js';
import { DIALECTS, type Dialect, dialectAt, OPENAPI_3_1 } from './dialects.js';
import { escapePointer, type JsonSchema, type SchemaObject } from './json.js';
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

/** Whether `pointer` leads to a part of an OpenAPI document where no schema stands, such as a response. */
export function missesSchema(document: unknown, pointer: string): boolean {
  return (
    openApiDialect(document) !== undefined &&
    !/^\/(components\/schemas|definitions)\/.|\/schema(\/|$)|\/x-/.test(pointer)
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

/** The values that pick each option. Those that it lists itself count only if they are not common to several, as a base's are. */
function tagsFor({ parent, keyword, key, options }: Discriminated): Primitive[][] {
  const listed = (parent[keyword] as JsonSchema[]).map((option) => tagsOf(option, key) ?? []);
  const uses = new Map<Primitive, number>();
  for (const value of listed.flat()) uses.set(value, (uses.get(value) ?? 0) + 1);
  return options.map(({ mapped, name }, index) => {
    if (mapped.length > 0) return mapped;
    const own = listed[index].filter((value) => uses.get(value) === 1 || value === name);
    return name !== undefined && listed[index].length === 0 ? [name] : own;
  });
}

/** Writes the tag into each option, after which the choice is one like any other. An option without one is for other values. */
export function tagOptions(choice: Discriminated): void {
  const { parent, keyword, key } = choice;
  const tags = tagsFor(choice);
  const taken = tags.flat();
  if (taken.length === 0) return;
  parent[keyword] = (parent[keyword] as JsonSchema[]).map((option, index) =>
    tags[index].length > 0
      ? { required: [key], properties: { [key]: { enum: tags[index] } }, allOf: [option] }
      : { properties: { [key]: { not: { enum: taken } } }, allOf: [option] },
  );
}
