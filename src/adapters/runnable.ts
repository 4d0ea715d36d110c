// What both engines need of a library: how to run its schemas, and how to take a collection apart.
import type { Check, Sized } from '../schema/checks/check.js';
import { sizeCheck } from '../schema/checks/size.js';
import type { Adaptation, Node, StandardResult, Validate } from '../schema/node.js';
import { startsAgain } from '../schema/signals.js';
import { once } from '../schema/values.js';
import { takesNoInput } from './functions.js';

export type Collection<S> = { element: S; checks: Check<Sized>[] } | { key: S; value: S };

export interface Runnable<S extends object> {
  readonly vendor: string;
  /** Runs `root` or its stand-in. If it may wait, it may throw START_AGAIN or START_WHOLE: for `root`, only once. */
  runner(root: S, callsUser: () => boolean): (schema: S, input: unknown, mayWait: boolean) => StandardResult;
  /** What `v.stream` is to read, or why it cannot. */
  collection(schema: S): Collection<S> | string;
  /** What it wraps, or its members, if it does nothing with them but check each. */
  inside?(schema: S): { inner: S } | { members: Record<string, S> } | undefined;
}

/** Runs `schema`, which is `root` or its stand-in, by what the library's `runner` gave. */
export function validateBy<S extends object>(run: ReturnType<Runnable<S>['runner']>, root: S, schema: S): Validate {
  if (schema !== root) return (value, { async }) => run(schema, value, async);
  return (value, { async, mayStartAgain }) => {
    try {
      return run(schema, value, async);
    } catch (error) {
      // A function may have changed the value, so it is used again only where there is no text to go back to.
      if (mayStartAgain || !startsAgain(error)) throw error;
      return run(root, value, async);
    }
  };
}

/** `partOf` describes another schema of the library. */
export function outlineBy<S extends object>(
  library: Runnable<S>,
  root: S,
  partOf: (schema: S) => Node,
): Pick<Adaptation, 'vendor' | 'inside' | 'collection'> {
  return {
    vendor: library.vendor,
    inside: once(() => {
      const found = library.inside?.(root);
      if (!found || 'inner' in found) return found && partOf(found.inner);
      return new Map(Object.entries(found.members).map(([key, member]) => [key, partOf(member)]));
    }),
    collection: once(() => {
      const found = library.collection(root);
      if (typeof found === 'string') return found;
      if ('key' in found) return { kind: 'record', key: partOf(found.key), value: partOf(found.value) };
      return { kind: 'array', element: partOf(found.element), checks: found.checks };
    }),
  };
}

/** A check of a length, whose issue is never seen unless it is `worded`. */
export function lengthRule(min: number, max = Number.POSITIVE_INFINITY): Check<Sized> {
  const passes = ({ length }: Sized): boolean => length >= min && length <= max;
  return { name: 'library', passes, issue: () => ({ code: 'custom' }), lengths: [min, max] };
}

export function hasOnlyKeys(definition: object, ...expected: (readonly string[])[]): boolean {
  for (const key in definition) {
    let isExpected = false;
    for (const keys of expected) isExpected ||= keys.includes(key);
    if (!isExpected) return false;
  }
  return true;
}

/** A check of a collection's length, with an issue for when that ends a stream. */
export function worded(check: Check<Sized>, message?: unknown): Check<Sized> {
  const [min, max] = check.lengths as [number, number];
  const issue: Check<Sized>['issue'] = (value) => {
    const own = takesNoInput(message) ? (message as () => unknown)() : message;
    const text = own ?? (max < min ? 'No array can pass this length rule. Check its bound' : undefined);
    const [name, limit] = value.length < min ? (['min', min] as const) : (['max', max] as const);
    return sizeCheck('array', min === max ? 'length' : name, limit, typeof text === 'string' ? text : undefined).issue(
      value,
    );
  };
  return { ...check, issue };
}

/** Why `v.stream` cannot read a schema, in the words of a library that is imported as `name`. */
export const refusals = (name: string) => ({
  other: `v.stream takes an array or a record: v.stream(${name}.array(Item), input). For a collection inside an object, add its path: v.stream(${name}.array(Item), input, { path: 'rows' }). For NDJSON: v.streamLines(Item, input)`,
  changed: `v.stream never holds the whole collection, so it cannot run code that was added to one: v.stream(${name}.array(Item), input)`,
  whole: (example: string): string =>
    `v.stream never holds the whole collection, so it can check only its length. Move other rules to the item: v.stream(${name}.array(${example}), input)`,
});
