// The keywords that check a value without going into it.
import { Get as formatNamed } from 'typebox/format';
import { codePointCheck } from '../../schema/checks/size.js';
import type { IssueData } from '../../schema/issues.js';
import { typeName } from '../../schema/values.js';
import type { SchemaObject } from '../json.js';
import { multipleTest } from '../multiple-of.js';
import { spellingOf } from '../patterns.js';
import { isScalar } from '../shapes.js';
import { equals } from './identities.js';
import { onDigits } from './overflow.js';
import { type Keyword, simple, type ValueKind } from './rule.js';

type Measured = 'number' | 'string' | 'array' | 'object';

function bound<Value>(
  side: 'min' | 'max',
  type: Measured,
  limit: number,
  passes: (value: Value) => boolean,
  inclusive = true,
): Keyword<Value> {
  return simple(
    passes,
    (): IssueData =>
      side === 'min'
        ? { code: 'too_small', minimum: limit, type, inclusive, exact: false }
        : { code: 'too_big', maximum: limit, type, inclusive, exact: false },
  );
}

export function sizeBounds<Value>(
  type: Measured,
  min: unknown,
  max: unknown,
  sizeOf: (value: Value) => number,
): Keyword<Value>[] {
  return [
    ...(typeof min === 'number' ? [bound<Value>('min', type, min, (value) => sizeOf(value) >= min)] : []),
    ...(typeof max === 'number' ? [bound<Value>('max', type, max, (value) => sizeOf(value) <= max)] : []),
  ];
}

export const NO_VALUE: Keyword = simple(
  () => false,
  (value) => ({
    code: 'invalid_type',
    expected: 'never',
    received: typeName(value),
    message: 'No value is allowed here',
  }),
);

/** Gives none if every value of this kind has the type. */
export function typeKeywords({ type }: SchemaObject, kind: ValueKind): Keyword[] {
  const names = [type].flat() as string[];
  if (type === undefined || (kind !== 'number' && names.includes(kind))) return [];
  const [takesNull, takesBoolean, takesInteger, takesNumber] = ['null', 'boolean', 'integer', 'number'].map((name) =>
    names.includes(name),
  );
  const expected = names.join(' | ');
  const issue = (value: unknown): IssueData => ({
    code: 'invalid_type',
    expected,
    received: takesInteger && Number.isFinite(value) ? 'float' : typeName(value),
  });
  if (kind === 'number' && (takesNumber || takesInteger))
    return [onDigits(takesNumber ? Number.isFinite : Number.isInteger, issue) as Keyword];
  return [simple((value) => (value === null ? takesNull : typeof value === 'boolean' && takesBoolean), issue)];
}

export function stringKeywords({ minLength, maxLength, format, pattern }: SchemaObject): Keyword<string>[] {
  const keywords: Keyword<string>[] = [];
  if (typeof minLength === 'number')
    keywords.push(bound('min', 'string', minLength, codePointCheck('min', minLength).passes));
  if (typeof maxLength === 'number')
    keywords.push(bound('max', 'string', maxLength, codePointCheck('max', maxLength).passes));
  const isFormatted = typeof format === 'string' && formatNamed(format);
  if (isFormatted)
    keywords.push(
      simple(
        (text) => isFormatted(text),
        () => ({ code: 'invalid_string', validation: format }),
      ),
    );
  if (pattern instanceof RegExp) {
    const message = `String must match /${spellingOf(pattern)}/`;
    keywords.push(
      simple(
        (text) => pattern.test(text),
        () => ({ code: 'invalid_string', validation: 'regex', message }),
      ),
    );
  }
  return keywords;
}

export function numberKeywords(schema: SchemaObject): Keyword<number>[] {
  const { exclusiveMinimum: above, exclusiveMaximum: below, minimum, maximum } = schema;
  return [
    ...(typeof above === 'number' ? [bound<number>('min', 'number', above, (value) => value > above, false)] : []),
    ...(typeof below === 'number' ? [bound<number>('max', 'number', below, (value) => value < below, false)] : []),
    ...sizeBounds<number>('number', minimum, maximum, (value) => value),
    ...multipleKeywords(schema),
  ];
}

function multipleKeywords({ multipleOf }: SchemaObject): Keyword<number>[] {
  if (typeof multipleOf !== 'number') return [];
  return [onDigits(multipleTest(multipleOf), () => ({ code: 'not_multiple_of', multipleOf }))];
}

function enumKeyword(options: unknown[]): Keyword {
  const scalars = new Set<unknown>(options.filter(isScalar));
  const containers = options.filter((option) => !isScalar(option));
  const isPlain = (value: unknown): boolean => typeof value !== 'object';
  const arePlain = options.every(isPlain);
  return simple(
    (value) => scalars.has(value) || containers.some((option) => equals(option, value)),
    (received) => {
      const issue = { code: 'invalid_enum_value', options, received } as const;
      if (arePlain && isPlain(received)) return issue;
      return {
        ...issue,
        message: `Invalid enum value. Expected ${options.map((option) => JSON.stringify(option)).join(' | ')}`,
      };
    },
  );
}

export function memberKeywords({ const: expected, enum: options }: SchemaObject): Keyword[] {
  const constant = simple<unknown>(
    (value) => equals(expected, value),
    (received) => ({ code: 'invalid_literal', expected, received }),
  );
  return [...(expected === undefined ? [] : [constant]), ...(Array.isArray(options) ? [enumKeyword(options)] : [])];
}
