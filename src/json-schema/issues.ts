// TypeBox's errors as our issues, so that error maps, `flatten()` and reports treat both kinds of schema alike.

import { stacklessError } from '../schema/error.js';
import type { IssueData, PathKey, Primitive, ValIssue } from '../schema/issues.js';
import { defaultMessage } from '../schema/messages.js';
import { childAt, typeName } from '../schema/values.js';
import { type JsonSchema, type SchemaObject, stepsOf } from './dialects.js';
import { STEP } from './multiple-of.js';
import { findTag, typesOf } from './shapes.js';

export interface Failure {
  keyword: string;
  schemaPath: string;
  instancePath: string;
  params: Record<string, never>;
  message: string;
}

type FailuresOf = (schema: JsonSchema, value: unknown) => Failure[];

/** A failure with the schema and the value that it is about. */
interface Site extends Failure {
  schema: SchemaObject;
  value: unknown;
  /** The issues of another schema for this value. */
  issuesOf(schema: JsonSchema): IssueData[];
}

const custom = ({ keyword, params }: Failure, message: string): IssueData[] => [
  { code: 'custom', message, params: { keyword, ...params } },
];
const shown = (value: unknown): string => JSON.stringify(value);

function bound(side: 'min' | 'max', type: 'number' | 'string' | 'array' | 'object', inclusive = true) {
  const shared = { type, inclusive, exact: false };
  return ({ params: { limit } }: Site): IssueData[] => [
    side === 'min' ? { code: 'too_small', minimum: limit, ...shared } : { code: 'too_big', maximum: limit, ...shared },
  ];
}

function missing({ schema, value }: Site, keys: string[], message?: string): IssueData[] {
  return keys
    .filter((key) => childAt(value, key) === undefined)
    .map((key) => {
      const expected = typesOf(childAt(schema.properties, key) as JsonSchema | undefined)?.join(' | ') ?? 'any';
      return { code: 'invalid_type', expected, received: 'undefined', path: [key], ...(message && { message }) };
    });
}

const dependent = (site: Site): IssueData[] =>
  missing(site, site.params.dependencies, `Required with ${shown(site.params.property)}`);

const concluded = (issue: IssueData): ValIssue =>
  ({ ...issue, path: issue.path ?? [], message: issue.message ?? defaultMessage(issue) }) as ValIssue;

/** As for `v.union`: if the value's type or tag leaves one option, that option's issues say most. */
function noOption(site: Site): IssueData[] {
  const options = site.schema[site.keyword] as JsonSchema[];
  const type = typeName(site.value);
  const fitting = options.filter(
    (option) => typesOf(option)?.some((name) => name.replace('integer', 'number') === type) ?? true,
  );
  const tag = type === 'object' && fitting.length > 1 ? findTag(fitting) : undefined;
  if (tag) {
    const option = tag.options.get(childAt(site.value, tag.key) as Primitive);
    return option === undefined
      ? [{ code: 'invalid_union_discriminator', options: [...tag.options.keys()], path: [tag.key] }]
      : site.issuesOf(option);
  }
  if (fitting.length === 1) return site.issuesOf(fitting[0]);
  if (fitting.length === 0) {
    return [
      {
        code: 'invalid_type',
        expected: [...new Set(options.flatMap((option) => typesOf(option) ?? []))].join(' | '),
        received: type,
      },
    ];
  }
  const unionErrors = options.map((option) => stacklessError(site.issuesOf(option).map(concluded)));
  return [{ code: 'invalid_union', unionErrors }];
}

const unrecognized = (keys: string[]): IssueData[] => [{ code: 'unrecognized_keys', keys }];

const TRANSLATIONS: Record<string, (site: Site) => IssueData[]> = {
  type: ({ params, value }) => {
    const expected = [params.type].flat().join(' | ');
    return [
      {
        code: 'invalid_type',
        expected,
        received: expected.includes('integer') && Number.isFinite(value) ? 'float' : typeName(value),
      },
    ];
  },
  required: (site) => missing(site, site.params.requiredProperties),
  dependentRequired: dependent,
  dependencies: dependent,
  const: ({ params, value }) => [{ code: 'invalid_literal', expected: params.allowedValue, received: value }],
  enum: ({ params, value }) => {
    const options: unknown[] = params.allowedValues;
    const isPlain = [value, ...options].every((each) => each !== null && typeof each !== 'object');
    const message = `Invalid enum value. Expected ${options.map(shown).join(' | ')}`;
    return [{ code: 'invalid_enum_value', options, received: value, ...(!isPlain && { message }) }];
  },
  minimum: bound('min', 'number'),
  maximum: bound('max', 'number'),
  exclusiveMinimum: bound('min', 'number', false),
  exclusiveMaximum: bound('max', 'number', false),
  minLength: bound('min', 'string'),
  maxLength: bound('max', 'string'),
  minItems: bound('min', 'array'),
  maxItems: bound('max', 'array'),
  minProperties: bound('min', 'object'),
  maxProperties: bound('max', 'object'),
  '~refine': ({ schema }) => [{ code: 'not_multiple_of', multipleOf: schema[STEP] as number }],
  format: ({ params }) => [{ code: 'invalid_string', validation: params.format }],
  pattern: ({ params }) => [
    {
      code: 'invalid_string',
      validation: 'regex',
      message: `String must match /${(params.pattern as RegExp).source}/`,
    },
  ],
  boolean: ({ value }) => [
    { code: 'invalid_type', expected: 'never', received: typeName(value), message: 'No value is allowed here' },
  ],
  // With a schema for them, the additional members have failures of their own.
  additionalProperties: ({ schema, params }) =>
    schema.additionalProperties === false ? unrecognized(params.additionalProperties) : [],
  unevaluatedProperties: (site) =>
    site.schema.unevaluatedProperties === false
      ? unrecognized(site.params.unevaluatedProperties)
      : custom(site, `Invalid members: ${shown(site.params.unevaluatedProperties)}`),
  propertyNames: (site) => custom(site, `Invalid key(s) in object: ${shown(site.params.propertyNames)}`),
  uniqueItems: (site) => custom(site, 'Array must not hold the same element twice'),
  not: (site) => custom(site, 'Must not match the schema under "not"'),
  if: (site) => (site.params.failingKeyword === 'then' ? site.issuesOf(site.schema.then as JsonSchema) : []),
  anyOf: noOption,
  oneOf: (site) =>
    (site.params.passingSchemas as number[]).length === 0
      ? noOption(site)
      : custom(site, 'Matches more than one schema under "oneOf"'),
};

/** Whether `outer`, which is translated as a whole, already speaks for `failure`. */
function covers(outer: Failure, failure: Failure): boolean {
  const isWhole =
    /^(anyOf|oneOf|propertyNames)$/.test(outer.keyword) ||
    (/^(additional|unevaluated)Properties$/.test(outer.keyword) &&
      failure.keyword === 'boolean' &&
      failure.schemaPath === `${outer.schemaPath}/${outer.keyword}`);
  return (
    isWhole &&
    `${failure.schemaPath}/`.startsWith(`${outer.schemaPath}/${outer.keyword}/`) &&
    `${failure.instancePath}/`.startsWith(`${outer.instancePath}/`)
  );
}

export function issuesFrom(root: JsonSchema, input: unknown, failuresOf: FailuresOf): IssueData[] {
  const failures = failuresOf(root, input);
  const issues = failures.flatMap((failure) => {
    if (failures.some((outer) => covers(outer, failure))) return [];
    const path: PathKey[] = [];
    let value = input;
    for (const step of stepsOf(failure.instancePath)) {
      path.push(Array.isArray(value) ? Number(step) : step);
      value = childAt(value, step);
    }
    const schema = stepsOf(failure.schemaPath).reduce(childAt, root) as SchemaObject | undefined;
    const site = {
      ...failure,
      schema: schema ?? {},
      value,
      issuesOf: (other: JsonSchema) => issuesFrom(other, value, failuresOf),
    };
    const translate = schema !== undefined && TRANSLATIONS[failure.keyword];
    const own = translate ? translate(site) : custom(failure, `Value ${failure.message}`);
    return own.map((issue) => located(issue, path));
  });
  // Whatever the translation leaves out, an invalid value must keep an issue.
  return issues.length > 0 || failures.length === 0 ? issues : custom(failures[0], `Value ${failures[0].message}`);
}

function located<Issue extends IssueData>(issue: Issue, prefix: PathKey[]): Issue {
  const moved = { ...issue, path: [...prefix, ...(issue.path ?? [])] };
  if (issue.code !== 'invalid_union' || prefix.length === 0) return moved;
  const unionErrors = issue.unionErrors.map((error) =>
    stacklessError(error.issues.map((inner) => located(inner, prefix))),
  );
  return { ...moved, unionErrors };
}
