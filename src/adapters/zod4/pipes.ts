import { once } from '../../schema/values.js';
import type { Reading } from '../library.js';
import { checksOf } from './checks.js';
import { Fresh, type Run, withDefinition, withRun, type Zod4 } from './definition.js';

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
      if ('transform' in def || checksOf(pipe).length > 0) return withDefinition(pipe, { in: rest, out });
      if (isPure) return withRun(pipe, (payload, context) => out._zod.run(payload, context));
      // Zod's own pipe would make a payload that is not `Fresh`, so it gets only the first halves that fail or wait.
      let first: ReturnType<Run>;
      const whole = once(() => withDefinition(pipe, { in: withRun(def.in, () => first), out }));
      return withRun(pipe, (payload, context) => {
        const result = rest._zod.run(payload, context);
        if (!(result instanceof Promise) && result.issues.length === 0)
          return out._zod.run(new Fresh(result.value), context);
        first = result;
        return whole()._zod.run(payload, context);
      });
    },
  };
}
