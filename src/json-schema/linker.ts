import { printable } from '../schema/text.js';
import { childAt, isInheritedName } from '../schema/values.js';
import { isSchemaObject, type JsonSchema, mapSubschemas, type SchemaObject } from './dialects.js';
import { takeOverMultipleOf } from './multiple-of.js';
import { type Home, placeOf, type Registry, splitUri } from './registry.js';

/** The outermost schema for each `$dynamicAnchor` on the way here. */
type Scope = ReadonlyMap<string, JsonSchema>;

const IN_PLACE = ['allOf', 'anyOf', 'oneOf', 'not', 'if', 'then', 'else'];

/** The schemas that apply to the same value as `schema`. */
function inPlace(schema: SchemaObject): SchemaObject[] {
  const dependent = [schema.dependentSchemas, schema.dependencies].flatMap((members) => Object.values(members ?? {}));
  return [...IN_PLACE.flatMap((keyword) => schema[keyword]), ...dependent].filter(isSchemaObject);
}

function compilePattern(source: string, flags: readonly string[], home: Home): RegExp {
  try {
    return new RegExp(source, flags[0]);
  } catch (error) {
    if (flags.length > 1) return compilePattern(source, flags.slice(1), home);
    throw new TypeError(`Malformed JSON Schema at ${placeOf(home)}: ${printable((error as Error).message)}`);
  }
}

/**
 * Turns documents into one graph of objects without references: a `$ref` becomes a member of `allOf`, and recursion a
 * cycle. TypeBox would otherwise search the document for each reference and each value.
 */
export class Linker {
  /** Whether some keyword names a key, such as `toString`, that every ordinary object seems to have. */
  namesInherited = false;
  readonly #registry: Registry;
  readonly #assertsFormats: boolean;
  readonly #linked = new Map<Scope, Map<JsonSchema, SchemaObject>>();
  readonly #innerScopes = new Map<Scope, Map<string, Scope>>();
  readonly #homes = new Map<SchemaObject, Home>();

  constructor(registry: Registry, assertsFormats: boolean) {
    this.#registry = registry;
    this.#assertsFormats = assertsFormats;
  }

  /** Every schema of the graph. */
  get schemas(): Iterable<SchemaObject> {
    return this.#homes.keys();
  }

  link(root: JsonSchema): JsonSchema {
    const linked = this.#link(root, new Map());
    const cleared = new Set<SchemaObject>();
    for (const schema of this.schemas) this.#refuseLoops(schema, [], cleared);
    return linked;
  }

  #enter(scope: Scope, base: string): Scope {
    const anchors = this.#registry.dynamicAnchorsOf(base);
    if ([...anchors.keys()].every((name) => scope.has(name))) return scope;
    const known = this.#innerScopes.get(scope) ?? new Map<string, Scope>();
    const inner = known.get(base) ?? new Map([...anchors, ...scope]);
    this.#innerScopes.set(scope, known.set(base, inner));
    return inner;
  }

  #link(schema: JsonSchema, outer: Scope): JsonSchema {
    if (typeof schema === 'boolean') return schema;
    const home = this.#registry.homeOf(schema);
    const scope = this.#enter(outer, home.base);
    const known = this.#linked.get(scope) ?? new Map<JsonSchema, SchemaObject>();
    const earlier = known.get(schema);
    if (earlier) return earlier;
    const linked: SchemaObject = {};
    this.#linked.set(scope, known.set(schema, linked));
    this.#homes.set(linked, home);

    const {
      definitions: _,
      $defs: __,
      ...keywords
    } = mapSubschemas(schema, home.dialect, (part) => this.#link(part, scope));
    const targets = this.#targets(schema, home, scope).map((target) => this.#link(target, scope));
    if (!(home.dialect.isDraft7 && targets.length > 0)) Object.assign(linked, keywords);
    if (targets.length > 0) linked.allOf = [...targets, ...((linked.allOf as JsonSchema[]) ?? [])];
    this.#prepare(linked, home);
    return linked;
  }

  #targets({ $ref, $dynamicRef }: SchemaObject, home: Home, scope: Scope): JsonSchema[] {
    const targets = typeof $ref === 'string' ? [this.#registry.resolve($ref, home)] : [];
    if (typeof $dynamicRef !== 'string' || home.dialect.isDraft7) return targets;
    const target = this.#registry.resolve($dynamicRef, home);
    const [, anchor] = splitUri($dynamicRef, home.base);
    return [...targets, childAt(target, '$dynamicAnchor') === anchor ? (scope.get(anchor) ?? target) : target];
  }

  #prepare(linked: SchemaObject, home: Home): void {
    takeOverMultipleOf(linked);
    if (!this.#assertsFormats) delete linked.format;
    // Many published patterns have needless escapes, such as `\-`, which the `u` flag forbids.
    if (typeof linked.pattern === 'string') linked.pattern = compilePattern(linked.pattern, ['u', ''], home);
    for (const pattern of Object.keys(linked.patternProperties ?? {})) compilePattern(pattern, ['u'], home);
    const { properties, dependencies, dependentRequired, dependentSchemas, required } = linked;
    const names = [properties, dependencies, dependentRequired, dependentSchemas].flatMap((members) =>
      Object.entries(members ?? {}),
    );
    this.namesInherited ||= [required, names].flat(3).some((name) => typeof name === 'string' && isInheritedName(name));
  }

  #refuseLoops(schema: SchemaObject, way: SchemaObject[], cleared: Set<SchemaObject>): void {
    if (cleared.has(schema)) return;
    if (way.includes(schema)) {
      const place = placeOf(this.#homes.get(schema) as Home);
      throw new TypeError(`Malformed JSON Schema at ${place}: it refers to itself without going into the value`);
    }
    for (const next of inPlace(schema)) this.#refuseLoops(next, [...way, schema], cleared);
    cleared.add(schema);
  }
}
