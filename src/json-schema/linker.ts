import { printable } from '../schema/text.js';
import { childAt } from '../schema/values.js';
import { mapSubschemas } from './dialects.js';
import { isSchemaObject, type JsonSchema, type SchemaObject } from './json.js';
import { normalized } from './normalize.js';
import { type Discriminated, tagOptions, untangle } from './openapi.js';
import { compilePattern } from './patterns.js';
import { type Home, placeOf, RECURSIVE_ANCHOR, type Registry, splitUri } from './registry.js';
import { behindReferences, inPlace } from './shapes.js';

/** The outermost schema for each `$dynamicAnchor` on the way here. */
type Scope = ReadonlyMap<string, JsonSchema>;

const malformed = (home: Home, reason: string): TypeError =>
  new TypeError(`Malformed JSON Schema at ${placeOf(home)}: ${printable(reason)}`);

const referredTo = new WeakSet<SchemaObject>();

export const isReferredTo = (linked: SchemaObject): boolean => referredTo.has(linked);

/** Turns documents into one graph of objects without references: a `$ref` becomes a member of `allOf`, and recursion a cycle. */
export class Linker {
  /** The first place with `nullable: true` in a dialect in which that means nothing. */
  idleNullable: Home | undefined;
  readonly #registry: Registry;
  readonly #assertsFormats: boolean;
  readonly #linked = new Map<Scope, Map<JsonSchema, SchemaObject>>();
  readonly #innerScopes = new Map<Scope, Map<string, Scope>>();
  readonly #homes = new Map<SchemaObject, Home>();
  readonly #discriminated: Discriminated[] = [];
  /** Filling a schema is put off, since a chain of references can be longer than the stack allows. */
  readonly #unfilled: (() => void)[] = [];

  constructor(registry: Registry, assertsFormats: boolean) {
    this.#registry = registry;
    this.#assertsFormats = assertsFormats;
  }

  link(root: JsonSchema): JsonSchema {
    const linked = this.#link(root, new Map());
    for (const fill of this.#unfilled) fill();
    this.#discriminated.forEach(untangle);
    const cleared = new Set<SchemaObject>();
    for (const [schema, home] of this.#homes) this.#refuseLoops(schema, home, new Set(), cleared);
    this.#discriminated.forEach(tagOptions);
    for (const schema of this.#homes.keys()) {
      const behind = behindReferences(schema);
      if (isSchemaObject(behind) && isReferredTo(schema)) referredTo.add(behind);
    }
    return linked;
  }

  #enter(scope: Scope, base: string): Scope {
    const anchors = this.#registry.dynamicAnchorsOf(base);
    if (anchors.size === 0 || [...anchors.keys()].every((name) => scope.has(name))) return scope;
    const known = this.#innerScopes.get(scope) ?? new Map<string, Scope>();
    const inner = known.get(base) ?? new Map([...anchors, ...scope]);
    this.#innerScopes.set(scope, known.set(base, inner));
    return inner;
  }

  #link(schema: JsonSchema, outer: Scope): JsonSchema {
    if (typeof schema === 'boolean') return schema;
    // What is linked in a scope has entered it, and would stay there.
    const same = this.#linked.get(outer)?.get(schema);
    if (same) return same;
    const home = this.#registry.homeOf(schema);
    const scope = this.#enter(outer, home.base);
    const known = this.#linked.get(scope) ?? new Map<JsonSchema, SchemaObject>();
    const earlier = known.get(schema);
    if (earlier) return earlier;
    const linked: SchemaObject = {};
    this.#linked.set(scope, known.set(schema, linked));
    this.#homes.set(linked, home);
    this.#unfilled.push(() => this.#fill(linked, schema, home, scope));
    return linked;
  }

  #fill(linked: SchemaObject, schema: SchemaObject, home: Home, scope: Scope): void {
    const { dialect } = home;
    const keywords = mapSubschemas(schema, dialect, (part, keyword, step) => {
      const isLeaf = keyword === 'properties' && typeof part === 'object' && !this.#registry.homeOf(part);
      return this.#link(isLeaf ? this.#registry.leafLike(part, home, step as string) : part, scope);
    });
    const targets = this.#targets(schema, home, scope).map((target) => this.#link(target, scope));
    for (const target of targets.filter(isSchemaObject)) referredTo.add(target);
    if (schema.nullable === true && !dialect.keywords.has('nullable')) this.idleNullable ??= home;
    if (!(dialect.isEarly && targets.length > 0)) Object.assign(linked, normalized(keywords, dialect));
    if (targets.length > 0) linked.allOf = [...targets, ...((linked.allOf as JsonSchema[]) ?? [])];
    if (keywords.discriminator) this.#noteDiscriminator(linked, schema, home);
    if (!this.#assertsFormats) delete linked.format;
    try {
      if (typeof linked.pattern === 'string') linked.pattern = compilePattern(linked.pattern);
      Object.keys(linked.patternProperties ?? {}).forEach(compilePattern);
    } catch (error) {
      throw malformed(home, (error as Error).message);
    }
  }

  #targets({ $ref, $dynamicRef, $recursiveRef }: SchemaObject, home: Home, scope: Scope): JsonSchema[] {
    const targets = typeof $ref === 'string' ? [this.#registry.resolve($ref, home)] : [];
    const { name } = home.dialect;
    const reference = name === '2020-12' ? $dynamicRef : name === '2019-09' ? $recursiveRef : undefined;
    if (typeof reference !== 'string') return targets;
    const target = this.#registry.resolve(reference, home);
    const anchor = name === '2020-12' ? splitUri(reference, home.base)[1] : RECURSIVE_ANCHOR;
    const isDynamic =
      name === '2020-12' ? childAt(target, '$dynamicAnchor') === anchor : childAt(target, anchor) === true;
    return [...targets, (isDynamic ? scope.get(anchor) : undefined) ?? target];
  }

  #noteDiscriminator(parent: SchemaObject, schema: SchemaObject, home: Home): void {
    const keyword = (['oneOf', 'anyOf'] as const).find((each) => each in parent);
    const key = childAt(schema.discriminator, 'propertyName');
    if (!keyword || typeof key !== 'string') return;
    const mapping = Object.entries(childAt(schema.discriminator, 'mapping') ?? {});
    const uriOf = (reference: unknown): string => splitUri(String(reference), home.base).join('#');
    const options = (schema[keyword] as JsonSchema[]).map((option) => {
      if (!isSchemaObject(option) || typeof option.$ref !== 'string') return { mapped: [], name: undefined };
      const uri = uriOf(option.$ref);
      const name = /([^/#]*?)(\.(json|ya?ml)#)?$/.exec(uri)?.[1];
      return { name, mapped: mapping.filter(([, to]) => to === name || uriOf(to) === uri).map(([value]) => value) };
    });
    this.#discriminated.push({ parent, keyword, key, options });
  }

  #refuseLoops(schema: SchemaObject, near: Home, way: Set<SchemaObject>, cleared: Set<SchemaObject>): void {
    if (cleared.has(schema)) return;
    const home = this.#homes.get(schema) ?? near;
    if (way.has(schema)) throw malformed(home, 'it refers to itself without going into the value');
    way.add(schema);
    for (const next of inPlace(schema)) this.#refuseLoops(next, home, way, cleared);
    cleared.add(schema);
  }
}
