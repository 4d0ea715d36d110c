// The readings that the libraries have in common.

import type { Gap } from '../schema/gaps.js';
import type { Field, Node } from '../schema/node.js';
import { calling, joinObjects } from '../schema/plain.js';
import type { Chosen } from '../schema/signals.js';
import { sourceOf } from './functions.js';
import type { Missing, Part, Reading } from './library.js';
import { fieldByTrial, IN_DOUBT, oneOf, optional } from './nodes.js';
import { isJson } from './shortcut.js';

export const leaf = <S>(node: Node, missing: Missing = 'quiet'): Reading<S> => ({ node: () => node, missing });

export const members = <S>(values: readonly unknown[]): Reading<S> =>
  leaf(oneOf(values), values.includes(undefined) ? 'quiet' : 'refused');

/** A schema that does nothing but run `inner`, as far as a value that is present can tell. */
export const transparent = <S>(inner: S): Reading<S> => ({
  parts: [inner],
  node: ([{ node }]) => node,
  rebuild: ([rest]) => rest,
});

/** A schema that runs the one which `getter` gives. */
export const lazily = <S>(getter: () => S, inner: S = getter()): Reading<S> => ({
  ...transparent(inner),
  signature: sourceOf(getter),
  node: ([{ node }]) => ({ kind: 'lazy', resolve: () => node }),
});

/** What is not yet finished is frozen by the library. */
export const frozen = ([{ node, isPure }]: readonly Part[]): Node =>
  isPure ? { kind: 'readonly', inner: node } : calling(node);

export function unionOf(parts: readonly Part[]): Node {
  const options = parts.map(({ node }) => node);
  return parts.every(({ isPure }) => isPure)
    ? { kind: 'union', options }
    : { kind: 'union', options, defers: 'options' };
}

/** An intersection of objects is one object, which each side finishes in turn. The library merges anything else. */
export function intersecting<S>(sides: readonly S[], rebuild: Reading<S>['rebuild']): Reading<S> {
  const join = (nodes: Node[]): Node =>
    nodes.reduce((left, right) => joinObjects(left, right) ?? { kind: 'intersection', left, right });
  return {
    parts: sides,
    isOutline: (outlineOf) => sides.length < 2 || join(sides.map(outlineOf)).kind !== 'object',
    node: (parts) => {
      const node = join(parts.map(({ node }) => node));
      return node.kind === 'object' ? node : { kind: 'pipe', from: IN_DOUBT, to: node };
    },
    rebuild,
  };
}

/** A field of Zod's. `tryEmpty` is as in `fieldByTrial`. */
export function fieldFor(key: string, { node, missing }: Part, gap: Gap, tryEmpty: () => unknown): Field {
  if (missing === 'calls') return [key, { ...optional(node), ifMissing: gap }];
  return missing === 'quiet' ? fieldByTrial(key, node, tryEmpty) : [key, missing === 'skipped' ? optional(node) : node];
}

export interface Unfinished<S> {
  readonly key: string;
  readonly rest: S;
  readonly ifPresent: boolean;
  readonly ifMissing: Gap | undefined;
}

/** The fields that have something left to do. */
export function unfinished<S>(
  keys: readonly string[],
  gaps: readonly Gap[],
  rests: readonly S[],
  parts: readonly Part[],
): Unfinished<S>[] {
  return keys.flatMap((key, index) => {
    const { isPure, missing } = parts[index];
    const ifMissing = missing === 'calls' ? gaps[index] : undefined;
    return isPure && !ifMissing ? [] : { key, rest: rests[index], ifPresent: !isPure, ifMissing };
  });
}

/**
 * Runs the options that call the user, in their order, and gives the result of the chosen one. If none passes after all,
 * `whole` is to run the union, in which those options only repeat their `results`.
 */
export function finishChosen<S, Result>(
  chosen: Chosen,
  [options, rests]: readonly (readonly S[])[],
  run: (option: S, value: unknown) => Result,
  passes: (result: Result) => boolean,
  whole: (results: readonly (Result | undefined)[]) => Result,
): Result {
  const { option, failing } = chosen;
  const results: Result[] = [];
  const before = failing.length > 0 && isJson(chosen.input) && JSON.stringify(chosen.input);
  for (const index of failing) {
    results[index] = run(options[index], chosen.input);
    if (typeof chosen.input !== 'object' || (isJson(chosen.input) && JSON.stringify(chosen.input) === before)) continue;
    // A function has changed the input. Only the options after it are to see that, and the others call nothing.
    for (let earlier = 0; earlier < index; earlier++) results[earlier] ??= run(options[earlier], chosen.original);
    return whole(results);
  }
  if (option < 0) return whole(results);
  const result = run(rests[option], chosen.value);
  if (passes(result)) return result;
  results[option] = result;
  return whole(results);
}
