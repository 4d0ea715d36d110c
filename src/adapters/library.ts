// What an adapter says about its library. `S` is a schema of that library, as far as we read it.
import type { Check, Sized } from '../schema/checks/check.js';
import { sizeCheck } from '../schema/checks/size.js';
import type { Node, Verdict } from '../schema/node.js';
import { sourceOf, takesNoInput } from './functions.js';

/** A part of a schema, as it has been lowered. */
export interface Part {
  readonly node: Node;
  /** Whether `node` does all of its work. */
  readonly isPure: boolean;
}

/** What has been read from the definition of one schema. */
export interface Reading<S> {
  readonly parts?: readonly S[];
  /**
   * Takes exactly the JSON values that the schema takes, apart from what is left to `rebuild`, and gives the same
   * output. It refuses `undefined`. Where it cannot tell, it throws.
   */
  node(parts: readonly Part[]): Node;
  /** Set if the schema may call a function of the user. Without `rebuild` it then stays with the library. */
  readonly callsUser?: boolean;
  /** Set if it stays with the library in any case, and `node` only says where its parts are. */
  readonly isOutline?: boolean;
  /** It also stays with the library if one of these parts is not pure. */
  readonly mustBePure?: readonly S[];
  /** A record's key. Unless that is pure and never changed, so that no two collide, the values must be pure. */
  readonly key?: S;
  /** Set if its parts may come from a function. The schemas that one factory makes have the same. */
  readonly signature?: string;
  /** The schema with other parts, to be run on what `node` gave. Without it, all parts must be pure. */
  rebuild?: ((parts: readonly S[], lowered: readonly Part[]) => S) | undefined;
}

export type Collection<S> = { element: S; checks: Check<Sized>[] } | { key: S; value: S };

export interface Library<S extends object> {
  readonly vendor: string;
  /** Gives nothing for a schema that it does not know, or whose definition has a property that it does not expect. */
  read(schema: S): Reading<S> | undefined;
  /** A stand-in that hands a value to `rest`, or passes it as it is. A missing value goes to `schema` itself. */
  standIn(schema: S, rest: (() => S) | undefined): S;
  /** Runs `root` or its stand-in. */
  runner(root: S, callsUser: () => boolean): (schema: S, input: unknown, mayWait: boolean) => Verdict;
  /** What `v.stream` is to read, or why it cannot. */
  collection(schema: S): Collection<S> | string;
  /** What it wraps, or its members, if it does nothing with them but check each. */
  inside?(schema: S): { inner: S } | { members: Record<string, S> } | undefined;
}

export function hasOnlyKeys(definition: object, ...expected: (readonly string[])[]): boolean {
  return Object.keys(definition).every((key) => expected.some((keys) => keys.includes(key)));
}

export const leaf = <S>(node: Node): Reading<S> => ({ node: () => node });

/** A schema that does nothing but run `inner`, as far as a value that is present can tell. */
export const transparent = <S>(inner: S): Reading<S> => ({
  parts: [inner],
  node: ([{ node }]) => node,
  rebuild: ([rest]) => rest,
});

/** A schema that runs the one which `getter` gives. */
export const lazily = <S>(getter: () => S, inner: S = getter()): Reading<S> => ({
  ...transparent(inner),
  signature: sourceOf(getter),
  node: ([{ node }]) => ({ kind: 'lazy', resolve: () => node }),
});

/** A check of a collection's length, with an issue for when that ends a stream. */
export function worded(check: Check<Sized>, message?: unknown): Check<Sized> {
  const [min, max] = check.lengths as [number, number];
  const issue: Check<Sized>['issue'] = (value) => {
    const text = takesNoInput(message) ? (message as () => unknown)() : message;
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
