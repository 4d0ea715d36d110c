import { Meta } from 'typebox/schema';
import { printable } from '../schema/text.js';
import { childAt } from '../schema/values.js';
import {
  type Dialect,
  DRAFT_7,
  DRAFT_2020,
  DRAFT_2020_APPLICATORS,
  isJsonSchema,
  isSchemaObject,
  type JsonSchema,
  knownDialect,
  mapSubschemas,
  stepsOf,
} from './dialects.js';

/** What relative references are resolved against when a document has no `$id`. */
export const DEFAULT_BASE = 'jsonweir://schema/';

/** Where a schema stands. */
export interface Home {
  /** The URI of the resource around it. */
  readonly base: string;
  readonly dialect: Dialect;
  /** The URI under which its document was given, and the way from that document's root. */
  readonly document: string;
  readonly pointer: string;
}

export function placeOf({ document, pointer }: Pick<Home, 'document' | 'pointer'>): string {
  return printable(`${document.replace(DEFAULT_BASE, '')}#${pointer}`);
}

/** A reference to a document that was not given. The command catches it, to look for a file. */
export class MissingDocument extends TypeError {
  constructor(
    readonly reference: string,
    readonly uri: string,
    readonly home: Home,
  ) {
    const name = printable(uri.replace(DEFAULT_BASE, ''));
    super(
      `Cannot resolve the $ref "${printable(reference)}" at ${placeOf(home)}. Nothing is fetched: pass "${name}" in refs`,
    );
  }
}

export function splitUri(reference: string, base: string): [resource: string, fragment: string] {
  const hash = reference.includes('#') ? reference.indexOf('#') : reference.length;
  const path = reference.slice(0, hash);
  const resource = path === '' ? base : URL.canParse(path, base) ? new URL(path, base).href : path;
  return [resource, reference.slice(hash + 1).replace(/(%[\da-f]{2})+/gi, decodeBytes)];
}

function decodeBytes(escaped: string): string {
  return new TextDecoder().decode(Uint8Array.from(escaped.split('%').slice(1), (hex) => Number.parseInt(hex, 16)));
}

const META_SCHEMAS = [DRAFT_7, DRAFT_2020].map(({ uri, isDraft7 }): [string, unknown] => [
  uri,
  Reflect.get(Meta, isDraft7 ? `${uri}#` : uri),
]);

/** Finds schemas by URI. */
export class Registry {
  /** Whether a schema outside the first document has been asked for. */
  isSelfContained = true;
  readonly #given: Map<string, unknown>;
  readonly #vet: (document: unknown, home: Home) => void;
  readonly #named = new Map<string, JsonSchema>();
  readonly #dynamicAnchors = new Map<string, Map<string, JsonSchema>>();
  readonly #homes = new Map<JsonSchema, Home>();

  /** `vet` throws for a malformed document. It hears only of those that are used. */
  constructor(refs: Iterable<[string, unknown]>, vet: (document: unknown, home: Home) => void) {
    this.#given = new Map([...refs].map(([uri, document]) => [splitUri(uri, DEFAULT_BASE)[0], document]));
    this.#vet = vet;
  }

  add(document: unknown, uri: string, inherited: Dialect): JsonSchema {
    const home = { base: uri, dialect: this.#dialectOf(document, inherited), document: uri, pointer: '' };
    this.#vet(document, home);
    this.#named.set(uri, document as JsonSchema);
    this.#index(document as JsonSchema, home);
    return document as JsonSchema;
  }

  homeOf(schema: JsonSchema): Home {
    return this.#homes.get(schema) as Home;
  }

  dynamicAnchorsOf(base: string): ReadonlyMap<string, JsonSchema> {
    return this.#dynamicAnchors.get(base) ?? new Map();
  }

  resolve(reference: string, from: Home): JsonSchema {
    const [uri, fragment] = splitUri(reference, from.base);
    const resource = this.#named.get(uri) ?? this.#load(uri, from.dialect);
    if (resource === undefined) throw new MissingDocument(reference, uri, from);
    const isPointer = fragment === '' || fragment.startsWith('/');
    const target = isPointer
      ? this.#follow(resource, fragment)
      : this.#named.get(`${this.homeOf(resource)?.base}#${fragment}`);
    if (isJsonSchema(target)) return target;
    throw new TypeError(
      `Cannot resolve the $ref "${printable(reference)}" at ${placeOf(from)}: no schema stands there`,
    );
  }

  #follow(resource: JsonSchema, pointer: string): unknown {
    let target: unknown = resource;
    let home = this.homeOf(resource);
    for (const step of stepsOf(pointer)) {
      target = childAt(target, step);
      home = this.#homes.get(target as JsonSchema) ?? { ...home, pointer: `${home?.pointer}/${step}` };
    }
    if (isSchemaObject(target) && !this.#homes.has(target)) {
      // It stands under a keyword that is not JSON Schema's, such as OpenAPI's `components`.
      this.#vet(target, home);
      this.#index(target, home);
    }
    return target;
  }

  #load(uri: string, dialect: Dialect): JsonSchema | undefined {
    this.isSelfContained = false;
    const document = this.#given.get(uri) ?? META_SCHEMAS.find(([name]) => name === uri)?.[1];
    if (document !== undefined) return this.add(document, uri, dialect);
    // A document may also be known by its own `$id`.
    for (const [name, other] of this.#given) {
      const id = childAt(other, '$id');
      if (typeof id === 'string' && splitUri(id, name)[0] === uri) return this.add(other, name, dialect);
    }
    return undefined;
  }

  #dialectOf(schema: unknown, inherited: Dialect): Dialect {
    const uri = childAt(schema, '$schema');
    if (typeof uri !== 'string') return inherited;
    const vocabularies = childAt(this.#given.get(splitUri(uri, DEFAULT_BASE)[0]), '$vocabulary');
    const custom =
      isSchemaObject(vocabularies) && Object.keys(vocabularies).filter((name) => name.includes('/2020-12/'));
    if (custom && custom.length > 0)
      return custom.some((name) => name.endsWith('/validation')) ? DRAFT_2020 : DRAFT_2020_APPLICATORS;
    const dialect = knownDialect(uri);
    if (dialect) return dialect;
    throw new TypeError(
      `The $schema "${printable(uri)}" is not supported. Use "${DRAFT_2020.uri}" or "${DRAFT_7.uri}#"`,
    );
  }

  #index(schema: JsonSchema, outer: Home): void {
    if (typeof schema === 'boolean' || this.#homes.has(schema)) return;
    let home = outer;
    const { $id, $ref, $anchor, $dynamicAnchor } = schema;
    if (typeof $id === 'string' && !(outer.dialect.isDraft7 && $ref !== undefined)) {
      const [base, fragment] = splitUri($id, outer.base);
      home = { ...outer, base, dialect: this.#dialectOf(schema, outer.dialect) };
      const name = fragment ? `${base}#${fragment}` : base;
      if (!this.#named.has(name)) this.#named.set(name, schema);
    }
    this.#homes.set(schema, home);
    for (const anchor of home.dialect.isDraft7 ? [] : [$anchor, $dynamicAnchor]) {
      if (typeof anchor === 'string') this.#named.set(`${home.base}#${anchor}`, schema);
    }
    if (typeof $dynamicAnchor === 'string' && !home.dialect.isDraft7) {
      this.#dynamicAnchors.set(home.base, new Map(this.dynamicAnchorsOf(home.base)).set($dynamicAnchor, schema));
    }
    mapSubschemas(schema, home.dialect, (subschema, pointer) => {
      this.#index(subschema, { ...home, pointer: home.pointer + pointer });
      return subschema;
    });
  }
}
