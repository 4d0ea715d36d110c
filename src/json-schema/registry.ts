import { Meta } from 'typebox/schema';
import { printable } from '../schema/text.js';
import { childAt } from '../schema/values.js';
import { DIALECTS, type Dialect, dialectAt, dialectWith, forEachSubschema } from './dialects.js';
import { escapePointer, isJsonSchema, isSchemaObject, type JsonSchema, type SchemaObject, stepsOf } from './json.js';
import { isLeaf, Leaves } from './leaves.js';
import { componentsOf, openApiDialect } from './openapi.js';

/** 2019-09's one dynamic anchor, under a name that no other can have. */
export const RECURSIVE_ANCHOR = '$recursiveAnchor';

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

export function idOf(document: unknown): string | undefined {
  const id = childAt(document, '$id') ?? childAt(document, 'id');
  return typeof id === 'string' ? id : undefined;
}

/**
 * Where a reference leads if relative `$id`s all start from one root, and not each from its own document's place.
 * The standard does not say so, but Ajv reads them that way, and collections such as GitHub's webhooks rely on it.
 */
export function fromCommonRoot(reference: string, holderId = ''): string {
  return splitUri(reference, splitUri(holderId, DEFAULT_BASE)[0])[0];
}

function decodeBytes(escaped: string): string {
  return new TextDecoder().decode(Uint8Array.from(escaped.split('%').slice(1), (hex) => Number.parseInt(hex, 16)));
}

export function metaSchemaAt(uri: string): unknown {
  return childAt(Meta, uri) ?? childAt(Meta, `${uri}#`);
}

function homeWithin({ base, dialect, document, pointer }: Home, keyword: string, step: string | undefined): Home {
  return {
    base,
    dialect,
    document,
    pointer: `${pointer}/${keyword}${step === undefined ? '' : `/${escapePointer(step)}`}`,
  };
}

const NO_ANCHORS: ReadonlyMap<string, JsonSchema> = new Map();

/** Finds schemas by URI. */
export class Registry {
  /** Whether a schema outside the first document has been asked for. */
  isSelfContained = true;
  readonly #given: Map<string, unknown>;
  readonly #vet: (document: unknown, home: Home) => void;
  readonly #named = new Map<string, JsonSchema>();
  readonly #dynamicAnchors = new Map<string, Map<string, JsonSchema>>();
  readonly #homes = new Map<JsonSchema, Home>();
  readonly #leaves = new Map<string, Leaves>();
  readonly #unvetted = new Set<unknown>();

  /** `vet` throws for a malformed document. It hears only of those that are used. */
  constructor(refs: Iterable<[string, unknown]>, vet: (document: unknown, home: Home) => void) {
    this.#given = new Map([...refs].map(([uri, document]) => [splitUri(uri, DEFAULT_BASE)[0], document]));
    this.#vet = vet;
  }

  add(document: unknown, uri: string, inherited: Dialect): JsonSchema {
    const ofApi = openApiDialect(document);
    const home = { base: uri, dialect: ofApi ?? this.#dialectOf(document, inherited), document: uri, pointer: '' };
    this.#named.set(uri, document as JsonSchema);
    if (ofApi) this.#addApi(document as JsonSchema, home);
    else {
      this.#vet(document, home);
      this.#index(document as JsonSchema, home);
    }
    return document as JsonSchema;
  }

  /** A fault in a schema that nobody asks for must not spoil the others. */
  #addApi(document: JsonSchema, home: Home): void {
    this.#homes.set(document, home);
    for (const [pointer, schema] of componentsOf(document)) {
      if (!isSchemaObject(schema)) continue;
      this.#unvetted.add(schema);
      this.#index(schema, { ...home, pointer });
    }
    // Beside its `$ref` it may have keywords of a schema, such as `$defs`.
    forEachSubschema(document as SchemaObject, home.dialect, (part, keyword, step) => {
      if (this.#homes.has(part)) return;
      this.#vet(part, homeWithin(home, keyword, step));
      this.#index(part, homeWithin(home, keyword, step));
    });
  }

  homeOf(schema: JsonSchema): Home {
    return this.#homes.get(schema) as Home;
  }

  /** A leaf under `properties` has no home until it is asked for. This gives one that has, and means the same. */
  leafLike(leaf: SchemaObject, parent: Home, name: string): SchemaObject {
    let leaves = this.#leaves.get(parent.base);
    if (!leaves) {
      leaves = new Leaves();
      this.#leaves.set(parent.base, leaves);
    }
    const first = leaves.firstLike(leaf);
    if (first !== leaf && this.homeOf(first).dialect === parent.dialect) return first;
    this.#index(leaf, homeWithin(parent, 'properties', name));
    return leaf;
  }

  dynamicAnchorsOf(base: string): ReadonlyMap<string, JsonSchema> {
    return this.#dynamicAnchors.get(base) ?? NO_ANCHORS;
  }

  resolve(reference: string, from: Home): JsonSchema {
    const [uri, fragment] = splitUri(reference, from.base);
    const resource = this.#find(uri, from.dialect) ?? this.#findFromRoot(reference, from);
    if (resource === undefined) throw new MissingDocument(reference, uri, from);
    const isPointer = fragment === '' || fragment.startsWith('/');
    const target = isPointer
      ? this.#follow(resource, fragment)
      : this.#named.get(`${this.homeOf(resource)?.base}#${fragment}`);
    this.#vetOnce(target);
    if (isJsonSchema(target)) return target;
    throw new TypeError(
      `Cannot resolve the $ref "${printable(reference)}" at ${placeOf(from)}: no schema stands there`,
    );
  }

  #find(uri: string, dialect: Dialect): JsonSchema | undefined {
    return this.#named.get(uri) ?? this.#load(uri, dialect);
  }

  #findFromRoot(reference: string, { document, dialect }: Home): JsonSchema | undefined {
    const id = idOf(this.#named.get(document));
    return id === undefined || URL.canParse(id) ? undefined : this.#find(fromCommonRoot(reference, id), dialect);
  }

  #vetOnce(schema: unknown): void {
    if (this.#unvetted.delete(schema)) this.#vet(schema, this.homeOf(schema as JsonSchema));
  }

  #follow(resource: JsonSchema, pointer: string): unknown {
    let target: unknown = resource;
    let home = this.homeOf(resource);
    for (const step of stepsOf(pointer)) {
      target = childAt(target, step);
      this.#vetOnce(target);
      home = this.#homes.get(target as JsonSchema) ?? { ...home, pointer: `${home?.pointer}/${escapePointer(step)}` };
    }
    if (isSchemaObject(target) && !this.#homes.has(target)) {
      // It is a leaf, or stands under a keyword that is not JSON Schema's, such as OpenAPI's `components`.
      this.#vet(target, home);
      this.#index(target, home);
    }
    return target;
  }

  #load(uri: string, dialect: Dialect): JsonSchema | undefined {
    this.isSelfContained = false;
    const document = this.#given.get(uri) ?? metaSchemaAt(uri);
    if (document !== undefined) return this.add(document, uri, dialect);
    // A document may also be known by its own `$id`.
    for (const [name, other] of this.#given) {
      const id = idOf(other);
      if (id !== undefined && splitUri(id, name)[0] === uri) return this.add(other, name, dialect);
    }
    return undefined;
  }

  #dialectOf(schema: unknown, inherited: Dialect): Dialect {
    const uri = childAt(schema, '$schema');
    if (typeof uri !== 'string') return inherited;
    const vocabularies = childAt(this.#given.get(splitUri(uri, DEFAULT_BASE)[0]), '$vocabulary');
    const dialect = (isSchemaObject(vocabularies) && dialectWith(Object.keys(vocabularies))) || dialectAt(uri);
    if (dialect) return dialect;
    throw new TypeError(
      `The $schema "${printable(uri)}" is not supported. Use one of draft-04 to 2020-12, such as "${DIALECTS['2020-12'].uri}"`,
    );
  }

  #index(schema: JsonSchema, outer: Home): void {
    if (typeof schema === 'boolean' || this.#homes.has(schema)) return;
    let home = outer;
    const { [outer.dialect.idKeyword]: $id, $ref, $anchor } = schema;
    if (typeof $id === 'string' && !(outer.dialect.isEarly && $ref !== undefined)) {
      const [base, fragment] = splitUri($id, outer.base);
      home = { ...outer, base, dialect: this.#dialectOf(schema, outer.dialect) };
      const name = fragment ? `${base}#${fragment}` : base;
      if (!this.#named.has(name)) this.#named.set(name, schema);
    }
    this.#homes.set(schema, home);
    const { name, isEarly } = home.dialect;
    const isRecursive = name === '2019-09' && schema[RECURSIVE_ANCHOR] === true;
    const dynamicAnchor = name === '2020-12' ? schema.$dynamicAnchor : isRecursive && RECURSIVE_ANCHOR;
    for (const anchor of isEarly ? [] : [$anchor, dynamicAnchor]) {
      if (typeof anchor === 'string') this.#named.set(`${home.base}#${anchor}`, schema);
    }
    const anchors = this.dynamicAnchorsOf(home.base);
    if (typeof dynamicAnchor === 'string' && !anchors.has(dynamicAnchor)) {
      this.#dynamicAnchors.set(home.base, new Map(anchors).set(dynamicAnchor, schema));
    }
    forEachSubschema(schema, home.dialect, (subschema, keyword, step) => {
      if (keyword !== 'properties' || !isLeaf(subschema)) this.#index(subschema, homeWithin(home, keyword, step));
    });
  }
}
