import type { Reading } from '../library.js';
import { checksOf } from './checks.js';
import { type Payload, withDefinition, withRun, type Zod4 } from './definition.js';

function onlyTransforms(pipe: Zod4): boolean {
  const { def } = pipe._zod;
  return def.out._zod.def.type === 'transform' && !('transform' in def) && checksOf(pipe).length === 0;
}

/**
 * Zod's transform hangs a function on its payload, which V8 at first allocates among old objects. If the payload is an
 * object literal, as in Zod's pipe, V8 then takes all later ones for long-lived, and a stream runs at half its speed.
 */
class ShortLived implements Payload {
  constructor(
    public value: unknown,
    public issues: Payload['issues'],
  ) {}
}

/** For a pipe whose first half is done. */
function secondHalfOf(pipe: Zod4): Zod4 {
  const { out } = pipe._zod.def;
  return withRun(pipe, ({ value, issues }, context) => out._zod.run(new ShortLived(value, issues), context));
}

export function readPipe(pipe: Zod4): Reading<Zod4> {
  return {
    parts: [pipe._zod.def.in],
    calls: 'typed',
    node: ([{ node }]) => node,
    rebuild: ([rest], [{ isPure }]) =>
      isPure && onlyTransforms(pipe) ? secondHalfOf(pipe) : withDefinition(pipe, { in: rest }),
  };
}
