import type { StandardJSONSchemaV1 } from '@standard-schema/spec';
import type { CheckOrRewrite, Keywords } from '../checks/check.js';
import type { PathKey, Primitive } from '../issues.js';
import { childrenOf, type Kind, type Node, type ScalarNode } from '../node.js';
import { mayBeAbsent } from './presence.js';

/** How the export of one kind asks for that of its parts. */
export interface Exporting {
  readonly io: 'input' | 'output';
  readonly isDraft7: boolean;
  /** Set inside an intersection, whose output also has the keys of its other side. */
  readonly open: boolean;
  part(node: Node, key?: PathKey): Keywords;
  opened(node: Node): Keywords;
  reference(node: Node): Keywords;
  /** Takes in a whole document. */
  embed(document: Keywords): Keywords;
  refuse(what: string): never;
}

/** Adds keywords, through `allOf` where one is already there. */
function withKeywords(schema: Keywords, added: Keywords): Keywords {
  const { type, ...others } = added;
  const base = type === undefined ? schema : { ...schema, type };
  if (!Object.keys(others).some((keyword) => keyword in base)) return { ...base, ...others };
  return { ...base, allOf: [...((base.allOf as Keywords[]) ?? []), { type: base.type, ...others }] };
}

/** The input is described by the checks before the first rewrite, the output by those after the last. */
function withChecks<T>(schema: Keywords, steps: readonly CheckOrRewrite<T>[], exporting: Exporting): Keywords {
  const isRewrite = (step: CheckOrRewrite<T>): boolean => 'rewrite' in step;
  const first = steps.findIndex(isRewrite);
  const visible =
    first < 0
      ? steps
      : exporting.io === 'input'
        ? steps.slice(0, first)
        : steps.slice(steps.findLastIndex(isRewrite) + 1);
  return visible.reduce((all, step) => {
    const keywords = 'keywords' in step && step.keywords;
    return withKeywords(
      all,
      keywords || exporting.refuse(step.name === 'regex' ? 'A regex with flags' : `${step.name}()`),
    );
  }, schema);
}

const scalar = (node: ScalarNode, exporting: Exporting): Keywords =>
  withChecks({ type: node.kind }, node.checks as readonly CheckOrRewrite<unknown>[], exporting);
const refused = (node: Node, exporting: Exporting): never => exporting.refuse(`v.${node.kind}()`);
const inner = (node: { inner: Node }, exporting: Exporting): Keywords => exporting.part(node.inner);

function isJsonScalar(value: unknown): boolean {
  return value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
}

function isJson(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return isJsonScalar(value);
  return (Array.isArray(value) || value.constructor === Object) && Object.values(value).every(isJson);
}

function anyOf(options: readonly Node[], exporting: Exporting): Keywords {
  // In a union, `undefined` only makes a key optional.
  const present = options.filter((option) => option.kind !== 'type' || !mayBeAbsent(option, 'input'));
  return present.length > 0 ? { anyOf: present.map((option) => exporting.part(option)) } : { not: {} };
}

function oneOfValues(values: readonly Primitive[], exporting: Exporting): Keywords {
  const odd = values.findIndex((value) => !isJsonScalar(value));
  if (odd >= 0) exporting.refuse(`The literal ${String(values[odd])}`);
  if (values.length === 0) return { not: {} };
  const types = new Set(values.map((value) => (value === null ? 'null' : typeof value)));
  return { ...(types.size === 1 && { type: [...types][0] }), enum: [...new Set(values)] };
}

function object(node: Node<'object'>, exporting: Exporting): Keywords {
  const { io, open } = exporting;
  const properties = Object.fromEntries(node.fields.map(([key, field]) => [key, exporting.part(field, key)]));
  const required = node.fields.filter(([, field]) => !mayBeAbsent(field, io)).map(([key]) => key);
  const schema: Keywords = { type: 'object', properties, ...(required.length > 0 && { required }) };
  if (typeof node.extras !== 'string') schema.additionalProperties = exporting.part(node.extras, '*');
  else if (node.extras === 'strict' || (io === 'output' && !open)) schema.additionalProperties = false;
  return schema;
}

function tuple(node: Node<'tuple'>, exporting: Exporting): Keywords {
  const items = node.items.map((item, index) => exporting.part(item, index));
  const rest = node.rest ? exporting.part(node.rest, '*') : false;
  if (items.length === 0) return { type: 'array', items: rest };
  const positions = exporting.isDraft7 ? { items, additionalItems: rest } : { prefixItems: items, items: rest };
  return { type: 'array', ...positions, minItems: items.length, ...(!rest && { maxItems: items.length }) };
}

function foreignDocument({ schema, adapted }: Node<'foreign'>, exporting: Exporting): Keywords {
  const { vendor, jsonSchema } = (schema['~standard'] ?? adapted) as Partial<StandardJSONSchemaV1.Props>;
  if (!jsonSchema) return exporting.refuse(`A ${vendor} schema without Standard JSON Schema`);
  try {
    return jsonSchema[exporting.io]({ target: exporting.isDraft7 ? 'draft-07' : 'draft-2020-12' });
  } catch (error) {
    return exporting.refuse(`This ${vendor} schema (${error})`);
  }
}

export const EXPORTERS: { [K in Kind]: (node: Node<K>, exporting: Exporting) => Keywords } = {
  string: scalar,
  number: scalar,
  boolean: scalar,
  bigint: refused,
  date: refused,
  map: refused,
  set: refused,
  native: refused,
  dependent: refused,
  step: (node, exporting) => exporting.refuse(`${node.name}()`),
  type: ({ name }, exporting) =>
    name === 'null' ? { type: name } : name === 'never' ? { not: {} } : exporting.refuse(`v.${name}()`),
  unknown: () => ({}),
  literal: ({ value }, exporting) => ({ type: oneOfValues([value], exporting).type, const: value }),
  enum: (node, exporting) => oneOfValues(node.values, exporting),
  object,
  array: (node, exporting) =>
    withChecks({ type: 'array', items: exporting.part(node.element, '*') }, node.checks, exporting),
  tuple,
  record: (node, exporting) => {
    const propertyNames = exporting.part(node.key, '*');
    const isAnyString = JSON.stringify(propertyNames) === '{"type":"string"}';
    return {
      type: 'object',
      ...(!isAnyString && { propertyNames }),
      additionalProperties: exporting.part(node.value, '*'),
    };
  },
  union: (node, exporting) => anyOf(node.options, exporting),
  tagged: (node, exporting) => anyOf(childrenOf(node), exporting),
  intersection: (node, exporting) => ({ allOf: [exporting.opened(node.left), exporting.opened(node.right)] }),
  lazy: (node, exporting) => exporting.reference(node.resolve()),
  optional: inner,
  readonly: inner,
  nullable: (node, exporting) => ({ anyOf: [exporting.part(node.inner), { type: 'null' }] }),
  default: (node, exporting) => {
    const schema = exporting.part(node.inner);
    return isJson(node.fallback) ? annotated(schema, { default: structuredClone(node.fallback) }) : schema;
  },
  catch: (node, exporting) => {
    if (exporting.io === 'input') return {};
    const schema = exporting.part(node.inner);
    return isJson(node.fallback) ? { anyOf: [schema, { const: structuredClone(node.fallback) }] } : schema;
  },
  pipe: ({ from, to }, exporting) => {
    if (exporting.io === 'output') return exporting.part(to);
    const passesOn =
      from.kind === 'unknown' || ('coerce' in from && !from.coerce && from.checks.every((step) => 'passes' in step));
    const converts = 'coerce' in to && to.coerce;
    return passesOn && !converts ? { allOf: [exporting.part(from), exporting.part(to)] } : exporting.part(from);
  },
  numberText: (_node, exporting) => ({ type: exporting.io === 'input' ? 'number' : 'string' }),
  refine: (_node, exporting) => exporting.refuse('A refinement'),
  transform: (node, exporting) =>
    exporting.io === 'input' ? exporting.part(node.inner) : exporting.refuse("A transform's output"),
  preprocess: (node, exporting) =>
    exporting.io === 'output' ? exporting.part(node.inner) : exporting.refuse("A preprocess's input"),
  foreign: (node, exporting) => exporting.embed(foreignDocument(node, exporting)),
  keywords: (node, exporting) =>
    exporting.embed(
      node.document?.(exporting.isDraft7) ??
        exporting.refuse('A document of another draft, or with outside references,'),
    ),
};

/** Draft 7 ignores whatever stands beside a `$ref`. */
export function annotated(schema: Keywords, annotations: Keywords): Keywords {
  return { ...('$ref' in schema ? { allOf: [schema] } : schema), ...annotations };
}
