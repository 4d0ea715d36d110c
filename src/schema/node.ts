import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Check, CheckOrRewrite, Keywords, Sized } from './checks/check.js';
import type { ValError } from './error.js';
import type { Gap } from './gaps.js';
import type { Parser, Place, Settings } from './interpret/run.js';
import type { Annotations, IssueData, PathKey, Primitive } from './issues.js';
import type { Members } from './values.js';

export interface RefinementContext {
  addIssue(issue: IssueData): void;
  readonly path: PathKey[];
}

export interface CatchContext {
  readonly error: ValError;
  readonly input: unknown;
}

export type Effect = (value: unknown, context: RefinementContext) => unknown;

export type Field = readonly [key: string, node: Node];

export type StandardResult = StandardSchemaV1.Result<unknown> | Promise<StandardSchemaV1.Result<unknown>>;
export type Validate = (input: unknown, settings: Settings, place: Place) => StandardResult;

/** What is known of a schema of another library beyond Standard Schema. */
export interface Adaptation {
  readonly vendor: string;
  readonly validate: Validate;
  /**
   * The schema in two steps, for JSON values only. `pure` calls none of the user's functions, and throws where it
   * cannot tell. `rest` is what the library has left to do on its output.
   */
  lowered?(): { readonly pure: Node; readonly rest: Validate | undefined };
  /** What `v.stream` is to read for this schema, or why it cannot. */
  collection(): Node<'array' | 'record'> | string;
  /** What it wraps, or its members, if it does nothing with them but check each. */
  inside(): Node | ReadonlyMap<string, Node> | undefined;
}

export interface StreamedArray {
  readonly element: Node;
  readonly checks: readonly Check<Sized>[];
  readonly isUnique: boolean;
}

/** What need not be held whole of a value, if that is an array or an object. */
export interface Outline {
  /** False if the schema is not meant for values of this type, as `typeName` gives it. */
  admits?(type: string): boolean;
  array(): StreamedArray | undefined;
  member(key: string): Outline | undefined;
}

interface Scalar<T> {
  coerce: boolean;
  /** With `coerce`, the conversion to use in place of JavaScript's own. It leaves alone what it cannot or need not convert. */
  cast?: ((input: unknown) => unknown) | undefined;
  checks: readonly CheckOrRewrite<T>[];
}

/** Every kind of schema, with what describes it. The interpreter's table, and each generator's, has a row for each. */
interface Kinds {
  string: Scalar<string>;
  number: Scalar<number>;
  bigint: Scalar<bigint>;
  boolean: Scalar<boolean>;
  date: Scalar<Date>;
  /** A number, as the string that was written. */
  numberText: object;
  /** A type with nothing to check but the type itself. */
  type: { name: 'null' | 'undefined' | 'void' | 'nan' | 'symbol' | 'never' };
  /** Unless it is `defined`, it also takes `undefined`, and so a missing key. */
  unknown: { defined?: boolean };
  literal: { value: Primitive };
  /** A native enum also takes numbers, so it reports a wrong number as a wrong member rather than a wrong type. */
  enum: { values: readonly (string | number)[]; native: boolean };
  /** `extras` says what becomes of the keys that are not fields: a mode, or the schema of their values. A
   * `verbatim` object keeps the input's order of keys; its parts must not change their values. */
  object: { fields: readonly Field[]; extras: 'strip' | 'strict' | Node; verbatim?: boolean };
  array: { element: Node; checks: readonly Check<Sized>[] };
  tuple: { items: readonly Node[]; rest?: Node | undefined };
  record: { key: Node; value: Node };
  map: { key: Node; value: Node };
  set: { element: Node; checks: readonly Check<Sized>[] };
  /** One that `defers` is only read from the tape. It leaves a `Chosen` where an option, or its refusal, calls the user. */
  union: { options: readonly Node[]; defers?: 'options' | 'refusal' };
  tagged: {
    key: string;
    options: ReadonlyMap<Primitive, Node>;
    /** Of a large choice in a `shortcut`: each option as the tape's readers need it. It is lowered at the first call. */
    describers?: ReadonlyMap<Primitive, () => Node>;
  };
  intersection: { left: Node; right: Node };
  lazy: { resolve: () => Node };
  optional: { inner: Node };
  nullable: { inner: Node };
  readonly: { inner: Node };
  /** In these two a function is called for the value. */
  default: { inner: Node; fallback: unknown };
  catch: { inner: Node; fallback: unknown };
  pipe: { from: Node; to: Node };
  refine: { inner: Node; effect: Effect };
  transform: { inner: Node; effect: Effect };
  preprocess: { inner: Node; effect: Effect };
  /** A function of ours, never the user's, that checks or converts a value. It gives the output, or `REFUSED`. */
  step: { name: string; apply: (value: unknown) => unknown; issue: (value: unknown) => IssueData };
  /** Chooses a schema by the input's objects around the value, the nearest first. */
  dependent: { choose: (enclosing: Members[]) => Node };
  /** A JSON Schema, whose keywords call none of the user's functions and leave the value as it is. */
  keywords: {
    /** `depth` is how deep the value lies in its item. */
    passes: (value: unknown, depth: number) => boolean;
    issues: (value: unknown, most: number, depth: number) => IssueData[];
    /** For generated code. It accepts only valid values, unchanged. It need not accept them all. */
    shortcut?: Node | undefined;
    /** What `v.stream` is to read for this schema, or why it cannot. */
    collection?: () => Node<'array' | 'record'> | string;
    outline?: () => Outline;
    /** Of a document's root: its schema with every reference resolved. */
    linked?: () => unknown;
    /** The schema for export, if it can be had in that draft. */
    document?: (isDraft7: boolean) => Keywords | undefined;
  };
  /** A schema of another library, which decides and explains. */
  foreign: { schema: StandardSchemaV1; adapted?: Adaptation | undefined };
  /** A step that only the interpreter can run. No schema of a user holds one. */
  native: { parser: Parser };
}

export type Kind = keyof Kinds;

/** Marks, in the pure half of a schema, where the other half has work. */
interface Marks {
  /** A function of the user gets this value: whatever it is, only if its types are right, or only if it is refused. */
  calls?: 'always' | 'typed' | 'refused' | undefined;
  /** The schema that the other half runs whole here, for `explain`. It `isKnown` if its kind and code are. */
  leaves?: { readonly schema: object; readonly isKnown: boolean } | undefined;
  /** Of a field that has work even if it is missing. */
  ifMissing?: Gap | undefined;
}

/** A schema as plain, immutable data. Every notation lowers to these. */
export type Node<K extends Kind = Kind> = {
  [Each in K]: Readonly<{ kind: Each } & Kinds[Each] & Annotations & Marks>;
}[K];

export type ScalarNode = Node<'string' | 'number' | 'bigint' | 'boolean' | 'date'>;

export const REFUSED = Symbol.for('jsonweir.refused');

export const UNKNOWN: Node = { kind: 'unknown' };
/** The `extras` of `passthrough()`, which unlike `catchall()` drops a key whose value is `undefined`, as in Zod 3. */
export const PASSTHROUGH: Node = { kind: 'unknown' };

/** Set if it stands for all that the other library's schema does to a JSON value. */
export function descriptionOf({ adapted }: Node<'foreign'>): Node | undefined {
  const lowered = adapted?.lowered?.();
  return lowered?.rest ? undefined : lowered?.pure;
}

export function childrenOf(node: Node): readonly Node[] {
  switch (node.kind) {
    case 'object':
      return [...node.fields.map(([, field]) => field), ...(typeof node.extras === 'string' ? [] : [node.extras])];
    case 'array':
    case 'set':
      return [node.element];
    case 'tuple':
      return node.rest ? [...node.items, node.rest] : node.items;
    case 'record':
    case 'map':
      return [node.key, node.value];
    case 'union':
      return node.options;
    case 'tagged':
      return [...new Set(node.options.values())];
    case 'intersection':
      return [node.left, node.right];
    case 'lazy':
      return [node.resolve()];
    case 'keywords':
      return node.shortcut ? [node.shortcut] : [];
    case 'foreign': {
      const description = descriptionOf(node);
      return description ? [description] : [];
    }
    case 'pipe':
      return [node.from, node.to];
    default:
      return 'inner' in node ? [node.inner] : [];
  }
}

/** The values that select `node` as a tag, or none if it is not a closed set. */
export function tagValues(node: Node): readonly Primitive[] {
  switch (node.kind) {
    case 'literal':
      return [node.value];
    case 'enum':
      return node.values;
    case 'type':
      return node.name === 'null' ? [null] : node.name === 'undefined' ? [undefined] : [];
    case 'optional':
      return [undefined, ...tagValues(node.inner)];
    case 'nullable':
      return [null, ...tagValues(node.inner)];
    case 'lazy':
      return tagValues(node.resolve());
    default:
      return 'inner' in node ? tagValues(node.inner) : [];
  }
}

export function fieldOf(node: Node<'object'>, key: string): Node | undefined {
  return node.fields.find(([name]) => name === key)?.[1];
}

/** The collection whose items `v.stream` would read for `node`, or else, if there is more to say, why there is none. */
export function streamedAs(node: Node): Node<'array' | 'record'> | string | undefined {
  if (node.kind === 'array' || node.kind === 'record') return node;
  if (node.kind === 'lazy') return streamedAs(node.resolve());
  if (node.kind === 'readonly') return streamedAs(node.inner);
  return node.kind === 'keywords'
    ? node.collection?.()
    : node.kind === 'foreign'
      ? node.adapted?.collection()
      : undefined;
}
