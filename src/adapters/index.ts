// Lowers the schemas of other libraries by reading their definitions. It imports none of them.
import { startsAgain } from '../schema/acceleration.js';
import { nodeOf } from '../schema/builders/params.js';
import type { AnySchema } from '../schema/builders/types.js';
import type { Adaptation, Node, Validate } from '../schema/node.js';
import { once } from '../schema/values.js';
import { arktype, isArkType } from './arktype.js';
import { withDigits } from './digits.js';
import type { Library } from './library.js';
import { Lowering } from './lowering.js';
import { isValibot, valibot } from './valibot/index.js';
import { isZod3, zod3 } from './zod3/index.js';
import { isZod4, uncompiled, zod4 } from './zod4/index.js';

function adaptation<S extends object>(library: Library<S>, root: S): Adaptation {
  const lowering = once(() => new Lowering(library, root));
  const run = library.runner(
    root,
    once(() => lowering().callsUser),
  );
  const validatorOf =
    (schema: S): Validate =>
    (input, { async, digits, mayStartAgain }, place) => {
      const value =
        digits && lowering().makesBigInt ? withDigits([lowering().outline(root)], input, place, digits) : input;
      try {
        return run(schema, value, async);
      } catch (error) {
        // A function may have changed the value, so it is used again only where there is no text to go back to.
        if (mayStartAgain || schema !== root || !startsAgain(error)) throw error;
        return run(root, value, async);
      }
    };
  const partOf = (schema: S): Node => nodeOf(schema as unknown as AnySchema);
  return {
    vendor: library.vendor,
    validate: validatorOf(root),
    lowered: once(() => {
      const pure = lowering().pure(root);
      if (lowering().isPure(root) && lowering().missing(root) !== 'calls') return { pure, rest: undefined };
      return { pure, rest: validatorOf(lowering().rest(root)) };
    }),
    inside: once(() => {
      const found = library.inside?.(root);
      if (!found || 'inner' in found) return found && partOf(found.inner);
      return new Map(Object.entries(found.members).map(([key, member]) => [key, partOf(member)]));
    }),
    collection: once(() => {
      const found = library.collection(root);
      if (typeof found === 'string') return found;
      if ('key' in found) return { kind: 'record', key: partOf(found.key), value: partOf(found.value) };
      return { kind: 'array', element: partOf(found.element), checks: found.checks };
    }),
  };
}

/** Gives nothing for a library that we do not know. The definition is read only when it is first needed. */
export function adapt(schema: unknown): Adaptation | undefined {
  if (isZod4(schema)) return adaptation(zod4, uncompiled(schema));
  if (isZod3(schema)) return adaptation(zod3, schema);
  if (isValibot(schema)) return adaptation(valibot, schema);
  return isArkType(schema) ? adaptation(arktype, schema) : undefined;
}
