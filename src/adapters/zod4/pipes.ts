import { GIVE_BACK } from '../../schema/signals.js';
import { once } from '../../schema/values.js';
import type { SchemaReading, Sequel } from '../library.js';
import { Fresh, type Run, withDefinition, withRun, type Zod4 } from './definition.js';
import { checksOf } from './own.js';
import { watched } from './promises.js';

function hurried(schema: Zod4, { shortcut }: Sequel): Zod4 {
  const whole = watched(schema);
  if (!shortcut) return whole;
  return withRun(schema, (payload, context) => {
    const output = payload.issues.length === 0 ? shortcut(payload.value) : GIVE_BACK;
    if (output === GIVE_BACK) return whole._zod.run(payload, context);
    payload.value = output;
    return payload;
  });
}

export function readPipe(pipe: Zod4): SchemaReading<Zod4> {
  const { def } = pipe._zod;
  return {
    parts: [def.in],
    calls: 'typed',
    node: ([{ node }]) => node,
    rebuild: ([rest], [{ isPure }], sequelOf) => {
      const out = hurried(def.out, sequelOf(def.out));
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
