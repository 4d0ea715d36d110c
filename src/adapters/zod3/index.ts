import type { Library } from '../library.js';
import { withParse, type Zod3 } from './definition.js';
import { watched } from './promises.js';
import { lengthChecksOf, read } from './read.js';
import { runnableZod3 } from './running.js';

function standIn(schema: Zod3, rest: (() => Zod3) | undefined): Zod3 {
  return withParse(schema, (input) => {
    if (input.data === undefined) return watched(schema)._parse(input);
    return rest ? rest()._parse(input) : { status: 'valid', value: input.data };
  });
}

export const zod3: Library<Zod3> = { ...runnableZod3(lengthChecksOf), read, standIn, watched };
