// Lowers the schemas of other libraries by reading their definitions. It imports none of them.

import { nodeOf } from '../schema/builders/params.js';
import type { AnySchema } from '../schema/builders/types.js';
import type { Adaptation, Node, Validate } from '../schema/node.js';
import { once } from '../schema/values.js';
import { arktype, isArkType } from './arktype.js';
import { withDigits } from './digits.js';
import type { Library } from './library.js';
import { Lowering } from './lowering.js';
import { outlineBy, validateBy } from './runnable.js';
import { valibot } from './valibot/index.js';
import { isValibot } from './valibot/running.js';
import { zod3 } from './zod3/index.js';
import { isZod3 } from './zod3/running.js';
import { zod4 } from './zod4/index.js';
import { isZod4, uncompiled } from './zod4/running.js';

function adaptation<S extends object>(library: Library<S>, root: S): Adaptation {
  const lowering = once(() => new Lowering(library, root));
  const run = library.runner(
    root,
    once(() => lowering().callsUser),
  );
  const validatorOf = (schema: S): Validate => {
    const validate = validateBy(run, root, schema);
    if (schema !== root && !lowering().makesBigInt) return validate;
    return (input, settings, place) => {
      const { digits } = settings;
      const value =
        digits && lowering().makesBigInt ? withDigits([lowering().outline(root)], input, place, digits) : input;
      return validate(value, settings, place);
    };
  };
  const partOf = (schema: S): Node => nodeOf(schema as unknown as AnySchema);
  return {
    ...outlineBy(library, root, partOf),
    validate: validatorOf(root),
    lowered: once(() => {
      const pure = lowering().pure(root);
      if (lowering().isPure(root) && lowering().missing(root) !== 'calls') return { pure, rest: undefined };
      return { pure, rest: validatorOf(lowering().rest(root)) };
    }),
  };
}

/** Gives nothing for a library that we do not know. The definition is read only when it is first needed. */
export function adapt(schema: unknown): Adaptation | undefined {
  if (isZod4(schema)) return adaptation(zod4, uncompiled(schema));
  if (isZod3(schema)) return adaptation(zod3, schema);
  if (isValibot(schema)) return adaptation(valibot, schema);
  return isArkType(schema)
    ? adaptation({ ...arktype, read: () => undefined, standIn: (whole) => whole }, schema)
    : undefined;
}
