import { childrenOf, type Node } from '../../schema/node.js';
import { descendantsOf, layersOf } from './graph.js';
import { candidatesFor } from './unions.js';

export const MAX_PASSES = 64;

/** How often `node` itself may go over one value: once for each option, and once more to fall back. */
function ownPasses(node: Node): number {
  if (node.kind === 'catch' || node.kind === 'intersection') return 2;
  if (node.kind !== 'union') return 1;
  const innerUnions = node.options.filter((option) => layersOf(option).some(({ kind }) => kind === 'union'));
  return Math.max(1, innerUnions.length, candidatesFor(node, 'object').length, candidatesFor(node, 'array').length);
}

const known = new WeakMap<Node, number>();

function passesOf(node: Node): number {
  let passes = known.get(node);
  if (passes === undefined) {
    // A cycle adds nothing, since any node on it that would go over a value twice is held in check.
    known.set(node, 1);
    passes = childrenOf(node).reduce((most, child) => Math.max(most, passesOf(child)), 1) * ownPasses(node);
    known.set(node, passes);
  }
  return passes;
}

/**
 * Generated code remembers nothing between attempts, so nested or recursive ones would take exponential time. The
 * validator leaves such a node to the interpreter, which does remember, and the builder counts its passes.
 */
export function backtracksTooMuch(node: Node): boolean {
  return ownPasses(node) > 1 && (descendantsOf(node).has(node) || passesOf(node) > MAX_PASSES);
}
