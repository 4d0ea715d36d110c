// What is plain to see of a description. Every answer errs on the side that only costs speed.
import { childrenOf, type Field, fieldOf, type Node } from './node.js';

/** Whether it takes only values of one JSON type, so that nothing is called for a missing key. */
export function refusesMissing(node: Node): boolean {
  if ('coerce' in node) return !node.coerce;
  if (node.kind === 'nullable') return refusesMissing(node.inner);
  return node.kind === 'literal'
    ? node.value !== undefined
    : /^(enum|object|array|tuple|record|tagged)$/.test(node.kind);
}

/** Whether it takes only scalars, and gives them as they are. */
export function keepsScalar(node: Node): boolean {
  if (node.calls || node.ifMissing) return false;
  if ('coerce' in node) return !node.coerce && node.kind !== 'bigint' && node.checks.every((step) => 'passes' in step);
  if (node.kind === 'optional' || node.kind === 'nullable') return keepsScalar(node.inner);
  return node.kind === 'union' ? node.options.every(keepsScalar) : /^(literal|enum|type)$/.test(node.kind);
}

const isPlainObject = (node: Node): node is Node<'object'> =>
  node.kind === 'object' && node.extras === 'strip' && !node.verbatim && !node.calls && !node.ifMissing;

const MAX_LEVELS = 8;

const leavesNoWork = (node: Node, levels = MAX_LEVELS): boolean =>
  levels > 0 &&
  !node.calls &&
  !node.ifMissing &&
  node.kind !== 'lazy' &&
  childrenOf(node).every((part) => leavesNoWork(part, levels - 1));

/** One object that takes and gives just what the intersection of two does, if there is one. */
export function joinObjects(first: Node, second: Node): Node<'object'> | undefined {
  const [left, right] = [first, second].map((side) =>
    side.kind === 'intersection' && !side.calls ? joinObjects(side.left, side.right) : side,
  );
  if (!left || !right || !isPlainObject(left) || !isPlainObject(right)) return undefined;
  const fields: Field[] = [];
  for (const [key, own] of left.fields) {
    const other = fieldOf(right, key);
    const areScalars = other && keepsScalar(own) && keepsScalar(other);
    // A side that fails or waits on a key takes it out of the object, where the other side would miss it.
    if (other && !(leavesNoWork(own) && leavesNoWork(other))) return undefined;
    const field = !other
      ? own
      : areScalars
        ? { kind: 'intersection', left: own, right: other }
        : joinObjects(own, other);
    if (!field) return undefined;
    fields.push([key, field as Node]);
  }
  fields.push(...right.fields.filter(([key]) => !fieldOf(left, key)));
  return {
    kind: 'object',
    // Neither side knows where among the other's keys one of its own belongs.
    fields: fields.map(([key, field]) => [
      key,
      field.ifMissing ? { ...field, ifMissing: { ...field.ifMissing, fills: true } } : field,
    ]),
    extras: 'strip',
  };
}

/** `node`, marked as handing its value to a function of the user. */
export const calling = (node: Node, calls: NonNullable<Node['calls']> = 'typed'): Node =>
  node.calls === 'always' || node.calls === calls ? node : { ...node, calls: node.calls ? 'always' : calls };

/** The pure half of a `catch` that calls a function. */
export const catching = (inner: Node): Node => ({
  kind: 'union',
  options: [inner],
  defers: 'refusal',
  calls: 'refused',
});
