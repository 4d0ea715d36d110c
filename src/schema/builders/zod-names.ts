// The types that Zod 3 programs name in their annotations, with their parameters in Zod's order.
import type { FlattenedError, FormattedError } from '../error.js';
import type { Shape, ValObject } from './object.js';
import type { ValEffects, ValSchema } from './schema.js';
import type { AnySchema, Input, Output } from './types.js';

export type { ValRecord as ZodRecord, ValTuple as ZodTuple } from './collections.js';
export type { ValEnum as ZodEnum, ValLiteral as ZodLiteral } from './enum.js';
export type { ValDate as ZodDate, ValNumber as ZodNumber } from './number.js';
export type {
  ValArray as ZodArray,
  ValDefault as ZodDefault,
  ValLazy as ZodLazy,
  ValNullable as ZodNullable,
  ValOptional as ZodOptional,
  ValUnion as ZodUnion,
} from './schema.js';
export type { ValString as ZodString } from './string.js';
export type { Brand as BRAND, SafeParseResult as SafeParseReturnType } from './types.js';
export type { FormattedError as ZodFormattedError, Shape as ZodRawShape };

export type ZodTypeDef = unknown;
export type ZodType<Out = unknown, _Definition = unknown, In = Out> = ValSchema<In, Out>;
export type { ZodType as Schema, ZodType as ZodSchema };
export type ZodTypeAny = ValSchema;
export type ZodBoolean = ValSchema<boolean>;
export type ZodObject<T extends Shape> = ValObject<T>;
/** Any object schema, as far as code can use one without knowing its fields. */
export type AnyZodObject = ValSchema<Record<string, unknown>> & { readonly shape: Shape };
export type ZodEffects<S extends AnySchema, Out = Output<S>, In = Input<S>> = ValEffects<S, In, Out>;
export type inferFlattenedErrors<S extends AnySchema, U = string> = FlattenedError<Input<S>, U>;
export type inferFormattedError<S extends AnySchema, U = string> = FormattedError<Input<S>, U>;
