// The part of Zod 4's internals that is read here. Classic Zod and Zod Mini share it.
import type { StandardSchemaV1 } from '@standard-schema/spec';

export interface Payload {
  value: unknown;
  issues: { path?: PropertyKey[] }[];
}

/**
 * Zod's transform hangs a function on its payload, which V8 at first allocates among old objects. If the payload is an
 * object literal, V8 then takes all later ones for long-lived, and a stream runs at half its speed.
 */
export class Fresh implements Payload {
  readonly issues: Payload['issues'] = [];

  constructor(public value: unknown) {}
}

export interface Context {
  async?: boolean | undefined;
  /** Ours: whether the schema has a part that works otherwise if it is told to wait. */
  mustBeTold?: () => boolean;
}

export interface Run {
  (payload: Payload, context: Context): Payload | Promise<Payload>;
  /** What `z.compile` or `z.withParser` has wrapped. */
  __originalRun?: Run;
}

export interface CheckDefinition {
  check: string;
  format?: string;
  pattern?: RegExp;
  minimum: number;
  maximum: number;
  length: number;
  value: unknown;
  inclusive?: boolean;
  when?: ((payload: Payload) => boolean) | undefined;
  tx?: unknown;
  error?: (issue: object) => unknown;
}

export interface ZodCheck {
  _zod: {
    def: CheckDefinition;
    constr: new (definition: CheckDefinition) => ZodCheck;
    traits: Set<string>;
    check(payload: Payload): unknown;
  };
}

export interface Definition {
  type: string;
  checks?: ZodCheck[];
  coerce?: boolean;
  shape: Record<string, Zod4>;
  catchall?: Zod4 | undefined;
  element: Zod4;
  items: readonly Zod4[];
  rest?: Zod4 | null | undefined;
  keyType: Zod4;
  valueType: Zod4;
  partial?: boolean;
  mode?: string;
  options: readonly Zod4[];
  discriminator?: string;
  inclusive?: boolean;
  unionFallback?: boolean;
  innerType: Zod4;
  left: Zod4;
  right: Zod4;
  getter(): Zod4;
  catchValue(): unknown;
  fn?: unknown;
  abort?: boolean;
  transform?(value: unknown, payload: Payload): unknown;
  entries?: Record<string, unknown>;
  values?: unknown[];
  in: Zod4;
  out: Zod4;
}

export interface Zod4 extends StandardSchemaV1 {
  _zod: {
    def: Definition;
    constr: new (definition: Definition) => Zod4;
    run: Run;
    parse: Run;
    traits: Set<string>;
    version?: { major: number };
    bag: { fallbackRun?: Run; validator?: { definite?: boolean }; Class?: typeof Object };
    /** Set if a key or an element may be missing. */
    optin?: string;
    parent?: Zod4;
    values?: Set<unknown>;
    propValues?: Record<string, Set<unknown>>;
    /** Of a lazy schema. */
    innerType: Zod4;
  };
}

/** Not by a spread, which would call the getter of a default. */
export function withDefinition({ _zod: { constr, def } }: Zod4, changes: Partial<Definition>): Zod4 {
  const descriptors = { ...Object.getOwnPropertyDescriptors(def), ...Object.getOwnPropertyDescriptors(changes) };
  const schema = new constr(Object.defineProperties({}, descriptors) as Definition);
  // After `import 'zod/compile'` it would be compiled from its definition.
  schema._zod.run = schema._zod.run.__originalRun ?? schema._zod.run;
  return schema;
}

/** What other schemas take for `schema`, with another way to run. */
export function withRun(schema: Zod4, run: Run): Zod4 {
  return { _zod: Object.create(schema._zod, { run: { value: run } }) } as Zod4;
}

/** As `withRun`, and the schema's checks follow. */
export function withParse(schema: Zod4, parse: Run): Zod4 {
  if (!schema._zod.def.checks?.length) return withRun(schema, parse);
  const copy = withDefinition(schema, {});
  copy._zod.parse = parse;
  return copy;
}

/** For a schema that calls no function of the user. Gives nothing if the value is invalid. */
export function tryOn(schema: Zod4, value: unknown): Payload | undefined {
  const result = schema._zod.run({ value, issues: [] }, {}) as Payload;
  return result.issues.length === 0 ? result : undefined;
}

/** An object schema with just this field, and no other rule. */
export function objectWith(object: Zod4, key: string, field: Zod4): Zod4 {
  return withDefinition(object, { shape: { [key]: field }, catchall: undefined, checks: [] });
}
