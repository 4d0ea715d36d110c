// In these files each step is a plain object, so that a bundler can drop those that are not imported.
import { finiteCheck } from '../../schema/checks/number.js';
import type { Primitive } from '../../schema/issues.js';
import { type Node, REFUSED, type ScalarNode, UNKNOWN } from '../../schema/node.js';
import { castToNumber } from '../shared.js';
import { chained } from './chain.js';
import { coded } from './issues.js';
import type { Step } from './types.js';

function scalar(kind: ScalarNode['kind'], message: string | undefined, step: string = kind): Node {
  const checks = kind === 'number' ? [finiteCheck()] : [];
  return {
    kind,
    coerce: step !== kind,
    cast: castToNumber,
    checks,
    ...coded(`${step}:expected_${kind}`, message),
  } as Node;
}

function bare(name: Node<'type'>['name'], message: string | undefined): Node {
  return { kind: 'type', name, ...coded(`${name}:expected_${name}`, message) };
}

export const string: Step<'string'> = {
  name: 'string',
  add: (before, message?: string) => chained(before, scalar('string', message)),
};

export const number: Step<'number'> = {
  name: 'number',
  add: (before, message?: string) => chained(before, scalar('number', message)),
};

export const boolean: Step<'boolean'> = {
  name: 'boolean',
  add: (before, message?: string) => chained(before, scalar('boolean', message)),
};

export const bigint: Step<'bigint'> = {
  name: 'bigint',
  add: (before, message?: string) => chained(before, scalar('bigint', message)),
};

export const looseNumber: Step<'looseNumber'> = {
  name: 'looseNumber',
  add: (before, message?: string) => chained(before, scalar('number', message, 'looseNumber')),
};

export const symbol: Step<'symbol'> = {
  name: 'symbol',
  add: (before, message?: string) => chained(before, bare('symbol', message)),
};

export const never: Step<'never'> = {
  name: 'never',
  add: (before, message?: string) => chained(before, bare('never', message)),
};

export const null_: Step<'null'> = {
  name: 'null',
  add: (before, message?: string) => chained(before, bare('null', message)),
};

export const undefined_: Step<'undefined'> = {
  name: 'undefined',
  add: (before, message?: string) => chained(before, bare('undefined', message)),
};

export const unknown: Step<'unknown'> = {
  name: 'unknown',
  add: (before) => before ?? UNKNOWN,
};

export const any: Step<'any'> = {
  name: 'any',
  add: (before) => before ?? UNKNOWN,
};

export const literal: Step<'literal'> = {
  name: 'literal',
  add: (before, value: Primitive, message?: string) =>
    chained(before, { kind: 'literal', value, ...coded('literal:expected_literal', message) }),
};

export const instance: Step<'instance'> = {
  name: 'instance',
  add: (before, Class: new () => unknown, message?: string) =>
    chained(before, {
      kind: 'step',
      name: 'instance',
      apply: (value) => (value instanceof Class ? value : REFUSED),
      issue: () => ({ code: 'custom', message: message ?? `Input not instance of ${Class.name}` }),
      ...coded('instance:expected_instance'),
    }),
};
