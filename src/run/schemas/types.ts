import type { DialectName } from '../../json-schema/dialects.js';
import type { Node } from '../../schema/node.js';
import type { Limits, Part } from '../types.js';

export interface SchemaName {
  /** `schema.json`, `api.yaml#/pointer`, a URL, `schema.mjs` or `schema.mjs#Export`. */
  readonly specifier: string;
  /** For a JSON Schema: whether `format` is checked, and the code page to try if the file is not Unicode. */
  readonly formats: boolean;
  readonly encoding: string | undefined;
  readonly dialect: DialectName | undefined;
  /** Files and folders of documents that are found by their `$id`. */
  readonly refs: readonly string[];
}

/** What a run has to say about downloading its schema. */
export interface Fetching {
  readonly inputs?: readonly string[];
  readonly http?: Part['http'];
  readonly limits?: Limits;
  readonly signal?: AbortSignal | undefined;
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
  readonly dialect: DialectName | undefined;
  /** By URI. */
  readonly documents: ReadonlyMap<string, unknown>;
}

export interface LoadedSchema {
  readonly node: Node;
  readonly files: readonly string[];
  /** Set if the schema is well formed, but cannot be what was meant. */
  readonly warning?: string | undefined;
  /** Plain data from which another thread makes the same schema. A run without a schema has none. */
  readonly source: ModuleSource | DocumentSource | undefined;
}
