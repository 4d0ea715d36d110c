import { summarize } from '../../schema/error.js';
import type { PathKey, ValIssue } from '../../schema/issues.js';
import { valueAt } from '../shared.js';

export enum ErrorCode {
  /** A value of another type. */
  ETYPE = 'ETYPE',
  /** A wrong format, constant, choice or key. */
  EVALIDATION = 'EVALIDATION',
  EMISSING = 'EMISSING',
  /** These three are for a broken limit or pattern. */
  EARRAY = 'EARRAY',
  ESTRING = 'ESTRING',
  ENUMBER = 'ENUMBER',
}

export interface ValidationError {
  path: PathKey[];
  message: string;
  code: ErrorCode;
  expected: string;
  received: unknown;
  /** As JavaScript names it: `String`, `Array`, `Null`. */
  receivedType: string;
  context?: unknown;
}

export type ValidationResult<T> = (
  | { success: true; data: T; errors?: undefined }
  | { success: false; data?: undefined; errors: ValidationError[] }
) & {
  /** Never set: no rule of the notation only warns. */
  warnings?: ValidationError[];
};

const BY_TYPE: Record<string, ErrorCode> = {
  string: ErrorCode.ESTRING,
  number: ErrorCode.ENUMBER,
  array: ErrorCode.EARRAY,
};

function classify(issue: ValIssue): [ErrorCode, expected: string] {
  switch (issue.code) {
    case 'invalid_type':
      return [ErrorCode.ETYPE, issue.expected];
    case 'too_small':
    case 'too_big': {
      const limit =
        issue.code === 'too_small'
          ? `>${issue.inclusive ? '=' : ''} ${issue.minimum}`
          : `<${issue.inclusive ? '=' : ''} ${issue.maximum}`;
      return [
        BY_TYPE[issue.type] ?? ErrorCode.EVALIDATION,
        `${issue.type === 'number' ? 'number' : 'length'} ${limit}`,
      ];
    }
    case 'invalid_string':
      return issue.validation === 'regex' || typeof issue.validation !== 'string'
        ? [ErrorCode.ESTRING, 'pattern']
        : [ErrorCode.EVALIDATION, issue.validation];
    case 'invalid_date':
      return [ErrorCode.EVALIDATION, 'date'];
    case 'invalid_literal':
      return [ErrorCode.EVALIDATION, String(issue.expected)];
    case 'invalid_enum_value':
      return [ErrorCode.EVALIDATION, issue.options.join('|')];
    case 'invalid_union':
      return [
        ErrorCode.EVALIDATION,
        issue.unionErrors
          ?.map(({ issues: [first] }) => (first.code === issue.code ? '…' : classify(first)[1]))
          .join('|'),
      ];
    default:
      return [ErrorCode.EVALIDATION, issue.code === 'unrecognized_keys' ? 'no other keys' : 'a valid value'];
  }
}

export function errorsOf(issues: readonly ValIssue[], input: unknown): ValidationError[] {
  return issues.map((issue) => {
    const received = valueAt(input, issue.path);
    const [code, expected] = classify(issue);
    const isMissing = received === undefined && issue.code !== 'custom' && !issue.code.startsWith('item_');
    const receivedType = Object.prototype.toString.call(received).slice('[object '.length, -1);
    const context = issue.code === 'unrecognized_keys' ? { keys: issue.keys } : undefined;
    return {
      path: issue.path,
      message: issue.message,
      code: isMissing ? ErrorCode.EMISSING : code,
      expected,
      received,
      receivedType,
      context,
    };
  });
}

/** What `parse` throws. */
export class ValidationFailure extends Error {
  override readonly name = 'ValidationError';
  readonly errors: ValidationError[];

  constructor(errors: ValidationError[]) {
    super(summarize(errors));
    this.errors = errors;
  }
}
