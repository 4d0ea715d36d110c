// Descriptions that the adapters have in common. Their issues are never seen, since the library explains.
import type { Check, Rewrite } from '../schema/checks/check.js';
import { patternRule } from '../schema/checks/string.js';
import type { Primitive } from '../schema/issues.js';
import { type Field, type Node, REFUSED, type ScalarNode } from '../schema/node.js';
import { lengthRule } from './runnable.js';

export type ScalarStep = Check<never> | Rewrite<string>;

const DOUBT = new Error('Only the library can tell');

/** The tape's reader catches this, and leaves the whole item to the library. */
function doubt(): never {
  throw DOUBT;
}

const issue = () => ({ code: 'custom' }) as const;
const step = (name: string, apply: (value: unknown) => unknown): Node => ({ kind: 'step', name, apply, issue });
const pipe = (from: Node, to: Node): Node => ({ kind: 'pipe', from, to });

export const ANYTHING: Node = { kind: 'unknown', defined: true };
export const NOTHING: Node = { kind: 'type', name: 'never' };
export const NULL: Node = { kind: 'type', name: 'null' };

export const optional = (inner: Node): Node => ({ kind: 'optional', inner });
export const IN_DOUBT = step('doubt', doubt);
export const doubtIfMissing = (node: Node): Node => ({
  kind: 'union',
  options: [pipe({ kind: 'type', name: 'undefined' }, IN_DOUBT), node],
});

export const rule = <T>(passes: (value: T) => boolean, name = 'library'): Check<T> => ({ name, passes, issue });
/** A rule that every integer of 32 bits passes. */
export const wholeRule = (passes: (value: number) => boolean): Check<number> => rule(passes, 'whole');
export const matching = (pattern: RegExp): Check<string> => ({ ...rule(patternRule(pattern).passes), pattern });

export function scalar(
  kind: ScalarNode['kind'],
  checks: readonly ScalarStep[],
  convert?: (input: never) => unknown,
): Node {
  const cast = convert && ((input: unknown): unknown => (input === undefined ? input : convert(input as never)));
  return { kind, coerce: cast !== undefined, cast, checks } as Node;
}

/** For a scalar whose rules only the library has. `run` gives its verdict on a value that `base` has passed. */
export function byLibrary(base: Node, run: (value: unknown) => { value: unknown } | undefined): Node {
  return pipe(
    base,
    step('library', (value) => (run(value) ?? { value: REFUSED }).value),
  );
}

export function oneOf(members: readonly unknown[]): Node {
  const values = members.filter((member) => typeof member === 'string' || typeof member === 'number');
  const words = members.filter((member) => member === null || typeof member === 'boolean');
  const options = words.map((value): Node => ({ kind: 'literal', value }));
  if (values.length === 1) options.push({ kind: 'literal', value: values[0] });
  else if (values.length > 1) options.push({ kind: 'enum', values, native: true });
  return options.length > 1 ? { kind: 'union', options } : (options[0] ?? NOTHING);
}

/** `node`, and doubt for the arrays that it refuses if their length is within these bounds. */
export function orDoubtArrays(node: Node, min = 0, max?: number): Node {
  const arrays: Node = { kind: 'array', element: ANYTHING, checks: [lengthRule(min, max)] };
  return { kind: 'union', options: [node, pipe(arrays, IN_DOUBT)] };
}

/** The libraries drop some of these keys from a record, and which ones differs between their versions. */
export const ODD_KEYS = ['__proto__', 'constructor', 'prototype'];
const USUAL_KEY = scalar('string', [
  { ...rule<string>((key) => !ODD_KEYS.includes(key) || doubt()), exceptions: ODD_KEYS },
]);

/** An item with one of the `odd` keys is left to the library. */
export function objectOf(fields: readonly Field[], extras: Node<'object'>['extras'], odd: readonly string[]): Node {
  const others = odd.filter((key) => !fields.some(([name]) => name === key));
  return { kind: 'object', fields: [...fields, ...others.map((key): Field => [key, optional(IN_DOUBT)])], extras };
}

export function recordOf(key: Node, value: Node): Node {
  const takesAny = key.kind === 'string' && key.checks.length === 0;
  return { kind: 'record', key: takesAny ? USUAL_KEY : pipe(pipe(USUAL_KEY, key), USUAL_KEY), value };
}

/** The option's index for each tag, or nothing if two options share one. */
export function indexTags(tags: readonly (Iterable<unknown> | undefined)[]): Map<Primitive, number> | undefined {
  const pairs = tags.flatMap((values, index) => [...(values ?? [])].map((tag) => [tag as Primitive, index] as const));
  const indexes = new Map(pairs);
  return indexes.size === pairs.length && tags.every(Boolean) ? indexes : undefined;
}

export function taggedOf(key: string, indexes: Map<Primitive, number>, options: readonly { node: Node }[]): Node {
  return { kind: 'tagged', key, options: new Map([...indexes].map(([tag, index]) => [tag, options[index].node])) };
}
