// What an adapter says about its library. `S` is a schema of that library, as far as we read it.
import type { Check, Sized } from '../schema/checks/check.js';
import { sizeCheck } from '../schema/checks/size.js';
import type { Node, Verdict } from '../schema/node.js';
import { takesNoInput } from './functions.js';
import type { Shortcut } from './shortcut.js';

/** What a schema does about a missing key: it is `refused` for its type, `skipped`, `quiet` in some other way, or `calls` the user. */
export type Missing = 'refused' | 'skipped' | 'quiet' | 'calls';

/** A part of a schema, as it has been lowered. */
export interface Part {
  readonly node: Node;
  /** Whether `node` does all of its work on a value that is present. */
  readonly isPure: boolean;
  readonly missing: Missing;
}

/** What is known of a schema that runs after a function of the user. */
export interface Sequel {
  readonly callsUser: boolean;
  readonly shortcut: Shortcut | undefined;
}

/** What has been read from the definition of one schema. */
export interface Reading<S> {
  readonly parts?: readonly S[];
  /**
   * Takes exactly the JSON values that the schema takes, apart from what is left to `rebuild`, and gives the same
   * output. It refuses `undefined`. Where it cannot tell, it throws.
   */
  node(parts: readonly Part[]): Node;
  /** Set if it may hand a value that is present to a function of the user. Without `rebuild` it then stays with the library. */
  readonly calls?: Node['calls'];
  /** Apart from `calls`. Without it, that is left to the parts. */
  readonly missing?: Missing | ((byParts: Missing) => Missing) | undefined;
  /** The parts that it runs even if their value is missing. */
  readonly fields?: readonly S[];
  readonly makesBigInt?: boolean;
  /** Set if it stays with the library in any case, and `node` only says where its parts are. */
  readonly isOutline?: boolean | ((outlineOf: (part: S) => Node) => boolean);
  /** It also stays with the library if one of these parts is not pure. */
  readonly mustBePure?: readonly S[];
  /** A record's key. Unless that is pure and never changed, so that no two collide, the values must be pure. */
  readonly key?: S;
  /** Set if its parts may come from a function. The schemas that one factory makes have the same. */
  readonly signature?: string;
  /** Set if what `rebuild` gives is also to get a missing value. */
  readonly restTakesMissing?: boolean;
  /** The schema with other parts, to be run on what `node` gave. Without it, all parts must be pure. */
  rebuild?: ((parts: readonly S[], lowered: readonly Part[], sequelOf: (other: S) => Sequel) => S) | undefined;
}

export type Collection<S> = { element: S; checks: Check<Sized>[] } | { key: S; value: S };

export interface Library<S extends object> {
  readonly vendor: string;
  /** Gives nothing for a schema that it does not know, or whose definition has a property that it does not expect. */
  read(schema: S): Reading<S> | undefined;
  /** A stand-in that hands a value to `rest`, or passes it as it is. A missing value goes to `schema` itself. */
  standIn(schema: S, rest: (() => S) | undefined): S;
  /** What is to run in the place of a schema that stays with the library, if not that itself. */
  watched?(schema: S): S;
  /** Runs `root` or its stand-in. If it may wait, it may throw START_AGAIN or START_WHOLE: for `root`, only once. */
  runner(root: S, callsUser: () => boolean): (schema: S, input: unknown, mayWait: boolean) => Verdict;
  /** What `v.stream` is to read, or why it cannot. */
  collection(schema: S): Collection<S> | string;
  /** What it wraps, or its members, if it does nothing with them but check each. */
  inside?(schema: S): { inner: S } | { members: Record<string, S> } | undefined;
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
