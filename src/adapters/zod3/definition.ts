// The part of Zod 3's internals that is read here.

export interface Input {
  data: unknown;
  path: PropertyKey[];
  parent: { common: { issues: unknown[]; async: boolean } };
}

export interface Result {
  status: 'valid' | 'dirty' | 'aborted';
  value?: unknown;
}

export interface Bound {
  value: number;
  message?: string;
}

export interface ZodCheck extends Bound {
  kind: string;
  inclusive?: boolean;
  regex: RegExp;
}

export interface Definition {
  typeName: string;
  checks: ZodCheck[];
  coerce?: boolean;
  value: unknown;
  values: unknown[] | Record<string, unknown>;
  shape(): Record<string, Zod3>;
  catchall: Zod3;
  unknownKeys: string;
  /** An array's element, or what a brand wraps. */
  type: Zod3;
  minLength: Bound | null;
  maxLength: Bound | null;
  exactLength: Bound | null;
  items: readonly Zod3[];
  rest: Zod3 | null;
  keyType: Zod3;
  valueType: Zod3;
  options: readonly Zod3[];
  optionsMap: Map<unknown, Zod3>;
  discriminator: string;
  innerType: Zod3;
  schema: Zod3;
  effect: { type: string } & Record<'refinement' | 'transform', (value: unknown, context: unknown) => unknown>;
  in: Zod3;
  out: Zod3;
  left: Zod3;
  right: Zod3;
  getter(): Zod3;
  catchValue(): unknown;
}

export interface Zod3 {
  _def: Definition;
  _parse(input: Input): Result | Promise<Result>;
}

export function withDefinition(schema: Zod3, changes: Partial<Definition>): Zod3 {
  // Not by its constructor, which in a subclass may take other arguments.
  return Object.create(schema, {
    _def: { value: { ...schema._def, ...changes } },
    _cached: { value: null, writable: true },
  });
}

export function withParse(schema: Zod3, parse: Zod3['_parse']): Zod3 {
  return Object.create(schema, { _parse: { value: parse } });
}

/** What `safeParse` does, without the cost of an error. */
export function parse(schema: Zod3, data: unknown, async: boolean, issues: unknown[]): Result | Promise<Result> {
  return schema._parse({ data, path: [], parent: { common: { issues, async } } });
}

/** For a schema that calls no function of the user. Gives nothing if the value is invalid. */
export function tryOn(schema: Zod3, data: unknown): { value: unknown } | undefined {
  const { status, value } = parse(schema, data, false, []) as Result;
  return status === 'valid' ? { value } : undefined;
}
