import { isJsonSchema, type JsonSchema, type SchemaObject } from './json.js';

export type DialectName = 'draft-04' | 'draft-06' | 'draft-07' | '2019-09' | '2020-12' | 'openapi-3.0';

/** How a keyword holds schemas: as its value or a list of them, or as the members of an object. */
type Holding = 'direct' | 'named' | 'none';
type Keywords = [string, Holding][];

export interface Dialect {
  readonly name: DialectName;
  /** Of the meta-schema that its documents must fit. */
  readonly uri: string;
  readonly idKeyword: 'id' | '$id';
  /** Before 2019-09 a `$ref` hides what stands beside it, and an anchor is the fragment of an id. */
  readonly isEarly: boolean;
  /** The keywords that have an effect, or that hold schemas which a reference may name. */
  readonly keywords: ReadonlyMap<string, Holding>;
}

const all = (names: string, holding: Holding): Keywords => names.split(' ').map((name) => [name, holding]);

const VALIDATION = all(
  'type enum multipleOf maximum exclusiveMaximum minimum exclusiveMinimum maxLength minLength pattern ' +
    'maxItems minItems uniqueItems maxProperties minProperties required',
  'none',
);
const LATER_VALIDATION = all('const minContains maxContains dependentRequired', 'none');
const APPLICATORS = [
  ...all('allOf anyOf oneOf not items additionalProperties', 'direct'),
  ...all('properties patternProperties dependencies definitions $defs', 'named'),
  ...all('format', 'none'),
];
const APPLICATORS_7 = [...APPLICATORS, ...all('if then else contains propertyNames', 'direct')];
const LATER_APPLICATORS = [
  ...APPLICATORS_7,
  ...all('unevaluatedItems unevaluatedProperties', 'direct'),
  ...all('dependentSchemas', 'named'),
];
const ADDITIONAL_ITEMS = all('additionalItems', 'direct');

function dialect(name: DialectName, uri: string, ...keywords: Keywords[]): Dialect {
  const isEarly = uri.includes('/draft-0');
  return { name, uri, isEarly, idKeyword: name === 'draft-04' ? 'id' : '$id', keywords: new Map(keywords.flat()) };
}

const extended = (base: Dialect, names: string): Dialect => ({
  ...base,
  keywords: new Map([...base.keywords, ...all(names, 'none')]),
});

const DRAFT_4 = dialect(
  'draft-04',
  'http://json-schema.org/draft-04/schema',
  VALIDATION,
  APPLICATORS,
  ADDITIONAL_ITEMS,
);
const DRAFT_7 = extended(
  dialect('draft-07', 'http://json-schema.org/draft-07/schema', VALIDATION, APPLICATORS_7, ADDITIONAL_ITEMS),
  'const',
);
export const DRAFT_2020 = dialect(
  '2020-12',
  'https://json-schema.org/draft/2020-12/schema',
  VALIDATION,
  LATER_VALIDATION,
  LATER_APPLICATORS,
  all('prefixItems', 'direct'),
);
export const OPENAPI_3_1 = extended(DRAFT_2020, 'discriminator');

export const DIALECTS: Readonly<Record<DialectName, Dialect>> = {
  'draft-04': DRAFT_4,
  // Draft 7 only added keywords to draft 6.
  'draft-06': DRAFT_7,
  'draft-07': DRAFT_7,
  '2019-09': dialect(
    '2019-09',
    'https://json-schema.org/draft/2019-09/schema',
    VALIDATION,
    LATER_VALIDATION,
    LATER_APPLICATORS,
    ADDITIONAL_ITEMS,
  ),
  '2020-12': DRAFT_2020,
  // It has fewer keywords than draft 7, but whoever writes one of the others means it.
  'openapi-3.0': { ...extended(DRAFT_7, 'nullable discriminator'), name: 'openapi-3.0' },
};

/** Those that no dialect lists: identifiers, references and annotations. */
const OTHER_KEYWORDS = (
  '$schema $id id $ref $anchor $dynamicRef $dynamicAnchor $recursiveRef $recursiveAnchor $vocabulary $comment ' +
  'title description default examples deprecated readOnly writeOnly contentEncoding contentMediaType contentSchema ' +
  'example externalDocs xml'
).split(' ');

/** Whether any dialect has this keyword, be it only as an annotation. */
export function isKeyword(name: string): boolean {
  return OTHER_KEYWORDS.includes(name) || Object.values(DIALECTS).some(({ keywords }) => keywords.has(name));
}

export function dialectNamed(name: unknown = '2020-12'): Dialect {
  if (typeof name === 'string' && Object.hasOwn(DIALECTS, name)) return DIALECTS[name as DialectName];
  throw new TypeError(`dialect must be one of ${Object.keys(DIALECTS).join(', ')}`);
}

export function dialectAt(uri: string): Dialect | undefined {
  if (uri.startsWith('https://spec.openapis.org/oas/3.')) return OPENAPI_3_1;
  const found = /^https?:\/\/json-schema\.org\/(?:(draft-0[467])\/|draft\/(2019-09|2020-12)\/)?schema#?$/.exec(uri);
  return found ? dialectNamed(found[1] ?? found[2]) : undefined;
}

/** For a meta-schema of the user's, by the URIs of its vocabularies. */
export function dialectWith(vocabularies: readonly string[]): Dialect | undefined {
  const name = vocabularies.map((uri) => /\/(2019-09|2020-12)\//.exec(uri)?.[1]).find(Boolean);
  if (!name) return undefined;
  const whole = dialectNamed(name);
  if (vocabularies.some((uri) => uri.endsWith('/validation'))) return whole;
  const validation = new Map([...VALIDATION, ...LATER_VALIDATION]);
  return { ...whole, keywords: new Map([...whole.keywords].filter(([keyword]) => !validation.has(keyword))) };
}

/** `step` is the index or the name under which the subschema stands in the keyword's value, unless it is that value. */
export function forEachSubschema(
  schema: SchemaObject,
  dialect: Dialect,
  visit: (subschema: JsonSchema, keyword: string, step?: string) => void,
): void {
  for (const keyword of Object.keys(schema)) {
    const holding = dialect.keywords.get(keyword);
    if (holding === undefined || holding === 'none') continue;
    const value = schema[keyword] as SchemaObject;
    if (holding === 'direct' && isJsonSchema(value)) visit(value, keyword);
    // `dependencies` mixes schemas with lists of names.
    else if (typeof value === 'object' && value !== null) {
      for (const step of Object.keys(value)) if (isJsonSchema(value[step])) visit(value[step], keyword, step);
    }
  }
}

/** The keywords of `schema` that `dialect` knows, with `change` applied to each schema in them. */
export function mapSubschemas(
  schema: SchemaObject,
  dialect: Dialect,
  change: (subschema: JsonSchema, keyword: string, step?: string) => JsonSchema,
): SchemaObject {
  const mapped: SchemaObject = {};
  for (const keyword of Object.keys(schema)) {
    const holding = dialect.keywords.get(keyword);
    const value = schema[keyword];
    if (holding === undefined || value === undefined) continue;
    if (holding === 'none') mapped[keyword] = value;
    else if (holding === 'direct' && isJsonSchema(value)) mapped[keyword] = change(value, keyword);
    else {
      // Without a prototype it is a hash table from the start, and `__proto__` is a name like any other.
      const parts: SchemaObject = Array.isArray(value) ? [] : Object.create(null);
      for (const step of Object.keys(value ?? {})) {
        const part = (value as SchemaObject)[step];
        parts[step] = isJsonSchema(part) ? change(part, keyword, step) : part;
      }
      mapped[keyword] = parts;
    }
  }
  return mapped;
}
