import type { AnySchema, Flat, Output } from '../../schema/builders/types.js';
import type { Primitive } from '../../schema/issues.js';
import type { Described } from '../shared.js';

/** A guard, a valit, any other schema, or a shorthand. */
export type Eny = AnySchema | Primitive | readonly Eny[] | { readonly [key: string]: Eny };

/** The options of every guard and valit, in the order in which they apply. */
export interface ExtraOptions<T, Result, Default> {
  preprocess?: (value: unknown) => unknown;
  default?: Default;
  validate?: (value: T) => unknown;
  transform?: (value: T) => Result;
}

/** A schema that can be called with options, which gives another. */
export interface Guard<T, Options = unknown, Default = T> extends Described<unknown, T> {
  <Result = T>(options: Partial<Options> & ExtraOptions<T, Result, Default>): Guard<Result, Options, Default>;
}

type Bare<Key> = Key extends `${infer Name}?` ? Name : Key;
type IsOptional<Key, Value> = Key extends `${string}?`
  ? true
  : unknown extends Value
    ? false
    : undefined extends Value
      ? true
      : false;

type ParseObject<T> = Flat<
  { -readonly [Key in keyof T as IsOptional<Key, Parse<T[Key]>> extends true ? never : Key]: Parse<T[Key]> } & {
    -readonly [Key in keyof T as IsOptional<Key, Parse<T[Key]>> extends true ? Bare<Key> : never]?: Parse<T[Key]>;
  }
>;

/** The type of the data that a schema gives. */
export type Parse<T> = T extends AnySchema
  ? Output<T>
  : T extends Primitive
    ? T
    : T extends readonly [unknown, unknown, ...unknown[]]
      ? Parse<T[number]>
      : T extends readonly (infer Element)[]
        ? Parse<Element>[]
        : ParseObject<T>;
