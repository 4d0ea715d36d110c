import type { Node } from '../node.js';

/** Whether a key with this schema may be absent from the input or the output. It calls none of the user's functions. */
export function mayBeAbsent(node: Node, io: 'input' | 'output', seen: readonly Node[] = []): boolean {
  const absent = (part: Node): boolean => mayBeAbsent(part, io, [...seen, node]);
  switch (node.kind) {
    case 'dependent':
    case 'optional':
      return true;
    case 'unknown':
      return !node.defined;
    case 'type':
      return node.name === 'undefined' || node.name === 'void';
    case 'literal':
      return node.value === undefined;
    case 'default':
      return io === 'input';
    case 'catch':
      return io === 'input' || node.fallback === undefined || absent(node.inner);
    case 'union':
      return node.options.some(absent);
    case 'intersection':
      return absent(node.left) && absent(node.right);
    case 'lazy':
      return !seen.includes(node) && absent(node.resolve());
    case 'pipe':
      return io === 'input' ? absent(node.from) : absent(node.to);
    case 'foreign': {
      // Another library's schema can only be asked.
      const result = node.schema['~standard']?.validate(undefined) ?? { issues: [] };
      return !(result instanceof Promise) && !result.issues && (io === 'input' || result.value === undefined);
    }
    default:
      return 'inner' in node && absent(node.inner);
  }
}
