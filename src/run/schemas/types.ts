import type { Node } from '../../schema/node.js';

export interface SchemaName {
  /** `schema.json`, `schema.mjs` or `schema.mjs#Export`. */
  readonly specifier: string;
  /** For a JSON Schema: whether `format` is checked, and the code page to try if the file is not Unicode. */
  readonly formats: boolean;
  readonly encoding: string | undefined;
}

export interface ModuleSource {
  readonly file: string;
  readonly name: string | undefined;
  readonly text: string;
}

export interface DocumentSource {
  readonly root: string;
  readonly pointer: string | undefined;
  readonly formats: boolean;
  /** By URI. */
  readonly documents: ReadonlyMap<string, unknown>;
}

export interface LoadedSchema {
  readonly node: Node;
  readonly files: readonly string[];
  /** Set if the schema is well formed, but cannot be what was meant. */
  readonly warning?: string | undefined;
  /** Plain data from which another thread makes the same schema. */
  readonly source: ModuleSource | DocumentSource;
}
