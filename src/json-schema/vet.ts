import { defaultMessage } from '../schema/messages.js';
import { printable } from '../schema/text.js';
import { type Dialect, escapePointer, isJsonSchema, type JsonSchema } from './dialects.js';
import { Engine } from './engine.js';
import { Linker } from './linker.js';
import { DEFAULT_BASE, type Home, placeOf, Registry } from './registry.js';

const metaSchemas = new Map<string, { schema: JsonSchema; engine: Engine }>();

function metaSchemaOf(dialect: Dialect): { schema: JsonSchema; engine: Engine } {
  const known = metaSchemas.get(dialect.uri);
  if (known) return known;
  const registry = new Registry([], () => {});
  const linker = new Linker(registry, false);
  const schema = linker.link(registry.add({ $ref: dialect.uri }, DEFAULT_BASE, dialect));
  metaSchemas.set(dialect.uri, { schema, engine: new Engine(linker) });
  return metaSchemaOf(dialect);
}

/** Throws unless `document` fits its meta-schema. TypeBox would pass over a malformed keyword, and accept too much. */
export function vet(document: unknown, home: Home): void {
  if (!isJsonSchema(document)) {
    throw new TypeError(`Malformed JSON Schema at ${placeOf(home)}: it must be a parsed JSON object, true or false`);
  }
  const { schema, engine } = metaSchemaOf(home.dialect);
  if (engine.passes(schema, document)) return;
  const [issue] = engine.issues(schema, document);
  const path = issue.path ?? [];
  const pointer = home.pointer + path.map((step) => `/${escapePointer(String(step))}`).join('');
  const isOldTuple = path.at(-1) === 'items' && issue.code === 'invalid_type' && issue.received === 'array';
  const hint = isOldTuple ? '. Write a tuple with prefixItems, or name draft-07 in $schema' : '';
  const detail = issue.code === 'invalid_union' ? issue.unionErrors[0].issues[0] : issue;
  throw new TypeError(
    `Malformed JSON Schema at ${placeOf({ ...home, pointer })}: ${printable(detail.message ?? defaultMessage(detail))}${hint}`,
  );
}
