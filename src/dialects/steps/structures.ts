import { nodeOf } from '../../schema/builders/params.js';
import { nodesOf } from '../../schema/builders/schema.js';
import type { AnySchema } from '../../schema/builders/types.js';
import { type Field, type Node, PASSTHROUGH, UNKNOWN } from '../../schema/node.js';
import { once } from '../../schema/values.js';
import { choiceOf } from '../shared.js';
import { chained } from './chain.js';
import { coded } from './issues.js';
import type { Step } from './types.js';

type Shape = Record<string, AnySchema | [AnySchema]>;

function objectOf(step: string, shape: Shape, message: string | undefined): Node {
  const fields = Object.entries(shape).map(([key, field]): Field => {
    const inner = nodeOf(Array.isArray(field) ? field[0] : field, `The field ${JSON.stringify(key)}`);
    return [key, Array.isArray(field) ? { kind: 'optional', inner } : inner];
  });
  return {
    kind: 'object',
    fields,
    extras: step === 'strictObject' ? 'strict' : PASSTHROUGH,
    ...coded(`${step}:expected_object`, message),
  };
}

export const object: Step<'object'> = {
  name: 'object',
  add: (before, shape: Shape, message?: string) => chained(before, objectOf('object', shape, message)),
};

export const looseObject: Step<'looseObject'> = {
  name: 'looseObject',
  add: (before, shape: Shape, message?: string) => chained(before, objectOf('looseObject', shape, message)),
};

export const strictObject: Step<'strictObject'> = {
  name: 'strictObject',
  add: (before, shape: Shape, message?: string) => chained(before, objectOf('strictObject', shape, message)),
};

export const array: Step<'array'> = {
  name: 'array',
  add: (before, element: AnySchema, message?: string) =>
    chained(before, { kind: 'array', element: nodeOf(element), checks: [], ...coded('array:expected_array', message) }),
};

export const union: Step<'union'> = {
  name: 'union',
  add: (before, options: AnySchema[]) =>
    chained(before, choiceOf(nodesOf(options, 'union'), coded('literal:expected_literal'))),
};

export const intersection: Step<'intersection'> = {
  name: 'intersection',
  add: (before, parts: AnySchema[]) =>
    chained(
      before,
      nodesOf(parts, 'intersection').reduce((left, right) => ({
        kind: 'intersection',
        left,
        right,
        ...coded('intersection:conflict'),
      })),
    ),
};

export const use: Step<'use'> = {
  name: 'use',
  add: (before, schema: AnySchema) => chained(before, nodeOf(schema)),
};

export const generic: Step<'generic'> = {
  name: 'generic',
  add: (before, factory: () => AnySchema) =>
    chained(before, { kind: 'lazy', resolve: once(() => nodeOf(factory(), 'What generic() returns')) }),
};

export const as: Step<'as'> = {
  name: 'as',
  add: (before) => before ?? UNKNOWN,
};
