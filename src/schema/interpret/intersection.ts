import { isMembers, setMember } from '../values.js';
import { MAX_DEPTH, TooDeep } from './depth.js';
import { abort, combine } from './outcome.js';
import type { Parsers } from './parsers.js';

export const CONFLICT = Symbol('conflict');

export function merge(left: unknown, right: unknown, depth: number): unknown {
  if (left === right) return left;
  if (depth > MAX_DEPTH) throw new TooDeep();
  if (left instanceof Date && right instanceof Date) return left.getTime() === right.getTime() ? left : CONFLICT;
  if (Array.isArray(left) && Array.isArray(right)) {
    if (left.length !== right.length) return CONFLICT;
    const merged = left.map((element, index) => merge(element, right[index], depth + 1));
    return merged.includes(CONFLICT) ? CONFLICT : merged;
  }
  if (!isMembers(left) || !isMembers(right)) return CONFLICT;
  const merged = { ...left, ...right };
  for (const key of Object.keys(left)) {
    if (!Object.hasOwn(right, key)) continue;
    const value = merge(left[key], right[key], depth + 1);
    if (value === CONFLICT) return CONFLICT;
    setMember(merged, key, value);
  }
  return merged;
}

export const intersectionParsers: Parsers<'intersection'> = {
  intersection: (node, parserOf) => {
    const parseLeft = parserOf(node.left);
    const parseRight = parserOf(node.right);
    return (input, run, place) =>
      combine([parseLeft(input, run, place), parseRight(input, run, place)], false, ([left, right]) => {
        const merged = merge(left, right, place.depth);
        return merged === CONFLICT ? abort(run, node, place, input, { code: 'invalid_intersection_types' }) : merged;
      });
  },
};
