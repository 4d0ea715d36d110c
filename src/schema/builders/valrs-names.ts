// The types that valrs programs name in their annotations, for schemas that need no class of their own.
import type { any } from './constructors.js';
import type { ValSchema } from './schema.js';

export type { ValLiteral as ValLiteralValue } from './enum.js';

export type ValBoolean = ValSchema<boolean>;
export type ValNull = ValSchema<null>;
export type ValUndefined = ValSchema<undefined>;
export type ValVoid = ValSchema<void>;
export type ValAny = ReturnType<typeof any>;
export type ValUnknown = ValSchema<unknown>;
export type ValNever = ValSchema<never>;
/** `In` is what the function gives, and so what the inner schema takes. */
export type ValPreprocessed<In, Out = In> = ValSchema<unknown, Out> & {
  innerType(): { readonly '~standard': ValSchema<In, Out>['~standard'] };
};
