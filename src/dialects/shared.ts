import { NODE } from '../schema/builders/marks.js';
import { ValSchema } from '../schema/builders/schema.js';
import type { Annotations, PathKey, Primitive } from '../schema/issues.js';
import type { Node } from '../schema/node.js';
import { refuseUnknownOptions } from '../schema/options.js';
import { childAt } from '../schema/values.js';

/** What makes an object of any notation one of our schemas, and a Standard Schema. */
export type Described<In, Out = In> = Pick<ValSchema<In, Out>, typeof NODE | '~standard'>;

export function described<In, Out = In>(node: Node): Described<In, Out> {
  return { [NODE]: node, '~standard': new ValSchema<In, Out>(node)['~standard'] };
}

/** A choice among options. If all are string literals it is an enum, which reads faster and explains itself better. */
export function choiceOf(options: readonly Node[], annotations: Annotations): Node {
  const values = options.map((option): Primitive => (option.kind === 'literal' ? option.value : undefined));
  const isEnum = values.every((value) => typeof value === 'string');
  return isEnum ? { kind: 'enum', values, native: false, ...annotations } : { kind: 'union', options, ...annotations };
}

/** The input that an issue's path leads to. */
export function valueAt(input: unknown, path: readonly PathKey[]): unknown {
  return path.reduce(childAt, input);
}

export function refuseUnknown(options: object, known: readonly string[], owner: string): void {
  refuseUnknownOptions(options, known, `The options of ${owner} are ${known.join(', ')}`);
}

const BOOLEANS = new Map<unknown, boolean>([
  ['true', true],
  ['1', true],
  [1, true],
  ['false', false],
  ['0', false],
  [0, false],
]);

export const castToBoolean = (input: unknown): unknown => BOOLEANS.get(input) ?? input;

/** Unlike `Number`, it does not take a blank string for 0. */
export const castToNumber = (input: unknown): unknown =>
  typeof input === 'string' && input.trim() !== '' && Number.isFinite(Number(input)) ? Number(input) : input;
