import { NODE } from '../../schema/builders/marks.js';
import { Rejection, whenKnown } from '../../schema/interpret/interpret.js';
import { type Node, UNKNOWN } from '../../schema/node.js';
import { Validator } from '../../schema/validator.js';
import { described } from '../shared.js';
import { executionIssues } from './issues.js';
import type { Chain, ExecutionResult, Step, StepName } from './types.js';

/** `next` runs on what the chain so far gave, if that was valid. */
export function chained(before: Node | undefined, next: Node): Node {
  return before ? { kind: 'pipe', from: before, to: next } : next;
}

function resultOf(outcome: unknown): ExecutionResult<unknown> {
  return outcome instanceof Rejection ? { issues: executionIssues(outcome.issues()) } : { value: outcome };
}

/** An instance whose chains have a method for each of `steps`, and no others. */
export function createValchecker<const Steps extends readonly Step<StepName>[]>({
  steps,
}: {
  steps: Steps;
}): Chain<Steps[number]['name'], unknown> {
  if (!Array.isArray(steps) || steps.some((step) => typeof step?.add !== 'function')) {
    throw new TypeError('createValchecker takes { steps }: allSteps, or a list of the steps that this module exports');
  }
  const methods: Record<string, unknown> = {};
  const chainOf = (node: Node | undefined): Chain<Steps[number]['name'], unknown> => {
    const validator = new Validator(node ?? UNKNOWN);
    const execute = (input: unknown): unknown => whenKnown(validator.run(input, true, undefined), resultOf);
    return Object.assign(Object.create(methods), described(node ?? UNKNOWN), { execute });
  };
  for (const { name, add } of steps as Steps) {
    methods[name] = function (this: { [NODE]?: Node } | undefined, ...parameters: never[]): unknown {
      const before = this?.[NODE];
      return chainOf(add(before === UNKNOWN ? undefined : before, ...parameters));
    };
  }
  return chainOf(undefined);
}
