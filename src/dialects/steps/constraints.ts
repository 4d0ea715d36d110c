import type { Check, Sized } from '../../schema/checks/check.js';
import { PARSE_JSON } from '../../schema/checks/json.js';
import { boundCheck, integerCheck } from '../../schema/checks/number.js';
import { sizeCheck } from '../../schema/checks/size.js';
import { endsWithCheck, startsWithCheck } from '../../schema/checks/string.js';
import type { IssueData } from '../../schema/issues.js';
import { type Node, REFUSED } from '../../schema/node.js';
import { typeName } from '../../schema/values.js';
import { chained } from './chain.js';
import { coded } from './issues.js';
import type { Step } from './types.js';

/** The check for each type of value that a step can take. `array` stands for anything else with a length. */
type ByType = Partial<Record<'string' | 'number' | 'bigint' | 'array', Check<never>>>;

function typeOf(value: unknown): keyof ByType | undefined {
  const type = typeof value;
  if (type === 'string' || type === 'number' || type === 'bigint') return type;
  return typeof (value as Sized | null | undefined)?.length === 'number' ? 'array' : undefined;
}

function constrain(before: Node | undefined, stepCode: string, checks: ByType): Node {
  const checkFor = (value: unknown): Check<unknown> | undefined =>
    checks[typeOf(value) as keyof ByType] as Check<unknown> | undefined;
  const issue = (value: unknown): IssueData => {
    const wrongType: IssueData = {
      code: 'invalid_type',
      expected: Object.keys(checks).join(' | '),
      received: typeName(value),
    };
    return Object.assign(checkFor(value)?.issue(value) ?? wrongType, { params: { stepCode } });
  };
  // As one of a scalar's own checks it is read as fast as in `v`, and can be exported.
  if (before && 'coerce' in before && before.kind in checks) {
    return { ...before, checks: [...before.checks, { ...checks[before.kind as keyof ByType], issue }] } as Node;
  }
  const apply = (value: unknown): unknown => (checkFor(value)?.passes(value) ? value : REFUSED);
  return chained(before, { kind: 'step', name: stepCode.split(':')[0], apply, issue, ...coded(stepCode) });
}

function limits(side: 'min' | 'max', limit: number | bigint, message: string | undefined): ByType {
  const comparison = side === 'min' ? 'gte' : 'lte';
  return {
    string: sizeCheck('string', side, Number(limit), message),
    number: boundCheck('number', comparison, limit, message),
    bigint: boundCheck('bigint', comparison, limit, message),
    array: sizeCheck('array', side, Number(limit), message),
  };
}

export const min: Step<'min'> = {
  name: 'min',
  add: (before, limit: number | bigint, message?: string) =>
    constrain(before, 'min:expected_min', limits('min', limit, message)),
};

export const max: Step<'max'> = {
  name: 'max',
  add: (before, limit: number | bigint, message?: string) =>
    constrain(before, 'max:expected_max', limits('max', limit, message)),
};

export const integer: Step<'integer'> = {
  name: 'integer',
  add: (before, message?: string) => constrain(before, 'integer:expected_integer', { number: integerCheck(message) }),
};

export const empty: Step<'empty'> = {
  name: 'empty',
  add: (before, message?: string) =>
    constrain(before, 'empty:expected_empty', {
      string: sizeCheck('string', 'max', 0, message),
      array: sizeCheck('array', 'max', 0, message),
    }),
};

export const startsWith: Step<'startsWith'> = {
  name: 'startsWith',
  add: (before, prefix: string, message?: string) =>
    constrain(before, 'startsWith:expected_starts_with', { string: startsWithCheck(prefix, message) }),
};

export const endsWith: Step<'endsWith'> = {
  name: 'endsWith',
  add: (before, suffix: string, message?: string) =>
    constrain(before, 'endsWith:expected_ends_with', { string: endsWithCheck(suffix, message) }),
};

export const json: Step<'json'> = {
  name: 'json',
  add: (before, message?: string) => {
    const passes = (text: string): boolean => PARSE_JSON.apply(text) !== REFUSED;
    return constrain(before, 'json:invalid_json', {
      string: { name: 'json', passes, issue: (text) => ({ ...PARSE_JSON.issue(text), message }) },
    });
  },
};
