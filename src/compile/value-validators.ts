// Generated code for values that are already parsed.
import { acceleration, type ValueShortcut } from '../schema/acceleration.js';
import { parserOf } from '../schema/interpret/interpreter.js';
import { descriptionOf, type Node, UNKNOWN } from '../schema/node.js';
import { GIVE_BACK } from '../schema/signals.js';
import { attempt, restOf } from './attempt.js';
import { generateValidator, mayGenerate } from './codegen.js';
import { interpretPart } from './fallback.js';
import { contains } from './plan/graph.js';
import { splitSchema } from './plan/split.js';
import { readsSpelling } from './plan/traits.js';

const validators = new WeakMap<Node, ValueShortcut | undefined>();

/** Gives nothing where the schema has to be interpreted. */
export function validatorFor(node: Node, mayMake = true): ValueShortcut | undefined {
  const make = (): ValueShortcut | undefined => {
    const split = splitSchema(node, false);
    if ((split.rest === node && node !== UNKNOWN) || split.pure.kind === 'foreign') return undefined;
    return { read: generateValidator(split.pure), rest: restOf(split) };
  };
  if (mayMake && !validators.has(node) && mayGenerate()) validators.set(node, attempt(make));
  return acceleration.codegen ? validators.get(node) : undefined;
}

/** For what `JSON.parse` has made of an item. It cannot see how a number was written. */
export function parsedValidatorFor(node: Node): (ValueShortcut & { isInterpreted?: boolean }) | undefined {
  const description = node.kind === 'foreign' ? descriptionOf(node) : undefined;
  if (attempt(() => contains(node, readsSpelling)) !== false) return undefined;
  const generated = validatorFor(description ?? node);
  if (generated || !description) return generated;
  // Without generated code, a library takes longer than our interpreter does over its description.
  const parser = parserOf(description);
  const read = (value: unknown): unknown => {
    try {
      return interpretPart(parser, value, 0);
    } catch {
      return GIVE_BACK;
    }
  };
  return { read, rest: undefined, isInterpreted: true };
}
