// The readings that the libraries have in common.

import type { Node } from '../schema/node.js';
import { calling, catching, joinObjects } from '../schema/plain.js';
import { sourceOf } from './functions.js';
import type { Missing, Part, SchemaReading } from './library.js';
import { IN_DOUBT, oneOf } from './nodes.js';

export const leaf = <S>(node: Node, missing: Missing = 'quiet'): SchemaReading<S> => ({ node: () => node, missing });

export const members = <S>(values: readonly unknown[]): SchemaReading<S> =>
  leaf(oneOf(values), values.includes(undefined) ? 'quiet' : 'refused');

/** A schema that does nothing but run `inner`, as far as a value that is present can tell. */
export const transparent = <S>(inner: S): SchemaReading<S> => ({
  parts: [inner],
  node: ([{ node }]) => node,
  rebuild: ([rest]) => rest,
});

/** A schema that runs the one which `getter` gives. */
export const lazily = <S>(getter: () => S, inner: S = getter()): SchemaReading<S> => ({
  ...transparent(inner),
  signature: sourceOf(getter),
  node: ([{ node }]) => ({ kind: 'lazy', resolve: () => node }),
});

/** What is not yet finished is frozen by the library. */
export const frozen = ([{ node, isPure }]: readonly Part[]): Node =>
  isPure ? { kind: 'readonly', inner: node } : calling(node);

export function unionOf(parts: readonly Part[]): Node {
  const options = parts.map(({ node }) => node);
  return { kind: 'union', options, ...(parts.some(({ isPure }) => !isPure) && { defers: 'options' }) };
}

function succeeds(attempt: () => unknown): boolean {
  try {
    return attempt() !== undefined;
  } catch {
    return false;
  }
}

/** A `catch` of Zod's. `tryMissing` runs `inner` on a missing value, and is used only if that calls no function. */
export const caught = <S>(
  inner: S,
  tryMissing: () => unknown,
  rebuild: SchemaReading<S>['rebuild'],
): SchemaReading<S> => ({
  parts: [inner],
  calls: 'refused',
  missing: (byInner) => (byInner === 'quiet' && succeeds(tryMissing) ? 'quiet' : 'calls'),
  node: ([{ node }]) => catching(node),
  rebuild,
});

/** An intersection of objects is one object, which each side finishes in turn. The library merges anything else. */
export function intersecting<S>(sides: readonly S[], rebuild: SchemaReading<S>['rebuild']): SchemaReading<S> {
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

/** `withParts` is the tuple with other items, and another rest. */
export const tupleReading = <S>(
  items: readonly S[],
  rest: S | null | undefined,
  withParts: (items: S[], rest: S | undefined) => S,
  amend: (tuple: Node<'tuple'>, lastItem: Part | undefined) => Node = (tuple) => tuple,
): SchemaReading<S> => ({
  parts: rest ? [...items, rest] : items,
  missing: 'refused',
  node: (parts) => {
    const nodes = parts.map(({ node }) => node);
    const { length } = items;
    return amend({ kind: 'tuple', items: nodes.slice(0, length), rest: nodes[length] }, parts[length - 1]);
  },
  rebuild: (rests) => withParts(rests.slice(0, items.length), rests[items.length]),
});
