import type { Library } from '../library.js';
import { withRun, type Zod4 } from './definition.js';
import { noted, noting, watched } from './promises.js';
import { lengthChecksOf, read } from './read.js';
import { runnableZod4 } from './running.js';

function standIn(schema: Zod4, rest: (() => Zod4) | undefined): Zod4 {
  let whole: Zod4['_zod'] | undefined;
  let made: Zod4['_zod'] | undefined;
  return withRun(schema, (payload, context) => {
    if (payload.value === undefined) {
      whole ??= watched(schema)._zod;
      return noted(whole.run(payload, context), context);
    }
    if (!rest) return payload;
    made ??= rest()._zod;
    return noted(made.run(payload, context), context);
  });
}

export const zod4: Library<Zod4> = {
  ...runnableZod4(lengthChecksOf),
  read,
  standIn,
  watched: (schema) => noting(watched(schema)),
};
