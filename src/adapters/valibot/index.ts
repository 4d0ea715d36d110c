import type { Library } from '../library.js';
import type { Run, Valibot } from './definition.js';
import { isOwnPipe } from './own.js';
import { actionsOf, lengthsOf } from './pipes.js';
import { read } from './read.js';
import { runnableValibot } from './running.js';

function standIn(schema: Valibot, rest: (() => Valibot) | undefined): Valibot {
  const run: Run = (dataset, config) => {
    if (dataset.value === undefined) return schema['~run'](dataset, config);
    return rest ? rest()['~run'](dataset, config) : { value: dataset.value, typed: true };
  };
  return { ...schema, '~run': run };
}

export const valibot: Library<Valibot> = {
  ...runnableValibot({ isOwnPipe, lengthsIn: (schema) => actionsOf(schema).map(lengthsOf) }),
  read,
  standIn,
};
