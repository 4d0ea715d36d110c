import { ValSchema } from '../../schema/builders/schema.js';
import type { Flat } from '../../schema/builders/types.js';
import type { Primitive } from '../../schema/issues.js';
import type { Field, Node } from '../../schema/node.js';
import { choiceOf } from '../shared.js';
import { branchesOf, optionalOf } from './parse-definition.js';
import { InterfaceSchema, PARTS } from './schema.js';

function literalOf(value: Primitive): Node {
  if (Object(value) === value) throw new TypeError('A constant must be a string, a number, a boolean or null');
  return { kind: 'literal', value };
}

export const Make = {
  const: <const T extends Primitive>(value: T): ValSchema<T> => new ValSchema(literalOf(value)),
  union: <const T extends readonly Primitive[]>(...values: T): ValSchema<T[number]> =>
    new ValSchema(choiceOf(values.map(literalOf), {})),
  unionOptional: <const T extends readonly Primitive[]>(...values: T): ValSchema<T[number] | null | undefined> =>
    new ValSchema(optionalOf(choiceOf(values.map(literalOf), {}))),
};

function required(node: Node): Node {
  if (node.kind === 'optional') return required(node.inner.kind === 'nullable' ? node.inner.inner : node.inner);
  return branchesOf.get(node)?.(required) ?? node;
}

function changed<T>(
  schema: InterfaceSchema<unknown>,
  change: (fields: readonly Field[]) => Field[],
): InterfaceSchema<T> {
  return new InterfaceSchema(change(schema[PARTS].fields), schema[PARTS].options);
}

function selected<T>(
  schema: InterfaceSchema<unknown>,
  keys: readonly PropertyKey[],
  kept: boolean,
): InterfaceSchema<T> {
  const stray = keys.find((key) => !schema[PARTS].fields.some(([name]) => name === key));
  if (stray !== undefined) throw new TypeError(`The schema has no field "${String(stray)}"`);
  return changed(schema, (fields) => fields.filter(([key]) => keys.includes(key) === kept));
}

type WithoutQuestionMarks<T> = {
  [Key in keyof T]-?: undefined extends T[Key] ? (unknown extends T[Key] ? unknown : NonNullable<T[Key]>) : T[Key];
};

export const Mod = {
  pick: <T, Key extends keyof T>(
    schema: InterfaceSchema<T>,
    keys: readonly Key[],
  ): InterfaceSchema<Flat<Pick<T, Key>>> => selected(schema, keys, true),
  omit: <T, Key extends keyof T>(
    schema: InterfaceSchema<T>,
    keys: readonly Key[],
  ): InterfaceSchema<Flat<Omit<T, Key>>> => selected(schema, keys, false),

  /** Puts a `?` on every field. */
  partial: <T>(schema: InterfaceSchema<T>): InterfaceSchema<{ [Key in keyof T]?: T[Key] | null | undefined }> =>
    changed(schema, (fields) => fields.map(([key, node]) => [key, optionalOf(node)])),

  /** Takes the `?` off every field. */
  required: <T>(schema: InterfaceSchema<T>): InterfaceSchema<WithoutQuestionMarks<T>> =>
    changed(schema, (fields) => fields.map(([key, node]) => [key, required(node)])),

  /** Where both have a field or an option, the second's counts. */
  merge: <T, U>(first: InterfaceSchema<T>, second: InterfaceSchema<U>): InterfaceSchema<Flat<Omit<T, keyof U> & U>> =>
    new InterfaceSchema([...new Map([...first[PARTS].fields, ...second[PARTS].fields])], {
      ...first[PARTS].options,
      ...second[PARTS].options,
    }),
};
