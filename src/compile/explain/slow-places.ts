// Lists what the plan of a schema leaves to be done after the tape's readers.
import type { PathKey } from '../../schema/issues.js';
import { childrenOf, type Node } from '../../schema/node.js';
import { formatPath } from '../../schema/text.js';
import { builderFor } from '../item-builders.js';
import { EndlessSchema, nodesLeadingTo } from '../plan/graph.js';
import { splitSchema } from '../plan/split.js';
import { type Cause, causeOf, REASONS } from './reasons.js';

/** A place in an item that is not read on the fast path. */
export interface SlowPlace {
  /** As in reports, such as `tags[*].name`. It is `''` for the item itself. */
  path: string;
  /** Why, and what to change if anything can be. */
  reason: string;
}

/** Schemas that share their parts can have exponentially many paths. */
const MAX_PLACES = 1000;
const MAX_VISITS = 200_000;
const ANY_KEY = 0;

interface Visit {
  readonly node: Node;
  readonly path: readonly PathKey[];
  readonly above: Visit | undefined;
}

/** The options of a large choice are lowered only when they are met. */
const partsOf = (node: Node): readonly Node[] =>
  node.kind === 'tagged' && node.describers ? [...node.describers.values()].map((each) => each()) : childrenOf(node);

function stepsFrom(node: Node): [part: Node, key?: PathKey][] {
  const isContainer = /^(object|array|tuple|record|map|set)$/.test(node.kind);
  const keys = node.kind === 'object' ? node.fields.map(([key]) => key) : [];
  return partsOf(node).map((part, index) => (isContainer ? [part, keys[index] ?? ANY_KEY] : [part]));
}

const leadsThrough = (visit: Visit | undefined, node: Node): boolean =>
  visit !== undefined && (visit.node === node || leadsThrough(visit.above, node));

function causesIn(pure: Node): Map<string, Cause> {
  const ranks = Object.keys(REASONS);
  const slow = nodesLeadingTo(pure, (node) => causeOf(node) !== undefined, partsOf);
  const causes = new Map<string, Cause>();
  const visits: Visit[] = [{ node: pure, path: [], above: undefined }];
  for (const visit of visits) {
    const { node, path } = visit;
    const cause = causeOf(node);
    if (cause) {
      const text = formatPath(path, true);
      const known = causes.get(text);
      if (known ? ranks.indexOf(cause) < ranks.indexOf(known) : causes.size < MAX_PLACES) causes.set(text, cause);
    }
    for (const [part, key] of visits.length < MAX_VISITS ? stepsFrom(node) : []) {
      if (slow.has(part) && !leadsThrough(visit, part))
        visits.push({ node: part, path: key === undefined ? path : [...path, key], above: visit });
    }
  }
  return causes;
}

function causesOf(root: Node): Map<string, Cause> {
  try {
    const causes = causesIn(splitSchema(root, true).pure);
    if (builderFor(root, true)?.isCompiled !== false || causes.has('')) return causes;
  } catch (error) {
    if (!(error instanceof EndlessSchema || error instanceof RangeError)) throw error;
  }
  return new Map([['', 'endless']]);
}

export const slowPlacesOf = (root: Node): SlowPlace[] =>
  [...causesOf(root)].map(([path, cause]) => ({ path, reason: REASONS[cause] }));
