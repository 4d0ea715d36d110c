import { createHash } from 'node:crypto';
import type { LoadedSchema } from '../run/schemas/types.js';
import type { Batch, Part } from '../run/types.js';
import { childrenOf, type Node } from '../schema/node.js';

/** Changes whenever a worker of one release could misread a job, or a result, of another. */
export const PROTOCOL = 4;

/** A job. It holds no code and none of the file's contents. */
export interface JobData
  extends Pick<
    Part,
    | 'range'
    | 'member'
    | 'format'
    | 'limits'
    | 'mayBeEmpty'
    | 'locations'
    | 'holds'
    | 'strict'
    | 'isCrlf'
    | 'isDetected'
    | 'driftAfter'
  > {
  readonly protocol: number;
  /** Absent for a job without a schema, which any worker serves. */
  readonly digest: string | undefined;
  /** Absolute, or relative to each machine's root. */
  readonly path: string;
  readonly stamp: string;
  /** A `prefix` that is a pattern. */
  readonly pattern?: readonly [source: string, flags: string];
}

/** The part's findings without the text of its items, or nothing if they are too many to pass through Redis. */
export interface JobResult {
  readonly batch?: Batch;
  /** The batch's, as base64. */
  readonly values?: string;
}

/** Not the inode or the ctime, which differ from one mount of shared storage to the next. */
export function stampOf({ size, mtimeMs }: { size: number; mtimeMs: number }): string {
  return `${size} bytes at ${Math.floor(mtimeMs)}`;
}

// An endless `v.lazy` has no last node.
const MOST_NODES = 20_000;

/** A module's own text misses what it imports, so the schema that it built is written out too. */
function outline(root: Node): string[] {
  const ids = new Map([[root, 0]]);
  const lines: string[] = [];
  for (const node of ids.keys()) {
    if (lines.length === MOST_NODES) break;
    for (const child of childrenOf(node)) if (!ids.has(child)) ids.set(child, ids.size);
    const describe = (key: string, value: unknown): unknown => {
      if (key !== '' && ids.has(value as Node)) return ids.get(value as Node);
      // A default may be the time of loading, and another library's schema is not ours to walk.
      if (key === 'fallback' || key === 'schema') return typeof value;
      if (value instanceof Map) return [...value];
      return ['function', 'bigint', 'symbol'].includes(typeof value)
        ? key === 'effect' || typeof value !== 'function'
          ? String(value)
          : undefined
        : value;
    };
    lines.push(
      JSON.stringify(
        [node, childrenOf(node).map((child) => ids.get(child))].map((part) => JSON.stringify(part, describe)),
      ),
    );
  }
  return lines;
}

export function digestOf({ source, node }: LoadedSchema): string | undefined {
  if (!source) return undefined;
  // Wherever the files lie, and however they were saved.
  const sources =
    'text' in source
      ? [source.text, source.name ?? 'default']
      : [...source.documents.values(), source.pointer, source.formats, source.dialect];
  return createHash('sha256')
    .update(JSON.stringify([sources, outline(node)]))
    .digest('hex');
}

/** JSON has neither `Infinity` nor patterns. */
export function portable({ prefix, ...others }: Part['limits']): Pick<JobData, 'limits' | 'pattern'> {
  const entries = Object.entries(others).map(([name, value]) => [
    name,
    value === Number.POSITIVE_INFINITY ? Number.MAX_SAFE_INTEGER : value,
  ]);
  const limits: Part['limits'] = Object.fromEntries(entries);
  return prefix instanceof RegExp
    ? { limits, pattern: [prefix.source, prefix.flags] }
    : { limits: { ...limits, prefix } };
}

export function limitsOf({ limits, pattern }: JobData): Part['limits'] {
  return pattern ? { ...limits, prefix: new RegExp(...pattern) } : limits;
}
