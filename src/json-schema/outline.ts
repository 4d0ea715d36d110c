// Which arrays of a document can be checked an element at a time, with nothing left unchecked.
import type { Node, Outline } from '../schema/node.js';
import { childAt, once } from '../schema/values.js';
import { isSchemaObject, type JsonSchema, type SchemaObject } from './json.js';
import type { Lowering } from './lower.js';
import { lengthChecks, TYPES } from './lower-types.js';
import { compilePattern } from './patterns.js';
import { admits, inPlace } from './shapes.js';

interface Demands {
  /** The schemas that a value of this type must fit. */
  readonly certain: readonly SchemaObject[];
  /** Those that apply on a condition, or to decide one. */
  readonly conditional: readonly SchemaObject[];
}

function demandsOn(schemas: readonly JsonSchema[], type: string): Demands {
  const certain = new Set(schemas.filter(isSchemaObject));
  const conditional = new Set<SchemaObject>();
  for (const { allOf = [], anyOf = [], oneOf = [], ...others } of certain) {
    const choices = ([anyOf, oneOf] as JsonSchema[][]).map((options) =>
      options.filter((option) => admits(option, type)),
    );
    const sure = [...(allOf as JsonSchema[]), ...choices.filter(({ length }) => length === 1).flat()];
    const unsure = [...inPlace(others), ...choices.filter(({ length }) => length > 1).flat()];
    for (const part of sure.filter(isSchemaObject)) certain.add(part);
    for (const part of unsure.filter(isSchemaObject)) conditional.add(part);
  }
  for (const schema of conditional) for (const part of inPlace(schema)) conditional.add(part);
  return { certain: [...certain], conditional: [...conditional] };
}

const NEED_WHOLE_ARRAY = ['const', 'enum', 'contains', 'prefixItems', 'unevaluatedItems'];
const STREAMED = ['items', 'minItems', 'maxItems', 'uniqueItems'];
const hasAny =
  (keywords: readonly string[]) =>
  (schema: SchemaObject): boolean =>
    keywords.some((keyword) => keyword in schema);

function allAdmit(schemas: readonly JsonSchema[], type: string): boolean {
  const takes = (options: unknown): boolean =>
    !options || (options as JsonSchema[]).some((option) => admits(option, type));
  return demandsOn(schemas, type).certain.every(
    (schema) => admits(schema, type) && takes(schema.anyOf) && takes(schema.oneOf),
  );
}

/** Without a `type` a schema passes any other kind of value, but its author had in mind the kind that it speaks of. */
function impliedType(schemas: readonly JsonSchema[]): string | undefined {
  const { certain } = demandsOn(schemas, 'array');
  if (certain.some(hasAny(['type', 'anyOf', 'oneOf', 'if', 'not', 'enum', 'const']))) return undefined;
  const spokenOf = Object.keys(TYPES).filter((type) => certain.some(hasAny(TYPES[type].keywords)));
  return spokenOf.length === 1 ? spokenOf[0] : undefined;
}

function arrayIn(
  schemas: readonly JsonSchema[],
  nodeFor: (schemas: readonly JsonSchema[]) => Node,
): ReturnType<Outline['array']> {
  const { certain, conditional } = demandsOn(schemas, 'array');
  const isDescribed = certain.some((schema) => 'items' in schema || [schema.type].flat().includes('array'));
  if (!isDescribed || !allAdmit(schemas, 'array')) return undefined;
  if (certain.some(hasAny(NEED_WHOLE_ARRAY)) || conditional.some(hasAny([...NEED_WHOLE_ARRAY, ...STREAMED])))
    return undefined;
  const parts = certain.flatMap(({ items }) => (items === undefined ? [] : [items as JsonSchema]));
  return {
    element: nodeFor(parts),
    checks: certain.flatMap(lengthChecks),
    isUnique: certain.some(({ uniqueItems }) => uniqueItems),
  };
}

/** What `schema` itself asks of the member `key`. */
function schemasFor(schema: SchemaObject, key: string): JsonSchema[] {
  const byPattern = Object.entries(schema.patternProperties ?? {}).filter(([source]) =>
    compilePattern(source).test(key),
  );
  const named = [childAt(schema.properties, key), ...byPattern.map(([, part]) => part)].filter(
    (part) => part !== undefined,
  );
  return (named.length > 0 ? named : [schema.additionalProperties ?? true]) as JsonSchema[];
}

/** Gives nothing if the member is not described, or if something must see all of it. */
function memberIn({ certain, conditional }: Demands, key: string): JsonSchema[] | undefined {
  const names = (schema: SchemaObject): boolean => childAt(schema.properties, key) !== undefined;
  const needsWhole = (schema: SchemaObject): boolean =>
    'const' in schema || 'enum' in schema || (isSchemaObject(schema.unevaluatedProperties) && !names(schema));
  const looks = (schema: SchemaObject): boolean =>
    schemasFor(schema, key).some((part) => isSchemaObject(part) && Object.keys(part).length > 0);
  if (!certain.some(names) || [...certain, ...conditional].some(needsWhole) || conditional.some(looks))
    return undefined;
  const schemas = certain.flatMap((schema) => schemasFor(schema, key));
  return schemas.includes(false) ? undefined : schemas;
}

/** Gives the outline of a value that must fit all of `schemas`. The same schemas get the same outline. */
export function outliner(lowering: Lowering): (schemas: readonly JsonSchema[]) => Outline {
  const serials = new Map<JsonSchema, number>();
  const outlines = new Map<string, Outline>();
  const nodeFor = (schemas: readonly JsonSchema[]): Node => ({
    ...lowering.nodeFor(schemas.length > 1 ? { allOf: schemas } : (schemas[0] ?? true)),
    outline: () => outlineOf(schemas),
  });
  const outlineOf = (given: readonly JsonSchema[]): Outline => {
    const schemas = [...new Set(given)];
    for (const schema of schemas) if (!serials.has(schema)) serials.set(schema, serials.size);
    const name = String(schemas.map((schema) => serials.get(schema)));
    const demands = once(() => demandsOn(schemas, 'object'));
    const outline = outlines.get(name) ?? {
      admits: (type: string) => allAdmit(schemas, type) && (impliedType(schemas) ?? type) === type,
      array: once(() => arrayIn(schemas, nodeFor)),
      member: (key: string) => {
        const parts = memberIn(demands(), key);
        return parts && outlineOf(parts);
      },
    };
    outlines.set(name, outline);
    return outline;
  };
  return outlineOf;
}
