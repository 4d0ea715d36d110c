import { expectTypeOf } from 'vitest';
import { z } from 'zod';
import { explain, type SlowPlace, v } from '../../dist/index.js';

expectTypeOf(explain(z.string())).toEqualTypeOf<{ path: string; reason: string }[]>();
expectTypeOf(v.explain(v.object({ id: v.number() }))).toEqualTypeOf<SlowPlace[]>();
// @ts-expect-error A JSON Schema has to go through fromJSONSchema.
explain({ type: 'string' });
