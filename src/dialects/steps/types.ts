import type { AnySchema, Flat, Output } from '../../schema/builders/types.js';
import type { PathKey, Primitive } from '../../schema/issues.js';
import type { Node } from '../../schema/node.js';
import type { Described } from '../shared.js';

export interface ExecutionIssue {
  /** `step:reason`, as in `string:expected_string`. */
  code: string;
  message: string;
  path: PathKey[];
  payload: unknown;
}

export type ExecutionResult<T> = { value: T } | { issues: ExecutionIssue[] };

export type StepName = keyof Methods<never, unknown, false>;

/** One method that a chain can have. `add` gets the chain so far, which is nothing at its start. */
export interface Step<Name extends StepName> {
  readonly name: Name;
  readonly add: (before: Node | undefined, ...parameters: never[]) => Node;
}

/** `Async` is true once a step may have to wait. */
interface Executable<T, Async extends boolean> extends Described<unknown, T> {
  execute(input: unknown): Async extends true ? ExecutionResult<T> | Promise<ExecutionResult<T>> : ExecutionResult<T>;
}

export type Chain<Names extends StepName, T, Async extends boolean = false> = Executable<T, Async> &
  Pick<Methods<Names, T, Async>, Names>;

type Shape = Readonly<Record<string, AnySchema | readonly [AnySchema]>>;

type ObjectOf<S extends Shape> = Flat<
  { -readonly [Key in keyof S as S[Key] extends AnySchema ? Key : never]: Output<Extract<S[Key], AnySchema>> } & {
    -readonly [Key in keyof S as S[Key] extends AnySchema ? never : Key]?: S[Key] extends readonly [
      infer Inner extends AnySchema,
    ]
      ? Output<Inner>
      : never;
  }
>;

type All<T> = T extends readonly [infer First extends AnySchema, ...infer Rest] ? Output<First> & All<Rest> : unknown;
type ElementOf<T> = T extends readonly (infer Element)[] ? Element : never;

/** Whether any of these parts or results may be a promise. Another library's schema may always be. */
type Waits<Part> = Part extends readonly (infer Inner)[]
  ? Waits<Inner>
  : Part extends { execute(input: unknown): infer Result }
    ? Promises<Result>
    : true;
type Promises<Result> = Result extends PromiseLike<unknown> ? true : never;
type Or<Async extends boolean, More> = Async extends true ? true : [More] extends [never] ? false : true;

/** `this` keeps a step from a value that it cannot take: `number().toTrimmed()` does not compile. */
type On<Value> = Described<unknown, Value>;
type Sized = { readonly length: number };

export interface Methods<N extends StepName, T, A extends boolean> {
  string(message?: string): Chain<N, string, A>;
  number(message?: string): Chain<N, number, A>;
  looseNumber(message?: string): Chain<N, number, A>;
  boolean(message?: string): Chain<N, boolean, A>;
  bigint(message?: string): Chain<N, bigint, A>;
  symbol(message?: string): Chain<N, symbol, A>;
  null(message?: string): Chain<N, null, A>;
  undefined(message?: string): Chain<N, undefined, A>;
  never(message?: string): Chain<N, never, A>;
  unknown(): Chain<N, unknown, A>;
  // biome-ignore lint/suspicious/noExplicitAny: giving up on types is this step's purpose
  any(): Chain<N, any, A>;
  literal<const Value extends Primitive>(value: Value, message?: string): Chain<N, Value, A>;
  instance<Value>(Class: abstract new (...parameters: never) => Value, message?: string): Chain<N, Value, A>;

  object<const S extends Shape>(shape: S, message?: string): Chain<N, ObjectOf<S>, Or<A, Waits<S[keyof S]>>>;
  looseObject<const S extends Shape>(shape: S, message?: string): Chain<N, ObjectOf<S>, Or<A, Waits<S[keyof S]>>>;
  strictObject<const S extends Shape>(shape: S, message?: string): Chain<N, ObjectOf<S>, Or<A, Waits<S[keyof S]>>>;
  array<S extends AnySchema>(element: S, message?: string): Chain<N, Output<S>[], Or<A, Waits<S>>>;
  union<const S extends readonly AnySchema[]>(options: S): Chain<N, Output<S[number]>, Or<A, Waits<S>>>;
  intersection<const S extends readonly [AnySchema, ...AnySchema[]]>(parts: S): Chain<N, All<S>, Or<A, Waits<S>>>;

  min(this: On<number | bigint | Sized>, limit: number | bigint, message?: string): Chain<N, T, A>;
  max(this: On<number | bigint | Sized>, limit: number | bigint, message?: string): Chain<N, T, A>;
  integer(this: On<number>, message?: string): Chain<N, T, A>;
  empty(this: On<Sized>, message?: string): Chain<N, T, A>;
  startsWith(this: On<string>, prefix: string, message?: string): Chain<N, T, A>;
  endsWith(this: On<string>, suffix: string, message?: string): Chain<N, T, A>;
  json(this: On<string>, message?: string): Chain<N, T, A>;

  toTrimmed(this: On<string>): Chain<N, string, A>;
  toTrimmedStart(this: On<string>): Chain<N, string, A>;
  toTrimmedEnd(this: On<string>): Chain<N, string, A>;
  toUppercase(this: On<string>): Chain<N, string, A>;
  toLowercase(this: On<string>): Chain<N, string, A>;
  toSplitted(this: On<string>, separator: string | RegExp, limit?: number): Chain<N, string[], A>;
  toString(): Chain<N, string, A>;
  toLength(this: On<Sized>): Chain<N, number, A>;
  toSliced(
    this: On<string | readonly unknown[]>,
    start: number,
    end?: number,
  ): Chain<N, T extends string ? string : ElementOf<T>[], A>;
  toSorted(
    this: On<readonly unknown[]>,
    compare?: (a: ElementOf<T>, b: ElementOf<T>) => number,
  ): Chain<N, ElementOf<T>[], A>;
  toFiltered(
    this: On<readonly unknown[]>,
    keeps: (element: ElementOf<T>, index: number) => unknown,
  ): Chain<N, ElementOf<T>[], A>;
  toAsync(): Chain<N, T, true>;
  parseJSON<Value = unknown>(this: On<string>, message?: string): Chain<N, Value, A>;
  stringifyJSON(message?: string): Chain<N, string, A>;

  transform<Result>(
    convert: (value: T) => Result,
    message?: string,
  ): Chain<N, Awaited<Result>, Or<A, Promises<Result>>>;
  check<Narrow extends T>(predicate: (value: T) => value is Narrow, message?: string): Chain<N, Narrow, A>;
  check<Result>(predicate: (value: T) => Result, message?: string): Chain<N, T, Or<A, Promises<Result>>>;
  fallback<Result>(
    getValue: (issues: ExecutionIssue[]) => Result,
    message?: string,
  ): Chain<N, T | Awaited<Result>, Or<A, Promises<Result>>>;
  use<S extends AnySchema>(schema: S): Chain<N, Output<S>, Or<A, Waits<S>>>;
  as<Value>(): Chain<N, Value, A>;
  generic<Value>(factory: () => AnySchema): Chain<N, Value, true>;
}
