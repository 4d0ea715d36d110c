import { defaultMessage } from '../schema/messages.js';
import { printable } from '../schema/text.js';
import { ignore } from '../schema/values.js';
import { DIALECTS, type Dialect } from './dialects.js';
import { ruleFor, takeOnTrust } from './interpret/rules.js';
import { issuesUnder } from './interpret/validate.js';
import { escapePointer, isJsonSchema, type JsonSchema, type SchemaObject } from './json.js';
import { isLeaf } from './leaves.js';
import { Linker } from './linker.js';
import { DEFAULT_BASE, type Home, metaSchemaAt, placeOf, Registry } from './registry.js';

const metaSchemas = new Map<string, JsonSchema>();

/** Draft 7's, but for the forms of draft 4. That draft's own refuses harmless things, such as an empty `required`. */
function withBooleanBounds({ properties, ...meta }: SchemaObject): SchemaObject {
  const bound = { type: ['number', 'boolean'] };
  return {
    ...meta,
    properties: { ...(properties as SchemaObject), exclusiveMinimum: bound, exclusiveMaximum: bound, examples: {} },
  };
}

function metaSchemaOf(dialect: Dialect): JsonSchema {
  const known = metaSchemas.get(dialect.name);
  if (known) return known;
  const hasBooleanBounds = dialect.name === 'draft-04' || dialect.name === 'openapi-3.0';
  const document = hasBooleanBounds
    ? withBooleanBounds(metaSchemaAt(DIALECTS['draft-07'].uri) as SchemaObject)
    : metaSchemaAt(dialect.uri);
  const registry = new Registry([], ignore);
  const schema = new Linker(registry, false).link(registry.add(document, DEFAULT_BASE, dialect));
  takeOnTrust(schema as SchemaObject, isLeaf);
  metaSchemas.set(dialect.name, schema);
  return schema;
}

function hintFor(keyword: unknown, received: unknown): string {
  if (keyword === 'items' && received === 'array')
    return '. Write a tuple with prefixItems, or name draft-07 in $schema';
  const isOldBound = /^exclusiveM/.test(String(keyword)) && received === 'boolean';
  return isOldBound ? '. For draft-04 or openapi-3.0, name that with the dialect option' : '';
}

/** Throws unless `document` fits its meta-schema. A malformed keyword would be passed over, and accept too much. */
export function vet(document: unknown, home: Home): void {
  if (!isJsonSchema(document)) {
    throw new TypeError(`Malformed JSON Schema at ${placeOf(home)}: it must be a parsed JSON object, true or false`);
  }
  const [issue] = issuesUnder(ruleFor(metaSchemaOf(home.dialect)), document, 1, 0);
  if (!issue) return;
  const path = issue.path ?? [];
  const pointer = home.pointer + path.map((step) => `/${escapePointer(String(step))}`).join('');
  const hint = hintFor(path.at(-1), issue.code === 'invalid_type' && issue.received);
  const detail = issue.code === 'invalid_union' ? issue.unionErrors[0].issues[0] : issue;
  throw new TypeError(
    `Malformed JSON Schema at ${placeOf({ ...home, pointer })}: ${printable(detail.message ?? defaultMessage(detail))}${hint}`,
  );
}
