export type JsonSchema = boolean | SchemaObject;
export type SchemaObject = Record<string, unknown>;

/** How a keyword holds schemas: as its value or a list of them, or as the members of an object. */
type Holding = 'direct' | 'named' | 'none';

export interface Dialect {
  readonly uri: string;
  readonly isDraft7: boolean;
  /** The keywords that have an effect, or that hold schemas which a reference may name. */
  readonly keywords: ReadonlyMap<string, Holding>;
}

const all = (names: string, holding: Holding): [string, Holding][] => names.split(' ').map((name) => [name, holding]);

const VALIDATION = all(
  'type const enum multipleOf maximum exclusiveMaximum minimum exclusiveMinimum maxLength minLength pattern ' +
    'maxItems minItems uniqueItems maxProperties minProperties required',
  'none',
);
const APPLICATORS = [
  ...all('allOf anyOf oneOf not if then else items contains additionalProperties propertyNames', 'direct'),
  ...all('properties patternProperties dependencies definitions $defs', 'named'),
  ...all('format', 'none'),
];
const LATER_APPLICATORS = [
  ...all('prefixItems unevaluatedItems unevaluatedProperties', 'direct'),
  ...all('dependentSchemas', 'named'),
];

export const DRAFT_7: Dialect = {
  uri: 'http://json-schema.org/draft-07/schema',
  isDraft7: true,
  keywords: new Map([...VALIDATION, ...APPLICATORS, ...all('additionalItems', 'direct')]),
};

export const DRAFT_2020: Dialect = {
  uri: 'https://json-schema.org/draft/2020-12/schema',
  isDraft7: false,
  keywords: new Map([
    ...VALIDATION,
    ...APPLICATORS,
    ...LATER_APPLICATORS,
    ...all('minContains maxContains dependentRequired', 'none'),
  ]),
};

/** For a meta-schema that leaves out the validation vocabulary. */
export const DRAFT_2020_APPLICATORS: Dialect = {
  ...DRAFT_2020,
  keywords: new Map([...APPLICATORS, ...LATER_APPLICATORS]),
};

export function knownDialect(uri: string): Dialect | undefined {
  // Draft 7 only added keywords to draft 6.
  if (/^https?:\/\/json-schema\.org\/draft-0[67]\/schema#?$/.test(uri)) return DRAFT_7;
  return /^https?:\/\/json-schema\.org\/(draft\/2020-12\/)?schema#?$/.test(uri) ? DRAFT_2020 : undefined;
}

export function isSchemaObject(value: unknown): value is SchemaObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isJsonSchema(value: unknown): value is JsonSchema {
  return typeof value === 'boolean' || isSchemaObject(value);
}

export const escapePointer = (step: string): string => step.replaceAll('~', '~0').replaceAll('/', '~1');

export function stepsOf(pointer: string): string[] {
  return pointer
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
}

/** The keywords of `schema` that `dialect` knows, with `change` applied to each schema in them. */
export function mapSubschemas(
  schema: SchemaObject,
  dialect: Dialect,
  change: (subschema: JsonSchema, pointer: string) => JsonSchema,
): SchemaObject {
  // `dependencies` mixes schemas with lists of names, which stay as they are.
  const one = (value: unknown, pointer: string): unknown => (isJsonSchema(value) ? change(value, pointer) : value);
  const mapped: SchemaObject = {};
  for (const [keyword, value] of Object.entries(schema)) {
    const holding = dialect.keywords.get(keyword);
    if (holding === undefined || value === undefined) continue;
    if (holding === 'none') mapped[keyword] = value;
    else if (Array.isArray(value)) mapped[keyword] = value.map((each, index) => one(each, `/${keyword}/${index}`));
    else if (holding === 'direct') mapped[keyword] = one(value, `/${keyword}`);
    else {
      const members = Object.entries(value ?? {}).map(([name, each]) => [
        name,
        one(each, `/${keyword}/${escapePointer(name)}`),
      ]);
      mapped[keyword] = Object.fromEntries(members);
    }
  }
  return mapped;
}
