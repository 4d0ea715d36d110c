import type { Primitive } from '../schema/issues.js';
import type { Node } from '../schema/node.js';
import type { JsonSchema, SchemaObject } from './dialects.js';
import type { Engine } from './engine.js';
import { TYPES } from './lower-types.js';
import { behindReferences, findTag, isScalar, membersOf, requires, typesOf } from './shapes.js';

const ANYTHING: Node = { kind: 'unknown', defined: true };
const NOTHING: Node = { kind: 'type', name: 'never' };
const ALL_TYPES = Object.keys(TYPES);
const TYPED_KEYWORDS = Object.values(TYPES).flatMap(({ keywords }) => keywords);
const LOWERED_KEYWORDS = ['type', 'allOf', 'anyOf', ...TYPED_KEYWORDS];

function anyOf(options: readonly Node[]): Node {
  const others = options.filter((option) => option.kind !== 'type' || option.name !== 'null');
  if (others.length > 0 && others.length < options.length) return { kind: 'nullable', inner: anyOf(others) };
  return options.length > 1 ? { kind: 'union', options } : (options[0] ?? NOTHING);
}

function oneOfMembers(members: Primitive[]): Node {
  const values = members.filter((member) => typeof member === 'string' || typeof member === 'number');
  const words = members.filter((member) => member === null || typeof member === 'boolean');
  const listed: Node[] = values.length > 0 ? [{ kind: 'enum', values, native: true }] : [];
  return anyOf([...listed, ...words.map((value): Node => ({ kind: 'literal', value }))]);
}

/** `number` stands with `integer`, so that sets of types can be intersected. */
function narrowed(types: readonly string[], named: readonly string[] | undefined): readonly string[] {
  return named
    ? types.filter((type) => named.includes(type) || (type === 'integer' && named.includes('number')))
    : types;
}

/** Whether no value of these types can fit two options, in which case `oneOf` means `anyOf`. */
function areExclusive(parent: SchemaObject, options: readonly JsonSchema[], types: readonly string[]): boolean {
  return types.every((type) => {
    const rivals = options.filter((option) => narrowed([type], typesOf(option)).length > 0);
    if (rivals.length < 2) return true;
    const tag = type === 'object' ? findTag(rivals) : undefined;
    return tag !== undefined && (requires(parent, tag.key) || rivals.every((option) => requires(option, tag.key)));
  });
}

/** The keywords that have no description, as a schema of their own. */
function exoticPart(schema: SchemaObject, alsoLowered: string | false): SchemaObject | undefined {
  const entries = Object.entries(schema).filter(
    ([keyword]) => !LOWERED_KEYWORDS.includes(keyword) && keyword !== alsoLowered,
  );
  if (entries.length === 0) return undefined;
  if (!('patternProperties' in schema && 'additionalProperties' in schema)) return Object.fromEntries(entries);
  const properties = Object.fromEntries(Object.keys(schema.properties ?? {}).map((key) => [key, true]));
  return { ...Object.fromEntries(entries), properties, additionalProperties: schema.additionalProperties };
}

/**
 * Describes what a linked schema accepts, for generated code. A description may refuse too much, which only
 * sends the value to TypeBox, but must never accept too much.
 */
export class Lowering {
  readonly #engine: Engine;
  /** By the types that the value may still have. An entry without a node is under way. */
  readonly #made = new Map<string, Map<JsonSchema, { node?: Node }>>();

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** The schema as users get it: TypeBox decides and explains, unless the description already accepts. */
  judged(schema: JsonSchema): Node<'judged'> {
    const shortcut = this.#lower(schema, ALL_TYPES);
    return { ...this.#byEngine(schema), shortcut: shortcut.kind === 'judged' ? shortcut.shortcut : shortcut };
  }

  #byEngine(schema: JsonSchema): Node<'judged'> {
    const engine = this.#engine;
    return {
      kind: 'judged',
      passes: (value) => engine.passes(schema, value),
      issues: (value) => engine.issues(schema, value),
    };
  }

  #lower(given: JsonSchema, types: readonly string[]): Node {
    const schema = behindReferences(given);
    if (schema === false) return NOTHING;
    if (schema === true) return types === ALL_TYPES ? ANYTHING : this.#describe({}, types);
    const made = this.#made.get(types.join()) ?? new Map<JsonSchema, { node?: Node }>();
    const known = made.get(schema);
    if (known) return known.node ?? { kind: 'lazy', resolve: () => known.node as Node };
    const entry: { node?: Node } = {};
    this.#made.set(types.join(), made.set(schema, entry));
    entry.node = this.#describe(schema, types);
    return entry.node;
  }

  #describe(schema: SchemaObject, allowed: readonly string[]): Node {
    const types = narrowed(allowed, schema.type === undefined ? undefined : ([schema.type].flat() as string[]));
    const members = membersOf(schema);
    if (members?.every(isScalar)) {
      const whole = { type: [...types], allOf: [schema] };
      return oneOfMembers(members.filter((member) => this.#engine.passes(whole, member)));
    }
    // These depend on what every other keyword has looked at.
    if ('unevaluatedProperties' in schema || 'unevaluatedItems' in schema)
      return this.#byEngine({ type: [...types], allOf: [schema] });

    const lowerAll = (options: unknown): Node[] =>
      (options as JsonSchema[]).map((option) => this.#lower(option, types));
    const isTagged = 'oneOf' in schema && areExclusive(schema, schema.oneOf as JsonSchema[], types);
    const parts = lowerAll(schema.allOf ?? []);
    if (schema.anyOf) parts.push(anyOf(lowerAll(schema.anyOf)));
    if (isTagged) parts.push(anyOf(lowerAll(schema.oneOf)));
    if (
      TYPED_KEYWORDS.some((keyword) => keyword in schema) ||
      (parts.length === 0 && types.length < ALL_TYPES.length)
    ) {
      const distinct = types.filter((type) => type !== 'integer' || !types.includes('number'));
      parts.unshift(anyOf(distinct.map((type) => TYPES[type].lower(schema, (part) => this.#lower(part, ALL_TYPES)))));
    }
    const exotic = exoticPart(schema, isTagged && 'oneOf');
    if (exotic) parts.push(this.#byEngine(exotic));
    // The first part reads the bytes, and the others check the value that it built.
    return parts.length === 0 ? ANYTHING : parts.reduce((from, to) => ({ kind: 'pipe', from, to }));
  }
}
