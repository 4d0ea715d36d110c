import type { IssueData, StringValidation } from './issues.js';

type BoundIssue = Extract<IssueData, { code: 'too_small' | 'too_big' }>;

export function listValues(values: readonly unknown[], separator = ' | '): string {
  return values.map((value) => (typeof value === 'string' ? `'${value}'` : String(value ?? ''))).join(separator);
}

function stringMessage(rule: StringValidation): string {
  if (typeof rule === 'string') return rule === 'regex' ? 'Invalid' : `Invalid ${rule}`;
  if ('startsWith' in rule) return `Invalid input: must start with "${rule.startsWith}"`;
  if ('endsWith' in rule) return `Invalid input: must end with "${rule.endsWith}"`;
  const where =
    rule.position === undefined ? '' : ` at one or more positions greater than or equal to ${rule.position}`;
  return `Invalid input: must include "${rule.includes}"${where}`;
}

function boundMessage(issue: BoundIssue): string {
  const small = issue.code === 'too_small';
  const limit = small ? issue.minimum : issue.maximum;
  const count = (open: string): string =>
    issue.exact ? 'exactly' : issue.inclusive ? (small ? 'at least' : 'at most') : open;
  const order = (less: string): string => {
    if (issue.exact) return small ? 'exactly equal to' : 'exactly';
    return `${small ? 'greater' : less} than${issue.inclusive ? ' or equal to' : ''}`;
  };
  switch (issue.type) {
    case 'array':
      return `Array must contain ${count(small ? 'more than' : 'less than')} ${limit} element(s)`;
    case 'string':
      return `String must contain ${count(small ? 'over' : 'under')} ${limit} character(s)`;
    case 'object':
      return `Object must contain ${count(small ? 'more than' : 'less than')} ${limit} key(s)`;
    case 'number':
    case 'bigint':
      return `${issue.type === 'bigint' && !small ? 'BigInt' : 'Number'} must be ${order('less')} ${limit}`;
    case 'date':
      return `Date must be ${order('smaller')} ${new Date(Number(limit))}`;
    default:
      return 'Invalid input';
  }
}

/** The wording is Zod 3's, because programs and their tests match on it. */
export function defaultMessage(issue: IssueData): string {
  switch (issue.code) {
    case 'invalid_type':
      return issue.received === 'undefined' ? 'Required' : `Expected ${issue.expected}, received ${issue.received}`;
    case 'invalid_literal': {
      const expected = typeof issue.expected === 'bigint' ? String(issue.expected) : issue.expected;
      return `Invalid literal value, expected ${JSON.stringify(expected)}`;
    }
    case 'unrecognized_keys':
      return `Unrecognized key(s) in object: ${listValues(issue.keys, ', ')}`;
    case 'invalid_union_discriminator':
      return `Invalid discriminator value. Expected ${listValues(issue.options)}`;
    case 'invalid_enum_value':
      return `Invalid enum value. Expected ${listValues(issue.options)}, received '${issue.received}'`;
    case 'invalid_arguments':
      return 'Invalid function arguments';
    case 'invalid_return_type':
      return 'Invalid function return type';
    case 'invalid_date':
      return 'Invalid date';
    case 'invalid_string':
      return stringMessage(issue.validation);
    case 'too_small':
    case 'too_big':
      return boundMessage(issue);
    case 'invalid_intersection_types':
      return 'Intersection results could not be merged';
    case 'not_multiple_of':
      return `Number must be a multiple of ${issue.multipleOf}`;
    case 'not_finite':
      return 'Number must be finite';
    case 'item_too_deep':
      return `Value is cyclic, or nested deeper than ${issue.maximum} levels`;
    case 'unsafe_integer':
      return `The integer ${issue.received} would be rounded as a number; read it with v.bigint()`;
    default:
      return 'Invalid input';
  }
}

export const REPEATED_ELEMENT = 'Array must not hold the same element twice';
