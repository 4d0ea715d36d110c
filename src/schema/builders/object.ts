import { type Message, textOf } from '../checks/check.js';
import { applyMap } from '../error-map.js';
import type { Annotations, ErrorMap } from '../issues.js';
import { type Field, type Node, PASSTHROUGH } from '../node.js';
import { isMembers } from '../values.js';
import { type Items, tupleOf, ValTuple } from './collections.js';
import { enumOf, type ValEnum } from './enum.js';
import { NODE } from './marks.js';
import { isSchema, nodeOf } from './params.js';
import { nullableOf, optionalOf, ValArray, ValNullable, ValOptional, ValSchema } from './schema.js';
import type { AnySchema, Flat, Side, TypeOf } from './types.js';

export type Shape = { readonly [key: string]: AnySchema };

/** The schema of the keys that are not in the shape, or `null` if none of them is kept. */
export type Extras = AnySchema | null;

type OptionalKeys<T> = { [Key in keyof T]: undefined extends T[Key] ? Key : never }[keyof T];
type WithOptionals<T> = Flat<Omit<T, OptionalKeys<T>> & Partial<Pick<T, OptionalKeys<T>>>>;
type Fields<T extends Shape, Which extends Side> = WithOptionals<{ -readonly [Key in keyof T]: TypeOf<T[Key], Which> }>;

type ObjectType<T extends Shape, Rest extends Extras, Which extends Side> = Rest extends AnySchema
  ? Fields<T, Which> & { [key: string]: TypeOf<Rest, Which> }
  : Fields<T, Which>;

type Mask<T> = { readonly [Key in keyof T]?: true };
type Extended<Base, Added> = Flat<Omit<Base, keyof Added> & Added>;
type WithoutOptional<S> = S extends ValOptional<infer Inner> ? WithoutOptional<Inner> : S;
type AsSchema<S> = S extends AnySchema ? S : never;

type DeepPartial<S> =
  S extends ValObject<infer T, infer Rest>
    ? ValObject<{ [Key in keyof T]: ValOptional<AsSchema<DeepPartial<T[Key]>>> }, Rest>
    : S extends ValArray<infer Element, infer NonEmpty>
      ? ValArray<AsSchema<DeepPartial<Element>>, NonEmpty>
      : S extends ValOptional<infer Inner>
        ? ValOptional<AsSchema<DeepPartial<Inner>>>
        : S extends ValNullable<infer Inner>
          ? ValNullable<AsSchema<DeepPartial<Inner>>>
          : S extends ValTuple<infer T extends Items>
            ? ValTuple<{ [Index in keyof T]: AsSchema<DeepPartial<T[Index]>> }>
            : S;

function fieldsOf(shape: Shape): Field[] {
  if (!isMembers(shape) || isSchema(shape)) {
    throw new TypeError('An object schema takes a plain object of schemas, such as { id: v.number() }');
  }
  return Object.entries(shape).map(([key, schema]) => [key, nodeOf(schema, `The field ${JSON.stringify(key)}`)]);
}

function mapShape(shape: Shape, change: (schema: AnySchema, key: string) => AnySchema): Shape {
  return Object.fromEntries(Object.entries(shape).map(([key, schema]) => [key, change(schema, key)]));
}

/** The keys of a list, or of a mask such as `{ id: true }`. */
function keysIn(mask: object, method: string): string[] {
  if (Array.isArray(mask)) return mask.map(String);
  if (!isMembers(mask))
    throw new TypeError(`${method}() takes a list of keys or a mask: ${method}(['id']) or ${method}({ id: true })`);
  return Object.keys(mask).filter((key) => mask[key]);
}

const selects = (mask: object | undefined, key: string, method: string): boolean =>
  !mask || keysIn(mask, method).includes(key);

function deepPartial(schema: AnySchema): AnySchema {
  if (schema instanceof ValObject) return (schema as ValObject<Shape>).deepPartial();
  if (schema instanceof ValOptional) return optionalOf(deepPartial(schema.unwrap()));
  if (schema instanceof ValNullable) return nullableOf(deepPartial(schema.unwrap()));
  if (schema instanceof ValTuple) {
    const { rest } = schema[NODE] as Node<'tuple'>;
    const tuple = tupleOf(schema.items.map(deepPartial));
    return rest ? tuple.rest(new ValSchema(rest)) : tuple;
  }
  if (!(schema instanceof ValArray)) return schema;
  const element = deepPartial(schema.element);
  return new ValArray({ ...(schema[NODE] as Node<'array'>), element: nodeOf(element) }, { element });
}

export class ValObject<T extends Shape, Rest extends Extras = null> extends ValSchema<
  ObjectType<T, Rest, 'input'>,
  ObjectType<T, Rest, 'output'>
> {
  declare readonly shape: T;
  /** What `catchall()` set. As in Zod 3 it outranks strip, strict and passthrough, unless it is `v.never()`. */
  declare protected readonly others: Node | undefined;
  declare protected readonly mode: Node<'object'>['extras'];

  #reshape<Result>(shape: Shape): Result {
    return this.with({ fields: fieldsOf(shape) }, { shape });
  }

  #withExtras<Result>(mode: Node<'object'>['extras'], others: Node | undefined, annotations?: Annotations): Result {
    return this.with({ extras: others ?? mode, ...annotations }, { mode, others });
  }

  strip(): ValObject<T> {
    return this.#withExtras('strip', this.others);
  }

  passthrough(): ValObject<T, ValSchema<unknown>> {
    return this.#withExtras(PASSTHROUGH, this.others);
  }

  strict(message?: Message): ValObject<T> {
    const earlier = this[NODE].errorMap;
    const errorMap: ErrorMap = (issue, context) =>
      (issue.code === 'unrecognized_keys' ? textOf(message) : undefined) ?? applyMap(earlier, issue, context);
    return this.#withExtras('strict', this.others, message === undefined ? undefined : { errorMap });
  }

  catchall<S extends AnySchema>(schema: S): ValObject<T, S> {
    const node = nodeOf(schema);
    return this.#withExtras(this.mode, node.kind === 'type' && node.name === 'never' ? undefined : node);
  }

  extend<Added extends Shape>(added: Added): ValObject<Extended<T, Added>, Rest> {
    fieldsOf(added);
    return this.#reshape({ ...this.shape, ...added });
  }

  setKey<Key extends string, S extends AnySchema>(key: Key, schema: S): ValObject<Extended<T, Record<Key, S>>, Rest> {
    return this.#reshape({ ...this.shape, [key]: schema });
  }

  /** Takes the other schema's fields, and its treatment of unknown keys. */
  merge<Added extends Shape, AddedRest extends Extras>(
    other: ValObject<Added, AddedRest>,
  ): ValObject<Extended<T, Added>, AddedRest> {
    if (!(other instanceof ValObject)) throw new TypeError('merge() takes an object schema; for a shape, use extend()');
    const cleared = { errorMap: undefined, description: undefined };
    return this.extend(other.shape).#withExtras(other.mode, other.others, cleared);
  }

  pick<Key extends keyof T>(keys: readonly Key[]): ValObject<Flat<Pick<T, Key>>, Rest>;
  pick<M extends Mask<T>>(mask: M): ValObject<Flat<Pick<T, Extract<keyof T, keyof M>>>, Rest>;
  pick(mask: object): unknown {
    const keys = keysIn(mask, 'pick').filter((key) => Object.hasOwn(this.shape, key));
    return this.#reshape(Object.fromEntries(keys.map((key) => [key, this.shape[key]])));
  }

  omit<Key extends keyof T>(keys: readonly Key[]): ValObject<Flat<Omit<T, Key>>, Rest>;
  omit<M extends Mask<T>>(mask: M): ValObject<Flat<Omit<T, keyof M>>, Rest>;
  omit(mask: object): unknown {
    const keys = keysIn(mask, 'omit');
    return this.#reshape(Object.fromEntries(Object.entries(this.shape).filter(([key]) => !keys.includes(key))));
  }

  partial<M extends Mask<T> = Required<Mask<T>>>(
    mask?: M,
  ): ValObject<{ [Key in keyof T]: Key extends keyof M ? ValOptional<T[Key]> : T[Key] }, Rest> {
    const optional = (schema: AnySchema): AnySchema =>
      schema instanceof ValSchema ? schema.optional() : optionalOf(schema);
    return this.#reshape(
      mapShape(this.shape, (schema, key) => (selects(mask, key, 'partial') ? optional(schema) : schema)),
    );
  }

  required<M extends Mask<T> = Required<Mask<T>>>(
    mask?: M,
  ): ValObject<{ [Key in keyof T]: Key extends keyof M ? AsSchema<WithoutOptional<T[Key]>> : T[Key] }, Rest> {
    const bare = (schema: AnySchema): AnySchema => (schema instanceof ValOptional ? bare(schema.unwrap()) : schema);
    return this.#reshape(
      mapShape(this.shape, (schema, key) => (selects(mask, key, 'required') ? bare(schema) : schema)),
    );
  }

  deepPartial(): ValObject<{ [Key in keyof T]: ValOptional<AsSchema<DeepPartial<T[Key]>>> }, Rest> {
    return this.#reshape(mapShape(this.shape, (schema) => optionalOf(deepPartial(schema))));
  }

  keyof(): ValEnum<Extract<keyof T, string>[]> {
    return enumOf(Object.keys(this.shape) as Extract<keyof T, string>[]);
  }
}

export function objectOf<T extends Shape>(shape: T, mode: 'strip' | 'strict', annotations?: Annotations): ValObject<T> {
  return new ValObject({ kind: 'object', fields: fieldsOf(shape), extras: mode, ...annotations }, { shape, mode });
}
