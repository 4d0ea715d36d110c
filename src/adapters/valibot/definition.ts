// The part of Valibot's schemas and actions that is read here.
import type { StandardSchemaV1 } from '@standard-schema/spec';

export interface Dataset {
  value: unknown;
  typed?: boolean;
  issues?: { path?: unknown[] }[];
}

export interface Config {
  abortEarly?: boolean;
  abortPipeEarly?: boolean;
}

export type Run = (dataset: Dataset, config: Config) => Dataset | Promise<Dataset>;

export interface Action {
  kind: string;
  type: string;
  requirement?: unknown;
  message?: unknown;
  /** The function that made it. */
  reference(...parameters: unknown[]): Action;
  '~run': Run;
}

export interface Valibot extends Action, StandardSchemaV1 {
  async: boolean;
  pipe?: readonly [Valibot, ...Action[]];
  entries: Record<string, Valibot>;
  rest?: Valibot;
  item: Valibot;
  items: readonly Valibot[];
  key: Valibot & string;
  value: Valibot;
  options: readonly Valibot[];
  literal: unknown;
  wrapped: Valibot;
  default?: unknown;
  fallback?: unknown;
  getter(): Valibot;
}

/** Gives nothing if the value is invalid. */
export function tryOn(action: Action, value: unknown): Dataset | undefined {
  const result = action['~run']({ value, typed: true }, {}) as Dataset;
  return result.issues ? undefined : result;
}

/** A new schema from the function that made this one, with no parts worth speaking of. */
export function freshLike({ reference, wrapped }: Valibot): Valibot {
  return reference(wrapped ?? [], []) as Valibot;
}
