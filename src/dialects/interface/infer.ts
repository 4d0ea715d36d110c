// The notation's grammar once more, for the compiler. Each step gives `[type, the text that is left]`.
import type { AnySchema, Flat, Output } from '../../schema/builders/types.js';

/** Stands for `unknown`, which would swallow the `undefined` that marks an optional key. */
interface Anything {
  readonly ' anything': true;
}

type Resolved<T> = T extends Anything ? unknown : T;

type Named = Record<
  'string' | 'email' | 'url' | 'uuid' | 'phone' | 'slug' | 'ip' | 'base64' | 'semver' | 'hexcolor' | 'jwt',
  string
> &
  Record<'number' | 'int' | 'positive' | 'negative', number> &
  Record<'any' | 'unknown', Anything> & { boolean: boolean; date: Date; null: null; object: Record<string, unknown> };

type Space = ' ' | '\n' | '\t';
type Skip<S extends string> = S extends `${Space}${infer Rest}` ? Skip<Rest> : S;
type Stop = Space | '|' | '(' | ')' | '[' | '?' | '!' | '<' | '>';

type Word<S extends string, End extends string, Taken extends string = ''> = S extends `-->${string}`
  ? [Taken, '']
  : S extends `${infer First}${infer Rest}`
    ? First extends End
      ? [Taken, S]
      : Word<Rest, End, `${Taken}${First}`>
    : [Taken, S];

type Constant<W extends string> = W extends `${infer Value extends boolean | null}`
  ? Value
  : W extends `${infer Value extends number}`
    ? number extends Value
      ? W
      : Value
    : W;

type IsFlags<S extends string> = S extends ''
  ? true
  : S extends `${'d' | 'g' | 'i' | 'm' | 's' | 'u' | 'v' | 'y'}${infer Rest}`
    ? IsFlags<Rest>
    : false;

/** What follows a pattern's closing slash, its flags and the parenthesis. */
type AfterPattern<S extends string> = S extends `${infer Body}/${infer Rest}`
  ? Body extends `${string}\\`
    ? AfterPattern<Rest>
    : Rest extends `${infer Flags})${infer After}`
      ? IsFlags<Flags> extends true
        ? After
        : AfterPattern<Rest>
      : ''
  : '';

type Quoted<S extends string> = S extends `'${infer Text}'${infer Rest}`
  ? [Text, Rest]
  : S extends `"${infer Text}"${infer Rest}`
    ? [Text, Rest]
    : false;

/** Drops the closing character that `Parsed` stopped at. */
type Closed<Parsed, Close extends string> = Parsed extends [infer T, infer Rest extends string]
  ? [T, Skip<Rest> extends `${Close}${infer After}` ? After : '']
  : never;

type Atom<S extends string, End extends string> = S extends `(${infer Rest}`
  ? Closed<Type<Rest, End>, ')'>
  : S extends `${'record' | 'Record'}<${string},${infer Rest}`
    ? Closed<Type<Rest, End>, '>'> extends [infer T, infer After]
      ? [Record<string, Resolved<T>>, After]
      : never
    : Quoted<S extends `=${infer Rest}` ? Skip<Rest> : S> extends [infer Text, infer Rest]
      ? [Text, Rest]
      : Word<S extends `=${infer Rest}` ? Skip<Rest> : S, End> extends [infer W extends string, infer Rest]
        ? [S extends `=${string}` ? Constant<W> : W extends keyof Named ? Named[W] : Constant<W>, Rest]
        : never;

type Suffixes<T, S extends string> = S extends `(/${infer Rest}`
  ? Suffixes<T, AfterPattern<Rest>>
  : S extends `(${string})${infer Rest}`
    ? Suffixes<T, Rest>
    : S extends `[]${infer Rest}`
      ? Suffixes<Resolved<T>[], Rest>
      : S extends `?${infer Rest}`
        ? Suffixes<T | null | undefined, Rest>
        : S extends `${'!' | Space}${infer Rest}`
          ? Suffixes<T, Rest>
          : [T, S];

type Union<S extends string, End extends string, Earlier = never> =
  Atom<Skip<S>, End> extends [infer Base, infer Rest extends string]
    ? Suffixes<Base, Rest> extends [infer T, infer After extends string]
      ? After extends `|${infer Next}`
        ? Union<Next, End, Earlier | T>
        : [Earlier | T, After]
      : never
    : never;

type Type<S extends string, End extends string> =
  Skip<S> extends `when${Space | '('}${string}*?${infer Branches}`
    ? Type<Branches, End | ':'> extends [infer T, infer Rest extends string]
      ? Skip<Rest> extends `:${infer Otherwise}`
        ? Type<Otherwise, End | ':'> extends [infer U, infer After]
          ? [T | U, After]
          : never
        : [Anything | undefined, Rest]
      : never
    : Union<S, End>;

/** A field: a string in the notation, a nested object, `[definition]` for an array, or any schema. */
export type Definition = string | AnySchema | readonly [Definition] | Definitions;

export interface Definitions {
  readonly [key: string]: Definition;
}

type Marked<D> = D extends string
  ? string extends D
    ? Anything
    : Type<D, Stop>[0]
  : D extends AnySchema
    ? Output<D>
    : D extends readonly (infer Element)[]
      ? Resolved<Marked<Element>>[]
      : InferDefinitions<D>;

export type InferDefinitions<D> = Flat<
  { -readonly [Key in keyof D as undefined extends Marked<D[Key]> ? never : Key]: Resolved<Marked<D[Key]>> } & {
    -readonly [Key in keyof D as undefined extends Marked<D[Key]> ? Key : never]?: Resolved<Marked<D[Key]>>;
  }
>;
