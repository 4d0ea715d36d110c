// A library gets what `JSON.parse` has made, so the integers that it is to turn into bigints are first given their digits.

import { type Digits, type Place, within } from '../schema/interpret/run.js';
import { exactBigInt } from '../schema/interpret/scalars.js';
import type { Primitive } from '../schema/issues.js';
import { childrenOf, fieldOf, type Node } from '../schema/node.js';
import { Chosen } from '../schema/signals.js';
import { childAt, defineMember } from '../schema/values.js';

const isBigInt = (node: Node): boolean => node.kind === 'bigint';

/** The nodes that decide on `value`, in the order in which they are tried. */
function deciders(node: Node, value: unknown, found: Set<Node>): void {
  if (found.has(node)) return;
  found.add(node);
  if (node.kind === 'tagged') {
    const option = node.options.get(childAt(value, node.key) as Primitive);
    if (option) deciders(option, value, found);
  } else if (node.kind === 'pipe') deciders(node.from.kind === 'step' ? node.to : node.from, value, found);
  else if (!['object', 'record', 'array', 'tuple'].includes(node.kind)) {
    for (const child of childrenOf(node)) deciders(child, value, found);
  }
}

function partAt(node: Node, key: string | number): Node | undefined {
  if (typeof key === 'number') {
    return node.kind === 'array' ? node.element : node.kind === 'tuple' ? (node.items[key] ?? node.rest) : undefined;
  }
  if (node.kind !== 'object') return node.kind === 'record' ? node.value : undefined;
  return fieldOf(node, key) ?? (typeof node.extras === 'string' ? undefined : node.extras);
}

/** `value`, or a copy of it with those integers as bigints. A number stays one if an earlier option takes numbers. */
export function withDigits(nodes: readonly Node[], value: unknown, place: Place, digits: Digits): unknown {
  const isRounded = typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER;
  if (nodes.length === 0 || (!isRounded && Object(value) !== value)) return value;
  if (value instanceof Chosen) {
    const turns = value.turns.map((turn) => ({ ...turn, value: withDigits(nodes, turn.value, place, digits) }));
    const input = withDigits(nodes, value.input, place, digits);
    return new Chosen(turns, value.gaps, value.habit, input, input === value.input ? value.text : undefined);
  }
  const found = new Set<Node>();
  for (const node of nodes) deciders(node, value, found);
  if (isRounded) {
    const first = [...found].find((node) => isBigInt(node) || node.kind === 'number');
    return (first && isBigInt(first) ? exactBigInt(digits.written(place, value)) : undefined) ?? value;
  }
  let copy: object | undefined;
  for (const [key, member] of Array.isArray(value) ? value.entries() : Object.entries(value as object)) {
    const parts = [...found].flatMap((node) => partAt(node, key) ?? []);
    const exact = withDigits(parts, member, within(place, key), digits);
    if (exact === member) continue;
    copy ??= Array.isArray(value) ? [...value] : { ...(value as object) };
    defineMember(copy, key, exact);
  }
  return copy ?? value;
}
