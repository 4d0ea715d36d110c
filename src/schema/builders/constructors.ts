import { PARSE_JSON } from '../checks/json.js';
import type { Primitive } from '../issues.js';
import type { Effect, Node, RefinementContext, ScalarNode } from '../node.js';
import { once } from '../values.js';
import { tupleOf, ValMap, ValRecord, ValSet, type ValTuple } from './collections.js';
import { type EnumLike, enumOf, nativeEnumOf, type ValEnum, ValLiteral, type ValNativeEnum } from './enum.js';
import { type ValBigInt, ValDate, ValNumber, ValNumeric } from './number.js';
import { objectOf, type Shape, type ValObject } from './object.js';
import { annotationsOf, isSchema, nodeOf, type SchemaParams } from './params.js';
import { assertFunction, type CustomIssueParams, predicateEffect, type RefineMessage } from './refinements.js';
import {
  arrayOf,
  intersectionOf,
  nullableOf,
  type Options,
  optionalOf,
  unionOf,
  type ValArray,
  ValEffects,
  type ValIntersection,
  ValLazy,
  type ValNullable,
  type ValOptional,
  ValSchema,
  type ValUnion,
} from './schema.js';
import { ValString } from './string.js';
import { taggedOf, type ValDiscriminatedUnion } from './tagged.js';
import type { AnySchema, Input, Output } from './types.js';

type ScalarParams = SchemaParams & { coerce?: boolean };

function scalar<S>(Class: new (node: Node) => S, kind: ScalarNode['kind'], coerce: boolean) {
  return (params?: ScalarParams): S =>
    new Class({ kind, coerce: coerce || params?.coerce === true, checks: [], ...annotationsOf(params) });
}

function scalars(coerce: boolean) {
  return {
    string: scalar<ValString>(ValString, 'string', coerce),
    number: scalar<ValNumber>(ValNumber, 'number', coerce),
    bigint: scalar<ValBigInt>(ValNumeric, 'bigint', coerce),
    boolean: scalar<ValSchema<boolean>>(ValSchema, 'boolean', coerce),
    date: scalar<ValDate>(ValDate, 'date', coerce),
  };
}

export const { string, number, bigint, boolean, date } = scalars(false);

/** The same five, converting their input first with `String`, `Number`, `BigInt`, `Boolean` or `new Date`. */
export const coerce = scalars(true);

/** A JSON number as the string that was written, such as `'0.10'`. A parsed number gives `String(n)`. */
export function numberText(params?: SchemaParams): ValSchema<number, string> {
  return new ValSchema({ kind: 'numberText', ...annotationsOf(params) });
}

function bareType<T>(name: Node<'type'>['name']) {
  return (params?: SchemaParams): ValSchema<T> => new ValSchema({ kind: 'type', name, ...annotationsOf(params) });
}

const nullType = bareType<null>('null');
const undefinedType = bareType<undefined>('undefined');
const voidType = bareType<void>('void');
export const nan = bareType<number>('nan');
export const symbol = bareType<symbol>('symbol');
export const never = bareType<never>('never');

export function unknown(params?: SchemaParams): ValSchema<unknown> {
  return new ValSchema({ kind: 'unknown', ...annotationsOf(params) });
}

// biome-ignore lint/suspicious/noExplicitAny: giving up on types is this schema's purpose
export const any: (params?: SchemaParams) => ValSchema<any> = unknown;

export function literal<const T extends Primitive>(value: T, params?: SchemaParams): ValLiteral<T> {
  if (Object(value) === value) throw new TypeError('v.literal takes one primitive value; for several, use v.enum');
  return new ValLiteral({ kind: 'literal', value, ...annotationsOf(params) }, { value });
}

function enumType<const T extends readonly string[]>(members: T, params?: SchemaParams): ValEnum<T> {
  return enumOf(members, annotationsOf(params));
}

export function nativeEnum<const T extends EnumLike>(members: T, params?: SchemaParams): ValNativeEnum<T> {
  return nativeEnumOf(members, annotationsOf(params));
}

export function object<T extends Shape>(shape: T, params?: SchemaParams): ValObject<T> {
  return objectOf(shape, 'strip', annotationsOf(params));
}

export function strictObject<T extends Shape>(shape: T, params?: SchemaParams): ValObject<T> {
  return objectOf(shape, 'strict', annotationsOf(params));
}

export function array<S extends AnySchema>(element: S, params?: SchemaParams): ValArray<S> {
  return arrayOf(element, annotationsOf(params));
}

export function tuple<T extends Options | readonly []>(items: T, params?: SchemaParams): ValTuple<T> {
  return tupleOf(items, annotationsOf(params));
}

export function record<Key extends AnySchema, Value extends AnySchema>(
  key: Key,
  value: Value,
  params?: SchemaParams,
): ValRecord<Key, Value>;
export function record<Value extends AnySchema>(value: Value, params?: SchemaParams): ValRecord<ValString, Value>;
export function record(first: AnySchema, second?: AnySchema | SchemaParams, params?: SchemaParams): AnySchema {
  const [keySchema, valueSchema, given] = isSchema(second) ? [first, second, params] : [string(), first, second];
  const node: Node = { kind: 'record', key: nodeOf(keySchema), value: nodeOf(valueSchema), ...annotationsOf(given) };
  return new ValRecord(node, { keySchema, valueSchema });
}

export function map<Key extends AnySchema, Value extends AnySchema>(
  keySchema: Key,
  valueSchema: Value,
  params?: SchemaParams,
): ValMap<Key, Value> {
  const node: Node = { kind: 'map', key: nodeOf(keySchema), value: nodeOf(valueSchema), ...annotationsOf(params) };
  return new ValMap(node, { keySchema, valueSchema });
}

export function set<S extends AnySchema>(element: S, params?: SchemaParams): ValSet<S> {
  return new ValSet({ kind: 'set', element: nodeOf(element), checks: [], ...annotationsOf(params) });
}

export function union<T extends Options>(options: T, params?: SchemaParams): ValUnion<T> {
  return unionOf(options, annotationsOf(params));
}

export function discriminatedUnion<Key extends string, T extends Options>(
  key: Key,
  options: T,
  params?: SchemaParams,
): ValDiscriminatedUnion<Key, T> {
  return taggedOf(key, options, annotationsOf(params));
}

export function intersection<Left extends AnySchema, Right extends AnySchema>(
  left: Left,
  right: Right,
  params?: SchemaParams,
): ValIntersection<Left, Right> {
  return intersectionOf(left, right, annotationsOf(params));
}

export function optional<S extends AnySchema>(inner: S, params?: SchemaParams): ValOptional<S> {
  return optionalOf(inner, annotationsOf(params));
}

export function nullable<S extends AnySchema>(inner: S, params?: SchemaParams): ValNullable<S> {
  return nullableOf(inner, annotationsOf(params));
}

/** For recursion. `getter` is called once, on first use. */
export function lazy<S extends AnySchema>(getter: () => S, params?: SchemaParams): ValLazy<S> {
  assertFunction('v.lazy', getter);
  const resolve = once(getter);
  const resolveNode = once(() => nodeOf(resolve(), 'What v.lazy() returns'));
  return new ValLazy({ kind: 'lazy', resolve: resolveNode, ...annotationsOf(params) }, { resolve });
}

export function preprocess<S extends AnySchema>(
  convert: (value: unknown, context: RefinementContext) => unknown,
  inner: S,
  params?: SchemaParams,
): ValEffects<S, unknown, Output<S>> {
  assertFunction('v.preprocess', convert);
  const node: Node = { kind: 'preprocess', inner: nodeOf(inner), effect: convert as Effect, ...annotationsOf(params) };
  return new ValEffects(node, { inner });
}

/** A string of JSON text, which is parsed and then has to pass `inner`. */
export function jsonString<S extends AnySchema>(inner: S, params?: SchemaParams): ValSchema<string, Output<S>> {
  const annotations = annotationsOf(params);
  const parsed: Node = { kind: 'pipe', from: nodeOf(string(params)), to: { ...PARSE_JSON, ...annotations } };
  return new ValSchema({ kind: 'pipe', from: parsed, to: nodeOf(inner), ...annotations });
}

/**
 * A field whose schema depends on other fields. `choose` gets the object that holds the field and then the objects
 * around that, all as they came and not yet validated.
 */
export function dependent<S extends AnySchema>(
  choose: (siblings: Record<string, unknown>, ...enclosing: Record<string, unknown>[]) => S,
): ValSchema<Input<S>, Output<S>> {
  assertFunction('v.dependent', choose);
  return new ValSchema({
    kind: 'dependent',
    choose: ([siblings = {}, ...enclosing]) => nodeOf(choose(siblings, ...enclosing), 'What v.dependent() returns'),
  });
}

/** A schema of any type, decided by a predicate. Its issue is fatal unless `message` says otherwise. */
export function custom<T = unknown>(
  predicate?: (value: unknown) => unknown,
  message?: RefineMessage<unknown>,
): ValSchema<T> {
  const schema = predicate ? unknown().superRefine(predicateEffect(predicate, message, { fatal: true })) : unknown();
  return schema as unknown as ValSchema<T>;
}

function instanceOf<T>(
  Class: abstract new (...parameters: never) => T,
  message: string | CustomIssueParams = `Input not instance of ${Class.name}`,
): ValSchema<T> {
  return custom((value) => value instanceof Class, message);
}

/** What a transform returns after it has reported an issue, so that its output type stays clean. */
export const NEVER = Object.freeze({ status: 'aborted' }) as never;

export { enumType as enum, instanceOf as instanceof, nullType as null, undefinedType as undefined, voidType as void };
