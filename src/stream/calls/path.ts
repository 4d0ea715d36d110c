import type { PathKey } from '../../schema/issues.js';

export const WILDCARD = '*';

/** One step towards the collection. Digits in a dotted path may mean a key or an index, so they are both. */
export interface Segment {
  readonly key: string | undefined;
  readonly index: number | undefined;
}

const isIndex = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;

export function readPath(name: string, path: unknown, steps = 'keys, indexes and *'): readonly Segment[] {
  if (typeof path === 'string') {
    const keys = path === '' ? [] : path.split('.');
    if (keys.includes('') || /\[(\d*|\*)\]/.test(path)) {
      throw new RangeError(
        `${name} takes ${steps} between dots, as in 'pages.0.rows', or an array of them, not ${JSON.stringify(path)}`,
      );
    }
    return keys.map((key) => ({ key, index: /^(0|[1-9]\d*)$/.test(key) ? Number(key) : undefined }));
  }
  if (!Array.isArray(path) || !path.every((step) => typeof step === 'string' || isIndex(step))) {
    throw new TypeError(`${name} must be a string such as 'data.rows', or an array of keys and indexes`);
  }
  return path.map((step) => (isIndex(step) ? { key: undefined, index: step } : { key: step, index: undefined }));
}

/** A path to one value of an item. */
export function readValuePath(name: string, path: unknown): readonly Segment[] | undefined {
  const segments = readPath(name, path, 'keys and indexes');
  if (segments.some(({ key }) => key === WILDCARD))
    throw new RangeError(`${name} names one value, so it takes no *, as in 'user.id'`);
  return segments;
}

/** The paths of a primary key. */
export function readValuePaths(name: string, paths: unknown): readonly (readonly Segment[])[] | undefined {
  const all = Array.isArray(paths)
    ? Array.from(paths, (path) => readValuePath(`Each path of ${name}`, path) ?? [])
    : [];
  if (all.length > 0 && all.every(({ length }) => length > 0)) return all;
  throw new TypeError(`${name} must be a list of one or more paths, such as ['id'] or ['shop', 'order.id']`);
}

export function matches({ key, index }: Segment, step: PathKey): boolean {
  return key === WILDCARD || step === key || step === index;
}

export function showPath(segments: readonly Segment[]): string {
  return segments.map(({ key, index }) => key ?? index).join('.');
}
