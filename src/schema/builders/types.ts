import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { ValError } from '../error.js';

/** One of our schemas, or any other Standard Schema. */
export type AnySchema = StandardSchemaV1;
export type Input<S extends AnySchema> = NonNullable<S['~standard']['types']>['input'];
export type Output<S extends AnySchema> = NonNullable<S['~standard']['types']>['output'];
/** What a stream takes: those, and the schemas of Zod before 3.24, which are no Standard Schemas. */
export type ItemSchema = AnySchema | { readonly _output: unknown; readonly _def: object };
export type ItemOutput<S extends ItemSchema> = S extends AnySchema
  ? Output<S>
  : S extends { _output: infer T }
    ? T
    : never;
export type Side = 'input' | 'output';
export type TypeOf<S extends AnySchema, Which extends Side> = NonNullable<S['~standard']['types']>[Which];

export type Flat<T> = { [Key in keyof T]: T[Key] } & {};

export type Defined<T> = T & (NonNullable<unknown> | null);

export type SafeParseResult<In, Out = In> =
  { success: true; data: Out; error?: never } | { success: false; error: ValError<In>; data?: never };

declare const BRAND: unique symbol;
export type Brand<Name extends PropertyKey> = { readonly [BRAND]: { [Key in Name]: true } };

export type Frozen<T> =
  T extends Map<infer Key, infer Value>
    ? ReadonlyMap<Key, Value>
    : T extends Set<infer Element>
      ? ReadonlySet<Element>
      : T extends Date | RegExp | Error | ((...parameters: never) => unknown)
        ? T
        : unknown extends T
          ? T
          : Readonly<T>;
