// Which keys a schema names. It is read from the definitions themselves, and not from their lowering, which ends at the
// first function of the user.
import type { Valibot } from '../../adapters/valibot/definition.js';
import { isValibot } from '../../adapters/valibot/running.js';
import type { Zod3 } from '../../adapters/zod3/definition.js';
import { isZod3 } from '../../adapters/zod3/running.js';
import type { Zod4 } from '../../adapters/zod4/definition.js';
import { isZod4 } from '../../adapters/zod4/running.js';
import { isSchemaObject, type JsonSchema, type SchemaObject } from '../../json-schema/json.js';
import { compilePattern } from '../../json-schema/patterns.js';
import { inPlace } from '../../json-schema/shapes.js';
import { memo } from '../../schema/memo.js';
import { childrenOf, type Node } from '../../schema/node.js';
import { once } from '../../schema/values.js';

/** What one schema says by itself. `S` is a schema of its notation. */
interface Said<S> {
  /** The schemas that may apply to the same value: what it wraps or refers to, and the options of a choice. */
  readonly parts?: readonly S[];
  readonly fields?: readonly (readonly [key: string, schema: S])[] | undefined;
  /** For keys that are data: those that fit a pattern, and all that are left. */
  readonly patterns?: readonly (readonly [pattern: RegExp, schema: S])[];
  readonly others?: S | undefined;
  readonly elements?: readonly S[];
  /** Set if it takes every value, or none. */
  readonly takes?: 'all' | 'none';
  readonly isOpaque?: boolean;
}

/** A schema of any notation. The same schema gives the same function, so that recursion can be seen. */
export type Declaration = () => Said<Declaration>;

const OPAQUE = { isOpaque: true };
const ANY: Declaration = () => ({ takes: 'all' });
const NONE: Declaration = () => ({ takes: 'none' });
const declarer = <S extends object>(read: (schema: S) => Said<Declaration>): ((schema: S) => Declaration) =>
  memo((schema: S) => once(() => read(schema)));

function mapped<S>(said: Said<S>, declare: (schema: S) => Declaration): Said<Declaration> {
  const { parts = [], fields, patterns = [], others, elements = [] } = said;
  const rest = others === undefined ? undefined : declare(others);
  return {
    ...said,
    parts: parts.map((part) => declare(part)),
    fields: fields?.map(([key, field]) => [key, declare(field)]),
    patterns: patterns.map(([pattern, schema]) => [pattern, declare(schema)]),
    // An object that lets other keys through, or refuses them, is no record.
    others: rest && (fields && rest().takes ? undefined : rest),
    elements: elements.map((element) => declare(element)),
  };
}

const present = <S>(...schemas: (S | null | undefined)[]): S[] =>
  schemas.filter((schema) => schema !== undefined && schema !== null);

function readJson(schema: SchemaObject): Said<JsonSchema> {
  const { not: _, ...applying } = schema;
  const { properties, patternProperties = {}, required = [], prefixItems = [], items, contains } = schema;
  const described = Object.entries(properties ?? {}) as [string, JsonSchema][];
  const bare = (required as string[]).filter((key) => !Object.hasOwn(properties ?? {}, key));
  const others = (schema.additionalProperties ?? schema.unevaluatedProperties) as JsonSchema | undefined;
  const patterns = Object.entries(patternProperties as Record<string, JsonSchema>);
  const isRecord = isSchemaObject(others) && Object.keys(others).length > 0;
  const namesKeys = properties !== undefined || bare.length > 0 || others === false || patterns.length > 0;
  return {
    parts: inPlace(applying),
    fields: namesKeys ? [...described, ...bare.map((key) => [key, true] as const)] : undefined,
    patterns: patterns.map(([source, part]) => [compilePattern(source), part]),
    others: isRecord ? others : undefined,
    elements: present(...(prefixItems as unknown[]), items, contains, schema.unevaluatedItems) as JsonSchema[],
  };
}

const ofJsonObject = declarer((schema: SchemaObject) => mapped(readJson(schema), ofJson));
const ofJson = (schema: JsonSchema): Declaration =>
  isSchemaObject(schema) ? ofJsonObject(schema) : schema ? ANY : NONE;

/** The second schema of a pipe sees the input only if the first has left it alone. */
const piped = <S>(from: S, to: S, declare: (schema: S) => Declaration): Said<S> => ({
  parts: [declare(from)().takes === 'all' ? to : from],
});

function readZod4({ _zod: { def, innerType } }: Zod4): Said<Zod4> {
  switch (def.type) {
    case 'any':
    case 'unknown':
      return { takes: 'all' };
    case 'never':
    case 'undefined':
      return { takes: 'none' };
    case 'object':
      return { fields: Object.entries(def.shape), others: def.catchall };
    case 'record':
      return { others: def.valueType };
    case 'array':
    case 'tuple':
      return { elements: present(def.element, ...(def.items ?? []), def.rest) };
    case 'pipe':
      return piped(def.in, def.out, ofForeign);
    case 'lazy':
      return { parts: [innerType ?? def.getter()] };
    case 'custom':
    case 'transform':
      return OPAQUE;
    default:
      return { parts: present(def.innerType, def.left, def.right, ...(def.options ?? [])) };
  }
}

function readZod3({ _def: def }: Zod3): Said<Zod3> {
  switch (def.typeName) {
    case 'ZodAny':
    case 'ZodUnknown':
      return { takes: 'all' };
    case 'ZodNever':
    case 'ZodUndefined':
      return { takes: 'none' };
    case 'ZodObject':
      return { fields: Object.entries(def.shape()), others: def.catchall };
    case 'ZodRecord':
      return { others: def.valueType };
    case 'ZodArray':
    case 'ZodTuple':
      return { elements: present(def.type, ...(def.items ?? []), def.rest) };
    case 'ZodPipeline':
      return piped(def.in, def.out, ofForeign);
    case 'ZodLazy':
      return { parts: [def.getter()] };
    case 'ZodBranded':
      return { parts: [def.type] };
    case 'ZodEffects':
      return def.effect.type === 'preprocess' || ofForeign(def.schema)().takes ? OPAQUE : { parts: [def.schema] };
    default:
      return { parts: present(def.innerType, def.left, def.right, ...(def.options ?? [])) };
  }
}

function readValibot(schema: Valibot): Said<Valibot> {
  const { type, pipe } = schema;
  if (pipe) {
    const [first, ...later] = pipe;
    const next = later.find(({ kind }) => kind === 'schema' || kind === 'transformation');
    if (!next || ofForeign(first)().takes !== 'all') return { parts: [first] };
    return next.kind === 'schema' ? { parts: [next as Valibot] } : OPAQUE;
  }
  if (type === 'any' || type === 'unknown') return { takes: 'all' };
  if (type === 'never' || type === 'undefined') return { takes: 'none' };
  if (type === 'record') return { others: schema.value };
  if (type.includes('object')) return { fields: Object.entries(schema.entries), others: schema.rest };
  if (/array|tuple/.test(type)) return { elements: present(schema.item, ...(schema.items ?? []), schema.rest) };
  // Its function may choose a schema by the input.
  if (type === 'lazy') return schema.getter.length > 0 || schema.async ? OPAQUE : { parts: [schema.getter()] };
  if (type === 'custom') return OPAQUE;
  return { parts: /^(union|variant|intersect)$/.test(type) ? schema.options : present(schema.wrapped) };
}

const ofForeign: (schema: object) => Declaration = declarer((schema: object) => {
  if (isZod4(schema)) return mapped(readZod4(schema), ofForeign);
  if (isZod3(schema)) return mapped(readZod3(schema), ofForeign);
  return isValibot(schema) ? mapped(readValibot(schema), ofForeign) : OPAQUE;
});

function readNode(node: Node): Said<Node> {
  switch (node.kind) {
    case 'unknown':
      return { takes: 'all' };
    case 'type':
      return node.name === 'never' || node.name === 'undefined' ? { takes: 'none' } : {};
    case 'object':
      return { fields: node.fields, others: typeof node.extras === 'string' ? undefined : node.extras };
    case 'record':
      return { others: node.value };
    case 'array':
    case 'tuple':
      return { elements: childrenOf(node) };
    case 'map':
    case 'set':
      return {};
    case 'pipe':
      return piped(node.from, node.to, declarationOf);
    case 'refine':
    case 'transform':
      return declarationOf(node.inner)().takes ? OPAQUE : { parts: [node.inner] };
    case 'preprocess':
    case 'dependent':
    case 'keywords':
    case 'step':
    case 'native':
      return OPAQUE;
    default:
      return { parts: childrenOf(node) };
  }
}

export const declarationOf: (node: Node) => Declaration = declarer((node: Node) => {
  if (node.kind === 'foreign') return ofForeign(node.schema)();
  if (node.kind === 'keywords' && node.linked) return ofJson(node.linked() as JsonSchema)();
  return mapped(readNode(node), declarationOf);
});
