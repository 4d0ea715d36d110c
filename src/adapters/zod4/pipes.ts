import type { Reading } from '../library.js';
import { checksOf } from './checks.js';
import { withDefinition, withRun, type Zod4 } from './definition.js';

const SYNC = { async: false };

/** Only when it is told not to wait does Zod use its generated code. */
const hurried = (schema: Zod4): Zod4 => withRun(schema, (payload) => schema._zod.run(payload, SYNC));

export function readPipe(pipe: Zod4): Reading<Zod4> {
  const { def } = pipe._zod;
  return {
    parts: [def.in],
    calls: 'typed',
    node: ([{ node }]) => node,
    rebuild: ([rest], [{ isPure }], isQuiet) => {
      const out = isQuiet(def.out) ? hurried(def.out) : def.out;
      if (!isPure || 'transform' in def || checksOf(pipe).length > 0) return withDefinition(pipe, { in: rest, out });
      return withRun(pipe, (payload, context) => out._zod.run(payload, context));
    },
  };
}
