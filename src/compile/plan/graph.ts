import { childrenOf, type Node } from '../../schema/node.js';

// A `v.lazy` that builds a new schema on every call describes an endless tree.
const MAX_LAZY_NODES = 2000;

export class EndlessSchema extends Error {}

/** The nodes below `root`, which is among them only if it is recursive. */
export function descendantsOf(root: Node, next: (node: Node) => readonly Node[] = childrenOf): Set<Node> {
  const found = new Set(next(root));
  let lazyNodes = 0;
  for (const node of found) {
    if (node.kind === 'lazy' && ++lazyNodes > MAX_LAZY_NODES) throw new EndlessSchema();
    for (const child of next(node)) found.add(child);
  }
  return found;
}

export function contains(root: Node, test: (node: Node) => boolean): boolean {
  return test(root) || [...descendantsOf(root)].some(test);
}

/** The nodes of `root` that pass `test` or have one below them that does. */
export function nodesLeadingTo(root: Node, test: (node: Node) => boolean, next = childrenOf): Set<Node> {
  const all = descendantsOf(root, next).add(root);
  const parents = new Map<Node, Node[]>([...all].map((node) => [node, []]));
  for (const node of all) for (const child of next(node)) parents.get(child)?.push(node);
  const leading = new Set([...all].filter(test));
  for (const node of leading) for (const parent of parents.get(node) ?? []) leading.add(parent);
  return leading;
}

const CONTAINERS = new Set(['object', 'array', 'tuple', 'record', 'map', 'set', 'tagged']);

/** `root` and the nodes that see the same value as it does, not a part of that value. */
export function layersOf(root: Node): Node[] {
  return [...descendantsOf(root, (node) => (CONTAINERS.has(node.kind) ? [] : childrenOf(node))).add(root)];
}
