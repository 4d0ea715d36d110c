// The base class and the classes that its methods return. They refer to each other, and `extends` cannot cross an
// import cycle, so they share a file.
import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import type { Message } from '../checks/check.js';
import { type SizeRule, sizeCheck, withSizeCheck } from '../checks/size.js';
import { type JSONSchemaOptions, toDocument } from '../export/document.js';
import { whenKnown } from '../interpret/interpret.js';
import type { Annotations, IssueData } from '../issues.js';
import type { CatchContext, Effect, Node, RefinementContext } from '../node.js';
import { type ParseParams, Validator } from '../validator.js';
import { INTERPRETER, NODE } from './marks.js';
import { nodeOf } from './params.js';
import { assertFunction, predicateEffect, type RefineMessage } from './refinements.js';
import { toSafeResult, toStandardResult, toValue, validatorOf } from './results.js';
import type { AnySchema, Brand, Defined, Frozen, Input, Output, SafeParseResult } from './types.js';

export type Options = readonly [AnySchema, ...AnySchema[]];

const LENDING = { [INTERPRETER]: validatorOf };

export class ValSchema<out In = unknown, out Out = In> {
  readonly [NODE]: Node;
  readonly '~standard': StandardSchemaV1.Props<In, Out> & { readonly jsonSchema: StandardJSONSchemaV1.Converter };
  readonly #parts: object | undefined;

  // These four are own functions, so that they can be passed around: `rows.map(Row.parse)`.
  /** Gives the valid value, or throws a `ValError`. */
  readonly parse: (value: unknown, params?: ParseParams | number) => Out;
  readonly safeParse: (value: unknown, params?: ParseParams | number) => SafeParseResult<In, Out>;
  readonly parseAsync: (value: unknown, params?: ParseParams | number) => Promise<Out>;
  readonly safeParseAsync: (value: unknown, params?: ParseParams | number) => Promise<SafeParseResult<In, Out>>;

  /** `parts` are the schemas that a subclass shows as members, such as `shape`. */
  constructor(node: Node, parts?: object) {
    this[NODE] = node;
    this.#parts = parts;
    Object.assign(this, parts);
    const validator = new Validator(node);
    const run = (value: unknown, async: boolean, params?: ParseParams | number): unknown =>
      validator.run(value, async, typeof params === 'object' ? params : undefined);
    this.parse = (value, params) => toValue(run(value, false, params));
    this.safeParse = (value, params) => toSafeResult(run(value, false, params));
    this.parseAsync = async (value, params) => whenKnown(run(value, true, params), toValue<Out>);
    this.safeParseAsync = async (value, params) => whenKnown(run(value, true, params), toSafeResult<In, Out>);
    const standard: this['~standard'] = {
      version: 1,
      vendor: 'jsonweir',
      validate: (value) => whenKnown(run(value, true), toStandardResult<Out>),
      jsonSchema: {
        input: (options) => toDocument(node, { target: options?.target, io: 'input' } as JSONSchemaOptions),
        output: (options) => toDocument(node, { target: options?.target, io: 'output' } as JSONSchemaOptions),
      },
    };
    this['~standard'] = Object.assign(standard, LENDING);
  }

  /** A schema of the same class with a changed description. */
  protected with<Result = this>(changes: object, parts?: object): Result {
    const Class = this.constructor as new (node: Node, parts?: object) => Result;
    return new Class({ ...this[NODE], ...changes }, { ...this.#parts, ...parts });
  }

  #annotations(): Annotations {
    const { errorMap, description } = this[NODE];
    return { errorMap, description };
  }

  get description(): string | undefined {
    return this[NODE].description;
  }

  describe(description: string): this {
    return this.with({ description });
  }

  spa(value: unknown, params?: ParseParams): Promise<SafeParseResult<In, Out>> {
    return this.safeParseAsync(value, params);
  }

  isOptional(): boolean {
    return this.safeParse(undefined).success;
  }

  isNullable(): boolean {
    return this.safeParse(null).success;
  }

  optional(): ValOptional<this> {
    return optionalOf(this, this.#annotations());
  }

  nullable(): ValNullable<this> {
    return nullableOf(this, this.#annotations());
  }

  nullish(): ValOptional<ValNullable<this>> {
    return this.nullable().optional();
  }

  /** Stands in for `undefined`, and is then validated like any input. */
  default(fallback: Defined<In> | (() => Defined<In>)): ValDefault<this> {
    return new ValDefault({ kind: 'default', inner: this[NODE], fallback, ...this.#annotations() }, { inner: this });
  }

  /** Stands in for an invalid value. */
  catch(fallback: Out | ((context: CatchContext) => Out)): ValCatch<this> {
    return new ValCatch({ kind: 'catch', inner: this[NODE], fallback, ...this.#annotations() }, { inner: this });
  }

  refine<Narrow extends Out>(
    predicate: (value: Out) => value is Narrow,
    message?: RefineMessage<Out>,
  ): ValEffects<this, In, Narrow>;
  refine(predicate: (value: Out) => unknown, message?: RefineMessage<Out>): ValEffects<this, In, Out>;
  refine(predicate: (value: Out) => unknown, message?: RefineMessage<Out>): ValEffects<this, In, Out> {
    return this.superRefine(predicateEffect(predicate, message));
  }

  refinement(
    predicate: (value: Out) => unknown,
    issue: IssueData | ((value: Out, context: RefinementContext) => IssueData),
  ): ValEffects<this, In, Out> {
    return this.superRefine((value, context) => {
      if (!predicate(value)) context.addIssue(typeof issue === 'function' ? issue(value, context) : issue);
    });
  }

  superRefine<Narrow extends Out>(
    refinement: (value: Out, context: RefinementContext) => value is Narrow,
  ): ValEffects<this, In, Narrow>;
  superRefine(refinement: (value: Out, context: RefinementContext) => unknown): ValEffects<this, In, Out>;
  superRefine(refinement: (value: Out, context: RefinementContext) => unknown): ValEffects<this, In, Out> {
    assertFunction('superRefine', refinement);
    return new ValEffects({ kind: 'refine', inner: this[NODE], effect: refinement as Effect }, { inner: this });
  }

  transform<Next>(
    convert: (value: Out, context: RefinementContext) => Next | Promise<Next>,
  ): ValEffects<this, In, Next> {
    assertFunction('transform', convert);
    const node: Node = { kind: 'transform', inner: this[NODE], effect: convert as Effect, ...this.#annotations() };
    return new ValEffects(node, { inner: this });
  }

  pipe<Next extends AnySchema>(next: Next): ValSchema<In, Output<Next>> {
    return new ValSchema({ kind: 'pipe', from: this[NODE], to: nodeOf(next) });
  }

  /** Marks the output type only; nothing changes at run time. */
  brand<Name extends PropertyKey>(_name?: Name): ValWrapper<this, In, Out & Brand<Name>> {
    return new ValWrapper(this[NODE], { inner: this });
  }

  /** Freezes the output, one level deep. */
  readonly<Self extends AnySchema>(this: Self): ValWrapper<Self, Frozen<Input<Self>>, Frozen<Output<Self>>> {
    return new ValWrapper({ kind: 'readonly', inner: nodeOf(this) }, { inner: this });
  }

  array(): ValArray<this> {
    return arrayOf(this);
  }

  or<Other extends AnySchema>(other: Other): ValUnion<[this, Other]> {
    return unionOf([this, other], this.#annotations());
  }

  and<Other extends AnySchema>(other: Other): ValIntersection<this, Other> {
    return intersectionOf(this, other, this.#annotations());
  }
}

export class ValWrapper<out S, out In, out Out> extends ValSchema<In, Out> {
  declare protected readonly inner: S;

  unwrap(): S {
    return this.inner;
  }
}

export class ValOptional<out S extends AnySchema> extends ValWrapper<S, Input<S> | undefined, Output<S> | undefined> {
  // Keeps the type apart from other wrappers that happen to allow `undefined`.
  declare private readonly isOptionalWrapper: true;
}

export class ValNullable<out S extends AnySchema> extends ValWrapper<S, Input<S> | null, Output<S> | null> {
  declare private readonly isNullableWrapper: true;
}

export class ValDefault<out S extends AnySchema> extends ValWrapper<S, Input<S> | undefined, Defined<Output<S>>> {
  removeDefault(): S {
    return this.inner;
  }
}

export class ValCatch<out S extends AnySchema> extends ValWrapper<S, unknown, Output<S>> {
  removeCatch(): S {
    return this.inner;
  }
}

export class ValEffects<out S, out In, out Out> extends ValSchema<In, Out> {
  declare protected readonly inner: S;

  innerType(): S {
    return this.inner;
  }
}

export class ValLazy<out S extends AnySchema> extends ValSchema<Input<S>, Output<S>> {
  declare protected readonly resolve: () => S;

  get schema(): S {
    return this.resolve();
  }
}

type List<T, NonEmpty extends boolean> = NonEmpty extends true ? [T, ...T[]] : T[];

export class ValArray<out S extends AnySchema, NonEmpty extends boolean = false> extends ValSchema<
  List<Input<S>, NonEmpty>,
  List<Output<S>, NonEmpty>
> {
  declare readonly element: S;

  #size<Result>(rule: SizeRule, limit: number, message: Message): Result {
    const { checks } = this[NODE] as Node<'array'>;
    return this.with({ checks: withSizeCheck(checks, sizeCheck('array', rule, limit, message)) });
  }

  min(length: number, message?: Message): this {
    return this.#size('min', length, message);
  }

  max(length: number, message?: Message): this {
    return this.#size('max', length, message);
  }

  length(length: number, message?: Message): this {
    return this.#size('length', length, message);
  }

  nonempty(message?: Message): ValArray<S, true> {
    return this.#size('min', 1, message);
  }
}

export class ValUnion<out T extends Options> extends ValSchema<Input<T[number]>, Output<T[number]>> {
  declare readonly options: T;
}

export type ValIntersection<Left extends AnySchema, Right extends AnySchema> = ValSchema<
  Input<Left> & Input<Right>,
  Output<Left> & Output<Right>
>;

export function optionalOf<S extends AnySchema>(inner: S, annotations?: Annotations): ValOptional<S> {
  return new ValOptional({ kind: 'optional', inner: nodeOf(inner), ...annotations }, { inner });
}

export function nullableOf<S extends AnySchema>(inner: S, annotations?: Annotations): ValNullable<S> {
  return new ValNullable({ kind: 'nullable', inner: nodeOf(inner), ...annotations }, { inner });
}

export function arrayOf<S extends AnySchema>(element: S, annotations?: Annotations): ValArray<S> {
  const node: Node = { kind: 'array', element: nodeOf(element, "An array's element"), checks: [], ...annotations };
  return new ValArray(node, { element });
}

export function nodesOf(schemas: readonly AnySchema[], call: string): Node[] {
  if (!Array.isArray(schemas)) throw new TypeError(`${call} takes an array of schemas: ${call}([a, b])`);
  return schemas.map((schema, index) => nodeOf(schema, `Element ${index} of ${call}`));
}

export function unionOf<T extends Options>(options: T, annotations?: Annotations): ValUnion<T> {
  return new ValUnion({ kind: 'union', options: nodesOf(options, 'v.union'), ...annotations }, { options });
}

export function intersectionOf<Left extends AnySchema, Right extends AnySchema>(
  left: Left,
  right: Right,
  annotations?: Annotations,
): ValIntersection<Left, Right> {
  return new ValSchema({ kind: 'intersection', left: nodeOf(left), right: nodeOf(right), ...annotations });
}
