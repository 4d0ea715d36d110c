import { type Node, streamedAs } from '../schema/node.js';
import { builderFor } from './item-builders.js';
import { validatorFor } from './value-validators.js';

/** Generates all that `node` may need later: as a value, as an item, and as a streamed collection. */
export function compileAll(node: Node): void {
  const collection = streamedAs(node);
  const item =
    typeof collection !== 'object' ? node : collection.kind === 'array' ? collection.element : collection.value;
  for (const each of new Set([node, item])) {
    validatorFor(each);
    for (const builds of [true, false]) builderFor(each, builds)?.count(Number.POSITIVE_INFINITY);
  }
}
