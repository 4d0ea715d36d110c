import { fieldOf, type Node, type Outline, streamedAs } from './node.js';
import { once } from './values.js';

const TRANSPARENT = ['optional', 'nullable', 'readonly', 'default'];

export function outlineOf(node: Node): Outline {
  if (node.kind === 'keywords' && node.outline) return node.outline();
  if (node.kind === 'lazy') return outlineOf(node.resolve());
  if ('inner' in node && TRANSPARENT.includes(node.kind)) return outlineOf(node.inner);
  const inside = node.kind === 'foreign' ? node.adapted?.inside() : undefined;
  if (inside && 'kind' in inside) return outlineOf(inside);
  return {
    array: once(() => {
      const found = streamedAs(node);
      return typeof found === 'object' && found.kind === 'array' ? { ...found, isUnique: false } : undefined;
    }),
    member: (key) => {
      const field = node.kind === 'object' ? fieldOf(node, key) : inside?.get(key);
      return field && outlineOf(field);
    },
  };
}
