// Zod 3 mishandles a promise that it was not told of: it drops a refinement's, and takes that of a `preprocess`, or any
// thenable, for the value. So it runs on copies of the user's schemas, in which each function's answer is looked at.

import { memo } from '../../schema/memo.js';
import { START_WHOLE } from '../../schema/signals.js';
import { handled, isThenable, once } from '../../schema/values.js';
import { type Definition, withDefinition, withParse, type Zod3 } from './definition.js';
import { isOwn } from './own.js';

type Copy = (schema: Zod3) => Zod3;

const PARTS = 'type catchall rest keyType valueType innerType schema in out left right'.split(' ') as 'type'[];

function copiedParts(definition: Definition, copy: Copy): Partial<Definition> {
  const { items, options, optionsMap, shape, getter } = definition;
  const parts: Partial<Definition> = {};
  for (const name of PARTS) if (definition[name]) parts[name] = copy(definition[name]);
  if (items) parts.items = items.map(copy);
  if (options) parts.options = options.map(copy);
  if (optionsMap) parts.optionsMap = new Map([...optionsMap].map(([tag, option]) => [tag, copy(option)]));
  // These two may lead back here.
  if (getter) parts.getter = () => copy(getter());
  if (shape)
    parts.shape = once(() => Object.fromEntries(Object.entries(shape()).map(([key, field]) => [key, copy(field)])));
  return parts;
}

/** Copies a schema and its parts, each with a `change`. A class of the user's may have state that a copy would lack. */
function copier(change: Copy): Copy {
  const copy: Copy = memo((schema: Zod3) => {
    const parts = isOwn(schema) ? copiedParts(schema._def, copy) : {};
    return Object.keys(parts).length > 0 ? change(withDefinition(schema, parts)) : schema;
  });
  return copy;
}

/** The effect of a schema, which ends the run if its function answers with a promise. */
export function watchedEffect({ effect }: Definition): Definition['effect'] {
  const name = effect.type === 'refinement' ? 'refinement' : 'transform';
  const watch = (value: unknown, context: unknown): unknown => {
    const answer = effect[name](value, context);
    if (!isThenable(answer)) return answer;
    handled(Promise.resolve(answer));
    throw START_WHOLE;
  };
  return { ...effect, [name]: watch };
}

/** For a run that does not wait. */
export const watched = /* @__PURE__ */ copier((copy) => {
  if (copy._def.effect) copy._def.effect = watchedEffect(copy._def);
  return copy;
});

/** For one that does. Zod awaits the parts of a container in turn, and leaves the others alone once one has thrown. */
export const waiting = /* @__PURE__ */ copier((copy) => withParse(copy, (input) => handled(copy._parse(input))));
