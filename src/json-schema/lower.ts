import type { Primitive } from '../schema/issues.js';
import { memo } from '../schema/memo.js';
import type { Node } from '../schema/node.js';
import { once } from '../schema/values.js';
import { Costs } from './cost.js';
import { ruleFor } from './interpret/rules.js';
import { issuesUnder, passesUnder } from './interpret/validate.js';
import type { JsonSchema, SchemaObject } from './json.js';
import { TYPES } from './lower-types.js';
import { mergeObjects } from './merge.js';
import { behindReferences, conjuncts, findTag, isScalar, membersOf, requires, type Tag, typesOf } from './shapes.js';

const ANYTHING: Node = { kind: 'unknown', defined: true };
const NOTHING: Node = { kind: 'type', name: 'never' };
const ALL_TYPES = Object.keys(TYPES);
const TYPED_KEYWORDS = Object.values(TYPES).flatMap(({ keywords }) => keywords);
const LOWERED_KEYWORDS = ['type', 'allOf', 'anyOf', ...TYPED_KEYWORDS];
const MOST_PASSES = 64;
const DEEPEST_DESCENT = 100;
// Up to so many, the options of a choice share their slots on the tape, which every item has to clear.
const MOST_TAGGED_OPTIONS = 32;

function interpreted(schema: JsonSchema): Node<'keywords'> {
  const rule = ruleFor(schema);
  return {
    kind: 'keywords',
    passes: (value, depth) => passesUnder(rule, value, depth),
    issues: (value, most, depth) => issuesUnder(rule, value, most, depth),
  };
}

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

interface Split {
  /** The options that take objects, if a tag that every such object must have tells them apart. */
  readonly tagged: (Tag & { rivals: readonly JsonSchema[] }) | undefined;
  /** The other types that at most one option takes. */
  readonly settled: readonly string[];
  /** Whether that leaves no value of interest that could fit two options. */
  readonly isExclusive: boolean;
}

function splitChoice(parent: SchemaObject, options: readonly JsonSchema[], types: readonly string[]): Split {
  const rivalsFor = (type: string): JsonSchema[] =>
    options.filter((option) => narrowed([type], typesOf(option)).length > 0);
  const rivals = types.includes('object') ? rivalsFor('object') : [];
  const tag = rivals.length > 1 ? findTag(rivals) : undefined;
  const isTagged = tag && (requires(parent, tag.key) || rivals.every((option) => requires(option, tag.key)));
  const isSettled = (type: string): boolean => rivalsFor(type === 'number' ? 'integer' : type).length < 2;
  const settled = types.filter(isSettled);
  // Tagged options often leave their type unsaid. What is no object then goes to the interpreter.
  return {
    tagged: isTagged ? { ...tag, rivals } : undefined,
    settled,
    isExclusive: isTagged || settled.length === types.length,
  };
}

interface LargeChoice extends Split {
  readonly options: readonly JsonSchema[];
  /** The schema's other keywords. */
  readonly beside: SchemaObject;
}

// These depend on what every other keyword has looked at.
const hasUnevaluated = (schema: SchemaObject): boolean =>
  'unevaluatedProperties' in schema || 'unevaluatedItems' in schema;

const splitLarge = /* @__PURE__ */ memo((schema: SchemaObject): LargeChoice | undefined => {
  const keyword = 'oneOf' in schema ? 'oneOf' : 'anyOf';
  const { [keyword]: options, ...beside } = schema;
  const split = splitChoice(schema, options as JsonSchema[], ALL_TYPES);
  const isLarge = (split.tagged?.rivals.length ?? 0) > MOST_TAGGED_OPTIONS && !hasUnevaluated(schema);
  return isLarge ? { ...split, options: options as JsonSchema[], beside } : undefined;
});

function largeChoiceIn(schema: SchemaObject): LargeChoice | undefined {
  const options = (schema.oneOf ?? schema.anyOf) as JsonSchema[] | undefined;
  return options && options.length > MOST_TAGGED_OPTIONS ? splitLarge(schema) : undefined;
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
 * sends the value to the interpreter, but must never accept too much.
 */
export class Lowering {
  readonly #costs = new Costs((schema) => largeChoiceIn(schema) !== undefined);
  /** By the types that the value may still have. An entry without a node is under way. */
  readonly #made = new Map<string, Map<JsonSchema, { node?: Node }>>();

  /** What lies too far down for the stack is described afterwards. */
  readonly #postponed: (() => void)[] = [];
  #depth = 0;
  /** In a large choice, what has `properties` and no `type` is described as an object or null, which saves a union at each. */
  readonly #presumesObjects: boolean;
  #ofOptions: Lowering | undefined;

  constructor(presumesObjects = false) {
    this.#presumesObjects = presumesObjects;
    if (presumesObjects) this.#ofOptions = this;
  }

  /** The schema as users get it: interpreted, with a description for generated code. */
  nodeFor(schema: JsonSchema): Node<'keywords'> {
    const shortcut = this.#lowerAll(schema, ALL_TYPES);
    return { ...interpreted(schema), shortcut: shortcut.kind === 'keywords' ? undefined : shortcut };
  }

  #lowerAll(schema: JsonSchema, types: readonly string[]): Node {
    const node = this.#lower(schema, types);
    while (this.#postponed.length > 0) this.#postponed.pop()?.();
    return node;
  }

  #lower(given: JsonSchema, types: readonly string[]): Node {
    const schema = behindReferences(given);
    if (schema === false) return NOTHING;
    if (schema === true) return types === ALL_TYPES ? ANYTHING : this.#describe({}, types);
    const made = this.#made.get(types.join()) ?? new Map<JsonSchema, { node?: Node }>();
    const entry = made.get(schema) ?? {};
    if (!made.has(schema)) {
      this.#made.set(types.join(), made.set(schema, entry));
      const describe = (): void => {
        this.#depth++;
        entry.node = this.#describe(schema, types);
        this.#depth--;
      };
      if (this.#depth < DEEPEST_DESCENT) describe();
      else this.#postponed.push(describe);
    }
    return entry.node ?? { kind: 'lazy', resolve: () => entry.node as Node };
  }

  #describe(schema: SchemaObject, allowed: readonly string[]): Node {
    const merged = mergeObjects(schema, this.#costs);
    if (merged) return this.#describe(merged, allowed);
    const presumed = this.#presumesObjects && 'properties' in schema ? ['object', 'null'] : undefined;
    const types = narrowed(allowed, schema.type === undefined ? presumed : ([schema.type].flat() as string[]));
    const whole = (): JsonSchema => (types === ALL_TYPES ? schema : { type: [...types], allOf: [schema] });
    const members = conjuncts(schema).map(membersOf).find(Boolean);
    if (members?.every(isScalar)) {
      const rule = ruleFor(whole());
      return oneOfMembers(members.filter((member) => passesUnder(rule, member, 0)));
    }
    const large = largeChoiceIn(schema);
    if (large && types.includes('object')) return this.#lowerLargeChoice(large, types);
    const splitOf = (options: unknown): Split | undefined =>
      options ? splitChoice(schema, options as JsonSchema[], types) : undefined;
    const [any, one] = [splitOf(schema.anyOf), splitOf(schema.oneOf)];
    const exotic = exoticPart(schema, one?.isExclusive === true && 'oneOf');
    if (this.#needsInterpreter(schema, exotic, any, one)) return interpreted(whole());

    const parts = ((schema.allOf ?? []) as JsonSchema[]).map((part) => this.#lower(part, types));
    if (any) parts.push(this.#lowerChoice(schema.anyOf as JsonSchema[], any, types));
    if (one?.isExclusive) parts.push(this.#lowerChoice(schema.oneOf as JsonSchema[], one, types));
    if (
      TYPED_KEYWORDS.some((keyword) => keyword in schema) ||
      (parts.length === 0 && types.length < ALL_TYPES.length)
    ) {
      const distinct = types.filter((type) => type !== 'integer' || !types.includes('number'));
      parts.unshift(anyOf(distinct.map((type) => TYPES[type].lower(schema, (part) => this.#lower(part, ALL_TYPES)))));
    }
    if (exotic) parts.push(interpreted(exotic));
    // The first part reads the bytes, and the others check the value that it built.
    return parts.length === 0 ? ANYTHING : parts.reduce((from, to) => ({ kind: 'pipe', from, to }));
  }

  #needsInterpreter(
    schema: SchemaObject,
    exotic: SchemaObject | undefined,
    any: Split | undefined,
    one: Split | undefined,
  ): boolean {
    const costs = this.#costs;
    if (hasUnevaluated(schema) || largeChoiceIn(schema)) return true;
    if (costs.passesOf(schema) > MOST_PASSES) return true;
    if ([any, one].some((split) => (split?.tagged?.rivals.length ?? 0) > MOST_TAGGED_OPTIONS)) return true;
    if (!costs.isDeep(schema)) return false;
    const typed = Object.fromEntries(Object.entries(schema).filter(([keyword]) => TYPED_KEYWORDS.includes(keyword)));
    const options = (schema.anyOf ?? []) as JsonSchema[];
    const parts = [
      typed,
      ...((schema.allOf ?? []) as JsonSchema[]),
      ...(any?.isExclusive ? [{ anyOf: options }] : options),
      ...(one?.isExclusive ? [{ oneOf: schema.oneOf }] : []),
      exotic ?? true,
    ];
    // On a cycle, two parts that both go all the way down would do so again at every level.
    return parts.filter((part) => costs.isDeep(part)).length > 1 && costs.isRecursive(schema);
  }

  /** No option for objects is looked at until the tape's readers ask for it. */
  #lowerLargeChoice({ tagged, settled, options, beside }: LargeChoice, types: readonly string[]): Node {
    const { key, rivals, options: indexes } = tagged as NonNullable<Split['tagged']>;
    const whole = (option: JsonSchema): JsonSchema =>
      Object.keys(beside).length > 0 ? { allOf: [beside, option] } : option;
    this.#ofOptions ??= new Lowering(true);
    const lowering = this.#ofOptions;
    const objects = rivals.map(whole);
    const byTag = <T>(made: readonly T[]): Map<Primitive, T> =>
      new Map([...indexes].map(([tag, index]) => [tag, made[index]]));
    const describers = objects.map((option) => once(() => lowering.#lowerAll(option, ['object'])));
    const otherTypes = settled.filter((type) => types.includes(type));
    const others = options.filter((option) => narrowed(otherTypes, typesOf(option)).length > 0);
    return anyOf([
      { kind: 'tagged', key, options: byTag(objects.map(interpreted)), describers: byTag(describers) },
      ...others.map((option) => this.#lower(whole(option), otherTypes)),
    ]);
  }

  #lowerChoice(options: readonly JsonSchema[], { tagged, settled }: Split, types: readonly string[]): Node {
    if (!tagged) return anyOf(options.map((option) => this.#lower(option, types)));
    const byTag = [...tagged.options].map(
      ([tag, index]) => [tag, this.#lower(tagged.rivals[index], ['object'])] as const,
    );
    const others = options.filter((option) => narrowed(settled, typesOf(option)).length > 0);
    return anyOf([
      { kind: 'tagged', key: tagged.key, options: new Map(byTag) },
      ...others.map((option) => this.#lower(option, settled)),
    ]);
  }
}
