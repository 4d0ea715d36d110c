// Checks a value that has been made already: a key, or what the first half of a pipe gave.

import type { CheckOrRewrite } from '../../schema/checks/check.js';
import { parserOf } from '../../schema/interpret/interpreter.js';
import { conversionOf } from '../../schema/interpret/scalars.js';
import { type Node, REFUSED } from '../../schema/node.js';
import { GIVE_BACK } from '../../schema/signals.js';
import { typeName } from '../../schema/values.js';
import { interpretPart } from '../fallback.js';

/** Gives the output, or GIVE_BACK. */
export type Apply = (value: unknown) => unknown;

export function applierOf(node: Node): Apply {
  if (node.kind === 'step') {
    const { apply } = node;
    return (value) => {
      const output = apply(value);
      return output === REFUSED ? GIVE_BACK : output;
    };
  }
  if (node.kind === 'pipe') return followedBy(applierOf(node.from), applierOf(node.to));
  if (!('coerce' in node) || node.kind === 'date') {
    const parser = parserOf(node);
    return (value) => interpretPart(parser, value, 0);
  }
  const { kind } = node;
  const convert = node.coerce ? conversionOf(node) : undefined;
  const steps = node.checks as readonly CheckOrRewrite<unknown>[];
  return (input) => {
    let value = convert ? convert(input) : input;
    if (typeName(value) !== kind) return GIVE_BACK;
    for (let index = 0; index < steps.length; index++) {
      const step = steps[index];
      if ('rewrite' in step) value = step.rewrite(value);
      else if (!step.passes(value)) return GIVE_BACK;
    }
    return value;
  };
}

export function followedBy<Input>(first: (input: Input) => unknown, second: Apply): (input: Input) => unknown {
  return (input) => {
    const value = first(input);
    return value === GIVE_BACK ? value : second(value);
  };
}
