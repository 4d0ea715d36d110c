import type { Primitive } from '../../schema/issues.js';
import { fieldOf, type Node, tagValues } from '../../schema/node.js';
import { type JsonType, jsonTypesOf } from './traits.js';

const MAX_LEVELS = 4;

/** The node that decides on a value that is present. */
function bare(node: Node, levels = MAX_LEVELS): Node {
  if (node.kind === 'lazy' && levels > 0) return bare(node.resolve(), levels - 1);
  return node.kind === 'optional' || node.kind === 'default' ? bare(node.inner, levels) : node;
}

const isClosed = (node: Node): boolean => node.kind === 'literal' || node.kind === 'enum';

/** The options as a tagged union, if they are objects that one key tells apart. It accepts the same values. */
export function asTagged(options: readonly Node[]): Node<'tagged'> | undefined {
  const objects = options.map((option) => bare(option)).filter((option) => option.kind === 'object');
  if (objects.length < options.length) return undefined;
  for (const [key] of objects[0].fields) {
    const tags = objects.map((object) => fieldOf(object, key));
    if (!tags.every((tag) => tag !== undefined && isClosed(tag))) continue;
    const pairs = options.flatMap((option, index) =>
      tagValues(tags[index] as Node).map((value): [Primitive, Node] => [value, option]),
    );
    const byTag = new Map(pairs);
    if (byTag.size === pairs.length) return { kind: 'tagged', key, options: byTag };
  }
  return undefined;
}

/** The options that may accept a value of `type`, in order; those that a tag tells apart count as one. */
export function candidatesFor(node: Node<'union'>, type: JsonType): readonly Node[] {
  const options = node.options.filter((option) => jsonTypesOf(option).includes(type));
  const tagged = type === 'object' && options.length > 1 ? asTagged(options) : undefined;
  return tagged ? [tagged] : options;
}
